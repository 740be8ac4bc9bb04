"""Literals that say "at least this welfare"."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from reductions.problems.welfare import Leximin, Nash, Welfare
from verify.solving.program import Program
from verify.symbolic.smt import Circuit, Sum

_LOG_SCALE, _LOG_STEPS = 1024, 40


class WelfareCircuit:
    def __init__(self, circuit: Circuit, program: Program) -> None:
        self.circuit, self.weights = circuit, program.weights
        self.utilities = [Sum(circuit, terms) for terms in program.utilities]
        self._counts: dict[int, Sum] = {}

    def reaching(self, level: int) -> Sum:
        """The number of agents whose utility is at least `level`."""
        if level not in self._counts:
            terms = [(weight, utility.at_least(level)) for weight, utility in zip(self.weights, self.utilities)]
            self._counts[level] = Sum(self.circuit, terms)
        return self._counts[level]

    def someone_gains(self, utilities: Sequence[int]) -> list[int]:
        """A clause that holds wherever welfare is better than at these utilities, under either order."""
        return [total.at_least(utility + 1) for total, utility in zip(self.utilities, utilities)]

    def may_reach(self, goal: Welfare, strictly: bool) -> int:
        """Exact for leximin. For Nash welfare it lets through near misses, which the caller must rule out."""
        if isinstance(goal, Leximin):
            return self._leximin(goal, strictly)
        assert isinstance(goal, Nash)
        positive = self.reaching(1)
        tied = self.circuit.all_of([positive.at_least(goal.positive), self._may_reach_product(goal.powers)])
        return self.circuit.any_of([positive.at_least(goal.positive + 1), tied])

    def may_reach_threshold(self, threshold: int | Sequence[int]) -> int:
        if not isinstance(threshold, int):
            return self._leximin(Leximin(threshold, [1] * len(threshold)), strictly=False)
        if threshold == 0:
            return self.circuit.true
        everyone = [utility.at_least(1) for utility in self.utilities]
        return self.circuit.all_of([*everyone, self._may_reach_product([(threshold, 1)])])

    def _leximin(self, goal: Leximin, strictly: bool) -> int:
        # The lowest level at which the numbers of agents who reach it differ decides.
        verdict = -self.circuit.true if strictly else self.circuit.true
        for level in sorted({utility + step for utility, _ in goal.levels for step in (0, 1)}, reverse=True):
            theirs = sum(agents for utility, agents in goal.levels if utility >= level)
            ahead_or_later = self.circuit.any_of([self.reaching(level).at_least(theirs + 1), verdict])
            verdict = self.circuit.all_of([self.reaching(level).at_least(theirs), ahead_or_later])
        return verdict

    def _may_reach_product(self, powers: Sequence[tuple[int, int]]) -> int:
        floor = sum(exponent * max(math.floor(_LOG_SCALE * math.log(base)) - 1, 0) for base, exponent in powers)
        return self._logarithm.at_least(floor) if floor else self.circuit.true

    @cached_property
    def _logarithm(self) -> Sum:
        """A staircase that lies above the scaled logarithm of the product, by more than any rounding."""
        terms = []
        for weight, utility in zip(self.weights, self.utilities):
            steps = range(1, _LOG_STEPS + 1)
            small = utility.largest <= _LOG_STEPS
            tops = range(2, utility.largest + 1) if small else [utility.largest * i // _LOG_STEPS for i in steps]
            below, height = 1, 0
            for top in tops:
                if top > below:
                    rise = math.ceil(_LOG_SCALE * math.log(top)) + 1 - height
                    terms.append((weight * rise, utility.at_least(below + 1)))
                    below, height = top, height + rise
        return Sum(self.circuit, terms)
