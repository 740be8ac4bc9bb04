"""What a map makes of a solution: a formula, or a table of cases if it gives each item of a gadget a small number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from verify.proof_writing.document.blocks import Block, Display, Table, listed
from verify.proof_writing.document.formulas import Call, Formula, Range, Words, integer, relation
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.notation.symbols import Item
from verify.proof_writing.reasoner import leaves_of
from verify.symbolic.all_sizes import Value
from verify.symbolic.all_sizes.values.kinds import ItemBlock, SymbolicSequence
from verify.symbolic.logic import assuming
from verify.symbolic.terms import And, Bool, ForAll, IfThenElse, Int, Term, in_order

_MOST_TESTS, _SHORT_CONDITION = 4, 12


def name_long_conditions(image: Value, notation: Notation) -> None:
    """The condition for being in a mapped set comes up again in every claim about that set."""
    for block in image.blocks if isinstance(image, SymbolicSequence) and image.kind is frozenset else ():
        leaves = leaves_of(block.guard)
        is_known = any(one.body is block.guard for one in notation.conditions.values())
        if not is_known and (len(leaves) > 1 or any(isinstance(leaf, ForAll) for leaf in leaves)):
            entered = notation.values.entered(block, IndexScope())
            if notation.claim(entered.block.guard, entered.scope).size > _SHORT_CONDITION:
                notation.name_condition(block.indices, block.guard)


def _conditions_in(numbers: Sequence[Int]) -> list[Term]:
    return [term.condition for term in in_order(numbers) if isinstance(term, IfThenElse)]


def _tests(conditions: Sequence[Term]) -> list[Term]:
    """As few parts of the conditions as decide them all: the largest whose leaves occur nowhere outside them."""
    leaves = list(dict.fromkeys(leaf for condition in conditions for leaf in leaves_of(condition)))
    parts = [term for term in in_order(conditions) if isinstance(term, And) and set(leaves_of(term)) <= set(leaves)]
    found: list[Term] = []
    for part in [*sorted(parts, key=lambda part: -len(leaves_of(part))), *leaves]:
        own = set(leaves_of(part))
        if any(own & set(leaves_of(other)) for other in found):
            continue
        rests = (assuming(condition, {part: value}) for condition in conditions for value in (True, False))
        if all(own.isdisjoint(leaves_of(rest)) for rest in rests):
            found.append(part)
    return sorted(found, key=lambda part: part.id)


def _value(number: Int, case: dict[Bool, bool]) -> int | None:
    if isinstance(number, IfThenElse) and isinstance(holds := assuming(number.condition, case), bool):
        return _value(number.then if holds else number.otherwise, case)
    return None if isinstance(number, Term) else number


def _table(slots: Sequence[Formula], numbers: Sequence[Int], notation: Notation, scope: IndexScope) -> Table | None:
    tests = _tests(_conditions_in(numbers))
    if not 0 < len(tests) <= _MOST_TESTS or len(numbers) < 2:
        return None
    cases = [dict[Bool, bool](zip(tests, truths)) for truths in product((True, False), repeat=len(tests))]
    values = [[_value(number, case) for case in cases] for number in numbers]
    if any(None in row for row in values):
        return None
    return Table(
        [[notation.claim(one, scope), *(Words("yes" if case[one] else "no") for case in cases)] for one in tests],
        [[slot, *(integer(value or 0) for value in row)] for slot, row in zip(slots, values)],
    )


def assignment(
    name: Formula, blocks: Sequence[ItemBlock], items: Sequence[Item], notation: Notation
) -> Iterator[Block]:
    """A list of numbers, one for each named item. Items with the same indices are shown together."""
    groups: dict[tuple[tuple[Range, ...], Bool], list[tuple[Formula, Value, IndexScope]]] = {}
    for block, item in zip(blocks, items):
        own, ranges, scope, points = notation.values.entered(block, IndexScope())
        slot = item.at(points)
        shown = Call(
            name, tuple(notation.value(part, scope) for part in (slot if isinstance(slot, tuple) else (slot,)))
        )
        groups.setdefault((ranges, own.condition), []).append((shown, own.value, scope))
    for (ranges, condition), members in groups.items():
        scope = members[0][2]
        where = listed([relation(index, "<", stop) for index, stop in ranges], ", ")
        where += [" with ", notation.claim(condition, scope)] * (condition is not True)
        numbers = [value for _, value, _ in members if isinstance(value, Term | int)]
        table = _table([slot for slot, _, _ in members], numbers, notation, scope.knowing(condition))
        if table and len(numbers) == len(members):
            yield from (Display(["for each ", *where, ", by cases:"] if where else ["by cases:"]), table)
        else:
            equations = [relation(slot, "=", notation.value(value, scope)) for slot, value, _ in members]
            yield Display([*listed(equations, ", "), *([" for each ", *where] if where else [])])
