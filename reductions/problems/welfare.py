"""The two welfare orders on utility vectors. Comparisons are exact, and work on unknowns too."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

from gadgets.logic import all_of, any_of, both, either, if_else, implies, is_unknown, not_, weighted_sum
from reductions.limits import brief
from reductions.problems.products import compare_products


class Welfare:
    """Utilities, each shared by `weights[i]` equal agents. `>=` takes another welfare or a threshold."""

    def __init__(self, utilities: Sequence[int], weights: Sequence[int]) -> None:
        self.utilities, self.weights = utilities, weights
        self.is_plain = not any(map(is_unknown, utilities))

    @cached_property
    def levels(self) -> list[tuple[int, int]]:
        """Each utility that occurs, lowest first, with its number of agents."""
        agents: Counter[int] = Counter()
        for utility, weight in zip(self.utilities, self.weights):
            agents[utility] += weight
        return sorted(agents.items())

    def _plain_at_least(self, other: Self) -> bool:
        raise NotImplementedError

    def _unknown_at_least(self, other: Self) -> bool:
        raise NotImplementedError

    @staticmethod
    def level_for(agents: int, utility: int) -> Any:
        """The threshold that is just reached when every agent has this utility."""
        raise NotImplementedError

    def reaches(self, threshold: Any) -> bool:
        raise NotImplementedError

    def __ge__(self, other: Any) -> bool:
        if not isinstance(other, type(self)):
            return self.reaches(other)
        if self.is_plain and other.is_plain:
            return self._plain_at_least(other)
        # Both orders respect Pareto dominance. Saying so changes nothing, and spares a solver from deriving it.
        no_worse = all_of(mine >= theirs for mine, theirs in zip(self.utilities, other.utilities))
        no_better = all_of(mine <= theirs for mine, theirs in zip(self.utilities, other.utilities))
        return either(no_worse, both(not_(no_better), self._unknown_at_least(other)))

    def __le__(self, other: Self) -> bool:
        return other >= self

    def __gt__(self, other: Self) -> bool:
        return not_(other >= self)

    def __lt__(self, other: Self) -> bool:
        return not_(self >= other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and both(self >= other, other >= self)


class Nash(Welfare):
    """More agents with positive utility is better; then a larger product of those utilities."""

    @cached_property
    def positive(self) -> int:
        return weighted_sum([utility > 0 for utility in self.utilities], self.weights)

    @cached_property
    def product(self) -> int:
        factors = [if_else(u > 0, u, 1) ** weight for u, weight in zip(self.utilities, self.weights)]
        return math.prod(factors)

    @property
    def powers(self) -> list[tuple[int, int]]:
        return [(utility, agents) for utility, agents in self.levels if utility]

    @property
    def digits(self) -> float:
        """The product's logarithm in base 10, for display."""
        return sum(agents * math.log10(utility) for utility, agents in self.powers)

    def _plain_at_least(self, other: Self) -> bool:
        if self.positive != other.positive:
            return self.positive > other.positive
        return compare_products(self.powers, other.powers) >= 0

    def _unknown_at_least(self, other: Self) -> bool:
        return both(
            self.positive >= other.positive, either(self.positive > other.positive, self.product >= other.product)
        )

    @staticmethod
    def level_for(agents: int, utility: int) -> int:
        return math.prod([utility] * agents)

    def reaches(self, threshold: int) -> bool:
        """Whether the product of all utilities, zeros included, is at least `threshold`."""
        everyone = all_of(utility > 0 for utility in self.utilities)
        if not is_unknown(threshold):
            if threshold <= 1 or everyone is False:
                return either(threshold <= 0, everyone)
            if self.is_plain:
                return compare_products(self.powers, [(threshold, 1)]) >= 0
        return either(threshold <= 0, both(everyone, self.product >= threshold))

    def __str__(self) -> str:
        product = f"about 10^{self.digits:.3f}" if self.digits > 48 else self.product
        everyone = sum(self.weights)
        if self.positive == everyone:
            return f"product {product}"
        return f"{self.positive} of {everyone} agents positive, with product {product}"


class Leximin(Welfare):
    """The poorest agent decides; on a tie the next poorest, and so on."""

    def _plain_at_least(self, other: Self) -> bool:
        return [(u, -agents) for u, agents in self.levels] >= [(u, -agents) for u, agents in other.levels]

    def _at_most(self, level: int) -> int:
        return weighted_sum([utility <= level for utility in self.utilities], self.weights)

    def _unknown_at_least(self, other: Self) -> bool:
        # At the lowest level where the counts of agents at or below it differ, the better vector has fewer.
        if other.is_plain:
            verdict = True
            for level in sorted({u - step for u, _ in other.levels for step in (0, 1)}, reverse=True):
                mine, theirs = self._at_most(level), other._at_most(level)
                verdict = both(mine <= theirs, either(mine < theirs, verdict))
            return verdict
        ahead = [(level, self._at_most(level) < other._at_most(level)) for level in other.utilities]
        return all_of(
            implies(self._at_most(u) > other._at_most(u), any_of(both(level < u, lead) for level, lead in ahead))
            for u in self.utilities
        )

    @staticmethod
    def level_for(agents: int, utility: int) -> list[int]:
        return [utility] * agents

    def reaches(self, threshold: Sequence[int]) -> bool:
        """Whether the sorted utilities match or beat the sorted vector `threshold`."""
        wanted = type(self)(threshold, [1] * len(threshold))
        return self._plain_at_least(wanted) if self.is_plain and wanted.is_plain else self._unknown_at_least(wanted)

    def __str__(self) -> str:
        shown = [brief(u) if agents == 1 else f"{brief(u)}×{agents}" for u, agents in self.levels[:12]]
        return f"sorted utilities [{', '.join(shown)}{', …' * (len(self.levels) > 12)}]"
