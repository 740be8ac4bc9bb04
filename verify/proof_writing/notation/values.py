"""Writing a value that was read: a list or a set as a comprehension, a tuple, a name.

[2 * a for a in source.numbers] + [total]   becomes   (2·a_i | i < n) ∘ (S)
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from verify.proof_writing.document.formulas import (
    Builder,
    Call,
    Choice,
    Fenced,
    Formula,
    Level,
    Range,
    Symbol,
    Words,
    joined,
)
from verify.proof_writing.notation.scopes import IndexScope
from verify.symbolic.all_sizes import Record, SymbolicFraction, SymbolicText, Value
from verify.symbolic.all_sizes.values.kinds import Either, ItemBlock, SourceVertex, SymbolicSequence, opened
from verify.symbolic.all_sizes.values.positions import segments
from verify.symbolic.logic import Role, numbers_of, substitute, terms
from verify.symbolic.terms import Apply, IndexVariable, Int, Term

if TYPE_CHECKING:
    from verify.proof_writing.notation.notation import Notation


class Entered(NamedTuple):
    """A block with named unknowns in place of its indices."""

    block: ItemBlock
    ranges: tuple[Range, ...]
    scope: IndexScope
    points: tuple[Int, ...]


class Values:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation

    def of(self, value: Value, scope: IndexScope) -> Formula:
        def each(parts: Sequence[Value]) -> tuple[Formula, ...]:
            return tuple(self.of(part, scope) for part in parts)

        match value:
            case Term() | int():
                return self._notation.numbers.of(value, scope)
            case tuple():
                return Fenced("()", each(value))
            case SymbolicSequence(kind, blocks):
                return self.union(blocks, scope) if kind in (set, frozenset) else self._list(blocks, scope)
            case Either(condition, then, otherwise):
                case = self.of(then, scope.knowing(condition)), self._notation.claim(condition, scope)
                rest = self.of(otherwise, scope.knowing(terms.negation(condition)))
                return (
                    Choice((case, *rest.cases), rest.otherwise) if isinstance(rest, Choice) else Choice((case,), rest)
                )
            case SourceVertex(graph, number):
                return Symbol(self._notation.symbols.vertex_letter(graph), each([number]))
            case SymbolicText(parts):
                return Call(Words("name"), each(parts))
            case SymbolicFraction(top, bottom):
                return joined("/", each([top, bottom]), Level.PRODUCT)
            case Record(cls, _, contents):
                return Call(Words(cls.__name__), each(contents))
        return Words(f"“{value}”" if isinstance(value, str) else "none" if value is None else "…")

    def entered(self, block: ItemBlock, scope: IndexScope) -> Entered:
        values: dict[IndexVariable, Int] = {}
        ranges = []
        for index in block.indices:
            stop = self._notation.numbers.of(length := substitute(index.length, values), scope)
            scope, values[index] = inner, own = scope.with_index(length)
            ranges.append(Range(inner.letters[own], stop))
        return Entered(opened(block, values), tuple(ranges), scope, tuple(values.values()))

    def _builder(self, fences: Literal["()", "{}"], block: ItemBlock, scope: IndexScope) -> Builder | None:
        """None if the block has no items. A set may mention a member twice."""
        block, ranges, scope, _ = self.entered(block, scope)
        condition = block.guard if fences == "{}" else block.condition
        if (short := self._notation.claims.shortened(condition, scope)) is False:
            return None
        shown = None if short is True else self._notation.claims.as_it_stands(short, scope)
        return Builder(fences, (self.of(block.value, scope.knowing(condition)),), ranges, shown)

    def families(self, blocks: Sequence[ItemBlock], scope: IndexScope) -> list[Formula]:
        """Sets whose union holds the items. Blocks with the same indices and condition share a set."""
        items: dict[tuple[tuple[Range, ...], Formula | None], list[Formula]] = {}
        for one in filter(None, (self._builder("{}", block, scope) for block in blocks)):
            items.setdefault((one.ranges, one.condition), []).extend(one.items)
        return [_plain(Builder("{}", tuple(dict.fromkeys(own)), *key)) for key, own in items.items()]

    def _whole_solution(self, block: ItemBlock) -> Symbol | None:
        """The name of a solution, if the block holds just its members."""
        symbols, use = self._notation.symbols, block.guard
        if not isinstance(use, Apply) or use.function.role is not Role.SOLUTION or use.function not in symbols.members:
            return None
        (item, _), (name, part) = symbols.members[use.function], symbols.solution(use.function)
        stops = [
            [index.stop for index in own if isinstance(index, IndexVariable)] for own in (item.indices, block.indices)
        ]
        is_whole = use.arguments == block.indices and stops[0] == stops[1] and item.at(use.arguments) == block.value
        return name if is_whole and part is None else None

    def union(self, blocks: Sequence[ItemBlock], scope: IndexScope) -> Formula:
        if blocks and (name := self._whole_solution(blocks[0])):
            return joined("∪", [name, *self.families(blocks[1:], scope)], Level.SUM)
        return joined("∪", self.families(blocks, scope) or [Fenced("{}", ())], Level.SUM)

    def _list(self, blocks: Sequence[ItemBlock], scope: IndexScope) -> Formula:
        pieces: list[Formula] = []
        for group in segments(blocks):
            piece = self._interleaved(group, scope)
            if pieces and isinstance(piece, Fenced) and isinstance(before := pieces[-1], Fenced):
                pieces[-1] = Fenced("()", before.items + piece.items)
            else:
                pieces.append(piece)
        return joined("∘", pieces or [Fenced("()", ())], Level.SUM)

    def _interleaved(self, group: Sequence[ItemBlock], scope: IndexScope) -> Formula:
        """Items that do not simply come in the order of their indices are marked as reordered."""
        orders = [_order_of(block) for block in group]
        if is_in_order := None not in orders and len({order[0] for order in orders if order}) == 1:
            group = [block for _, block in sorted(zip(filter(None, orders), group), key=lambda pair: pair[0])]
        found = list(filter(None, (self._builder("()", block, scope) for block in group)))
        if not found:
            return Fenced("()", ())
        if is_in_order and len({(one.ranges, one.condition) for one in found}) == 1:
            return _plain(Builder("()", tuple(one.items[0] for one in found), found[0].ranges, found[0].condition))
        return Call(Words("reordered"), (joined("∘", list(map(_plain, found)), Level.SUM),))


def _order_of(block: ItemBlock) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """The constants in a key up to its last index, and after it. None unless the rest is the indices in turn."""
    key = numbers_of(block.key)
    if [part for part in key if isinstance(part, Term)] != list(block.indices):
        return None
    end = key.index(block.indices[-1]) + 1 if block.indices else 0
    constants = tuple(-1 if isinstance(part, Term) else part for part in key)
    return constants[:end], constants[end:]


def _plain(builder: Builder) -> Formula:
    return builder if builder.ranges or builder.condition else Fenced(builder.fences, builder.items)
