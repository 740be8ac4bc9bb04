"""Welfare as a sequence of concave functions, each a sum over the agents.

Leximin maximises Σ min(u, 1), then Σ min(u, 2), and so on. Nash welfare maximises Σ min(u, 1), then the logarithm.
A node at some level is known to hold nothing that beats the goal at an earlier one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from reductions.problems.welfare import Leximin, Welfare

LOGARITHM = math.inf
"""The level of Nash welfare's second stage. Every other level t stands for Σ min(u, t)."""
TIES = -1.0
"""The level past the last: nothing is better than the goal, but something may equal it."""
ROUNDING = 1e-10
"""Above the relative error of any sum here: 2⁻⁵³ for each of fewer than half a million terms."""


def worth(level: float, utilities: Any) -> Any:
    """A level's function of one agent's utility. Adding log 2 to the logarithm makes it concave at 0 too."""
    if level != LOGARITHM:
        return np.minimum(utilities, level)
    return np.log(np.maximum(2 * utilities, 1))


@dataclass(frozen=True)
class Goal:
    """What is to be beaten. `levels` are utilities with their numbers of agents."""

    is_leximin: bool
    levels: list[tuple[int, int]]
    positive: int
    logarithm: float
    step: float
    """A lower bound on how much larger the logarithm of a larger product is."""

    @staticmethod
    def of(welfare: Welfare) -> Goal:
        powers = [(utility, agents) for utility, agents in welfare.levels if utility]
        logarithm = math.fsum(agents * math.log(utility) for utility, agents in powers)
        step = 0.5 * math.exp(-logarithm) if logarithm < 40 else 0
        return Goal(isinstance(welfare, Leximin), welfare.levels, sum(n for _, n in powers), logarithm, step)

    @staticmethod
    def just_below(threshold: int | tuple[int, ...], population: int) -> Goal:
        """Everything that reaches a positive threshold beats this."""
        if isinstance(threshold, tuple):
            return Goal.of(Leximin([*threshold[:-1], threshold[-1] - 1], [1] * population))
        return Goal(False, [], population, math.log(threshold - 1) if threshold > 1 else -1, 0)

    def value_at(self, level: float) -> float:
        if level == LOGARITHM:
            return self.logarithm + self.positive * math.log(2)
        return (
            sum(agents * min(utility, level) for utility, agents in self.levels) if self.is_leximin else self.positive
        )

    def after(self, level: float) -> float:
        """The next level at which the goal can be beaten. Leximin can gain only just above one of its utilities."""
        tests = [utility + 1 for utility, _ in self.levels] if self.is_leximin else [1, LOGARITHM]
        return next((test for test in tests if test > level), TIES)

    def up_to(self, level: float) -> list[float]:
        """The levels at which a solution must match the goal before it can gain at this one, and this one."""
        known = {u + step for u, _ in self.levels for step in (0, 1)} - {0} if self.is_leximin else {1, LOGARITHM}
        return sorted(known) if level == TIES else [*sorted(other for other in known if other < level), level]
