"""A 0/1 linear program, which SAT, CP-SAT and the file exports all start from."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable
from fractions import Fraction
from itertools import accumulate, pairwise, starmap
from typing import Any

from reductions.problems import Problem
from reductions.problems.spaces import Solution, Space, Subsets
from verify.symbolic.smt import Constraints, Row, Terms


def variable_counts(space: Space) -> list[int]:
    """How many 0/1 variables each digit of a solution takes."""
    if isinstance(space, Subsets):
        return [1] * len(space.radices)
    return [(r - 1).bit_length() if is_binary else r for r, is_binary in zip(space.radices, space.is_binary())]


class Program(Constraints):
    """Variables count from 1: one for each item of a subset, option of a slot, or bit of an amount."""

    def __init__(self, instance: Problem) -> None:
        super().__init__()
        self.space = instance.space()
        self.utilities: list[Terms] = []
        self.weights: list[int] = []
        self.objective: tuple[Terms, int] | None = None
        """What is maximised, if it is no welfare: a sum and a constant."""
        self.unit = 1
        """What that is a multiple of the instance's objective by. It is negative for one that is minimised."""
        self.variables = len(self.space.radices)
        if not isinstance(self.space, Subsets):
            starts = list(accumulate(variable_counts(self.space), initial=1))
            self._slots = list(zip(starmap(range, pairwise(starts)), self.space.is_binary()))
            self.groups = [variables for variables, is_binary in self._slots if not is_binary]
            self.variables = starts[-1] - 1
        self.with_helpers = self.variables

    def score_for(self, value: int | Fraction) -> int:
        """The least value of `objective` that is as good as a value of the instance's."""
        return math.ceil(value * self.unit)

    def bound_sum(self, coefficients: Iterable[int], low: int | None, high: int | None) -> None:
        self.rows.append(Row(terms_of(coefficients), low, high))

    def bound_count(self, low: int | None, high: int | None) -> None:
        self.bound_sum([1] * self.variables, low, high)

    def solution(self, true: Container[int]) -> Any:
        if isinstance(self.space, Subsets):
            return self.space.from_digits([variable in true for variable in range(1, self.variables + 1)])
        places = ([place for place, variable in enumerate(own) if variable in true] for own, _ in self._slots)
        return self.space.from_digits(
            [sum(1 << bit for bit in on) if is_binary else on[0] for on, (_, is_binary) in zip(places, self._slots)]
        )

    def true_variables(self, solution: Solution) -> set[int]:
        digits = self.space.digits(solution)
        if isinstance(self.space, Subsets):
            return {variable for variable, chosen in enumerate(digits, 1) if chosen}
        return {
            variable
            for (own, is_binary), digit in zip(self._slots, digits)
            for variable in ([v for bit, v in enumerate(own) if digit >> bit & 1] if is_binary else [own[digit]])
        }


def terms_of(coefficients: Iterable[int]) -> Terms:
    return [(coefficient, variable) for variable, coefficient in enumerate(coefficients, 1) if coefficient]
