"""The paragraph that explains the notation. It mentions only what the document uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.proof_writing.document.blocks import Block, Display, Indented, Inline, Paragraph, Table
from verify.proof_writing.document.formulas import Fenced, Formula, Infix, Level, Symbol, Words, joined, relation


def formulas_in(blocks: Sequence[Block]) -> Iterator[Formula]:
    """Every formula of the blocks, and every part of one."""
    waiting: list[Formula] = []
    for block in blocks:
        if isinstance(block, Paragraph | Display):
            waiting += [part for part in block.parts if isinstance(part, Formula)]
        elif isinstance(block, Table):
            waiting += [row[0] for row in (*block.given, *block.follows)]
        elif isinstance(block, Indented):
            yield from formulas_in(block.blocks)
    while waiting:
        yield (formula := waiting.pop())
        waiting += formula.parts()


def _signs_of(formula: Formula) -> Sequence[str]:
    match formula:
        case Infix(_, operators):
            return operators
        case Fenced(sign) | Words(sign):
            return [sign]
    return []


def conventions(blocks: Sequence[Block]) -> Paragraph:
    used = {sign for formula in formulas_in(blocks) for sign in _signs_of(formula)}
    x, c, claim = Symbol("x"), Symbol("c"), Symbol("φ")
    notes: list[tuple[set[str], list[Inline]]] = [
        ({"[]"}, [Fenced("[]", (claim,)), " is 1 if ", claim, " holds, and 0 if not."]),
        ({"∘"}, [joined("∘", [Symbol("α"), Symbol("β")], Level.SUM), " is one list followed by another."]),
        (
            {"⊨", "⊭"},
            [relation(x, "⊨", c), " says that the literal ", c, " is true when just the variables in ", x, " are."],
        ),
        ({"first"}, ["The first of no indices is 0."]),
        ({"no cycle exists", "a cycle exists"}, ["“No cycle exists” speaks of the graph that its constraint names."]),
        ({"rank", "marked"}, ["Ranks show that a graph has no cycle, and marked vertices show that it has one."]),
        ({"name"}, ["A name is the text that joins its parts."]),
        ({"reordered"}, ["A reordered list has the same items, in the order in which the code makes them."]),
    ]
    parts: list[Inline] = [
        "Indices count from 0. Numbers are whole, and an instance has no negative ones unless it says so."
    ]
    return Paragraph([*parts, *(part for signs, note in notes if signs & used for part in (" ", *note))])
