"""An instance that was read, as the values of the functions that its problem's definition speaks of.

    Partition(numbers=[2 * a for a in source.numbers] + [7])

has two families of numbers. So the table `numbers` has two rows: item (0, i) is 2·numbers(i), and item (1,) is 7.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from reductions.problems import (
    Choices,
    Clauses,
    Count,
    Graph,
    Groups,
    Index,
    Indices,
    ListOf,
    Number,
    Parameter,
    Problem,
    Ranking,
    SubsetOf,
    Subsets,
)
from reductions.problems.allocation_fields import Multiplicities, SortedUtilities
from reductions.problems.fields import Field
from verify.lean.syntax import Unsupported
from verify.symbolic.all_sizes import Record, SolutionPart, SymbolicDict, Value
from verify.symbolic.all_sizes.values.blocks import any_one, exact, kept, matching
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.containers import number
from verify.symbolic.all_sizes.values.equality import equal, is_member
from verify.symbolic.all_sizes.values.iteration import contents
from verify.symbolic.all_sizes.values.kinds import (
    ItemBlock,
    SourceVertex,
    SymbolicGraph,
    SymbolicSequence,
    UnreadValue,
    opened,
)
from verify.symbolic.all_sizes.values.positions import candidates_at, item_at, length, numbered, span
from verify.symbolic.all_sizes.values.repeats import distinct
from verify.symbolic.logic import size_name, terms
from verify.symbolic.terms import Bool, IndexVariable, Int

_SHORT = 12


class Spot(NamedTuple):
    """Where an item stands in Python's list. A vertex may be known only by its name."""

    position: Int | None
    vertex: Value = None


@dataclass(frozen=True, eq=False)
class ItemLayout:
    """The items of one dimension, in families."""

    dimension: str
    families: Sequence[ItemBlock[Spot]]
    _slots: dict[int, list[ArgumentSlot]] = field(default_factory=dict)

    @property
    def is_plain(self) -> bool:
        """Whether an item's one index is its number. Otherwise the items are named, and Lean numbers them."""
        match self.families:
            case [ItemBlock(indices=[index], value=spot) as only]:
                return only.condition is True and spot.position in (None, index)
        return False

    def slots(self, argument: int = 0) -> list[ArgumentSlot]:
        """A slot for each family. Each argument of a function has indices of its own."""
        if argument not in self._slots:
            fresh = [opened(block.with_value((block.value.position, block.value.vertex))) for block in self.families]
            layout = None if self.is_plain else self
            self._slots[argument] = [ArgumentSlot(layout, n, b.with_value(Spot(*b.value))) for n, b in enumerate(fresh)]
        return self._slots[argument]


class ArgumentSlot(NamedTuple):
    """One argument of a function: any item of one family."""

    layout: ItemLayout | None
    """None if the argument is a plain index."""
    family: int
    block: ItemBlock[Spot]

    @property
    def position(self) -> Int:
        if (position := self.block.value.position) is None:
            raise Unsupported("the vertices of a graph are needed both by name and by number")
        return position


class TableRow(NamedTuple):
    slots: tuple[ArgumentSlot, ...]
    value: Int

    @property
    def indices(self) -> list[IndexVariable]:
        return [index for slot in self.slots for index in slot.block.indices]

    @property
    def guard(self) -> Bool:
        return terms.conjunction(slot.block.condition for slot in self.slots)


@dataclass(eq=False)
class FunctionTable:
    arguments: Sequence[ItemLayout | None]
    """For each argument, its layout if its items are named."""
    rows: list[TableRow] = field(default_factory=list)


def _plain(count: Int) -> ItemLayout:
    index = terms.index(count)
    return ItemLayout("", [ItemBlock((index,), True, Spot(index), (0, index))])


def _named(layout: ItemLayout) -> ItemLayout | None:
    return None if layout.is_plain else layout


class SolutionShape(NamedTuple):
    """What a problem's solutions are, as its definition shows."""

    dimension: str
    space: type
    first: int | None
    """The member of a subset that stands for item 0, or None if the members are vertices."""


class Tables:
    """It must be made during a run of the reader. The dimensions in `by_position` get a plain index in any case."""

    def __init__(
        self, instance: Record, shape: SolutionShape, part: SolutionPart, by_position: Collection[str]
    ) -> None:
        assert issubclass(instance.cls, Problem)
        self._instance, self._shape, self._by_position = instance, shape, by_position
        self.layouts: dict[str, ItemLayout] = {}
        self.tables: dict[str, FunctionTable] = {}
        self._graphs: dict[str, SymbolicGraph] = {}
        self._case: Bool = True
        """Where a list is made of several parts: the condition that the entry at hand is in this one."""
        sizes = instance.attributes["_sizes"]
        assert isinstance(sizes, SymbolicDict)
        pairs = (block.value for block in sizes.assigned)
        self._sizes = {str(name): number(size) for name, size in pairs if not isinstance(size, UnreadValue)}
        if shape.dimension not in by_position:
            self.layouts[shape.dimension] = ItemLayout(shape.dimension, list(map(self._as_family, part.places)))
        for name, kind in instance.cls.fields.items():
            if (value := instance.attributes[name]) is not None and not isinstance(value, UnreadValue):
                self._add_field(kind, name, value, ())
        for dimension in self._sizes:
            layout = self.layouts.get(dimension)
            if layout is None or layout.is_plain:
                self._add(
                    size_name(dimension), (), layout.families[0].indices[0].length if layout else self._sizes[dimension]
                )

    def _as_family(self, place: ItemBlock) -> ItemBlock[Spot]:
        value = place.value
        if self._shape.space is Choices:
            assert isinstance(value, tuple)
            return exact(place).with_value(Spot(number(value[0])))
        first = self._shape.first
        return exact(place).with_value(
            Spot(None, value) if first is None else Spot(terms.subtract(number(value), first))
        )

    def _layout(self, dimension: str, listed: Value = None) -> ItemLayout:
        if dimension not in self.layouts:
            if dimension in self._by_position:
                families = _plain(self._sizes[dimension]).families
            elif isinstance(listed, SymbolicGraph):
                families = [exact(b).with_value(Spot(None, b.value)) for b in distinct(listed.vertices.blocks)]
            else:
                blocks = numbered(contents(listed) if listed is not None else span(self._sizes[dimension]))
                families = [block.with_value(Spot(block.value[0])) for block in blocks]
            self.layouts[dimension] = ItemLayout(dimension, families)
        return self.layouts[dimension]

    def _add(self, name: str, slots: tuple[ArgumentSlot, ...], value: Int) -> None:
        rows = self.tables.setdefault(name, FunctionTable([slot.layout for slot in slots])).rows
        if (place := next((n for n, row in enumerate(rows) if row.slots == slots), None)) is None:
            rows.append(TableRow(slots, value))
        elif terms.is_truth(value):
            rows[place] = TableRow(
                slots, terms.choose_truth(self._case, *map(terms.as_truth, (value, rows[place].value)))
            )
        else:
            rows[place] = TableRow(slots, terms.choose(self._case, value, rows[place].value))

    def _add_field(self, kind: Field[Any], name: str, value: Value, around: tuple[ArgumentSlot, ...]) -> None:
        def entries(layout: ItemLayout) -> Iterator[tuple[tuple[ArgumentSlot, ...], Value]]:
            before = self._case
            for slot in layout.slots(len(around)):
                spot, graph = slot.block.value, self._graphs.get(layout.dimension)
                position = _place_in(graph.vertices, spot.vertex) if graph and spot.position is None else slot.position
                for condition, item in candidates_at(contents(value), position):
                    self._case = terms.conjunction([before, condition])
                    yield (*around, slot), item
            self._case = before

        match kind:  # A subclass comes before its base.
            case Count() | Parameter():
                self._sizes[name] = number(value)
            case Number():
                self._add(name, around, number(value))
            case SortedUtilities():
                self._sizes[name] = length(contents(value))
                for slots, item in entries(self._layout(name, value)):
                    self._add(name, slots, number(item))
            case ListOf():
                for slots, item in entries(self._layout(kind.dimension, None if around else value)):
                    self._add_field(kind.item, name, item, slots)
            case Multiplicities():
                for slots, item in entries(self._layout("agents")):
                    self._add(name, slots, number(item))
            case SubsetOf():
                for slot in self._layout(kind.dimension).slots(len(around)):
                    self._add(
                        name, (*around, slot), is_member(terms.add(slot.position, kind.first), contents(value).blocks)
                    )
            case Ranking():
                for slot in _plain(count := self._sizes[kind.dimension]).slots():
                    self._add(name, (*around, slot), number(item_at(contents(value), slot.position)))
                    self._add(f"{name}.place", (*around, slot), _place_in(contents(value), slot.position, count))
            case Index():
                self._add(name, around, number(value))
            case Indices():
                for place in range(kind.length):
                    self._add(f"{name}.{place}", around, number(item_at(contents(value), place)))
            case Clauses():
                for slot in self._layout(kind.dimension, value).slots():
                    self._add_clause(name, (slot,), item_at(contents(value), slot.position))
            case Graph() if isinstance(value, SymbolicGraph) and not kind.weight and not kind.has_sides:
                layout, self._graphs[kind.dimension] = self._layout(kind.dimension, value), value
                for u, v in ((u, v) for u in layout.slots(0) for v in layout.slots(1)):
                    self._add(name, (u, v), is_member((_vertex(value, u), _vertex(value, v)), value.links.blocks))
            case _:
                raise Unsupported(f"the field `{name}` is of a kind that is not yet written in Lean")

    def _add_clause(self, name: str, slots: tuple[ArgumentSlot, ...], clause: Value) -> None:
        self._add(f"{name}.length", slots, count := length(contents(clause)))
        for slot in _plain(count).slots():
            literal = number(item_at(contents(clause), slot.position))
            self._add(f"{name}.variable", (*slots, slot), terms.subtract(terms.magnitude(literal), 1))
            self._add(f"{name}.sign", (*slots, slot), terms.below(0, literal))

    def solution(self, image: Value) -> FunctionTable:
        """A map's result, as the function that stands for a solution."""
        layout = self._layout(self._shape.dimension)
        table = FunctionTable([_named(layout)])
        for slot in layout.slots():
            table.rows.append(TableRow((slot,), self._choice(slot, contents(image))))
        return table

    def _choice(self, slot: ArgumentSlot, image: SymbolicSequence) -> Int:
        shape = self._shape
        if shape.space is Choices:
            return number(item_at(image, slot.position))
        member = (
            _vertex(self._graphs[shape.dimension], slot)
            if shape.first is None
            else terms.add(slot.position, shape.first)
        )
        if shape.space is Subsets:
            return is_member(member, image.blocks)
        groups = (opened(block) for block in numbered(image))
        holding = (kept(group, is_member(member, contents(group.value[1]).blocks)) for group in groups)
        return number(merged([any_one(group.with_value(group.value[0])) for group in holding]))


def _place_in(sequence: SymbolicSequence, item: Value, count: Int | None = None) -> Int:
    """`sequence.index(item)`. In a short list of known length, each place is asked in turn."""
    if isinstance(count, int) and 0 < count <= _SHORT:
        return number(merged([(equal(item_at(sequence, place), item), place) for place in range(count)]))
    swapped = [block.with_value((block.value[1], block.value[0])) for block in numbered(sequence)]
    return number(merged(list(map(any_one, matching(swapped, partial(equal, item))))))


def _vertex(graph: SymbolicGraph, slot: ArgumentSlot) -> Value:
    spot = slot.block.value
    return spot.vertex if spot.position is None else item_at(graph.vertices, spot.position)


def shape_of(space: type, part: SolutionPart) -> SolutionShape:
    """From the solution of a problem's own unknown instance."""
    match part.places:
        case [ItemBlock(indices=[index], guard=True, once=True, value=value)] if space in (Subsets, Choices, Groups):
            dimension = getattr(getattr(index.length, "function", None), "dimension", None)
            offset = None if isinstance(value, SourceVertex | tuple) else terms.subtract(number(value), index)
            if dimension and (offset is None or isinstance(offset, int)):
                return SolutionShape(dimension, space, offset)
    raise Unsupported("solutions of this kind are not yet written in Lean")
