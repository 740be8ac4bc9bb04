"""The steps in which a field says what its valid values are.

A field says it once, in `parse_with`. `PlainParser` takes the steps on Python's own values, and raises at the first
fault. The two symbolic readers have parsers that take the same steps on unknowns, and collect the conditions.

A step that can fail gets a `fault`, which words the error from the plain numbers concerned. Some also get a `demand`,
which is what a proof calls the condition.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from reductions.limits import brief
from reductions.wording import counted

if TYPE_CHECKING:
    from reductions.problems.fields import Field
    from reductions.problems.graph_fields import Graph

N = TypeVar("N")
"""A whole number, as the parser holds it. Only the parser can compare it or calculate with it."""
L = TypeVar("L")
"""Likewise, a list or a set."""
Parse = Callable[[Any], Any]
Fault = Callable[[int], str]
PairFault = Callable[[int, int], str]
SizeFault = Callable[[str, int, int], str]
"""It gets a dimension, the size that a field gives it, and the size that it had."""

IN_RANGE = "each number is in range"


def too_small(least: int, number: int) -> str:
    return f"{'must not be negative' if least == 0 else f'must be at least {least}'}, but is {brief(number)}"


def wrong_size(dimension: str, size: int, earlier: int) -> str:
    return f"gives {dimension} = {size}, but an earlier field gives {earlier}"


def wrong_length(dimension: str, length: int, earlier: int) -> str:
    return f"has length {length}, but the instance has {counted(earlier, dimension)}"


class Parser(Generic[N, L]):
    """Steps that have a body here follow from the others."""

    sizes: Mapping[str, Any]

    # Single values

    def whole(self, value: Any) -> N:
        raise NotImplementedError

    def natural(self, value: Any, least: int = 0) -> N:
        self.require_at_most(least, number := self.whole(value), IN_RANGE, too_small)
        return number

    def within(self, value: Any, least: N | int, stop: N | int, fault: Fault) -> N:
        """A whole number from `least` up to, but not including, `stop`."""
        raise NotImplementedError

    def fraction(self, value: Any, signed: bool) -> Any:
        raise NotImplementedError

    def vertex(self, value: Any, /) -> Any:
        """A vertex's name, which must be hashable."""
        raise NotImplementedError

    def plus(self, left: N | int, right: N | int, /) -> N | int:
        raise NotImplementedError

    def minus(self, left: N | int, right: N | int, /) -> N | int:
        raise NotImplementedError

    def parse_for(self, field: Field[Any]) -> Parse:
        """How to parse a value of another field, such as a list's item."""
        raise NotImplementedError

    # Lists and sets

    def listed(self, value: Any) -> L:
        """The items of anything iterable but text or a dict. The steps that follow take such a value too."""
        raise NotImplementedError

    def each(self, value: Any, parse: Parse, /) -> L:
        """A tuple of the parsed items. An error gives the item's place."""
        raise NotImplementedError

    def naturals(self, value: Any, least: int = 0) -> L:
        return self.each(value, lambda item: self.natural(item, least))

    def wholes(self, value: Any) -> L:
        """A tuple of whole numbers. An error gives no place in it."""
        return self.each(value, self.whole)

    def set_of(self, value: Any, parse: Parse, is_sorted: bool = False) -> L:
        """A frozenset of the parsed items. If it `is_sorted`, they are put in in ascending order."""
        raise NotImplementedError

    def set_within(self, value: Any, least: N | int, stop: N | int, fault: Fault) -> L:
        return self.set_of(value, lambda member: self.within(member, least, stop, fault), is_sorted=True)

    def length(self, items: L, /) -> N:
        raise NotImplementedError

    def first(self, lists: L) -> L:
        """The first of some lists, or an empty list if there is none."""
        raise NotImplementedError

    def side_by_side(self, items: L, others: L, check: Callable[[N, Any, Any], None]) -> None:
        """Call `check(place, item, other)` at each place of two lists that must be equally long."""
        raise NotImplementedError

    def unpacked(self, items: L, length: int) -> Any:
        """A list whose length is now known, in the form that suits a short tuple."""
        return items

    # Dimensions

    def size(self, dimension: str) -> N:
        """The size that an earlier field, or a list around this value, gave it."""
        raise NotImplementedError

    def counted(self, dimension: str) -> str:
        """For a fault: "3 goods"."""
        return counted(self.sizes[dimension], dimension)

    def has_size(self, dimension: str, size: N, fault: SizeFault = wrong_size) -> None:
        """The first size that is given for a dimension sets it, and all others must be the same."""
        raise NotImplementedError

    def has_length(self, dimension: str, items: L) -> None:
        self.has_size(dimension, self.length(items), wrong_length)

    def has_longest(self, dimension: str, lists: L, least: int = 0) -> None:
        """As `has_size`, with the length of the longest list, or `least` if there is none."""
        raise NotImplementedError

    # Conditions

    def require_at_most(self, left: N | int, right: N | int, demand: str, fault: PairFault) -> None:
        raise NotImplementedError

    def require_equal(self, left: N | int, right: N | int, demand: str, fault: PairFault) -> None:
        raise NotImplementedError

    def require_within(self, numbers: L, least: N | int, stop: N | int, fault: Fault) -> None:
        self.each(numbers, lambda number: self.within(number, least, stop, fault))

    def require_absent(self, number: int, numbers: L, demand: str, fault: Fault) -> None:
        raise NotImplementedError

    def require_sorted(self, numbers: L, fault: str) -> None:
        raise NotImplementedError

    def require_all_places(self, numbers: L, fault: Fault) -> None:
        """Each number from 0 up to the list's length, not including that, is in the list."""
        raise NotImplementedError

    def require_room(self, count: N, what: str, /) -> None:
        """A limit on memory, of which a proof takes no notice."""

    # Graphs

    def graph(self, value: Any, field: Graph) -> L:
        """A graph that is directed just if the field is. As a list, it holds its vertices."""
        raise NotImplementedError

    def require_no_loops(self, graph: L, fault: Callable[[Any], str]) -> None:
        raise NotImplementedError

    def frozen_graph(self, graph: L, field: Graph) -> Any:
        """A copy with only the attributes that the field has: weights, parsed as its `weight`, and sides, 0 or 1."""
        raise NotImplementedError

    def plain_sizes(self, what: str) -> dict[str, int]:
        """The sizes, for a field that goes on in plain Python. A symbolic reader stops here, and names `what`."""
        raise NotImplementedError
