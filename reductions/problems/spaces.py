"""What a solution looks like: a subset of some items or edges, or one choice or amount for each of some slots."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from itertools import compress, product
from typing import Any

from reductions.errors import InvalidInstance, InvalidSolution, Slip
from reductions.limits import brief
from reductions.problems.chooser import Chooser
from reductions.problems.plain_parser import integer, listed
from reductions.problems.vertices import vertex_from_json, vertex_to_json
from reductions.wording import counted, singular

Solution = frozenset[Hashable] | tuple[Hashable, ...]
"""A solution in the standard form that `Space.parse` gives: a frozenset of items, or a tuple of choices."""

_FEW_AMOUNTS = 16


def hashable_members(members: list[Any]) -> list[Any]:
    try:
        set(members)
    except TypeError:
        raise InvalidSolution(f"expected items, not lists or sets, in {brief(members)}") from None
    return members


def without_repeats(items: Sequence[Hashable]) -> Sequence[Hashable]:
    """The items themselves, unless one occurs twice."""
    return items if type(items) is range or len(set(items)) == len(items) else list(dict.fromkeys(items))


def without_negatives(options: Sequence[int]) -> Sequence[int]:
    """A slot with a negative number of options has none."""
    return options if min(options, default=0) >= 0 else [max(count, 0) for count in options]


class Space:
    """All the candidate solutions of an instance, feasible or not."""

    dimension: str
    """What is chosen, or chosen for: "goods", "issues"."""
    radices: Sequence[int]
    """How many ways there are to settle each item."""

    @property
    def size(self) -> int:
        return math.prod(self.radices)

    @property
    def form(self) -> str:
        """What a solution is, in words."""
        return f"a tuple with the {getattr(self, 'choice', 'choice')} of each {singular(self.dimension)}"

    def is_binary(self) -> list[bool]:
        """For each item, whether solvers get its digit in binary, and not as one variable for each way."""
        return [False] * len(self.radices)

    @property
    def choice_count(self) -> int:
        """How many options there are over all items, which is a measure of a solver's work."""
        return sum(r.bit_length() if is_binary else r for r, is_binary in zip(self.radices, self.is_binary()))

    def allows(self, digits: Sequence[Any]) -> bool:
        """Whether digits that are each in range stand for a solution."""
        return True

    def require_within_cap(self, solution: Any) -> None:
        """For a solution that was accepted: `Slip` if it is larger than a hint of this space allows."""

    def rows(self) -> Iterator[Sequence[int]]:
        """The digits of each solution."""
        # `product` lists each range first, and beside an empty one there may be a huge one.
        return iter(()) if 0 in self.radices else product(*map(range, self.radices))

    def first_row(self) -> list[int]:
        """The first of `rows`, without listing the options of a huge amount."""
        return [0] * len(self.radices)

    def parse(self, solution: Any) -> Any:
        """The solution in its standard form, or `InvalidSolution`."""
        try:
            return self._parse(solution)
        except InvalidInstance as error:
            raise InvalidSolution(error.cause) from None

    def _parse(self, solution: Any) -> Any:
        raise NotImplementedError

    def from_digits(self, digits: Sequence[Any]) -> Any:
        """The solution that settles item i in way `digits[i]`."""
        raise NotImplementedError

    def digits(self, solution: Any) -> list[Any]:
        raise NotImplementedError

    def drawn_digits(self, chooser: Chooser) -> list[int]:
        return [chooser.among(range(options)) for options in self.radices]

    def draw(self, chooser: Chooser) -> Any:
        return self.from_digits(self.drawn_digits(chooser))

    def order(self, solution: Any) -> Any:
        """A key for listing solutions in the same order, whichever solver found them."""
        return solution

    def dump(self, solution: Any) -> list[Any]:
        raise NotImplementedError

    def load(self, data: Any) -> Any:
        """A solution from its JSON form."""
        try:
            return self.parse(self._loaded(data))
        except InvalidInstance as error:
            raise InvalidSolution(error.cause) from None

    def _loaded(self, data: Any) -> Any:
        return data

    def __iter__(self) -> Iterator[Any]:
        return map(self.from_digits, self.rows())


class Subsets(Space):
    """A solution is a frozenset of `items`. If no feasible one has more than `at_most`, enumeration skips the rest."""

    def __init__(self, items: Sequence[Hashable], dimension: str = "items", *, at_most: int | None = None) -> None:
        if isinstance(items, int):
            raise TypeError("Subsets takes the items, such as range(n), and not their number")
        self.items, self.dimension, self.at_most = without_repeats(items), dimension, at_most
        self.radices = [2] * len(self.items)

    @property
    def form(self) -> str:
        return f"a frozenset of {self.dimension}" + " by index" * (self.items == range(len(self.items)))

    def _parse(self, solution: Any) -> Any:
        known = set(self.items)
        members = listed(solution)
        for member in members:
            if not isinstance(member, Hashable) or member not in known:
                raise self._stranger(member)
        chosen = set(members)
        return frozenset([item for item in self.items if item in chosen])

    def require_within_cap(self, solution: Collection[Hashable]) -> None:
        """For a solution that was accepted. A larger one shows that `at_most` was taken for a constraint."""
        if self.at_most is not None and len(solution) > max(self.at_most, 0):
            raise Slip(
                f"a subset of {len(solution)} is accepted in a space with at_most={self.at_most}, which is only a hint "
                "to the solvers; test the size in a constraint too"
            )

    def _stranger(self, member: Any) -> InvalidSolution:
        numbering = f", numbered from {self.items.start}" if isinstance(self.items, range) else ""
        return InvalidSolution(
            f"there is no {singular(self.dimension)} {brief(member)}: "
            f"the instance has {counted(len(self.items), self.dimension)}{numbering}"
        )

    def from_digits(self, digits: Sequence[Any]) -> Any:
        return frozenset(compress(self.items, digits))

    def digits(self, solution: Any) -> list[Any]:
        return [item in solution for item in self.items]

    def order(self, solution: Any) -> Any:
        return [index for index, item in enumerate(self.items) if item in solution]

    def dump(self, solution: Any) -> list[Any]:
        return [vertex_to_json(item) for item in self.items if item in solution]

    def _loaded(self, data: Any) -> Any:
        members = [vertex_from_json(member) for member in listed(data)]
        if len(set(members)) < len(members):
            raise InvalidSolution(f"one of the {self.dimension} is listed twice; list each chosen one once")
        return members

    def __iter__(self) -> Iterator[Any]:
        return (frozenset(compress(self.items, digits)) for digits in product((0, 1), repeat=len(self.items)))


class EdgeSets(Subsets):
    """A solution is a frozenset of a graph's edges, each as `graph.edges` has it. A map may give either end first."""

    def __init__(self, graph: Any, dimension: str = "edges") -> None:
        super().__init__(list(graph.edges), dimension)
        self.graph = graph

    def _parse(self, solution: Any) -> Any:
        pairs = [hashable_members(listed(edge)) for edge in listed(solution)]
        if strangers := [pair for pair in pairs if len(pair) != 2 or not self.graph.has_edge(*pair)]:
            raise InvalidSolution(f"the graph has no edge {brief(tuple(strangers[0]))}")
        return self.standard(pairs)

    def standard(self, pairs: Any) -> Any:
        given, is_directed = {(u, v) for u, v in pairs}, self.graph.is_directed()
        if not all(self.graph.has_edge(u, v) for u, v in given):
            raise InvalidSolution("a pair is no edge of the graph")
        return frozenset([e for e in self.graph.edges if e in given or (not is_directed and (e[1], e[0]) in given)])


class Choices(Space):
    """A solution is a tuple with one index for each slot. Slot i offers `options[i]` choices.

    A dict from the slots, which are 0, 1, 2, … unless named, is accepted too.
    """

    def __init__(
        self,
        options: Sequence[int],
        dimension: str = "items",
        choice: str = "choice",
        *,
        slots: Sequence[Hashable] | None = None,
    ) -> None:
        self.radices, self.dimension, self.choice = without_negatives(options), dimension, choice
        self.slots = range(len(options)) if slots is None else slots

    def _parse(self, solution: Any) -> Any:
        slot = singular(self.dimension)
        if isinstance(solution, Mapping) and set(solution) == set(self.slots):
            solution = [solution[name] for name in self.slots]
        if isinstance(solution, set | frozenset):
            raise InvalidSolution(f"expected a list with one {self.choice} for each {slot}, not a set")
        choices = tuple(map(integer, listed(solution)))
        if len(choices) != len(self.radices):
            raise InvalidSolution(
                f"expected one {self.choice} for each of {counted(len(self.radices), self.dimension)}, "
                f"but got {len(choices)}"
            )
        for index, (choice, options) in enumerate(zip(choices, self.radices)):
            if not 0 <= choice < options:
                allowed = f"from 0 to {options - 1}, not {brief(choice)}"
                raise InvalidSolution(f"the {self.choice} of {slot} {index} must be {allowed}")
        return choices

    def from_digits(self, digits: Sequence[Any]) -> Any:
        return tuple(digits)

    def digits(self, solution: Any) -> list[Any]:
        return list(solution)

    def dump(self, solution: Any) -> list[Any]:
        return list(solution)


class Amounts(Choices):
    """A solution is a tuple of whole numbers, each from 0 to its own bound in `most`, which may be large."""

    def __init__(self, most: Sequence[int], dimension: str = "items") -> None:
        super().__init__([bound + 1 for bound in most], dimension, "amount")

    def is_binary(self) -> list[bool]:
        return [radix > _FEW_AMOUNTS for radix in self.radices]
