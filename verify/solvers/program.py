"""Each built-in problem as a 0/1 linear program.

These are written from the fields, apart from the problems' own definitions, so that each checks the other.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from reductions import problems
from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods, PublicDecisions, PublicGoods
from reductions.problems.sets import SetSystem
from reductions.problems.spaces import Subsets

Terms = list[tuple[int, int]]
"""Pairs of a positive coefficient and a variable."""


class Row(NamedTuple):
    terms: Terms
    low: int | None
    high: int | None


class Program:
    """Variables count from 1: one for each item of a subset, or for each option of each slot."""

    def __init__(self, instance: Problem) -> None:
        self.space = instance.space()
        self.clauses: list[list[int]] = []
        self.rows: list[Row] = []
        self.groups: list[range] = []
        """Variables of which exactly one is true."""
        self.utilities: list[Terms] = []
        self.weights: list[int] = []
        self.variables = len(self.space.radices)
        if not isinstance(self.space, Subsets):
            starts = list(accumulate(self.space.radices, initial=1))
            self.groups = [range(start, stop) for start, stop in pairwise(starts)]
            self.variables = starts[-1] - 1

    def bound_sum(self, coefficients: Iterable[int], low: int | None, high: int | None) -> None:
        self.rows.append(Row(_terms(coefficients), low, high))

    def bound_count(self, low: int | None, high: int | None) -> None:
        self.bound_sum([1] * self.variables, low, high)

    def solution(self, true: Container[int]) -> Any:
        if isinstance(self.space, Subsets):
            return self.space.from_digits([variable in true for variable in range(1, self.variables + 1)])
        return tuple(next(i for i, variable in enumerate(group) if variable in true) for group in self.groups)

    def true_variables(self, solution: Any) -> set[int]:
        digits = self.space.digits(solution)
        if isinstance(self.space, Subsets):
            return {variable for variable, chosen in enumerate(digits, 1) if chosen}
        return {group[digit] for group, digit in zip(self.groups, digits)}


Encoder = Callable[[Any, Program], None]
_ENCODERS: dict[type[Problem], Encoder] = {}


def encodes(*classes: type[Problem]) -> Callable[[Encoder], Encoder]:
    """Register by exact class, since a user's subclass may have other constraints."""

    def register(encoder: Encoder) -> Encoder:
        _ENCODERS.update(dict.fromkeys(classes, encoder))
        return encoder

    return register


def _terms(coefficients: Iterable[int]) -> Terms:
    return [(coefficient, variable) for variable, coefficient in enumerate(coefficients, 1) if coefficient]


@encodes(problems.PrivateMNW, problems.PrivateLeximin)
def _private(instance: PrivateGoods, program: Program) -> None:
    for agent, row in enumerate(instance.owner_rows):
        program.utilities.append([(v, group[agent]) for v, group in zip(instance.values[row], program.groups) if v])
        program.weights.append(1)


@encodes(problems.PublicMNW, problems.PublicLeximin)
def _public(instance: PublicGoods, program: Program) -> None:
    program.bound_sum(instance.prices, None, instance.allowance)
    program.utilities, program.weights = [_terms(row) for row in instance.values], list(instance.weights)


@encodes(problems.DecisionMNW, problems.DecisionLeximin)
def _decisions(instance: PublicDecisions, program: Program) -> None:
    program.utilities = [_terms(value for issue in row for value in issue) for row in instance.values]
    program.weights = list(instance.weights)


def _sets_holding(instance: SetSystem) -> list[list[int]]:
    holding: list[list[int]] = [[] for _ in range(instance.elements)]
    for variable, members in enumerate(instance.sets, 1):
        for element in members:
            holding[element].append(variable)
    return holding


@encodes(problems.SetCover)
def _set_cover(instance: problems.SetCover, program: Program) -> None:
    program.clauses += _sets_holding(instance)
    program.bound_count(None, instance.k)


@encodes(problems.RegularSetPacking)
def _set_packing(instance: problems.RegularSetPacking, program: Program) -> None:
    program.rows += [Row([(1, variable) for variable in holding], None, 1) for holding in _sets_holding(instance)]
    program.bound_count(instance.k, instance.k)


def _halve(program: Program, numbers: Iterable[int], whole: int) -> None:
    program.bound_sum(numbers, (whole + 1) // 2, whole // 2)


@encodes(problems.Partition)
def _partition(instance: problems.Partition, program: Program) -> None:
    _halve(program, instance.numbers, sum(instance.numbers))


@encodes(problems.EqualPartition)
def _equal_partition(instance: problems.EqualPartition, program: Program) -> None:
    _halve(program, instance.numbers, sum(instance.numbers))
    _halve(program, [1] * program.variables, program.variables)


@encodes(problems.SubsetSum)
def _subset_sum(instance: problems.SubsetSum, program: Program) -> None:
    program.bound_sum(instance.numbers, instance.target, instance.target)


@encodes(problems.MonotoneSat)
def _monotone_sat(instance: problems.MonotoneSat, program: Program) -> None:
    program.clauses += [sorted(clause) for clause in instance.clauses]
    program.bound_count(None, instance.k)


def missing_encoding(instance: Problem) -> str | None:
    return None if type(instance) in _ENCODERS else f"no encoding is written for {instance.id}"


def encoder_of(instance: Problem) -> Encoder:
    return _ENCODERS[type(instance)]


def encode(instance: Problem) -> Program:
    """The constraints and the utilities. A threshold on welfare is left to the caller."""
    program = Program(instance)
    encoder_of(instance)(instance, program)
    return program
