"""The two welfare orders on utility vectors. Comparisons are exact."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from numbers import Number
from typing import Any, Self

from reductions.errors import Slip
from reductions.limits import brief
from reductions.problems.products import compare_products

_NO_NUMBER = "welfare is no number or list: use `>=` or `<` with a threshold, or compute with `instance.utilities(…)`"


class Welfare:
    """Utilities, each shared by `weights[i]` equal agents. `>=` takes another welfare or a threshold."""

    def __init__(self, utilities: Sequence[int], weights: Sequence[int]) -> None:
        self.utilities, self.weights = utilities, weights

    @cached_property
    def levels(self) -> list[tuple[int, int]]:
        """Each utility that occurs, lowest first, with its number of agents."""
        agents: Counter[int] = Counter()
        for utility, weight in zip(self.utilities, self.weights):
            agents[utility] += weight
        return sorted(agents.items())

    def _at_least(self, other: Self) -> bool:
        raise NotImplementedError

    @staticmethod
    def level_for(agents: int, utility: int) -> Any:
        """The threshold that is just reached when every agent has this utility."""
        raise NotImplementedError

    def reaches(self, threshold: Any) -> bool:
        raise NotImplementedError

    def __ge__(self, other: Any) -> bool:
        return self._at_least(other) if isinstance(other, type(self)) else self.reaches(other)

    def __le__(self, other: Self) -> bool:
        if not isinstance(other, type(self)):
            raise Slip(_NO_NUMBER)
        return other >= self

    def __gt__(self, other: Self) -> bool:
        return not other >= self

    def __lt__(self, other: Self) -> bool:
        return not self >= other

    def __eq__(self, other: object) -> bool:
        if isinstance(other, type(self)):
            return self >= other and other >= self
        if isinstance(other, Number | list | tuple):
            raise Slip(_NO_NUMBER)
        return False


class Nash(Welfare):
    """More agents with positive utility is better; then a larger product of those utilities."""

    @cached_property
    def positive(self) -> int:
        return sum([weight for utility, weight in zip(self.utilities, self.weights) if utility > 0])

    @cached_property
    def product(self) -> int:
        return math.prod([utility**weight for utility, weight in zip(self.utilities, self.weights) if utility > 0])

    @property
    def powers(self) -> list[tuple[int, int]]:
        return [(utility, agents) for utility, agents in self.levels if utility > 0]

    @property
    def digits(self) -> float:
        """The product's logarithm in base 10, for display."""
        return sum(agents * math.log10(utility) for utility, agents in self.powers)

    def _at_least(self, other: Self) -> bool:
        if self.positive != other.positive:
            return self.positive > other.positive
        return compare_products(self.powers, other.powers) >= 0

    @staticmethod
    def level_for(agents: int, utility: int) -> int:
        return math.prod([utility] * agents)

    def reaches(self, threshold: int) -> bool:
        """Whether the product of all utilities is at least `threshold`. One that is not positive counts as 0."""
        if threshold <= 0 or not all(utility > 0 for utility in self.utilities):
            return threshold <= 0
        return threshold == 1 or compare_products(self.powers, [(threshold, 1)]) >= 0

    def __str__(self) -> str:
        product = f"about 10^{self.digits:.3f}" if self.digits > 48 else self.product
        everyone = sum(self.weights)
        if self.positive == everyone:
            return f"product {product}"
        return f"{self.positive} of {everyone} agents positive, with product {product}"


class Leximin(Welfare):
    """The poorest agent decides; on a tie the next poorest, and so on."""

    def _at_least(self, other: Self) -> bool:
        return [(u, -agents) for u, agents in self.levels] >= [(u, -agents) for u, agents in other.levels]

    @staticmethod
    def level_for(agents: int, utility: int) -> list[int]:
        return [utility] * agents

    def reaches(self, threshold: Sequence[int]) -> bool:
        """Whether the sorted utilities match or beat the sorted vector `threshold`."""
        return self._at_least(type(self)(threshold, [1] * len(threshold)))

    def __str__(self) -> str:
        shown = [brief(u) if agents == 1 else f"{brief(u)}×{agents}" for u, agents in self.levels[:12]]
        return f"sorted utilities [{', '.join(shown)}{', …' * (len(self.levels) > 12)}]"
