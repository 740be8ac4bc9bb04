"""Solutions that are an order, a division into groups, or several things at once."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, permutations, product
from typing import Any

from reductions.errors import InvalidSolution
from reductions.limits import brief, require_count
from reductions.problems.chooser import Chooser
from reductions.problems.plain_parser import listed
from reductions.problems.spaces import Space, hashable_members
from reductions.problems.vertices import vertex_from_json, vertex_to_json
from reductions.wording import counted, singular


class Coded(Space):
    """Plain Python turns digits into a solution and back, and the solvers and provers follow that code.

    `from_digits` must not fail on digits that `allows` rules out.
    """

    def _parse(self, solution: Any) -> Any:
        if isinstance(solution, set | frozenset):
            raise InvalidSolution("expected a list, not a set")
        return self.standard(self._parts(listed(solution)))

    def _parts(self, parts: list[Any]) -> list[Any]:
        return parts

    def standard(self, parts: Sequence[Any]) -> Any:
        """The solution with these parts, which have the right types, or `InvalidSolution`."""
        raise NotImplementedError

    def order(self, solution: Any) -> Any:
        return self.digits(solution)


class Orders(Coded):
    """A solution is a tuple of all the `items`, each once."""

    def __init__(self, items: Iterable[Hashable], dimension: str = "items") -> None:
        self.items, self.dimension = list(dict.fromkeys(items)), dimension
        self.radices = [len(self.items)] * len(self.items)

    @property
    def form(self) -> str:
        return f"a tuple of all the {self.dimension}, in order"

    @property
    def size(self) -> int:
        return math.factorial(len(self.items))

    def allows(self, digits: Sequence[Any]) -> bool:
        return all(place in digits for place in range(len(digits)))

    def rows(self) -> Iterator[Sequence[int]]:
        return permutations(range(len(self.items)))

    def first_row(self) -> list[int]:
        return list(range(len(self.items)))

    def drawn_digits(self, chooser: Chooser) -> list[int]:
        return chooser.ranking(len(self.items))

    def _parts(self, parts: list[Any]) -> list[Any]:
        return hashable_members(parts)

    def standard(self, parts: Sequence[Any]) -> Any:
        present = set(parts)
        if len(parts) != len(self.items) or not all(item in present for item in self.items):
            raise self._no_order(parts)
        return tuple(parts)

    def _no_order(self, parts: Sequence[Any]) -> InvalidSolution:
        missing = [item for item in self.items if item not in parts]
        fault = f"{singular(self.dimension)} {brief(missing[0])} is missing" if missing else f"it has {len(parts)}"
        return InvalidSolution(f"expected each of the {counted(len(self.items), self.dimension)} once, but {fault}")

    def from_digits(self, digits: Sequence[Any]) -> Any:
        item_at = dict(enumerate(self.items))
        return tuple([item_at.get(digit, self.items[0]) for digit in digits])

    def digits(self, solution: Any) -> list[Any]:
        place = {item: index for index, item in enumerate(self.items)}
        return [place.get(item, 0) for item in solution]

    def dump(self, solution: Any) -> list[Any]:
        return list(map(vertex_to_json, solution))

    def _loaded(self, data: Any) -> Any:
        return list(map(vertex_from_json, listed(data)))


class Groups(Coded):
    """A solution is a tuple of `count` frozensets, some perhaps empty, that hold each of the `items` once.

    If the groups are `interchangeable`, they stand in the order of their first items, so each division counts once.
    """

    choice = "group"

    def __init__(
        self, items: Iterable[Hashable], count: int, dimension: str = "items", *, interchangeable: bool = False
    ) -> None:
        require_count(count, "groups")
        self.items, self.count, self.dimension = list(dict.fromkeys(items)), count, dimension
        self.radices, self.interchangeable = [count] * len(self.items), interchangeable

    @property
    def form(self) -> str:
        return f"a tuple of frozensets of {self.dimension}, one for each group"

    def allows(self, digits: Sequence[Any]) -> bool:
        return not self.interchangeable or all(d == 0 or d - 1 in digits[:place] for place, d in enumerate(digits))

    def rows(self) -> Iterator[Sequence[int]]:
        return filter(self.allows, super().rows())

    def drawn_digits(self, chooser: Chooser) -> list[int]:
        return self.digits(self.standard(self.from_digits(super().drawn_digits(chooser))))

    def _parts(self, parts: list[Any]) -> list[Any]:
        return [hashable_members(listed(group)) for group in parts]

    def standard(self, parts: Sequence[Any]) -> Any:
        groups, known = tuple([frozenset(group) for group in parts]), set(self.items)
        if len(groups) > self.count:
            raise InvalidSolution(f"expected at most {counted(self.count, 'groups')}, but got {len(groups)}")
        if not all(member in known for group in groups for member in group):
            raise InvalidSolution(f"a group holds something that is not one of the {self.dimension}")
        if not all(sum([item in group for group in groups]) == 1 for item in self.items):
            raise InvalidSolution(f"each of the {self.dimension} must be in exactly one group")
        if self.interchangeable:
            groups = tuple(sorted(groups, key=self._first_place))
        return groups + (frozenset(),) * (self.count - len(groups))

    def _first_place(self, group: frozenset[Any]) -> int:
        return next((place for place, item in enumerate(self.items) if item in group), len(self.items))

    def from_digits(self, digits: Sequence[Any]) -> Any:
        pairs = list(zip(self.items, digits))
        return tuple([frozenset([item for item, own in pairs if own == group]) for group in range(self.count)])

    def digits(self, solution: Any) -> list[Any]:
        return [sum([number for number, group in enumerate(solution) if item in group]) for item in self.items]

    def dump(self, solution: Any) -> list[Any]:
        return [[vertex_to_json(item) for item in self.items if item in group] for group in solution]

    def _loaded(self, data: Any) -> Any:
        return [list(map(vertex_from_json, listed(group))) for group in listed(data)]


class Together(Coded):
    """A solution is a tuple with a solution from each of the `spaces`."""

    dimension = "choices"

    def __init__(self, *spaces: Space) -> None:
        self.spaces = spaces
        self.radices = [radix for space in spaces for radix in space.radices]

    @property
    def form(self) -> str:
        return "a tuple of: " + "; ".join(space.form for space in self.spaces)

    @property
    def size(self) -> int:
        return math.prod(space.size for space in self.spaces)

    def _split(self, digits: Sequence[Any]) -> list[tuple[Space, Sequence[Any]]]:
        found, start = [], 0
        for space in self.spaces:
            found.append((space, digits[start : start + len(space.radices)]))
            start += len(space.radices)
        return found

    def is_binary(self) -> list[bool]:
        return [flag for space in self.spaces for flag in space.is_binary()]

    def allows(self, digits: Sequence[Any]) -> bool:
        return all(space.allows(own) for space, own in self._split(digits))

    def rows(self) -> Iterator[Sequence[int]]:
        if 0 in self.radices:
            return iter(())
        return (list(chain(*parts)) for parts in product(*(space.rows() for space in self.spaces)))

    def first_row(self) -> list[int]:
        return [digit for space in self.spaces for digit in space.first_row()]

    def drawn_digits(self, chooser: Chooser) -> list[int]:
        return [digit for space in self.spaces for digit in space.drawn_digits(chooser)]

    def require_within_cap(self, solution: Any) -> None:
        for space, part in zip(self.spaces, solution):
            space.require_within_cap(part)

    def standard(self, parts: Sequence[Any]) -> Any:
        if len(parts) != len(self.spaces):
            raise InvalidSolution(f"expected a solution in {len(self.spaces)} parts, but got {len(parts)}")
        return tuple([space.parse(parts[place]) for place, space in enumerate(self.spaces)])

    def from_digits(self, digits: Sequence[Any]) -> Any:
        return tuple([space.from_digits(own) for space, own in self._split(digits)])

    def digits(self, solution: Any) -> list[Any]:
        return [int(digit) for space, part in zip(self.spaces, solution) for digit in space.digits(part)]

    def dump(self, solution: Any) -> list[Any]:
        return [space.dump(part) for space, part in zip(self.spaces, solution)]

    def _loaded(self, data: Any) -> Any:
        parts = listed(data)
        return [space.load(part) for space, part in zip(self.spaces, parts)] + parts[len(self.spaces) :]
