"""The steps of a `Parser` on Python's own values. The first fault raises `InvalidInstance`, with its place."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeVar

from reductions.errors import InvalidInstance, NotWhole
from reductions.limits import brief, require_count
from reductions.problems.parser import Fault, PairFault, Parse, Parser, SizeFault, too_small, wrong_length, wrong_size
from reductions.problems.scaling import exact
from reductions.problems.vertices import vertex_from_json

if TYPE_CHECKING:
    from reductions.problems.fields import Field
    from reductions.problems.graph_fields import Graph

T = TypeVar("T")
Sizes = dict[str, int]


def integer(value: Any) -> int:
    if type(value) is int:
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return int(value)
    if getattr(value, "denominator", None) == 1:
        return int(value)
    try:
        return operator.index(value)
    except TypeError:
        raise NotWhole(
            f"expected a whole number, not {value if isinstance(value, Decimal) else brief(value)}"
        ) from None


def natural(value: Any, least: int = 0) -> int:
    number = value if type(value) is int else integer(value)
    if number < least:
        raise InvalidInstance(too_small(least, number))
    return number


def listed(value: Any) -> list[Any]:
    if type(value) in (list, tuple):
        return list(value)
    if hasattr(type(value), "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InvalidInstance(f"expected a list, not {brief(value)}")
    return list(value)


def _as_tuple(value: Any) -> tuple[Any, ...]:
    return tuple(value if type(value) is list or type(value) is tuple else listed(value))


def parse_each(items: Any, parse: Callable[[Any], T]) -> tuple[T, ...]:
    items = _as_tuple(items)
    parsed: list[T] = []
    try:
        for item in items:
            parsed.append(parse(item))
    except InvalidInstance as error:
        raise error.within(f"[{len(parsed)}]") from None
    return tuple(parsed)


def naturals(value: Any, least: int = 0) -> tuple[int, ...]:
    items = _as_tuple(value)
    for item in items:
        if type(item) is not int or item < least:
            return parse_each(items, lambda given: natural(given, least))
    return items


class PlainParser(Parser[int, Any]):
    sizes: Sizes

    def __init__(self, sizes: Sizes) -> None:
        self.sizes = sizes

    whole, natural, vertex = staticmethod(integer), staticmethod(natural), staticmethod(vertex_from_json)
    plus, minus = staticmethod(operator.add), staticmethod(operator.sub)
    listed, each, naturals = staticmethod(_as_tuple), staticmethod(parse_each), staticmethod(naturals)
    length, require_room = staticmethod(len), staticmethod(require_count)

    def within(self, value: Any, least: int, stop: int, fault: Fault) -> int:
        number = value if type(value) is int else integer(value)
        if not least <= number < stop:
            raise InvalidInstance(fault(number))
        return number

    def fraction(self, value: Any, signed: bool) -> Fraction:
        try:
            number = value if isinstance(value := exact(value), Fraction) else Fraction(integer(value))
        except NotWhole:
            raise InvalidInstance(f'expected a number, or a fraction such as "2/3", not {brief(value)}') from None
        if number < 0 and not signed:
            raise InvalidInstance(f"must not be negative, but is {number}")
        return number

    def parse_for(self, field: Field[Any]) -> Parse:
        if field.has_own_parse():
            return lambda value: field.parse(value, self.sizes)
        return lambda value: field.parse_with(value, self)

    def wholes(self, value: Any) -> tuple[int, ...]:
        items = _as_tuple(value)
        for item in items:
            if type(item) is not int:
                return tuple(map(integer, items))
        return items

    def set_of(self, value: Any, parse: Parse, is_sorted: bool = False) -> frozenset[Any]:
        members = map(parse, _as_tuple(value))
        return frozenset(sorted(set(members)) if is_sorted else members)

    def set_within(self, value: Any, least: int, stop: int, fault: Fault) -> frozenset[int]:
        self.require_within(members := self.wholes(value), least, stop, fault)
        return frozenset(sorted(set(members)))

    def first(self, lists: tuple[tuple[T, ...], ...]) -> tuple[T, ...]:
        return lists[0] if lists else ()

    def side_by_side(self, items: Iterable[T], others: Iterable[T], check: Callable[[int, T, T], None]) -> None:
        for place, (item, other) in enumerate(zip(items, others)):
            try:
                check(place, item, other)
            except InvalidInstance as error:
                raise error.within(f"[{place}]") from None

    def size(self, dimension: str) -> int:
        return self.sizes[dimension]

    def has_size(self, dimension: str, size: int, fault: SizeFault = wrong_size) -> None:
        if self.sizes.setdefault(dimension, size) != size:
            raise InvalidInstance(fault(dimension, size, self.sizes[dimension]))

    def has_length(self, dimension: str, items: tuple[Any, ...]) -> None:
        if self.sizes.setdefault(dimension, len(items)) != len(items):
            raise InvalidInstance(wrong_length(dimension, len(items), self.sizes[dimension]))

    def has_longest(self, dimension: str, lists: Iterable[tuple[Any, ...]], least: int = 0) -> None:
        self.has_size(dimension, max(map(len, lists), default=least))

    def require_at_most(self, left: int, right: int, demand: str, fault: PairFault) -> None:
        if left > right:
            raise InvalidInstance(fault(left, right))

    def require_equal(self, left: int, right: int, demand: str, fault: PairFault) -> None:
        if left != right:
            raise InvalidInstance(fault(left, right))

    def require_within(self, numbers: Iterable[int], least: int, stop: int, fault: Fault) -> None:
        for number in numbers:
            if not least <= number < stop:
                raise InvalidInstance(fault(number))

    def require_absent(self, number: int, numbers: tuple[int, ...], demand: str, fault: Fault) -> None:
        if number in numbers:
            raise InvalidInstance(fault(number))

    def require_sorted(self, numbers: Iterable[int], fault: str) -> None:
        if not all(low <= high for low, high in pairwise(numbers)):
            raise InvalidInstance(fault)

    def require_all_places(self, numbers: tuple[int, ...], fault: Fault) -> None:
        if missing := set(range(len(numbers))) - set(numbers):
            raise InvalidInstance(fault(min(missing)))

    def graph(self, value: Any, field: Graph) -> Any:
        return field._as_networkx(value)

    def require_no_loops(self, graph: Any, fault: Callable[[Hashable], str]) -> None:
        for vertex, near in graph._adj.items():
            if vertex in near:
                raise InvalidInstance(fault(vertex))

    def frozen_graph(self, graph: Any, field: Graph) -> Any:
        return field._frozen_copy(graph, self.sizes)

    def plain_sizes(self, what: str) -> Sizes:
        return self.sizes
