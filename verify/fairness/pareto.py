"""Pareto optimality, as a search for an allocation that dominates."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import Constraint
from reductions.problems.spaces import Solution
from verify.fairness.outcomes import Outcome
from verify.fairness.results import Inapplicable
from verify.fairness.subclasses import AboutAllocation
from verify.solving import Program, encoder_of, encodes, has_own_encoding, solve_briefly
from verify.symbolic.fixed_size import stands_in_for
from verify.symbolic.smt import Row

_MOST_RIVALS = 5_000


class Domination(AboutAllocation):
    """Is there an allocation that gives nobody less than these utilities, and somebody more?"""

    def __init__(self, allocation: Allocation, floor: list[int]) -> None:
        self.allocation, self.floor, self._sizes = allocation, floor, {}

    def constraints(self, solution: Solution) -> Iterator[Constraint]:
        yield "the allocation is feasible", self.allocation.is_feasible(solution)
        utilities = self.allocation.utilities(solution)
        yield "nobody gets less", all(new >= old for new, old in zip(utilities, self.floor))
        yield "somebody gets more", sum(utilities) > sum(self.floor)


class EncodedDomination(Domination):
    """The same question on a built-in problem, whose encoding it extends."""


@encodes(EncodedDomination)
def _improvement(instance: Domination, program: Program) -> None:
    encoder_of(instance.allocation)(instance.allocation, program)
    everyone = [0] * program.variables
    for coefficient, variable in chain.from_iterable(program.utilities):
        everyone[variable - 1] += coefficient
    program.rows += [Row(terms, floor, None) for terms, floor in zip(program.utilities, instance.floor) if floor]
    program.bound_sum(everyone, sum(instance.floor) + 1, None)
    program.utilities, program.weights = [], []


@dataclass(frozen=True, eq=False)
class Efficiency(Outcome):
    """`holds` is None if the solver ran out of time. Otherwise a failure comes with a dominating allocation."""

    holds: bool | None
    dominating: Any = None
    name: str = "PO"

    def __str__(self) -> str:
        if self.dominating is None:
            return "PO holds" if self.holds else "PO is not decided"
        shown = sorted(self.dominating) if isinstance(self.dominating, frozenset) else list(self.dominating)
        return f"PO fails: {shown} gives nobody less and somebody more"


def _improving_on(instance: Problem, solution: Collection[int]) -> Domination:
    if not isinstance(instance, Allocation):
        raise Inapplicable(f"PO speaks of agents, and {instance.id} has none")
    return Domination(instance, instance.utilities(instance.space().parse(solution)))


def pareto_optimal(instance: Problem, solution: Collection[int], time_limit: float | None = None) -> Efficiency:
    """No feasible allocation gives every agent as much and some agent more."""
    question = _improving_on(instance, solution)
    if has_own_encoding(instance):
        question = EncodedDomination(question.allocation, question.floor)
    result = solve_briefly(question, time_limit)
    return Efficiency({"yes": False, "no": True}.get(result.status), result.solution)


@stands_in_for(pareto_optimal)
def _by_the_definition(instance: Problem, solution: Collection[int], time_limit: float | None = None) -> Efficiency:
    question = _improving_on(instance, solution)
    if instance.space().size > _MOST_RIVALS:
        raise TooLarge(f"PO is written out only for up to {_MOST_RIVALS:,} allocations")
    return Efficiency(not any(question.accepts(rival) for rival in list(instance.space())))
