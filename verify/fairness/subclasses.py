"""Notions on a user's subclass of an allocation problem: they follow its definition, or are undefined."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import cached_by_class, changed_members
from reductions.problems.problem import Constraint
from reductions.problems.spaces import Solution, Space
from verify.solving import solve_briefly, space_to_list
from verify.symbolic.fixed_size import stands_in_for

UTILITIES = ("utilities",)
FEASIBILITY = ("constraints", "is_feasible")
_UNRELATED = {
    *("objective", "order", "minimise", "minimize", "maximise", "maximize"),
    *("threshold", "accepts", "is_question", "completed"),
    *("always_feasible", "domain", "validate", "prepare", "scaled", "scaled_together", "violations"),
    *("agents", "goods", "scale", "name_of", "parts", "summary", "measures", "__repr__", "__str__"),
}
"""No notion depends on these."""
_MOST_SOLUTIONS = 5_000


@cached_by_class
def relevant_changes(problem: type[Allocation]) -> tuple[str, ...]:
    """The inherited members that a subclass has replaced, and on which a notion may depend."""
    parents = [cls for cls in problem.__mro__ if cls.__module__ == Allocation.__module__]
    return tuple(name for name in changed_members(problem) if name not in _UNRELATED and hasattr(parents[0], name))


class AboutAllocation(Problem):
    """A question whose solutions are the feasible ones of an allocation problem."""

    allocation: Allocation

    __setattr__ = object.__setattr__  # type: ignore[assignment]

    def numbers_held(self) -> Iterator[int]:
        return self.allocation.numbers_held()

    def space(self) -> Space:
        return space_to_list(self.allocation)


class BestForOne(AboutAllocation):
    """Which feasible allocation does one agent like most?"""

    def __init__(self, allocation: Allocation, agent: int) -> None:
        self.allocation, self.agent, self._sizes = allocation, agent, {}

    def constraints(self, solution: Solution) -> Iterator[Constraint]:
        yield "the allocation is feasible", self.allocation.is_feasible(solution)

    def objective(self, solution: Solution) -> int:
        return self.allocation.utilities(solution)[self.agent]


def best_feasible(allocation: Allocation, agent: int) -> int | None:
    """The most that a feasible allocation gives the agent. None if there is no such allocation."""
    return _solved_for(allocation, agent)


@lru_cache(maxsize=64)
def _solved_for(allocation: Allocation, agent: int) -> int | None:
    best = solve_briefly(question := BestForOne(allocation, agent)).solution
    return None if best is None else question.objective(best)


@stands_in_for(best_feasible)
def _by_the_definition(allocation: Allocation, agent: int) -> int | None:
    if allocation.space().size > _MOST_SOLUTIONS:
        raise TooLarge(f"a share is written out only for up to {_MOST_SOLUTIONS:,} allocations")
    feasible = [solution for solution in list(allocation.space()) if allocation.is_feasible(solution)]
    return max([allocation.utilities(solution)[agent] for solution in feasible]) if feasible else None
