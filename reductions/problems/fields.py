"""The kinds of field that problems are made of. Each validates, writes, draws and shrinks its own values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from itertools import chain
from typing import Any, Generic, TypeVar, cast

from reductions.errors import InputError, InvalidInstance
from reductions.limits import brief
from reductions.problems.chooser import Chooser, Shape
from reductions.problems.parser import L, N, Parser
from reductions.problems.plain_parser import PlainParser, Sizes as Sizes, parse_each
from reductions.wording import counted, suggestion

T = TypeVar("T")
Bounds = dict[str, tuple[int, int | None]]
Demands = Mapping[str, Callable[[Any], Any]]
"""Tests of a whole instance, by what they say."""
_PARSED_IN_STEPS: set[type] = set()
WHEN_MISSING = "_when_missing"
"""To watch a field of an instance, a check takes its value away and keeps a function that gives it under this name."""


class Field(Generic[T]):
    """One keyword of a problem's constructor, and one key of its JSON."""

    name = ""
    optional = False
    has_numbers = has_fractions = False
    drawn_with: str | None = None
    """An optional field is present in just those shapes that have this setting."""
    setting: str | None = None
    """What `drawn_with` is to be, if not the field's name."""
    is_extra = False
    """Whether it is a remark on an instance, such as names. No shape has it, but the searches add it."""
    tied_by: type | None = None
    """The problem whose `validate` lets this field come only with certain others."""
    dimension_attributes: tuple[str, ...] = ()
    """The attributes that hold the name of a dimension."""

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if cls.__module__.startswith("reductions.problems.") and cls.parse is Field.parse:
            _PARSED_IN_STEPS.add(cls)

    def __set_name__(self, owner: type, name: str) -> None:
        if not self.name:
            self.name = name
            self.tied_by = self.tied_by and owner

    def __get__(self, instance: object, owner: type) -> T:
        # An instance's own value shadows the field, so this is reached only through the class, or under a watch.
        when_missing = None if instance is None else vars(instance).get(WHEN_MISSING)
        return cast(T, when_missing() if when_missing else self)

    def maybe(self, drawn_with: str | None = None) -> Field[T | None]:
        """This field, but it may be left out. Checks try instances with and without it.

        `drawn_with` is accepted, but has no effect: the field's own name tells the two kinds of shape apart.
        """
        field = copy(self)
        field.name, field.optional, field.tied_by = "", True, None
        return cast("Field[T | None]", field)

    def only_with(self, setting: str) -> Field[T | None]:
        """As `maybe`, for a field that the problem's `validate` allows just in shapes that have this setting."""
        field = self.maybe()
        field.drawn_with, field.tied_by = setting, object  # `__set_name__` puts the problem here.
        return field

    def parse(self, value: Any, sizes: Sizes) -> T:
        """The value in its immutable form. Lengths are checked against `sizes`, and recorded there."""
        parsed: T = self.parse_with(value, PlainParser(sizes))
        return parsed

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        """What `parse` does, in steps that the symbolic readers can take too."""
        raise NotImplementedError

    def has_own_parse(self) -> bool:
        """Whether `parse` must be called, and not `parse_with`. That is so for every class of a user's."""
        return type(self) not in _PARSED_IN_STEPS

    def demands(self) -> Demands:
        """What a value must meet that takes other fields to see."""
        return {}

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        raise NotImplementedError

    def dump(self, value: T) -> Any:
        return value

    def dimensions(self) -> Bounds:
        """The dimensions that this field spans, with the least and greatest size that is drawn."""
        return {}

    def own_dimensions(self) -> tuple[str, ...]:
        """Those that measure this field alone, such as a graph's vertices. A second such field has others."""
        return ()

    def settings(self, dimensions: Shape) -> list[dict[str, int]]:
        """The ways in which this field extends a shape. Whether there is a threshold is up to the check."""
        if self.drawn_with is None or self.tied_by or self.name == "threshold":
            return [{}]
        return [{}, {self.drawn_with: 1}]

    def inner(self) -> Iterator[Field[Any]]:
        """This field, and those that it is made of."""
        yield self
        for part in vars(self).values():
            if isinstance(part, Field):
                yield from part.inner()

    def entries(self, sizes: Mapping[str, int]) -> int:
        """How many numbers a value holds at most."""
        return 1

    def words(self, value: Any) -> int:
        """How many machine words a value holds."""
        if isinstance(value, tuple | frozenset):
            return (
                sum([self.words(item) if type(item) is not int else item.bit_length() // 64 + 1 for item in value]) + 1
            )
        return value.bit_length() // 64 + 1 if isinstance(value, int) else 1

    def without(self, value: T, dimension: str, index: int) -> Any:
        """The value once one item of a dimension is gone."""
        return value

    def names_without(self, value: T, dimension: str, index: int) -> Mapping[Any, Any] | None:
        """For a graph that loses a vertex, the new names of those that stay."""
        return None

    def renamed(self, value: T, graph: str, names: Mapping[Any, Any]) -> Any:
        """The value once the vertices of the field `graph` have new names. One that gets none is gone."""
        return value

    def simpler(self, value: T) -> Iterator[Any]:
        return iter(())

    def numbers(self, value: T) -> Iterable[int]:
        """The quantities in a value, as opposed to its indices."""
        return ()

    def with_numbers(self, value: T, change: Callable[[int], int]) -> Any:
        return value


def inner_field(given: Any, taker: str) -> Field[Any]:
    """The field for a list's items or a graph's weights. There, a count or a parameter is a plain number."""
    if not isinstance(given, Field):
        is_uncalled = isinstance(given, type) and issubclass(given, Field)
        raise InputError(
            f"{taker} takes a field, such as {given.__name__ if is_uncalled else 'Number'}(), not {brief(given)}"
        )
    return Number() if isinstance(given, Count | Parameter) else given


def smaller_numbers(number: int, least: int = 0) -> Iterator[int]:
    """Candidates from `least` upward, closing in on `number` as a binary search would."""
    gap = number - least
    while gap > 0:
        yield number - gap
        gap //= 2


def each_simpler(items: tuple[T, ...], simpler: Callable[[T], Iterable[Any]]) -> Iterator[tuple[Any, ...]]:
    for index, item in enumerate(items):
        for candidate in simpler(item):
            yield (*items[:index], candidate, *items[index + 1 :])


class Number(Field[int]):
    """A non-negative integer of any size. `total_of` names the dimension whose sums it is compared with."""

    has_numbers = True
    dimension_attributes = ("total_of",)

    def __init__(self, total_of: str | None = None) -> None:
        self.total_of = total_of

    def parse_with(self, value: Any, parser: Parser[N, L]) -> N:
        return parser.natural(value)

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return chooser.amount(shape[self.total_of]) if self.total_of else chooser.number()

    def simpler(self, value: int) -> Iterator[int]:
        return smaller_numbers(value)

    def numbers(self, value: int) -> Iterable[int]:
        return (value,)

    def with_numbers(self, value: int, change: Callable[[int], int]) -> int:
        return change(value)


class Count(Field[int]):
    """How many there are of something. The field's name becomes a dimension."""

    def parse_with(self, value: Any, parser: Parser[N, L]) -> N:
        count = parser.natural(value)
        parser.require_room(count, self.name)
        parser.has_size(self.name, count)
        return count

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return shape[self.name]

    def dimensions(self) -> Bounds:
        return {self.name: (0, None)}

    def without(self, value: int, dimension: str, index: int) -> int:
        return value - (dimension == self.name)


class Parameter(Field[int]):
    """A number such as k, which is part of the shape. Shapes have it from 0 to one past the size of a dimension.

    In a problem with a graph, `up_to` may also be "edges" or "arcs": as many as there is room for.
    """

    dimension_attributes = ("up_to",)
    per_pair = 0
    """If it counts edges, how many there may be between two vertices. `up_to` then names the vertices."""
    is_dimension = False
    """Whether some list is that long."""

    def __init__(self, up_to: str) -> None:
        self.up_to = up_to

    def parse_with(self, value: Any, parser: Parser[N, L]) -> N:
        number = parser.natural(value)
        parser.has_size(self.name, number)
        return number

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return shape[self.name]

    def top(self, sizes: Mapping[str, int]) -> int:
        """The most that there can be of what it counts."""
        size = sizes[self.up_to]
        return self.per_pair * size * (size - 1) // 2 if self.per_pair else size

    def settings(self, dimensions: Shape) -> list[dict[str, int]]:
        if self.up_to not in dimensions:
            raise InputError(
                f"{self.name} goes up to {self.up_to!r}, which is no dimension; {suggestion(self.up_to, dimensions)}"
            )
        if self.is_dimension:
            return super().settings(dimensions)
        absent: list[dict[str, int]] = [{}] if self.optional and not self.tied_by else []
        return absent + [{self.name: value} for value in range(self.top(dimensions) + 2)]

    def without(self, value: int, dimension: str, index: int) -> int:
        return value - (dimension == self.name)

    def simpler(self, value: int) -> Iterator[int]:
        return smaller_numbers(value)


class ListOf(Field[tuple[T, ...]]):
    """One item for each index of a dimension. Fields that name the same dimension must agree in length.

    Graphs or formulas in a list may differ in size. A dimension such as "vertices" then measures the largest.
    """

    dimension_attributes = ("dimension",)

    def __init__(self, item: Field[T], dimension: str, *, drawn_from: int = 0) -> None:
        self.item: Field[T] = inner_field(item, "ListOf")
        self.dimension, self.drawn_from = dimension, drawn_from
        self.has_numbers, self.has_fractions = self.item.has_numbers, self.item.has_fractions
        if item.demands():
            raise InputError(f'a {type(item).__name__} cannot be in a list; use Index or SubsetOf on "vertices"')

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        items = parser.listed(value)
        parser.has_length(self.dimension, items)
        if type(self.item) is Number:  # The same, but quicker.
            return parser.naturals(items)
        if self.own_dimensions():
            return self._parse_uneven(items, parser.plain_sizes("a list of graphs or formulas"))
        return parser.each(items, parser.parse_for(self.item))

    def _parse_uneven(self, items: Any, sizes: Sizes) -> tuple[T, ...]:
        largest = dict.fromkeys(self.own_dimensions(), 0)
        earlier = {name: sizes.pop(name) for name in largest if name in sizes}

        def parse_item(item: Any) -> T:
            parsed = self.item.parse(item, sizes)
            largest.update({name: max(size, sizes.pop(name)) for name, size in largest.items()})
            return parsed

        parsed = parse_each(items, parse_item)
        sizes.update(earlier)
        for name, size in largest.items():
            PlainParser(sizes).has_size(name, size)
        return parsed

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        count = shape[self.dimension]
        if not self.own_dimensions():
            return chooser.several(count, lambda: self.item.draw(shape, chooser))
        sizes = {name: chooser.lengths(count, 0, shape[name]) for name in self.own_dimensions()}
        return [self.item.draw({**shape, **{name: sizes[name][i] for name in sizes}}, chooser) for i in range(count)]

    def own_dimensions(self) -> tuple[str, ...]:
        return self.item.own_dimensions()

    def dump(self, value: tuple[T, ...]) -> Any:
        return list(value) if type(self.item) is Number else [self.item.dump(item) for item in value]

    def dimensions(self) -> Bounds:
        return {self.dimension: (self.drawn_from, None)} | self.item.dimensions()

    def entries(self, sizes: Mapping[str, int]) -> int:
        return sizes[self.dimension] * max(1, self.item.entries(sizes))

    def without(self, value: tuple[T, ...], dimension: str, index: int) -> Any:
        gone = index if dimension == self.dimension else None
        return [self.item.without(item, dimension, index) for i, item in enumerate(value) if i != gone]

    def simpler(self, value: tuple[T, ...]) -> Iterator[Any]:
        return each_simpler(value, self.item.simpler)

    def numbers(self, value: tuple[T, ...]) -> Iterable[int]:
        if type(self.item) is Number:
            return cast(tuple[int, ...], value)
        return chain.from_iterable(map(self.item.numbers, value))

    def with_numbers(self, value: tuple[T, ...], change: Callable[[int], int]) -> Any:
        return [self.item.with_numbers(item, change) for item in value]


class SubsetOf(Field[frozenset[int]]):
    """Some indices of a dimension, counted from `first`. Sets that name one `size` dimension are equally large."""

    dimension_attributes = ("dimension", "size")

    def __init__(self, dimension: str, *, first: int = 0, size: str | int | None = None) -> None:
        self.dimension, self.first, self.size = dimension, first, size

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        first, stop = self.first, parser.plus(self.first, parser.size(self.dimension))

        def stranger(member: int) -> str:
            return f"{brief(member)} is not among the {parser.counted(self.dimension)}, numbered from {first}"

        members = parser.set_within(value, first, stop, stranger)
        if isinstance(self.size, str):
            parser.has_size(self.size, parser.length(members), lambda _, size, wanted: _wrong_count(size, wanted))
        elif self.size is not None:
            parser.require_equal(parser.length(members), self.size, "each set has its size", _wrong_count)
        return members

    def draw(self, shape: Shape, chooser: Chooser) -> frozenset[int]:
        wanted = shape[self.size] if isinstance(self.size, str) else self.size
        return chooser.subset(range(self.first, self.first + shape[self.dimension]), wanted)

    def dump(self, value: frozenset[int]) -> list[int]:
        return sorted(value)

    def dimensions(self) -> Bounds:
        return {self.size: (0, None)} if isinstance(self.size, str) else {}

    def entries(self, sizes: Mapping[str, int]) -> int:
        return self.size if isinstance(self.size, int) else sizes.get(self.size or "", 1)

    def without(self, value: frozenset[int], dimension: str, index: int) -> Any:
        if dimension == self.size:
            return [member for position, member in enumerate(sorted(value)) if position != index]
        gone = index + self.first
        return [m - (m > gone) for m in value if m != gone] if dimension == self.dimension else value

    def simpler(self, value: frozenset[int]) -> Iterator[Any]:
        for member in sorted(value):
            yield value - {member}
            yield from (value - {member} | {lower} for lower in range(self.first, member) if lower not in value)


def _wrong_count(size: int, wanted: int) -> str:
    return f"has {counted(size, 'members')}, but every set must have {wanted}"


class Names(Field[tuple[str, ...]]):
    """What the items of a dimension are called. Names change no answer."""

    is_extra = True
    dimension_attributes = ("dimension",)

    def __init__(self, dimension: str) -> None:
        self.dimension = dimension

    def parse(self, value: Any, sizes: Sizes) -> tuple[str, ...]:
        parser = PlainParser(sizes)
        parser.has_length(self.dimension, names := parser.listed(value))
        return parser.each(names, self.one_name)

    def draw(self, shape: Shape, chooser: Chooser) -> list[str]:
        """Out of order, and some look like indices."""
        prefix = self.dimension[:1] if chooser.flag() else ""
        return [f"{prefix}{index}" for index in chooser.ranking(shape[self.dimension])]

    @staticmethod
    def one_name(value: Any) -> str:
        if not isinstance(value, str | int):
            raise InvalidInstance(f"a name must be text or a whole number, not {brief(value)}")
        return str(value)

    def dump(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def without(self, value: tuple[str, ...], dimension: str, index: int) -> Any:
        return value[:index] + value[index + 1 :] if dimension == self.dimension else value

    def simpler(self, value: tuple[str, ...]) -> Iterator[Any]:
        yield None
