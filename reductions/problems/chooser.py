"""Where the contents of a drawn instance come from.

A field says once how it is drawn. A chooser that rolls dice gives random instances, one that counts gives every
instance, and one that hands out unknowns gives a symbolic instance.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, permutations
from typing import Any

Shape = Mapping[str, int]
"""Everything about an instance but its contents: the dimensions, and settings such as k."""


class OutsideShape(Exception):
    """The choices made do not give an instance of the shape."""


class OutsideDomain(OutsideShape):
    """They give one that the problem's `domain` rules out."""


class Chooser:
    def number(self) -> int:
        """Any non-negative integer."""
        raise NotImplementedError

    def amount(self, terms_added: int) -> int:
        """Any non-negative integer, likely to be compared with a sum of that many numbers."""
        raise NotImplementedError

    def among(self, options: Sequence[int]) -> int:
        raise NotImplementedError

    def flag(self) -> bool:
        raise NotImplementedError

    def require(self, condition: bool) -> None:
        if not condition:
            raise OutsideShape

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        chosen = frozenset([member for member in members if self.flag()])
        self.require(size is None or len(chosen) == size)
        return chosen

    def several(self, how_many: int, draw: Callable[[], Any]) -> list[Any]:
        """The items of a list."""
        return [draw() for _ in range(how_many)]

    def edges(self, vertices: int) -> list[tuple[int, int]]:
        return [pair for pair in combinations(range(vertices), 2) if self.flag()]

    def arcs(self, vertices: int) -> list[tuple[int, int]]:
        return [pair for pair in permutations(range(vertices), 2) if self.flag()]

    def sides(self, vertices: int) -> list[int]:
        """The side, 0 or 1, of each vertex of a bipartite graph."""
        return [int(self.flag()) for _ in range(vertices)]

    def multiplicities(self, how_many: int, most: int) -> list[int]:
        """Integers from 1 to `most`."""
        return [self.among(range(1, most + 1)) for _ in range(how_many)]

    def signed(self, magnitude: int) -> int:
        return -magnitude if magnitude and self.flag() else magnitude

    def ranking(self, count: int) -> list[int]:
        """Each number below `count` once. Each in turn is put in at some place among those before it."""
        order: list[int] = []
        for new in range(count):
            place, padded = self.among(range(new + 1)), [*order, new]
            order = [new if at == place else padded[at] if at < place else padded[at - 1] for at in range(new + 1)]
        return order

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        """Integers from `least` to `most`, the largest being exactly `most`."""
        chosen = [self.among(range(least, most + 1)) for _ in range(how_many)]
        self.require(max(chosen, default=least) == most)
        return chosen
