"""`enumerate`: run the problem's own definition on every candidate, thousands at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition, cached_by_class, members_changed_since
from reductions.problems.problem import is_as_good
from reductions.problems.spaces import Solution, Space, Subsets
from verify.solving.base import Search, Solver
from verify.solving.compiled import Compiled, NotCompiled, compiled

MAX_CANDIDATES = 2**26
TOO_FEW_TO_BATCH, _CANDIDATES_PER_CHARGE = 64, 8
_EFFORT_PER_CANDIDATE = 5e-5


def candidate_count(space: Space) -> int:
    """How many candidates would be tried; anything past the limit counts as just past it."""
    if len(space.radices) > 64 and largest_subset(space) is None and sum(r > 1 for r in space.radices) > 64:
        return MAX_CANDIDATES + 1
    largest = largest_subset(space)
    return space.size if largest is None else sum(math.comb(len(space.radices), size) for size in range(largest + 1))


def space_to_list(instance: Problem) -> Space:
    """A cap on a subset's size is a hint about the constraints, which a subclass may have replaced."""
    space, problem = instance.space(), type(instance)
    if type(space) is not Subsets or space.at_most is None or built_in_definition(problem):
        return space
    return Subsets(space.items, space.dimension) if _doubts_about_the_cap(problem) else space


@cached_by_class
def _doubts_about_the_cap(problem: type[Problem]) -> tuple[str, ...]:
    """The members that were changed after `space` was written. Any of them may loosen the constraints."""
    author = next(cls for cls in problem.__mro__ if "space" in vars(cls))
    return members_changed_since(author, problem)


def candidates(space: Space) -> Iterator[Solution]:
    """The solutions that `candidate_count` counts."""
    if (largest := largest_subset(space)) is None:
        return iter(space)
    assert isinstance(space, Subsets)
    return (frozenset(some) for size in range(largest + 1) for some in combinations(space.items, size))


def largest_subset(space: Space) -> int | None:
    """The cap on a subset's size, where listing subsets by size saves much."""
    if isinstance(space, Subsets) and space.at_most is not None and len(space.items) > 12:
        return space.at_most if space.at_most <= min(len(space.items) // 3, 32) else None
    return None


def _definition_of(instance: Problem) -> Compiled | None:
    if candidate_count(space_to_list(instance)) > TOO_FEW_TO_BATCH:
        with suppress(NotCompiled):  # A real fault in the definition comes up again when it is run.
            return compiled(instance)
    return None


def _survivors(search: Search, definition: Compiled | None, with_ties: bool) -> Iterator[Solution]:
    """Accepted solutions, among which are all certificates and optima."""
    instance, space = search.instance, space_to_list(search.instance)
    if definition is None:
        charge = _EFFORT_PER_CANDIDATE * min(_CANDIDATES_PER_CHARGE, candidate_count(space))
        for tried, solution in enumerate(candidates(space)):
            if tried % _CANDIDATES_PER_CHARGE == 0:
                search.spend(charge)
            if instance.accepts(solution):
                yield solution
    else:
        from verify.solving.batches import survivors  # It imports numpy, which takes longer than a small solve.

        yield from survivors(search, definition, space, with_ties)


class Enumeration(Solver):
    name = "enumerate"

    def __init__(self, may_read: bool = True) -> None:
        """Without `may_read`, every candidate is run through CPython."""
        self._may_read = may_read

    def _definition(self, instance: Problem) -> Compiled | None:
        return _definition_of(instance) if self._may_read else None

    def reads(self, instance: Problem) -> bool:
        return self._definition(instance) is not None

    def refusal(self, instance: Problem) -> str | None:
        if candidate_count(space_to_list(instance)) > MAX_CANDIDATES:
            return f"there are more than {brief(MAX_CANDIDATES)} candidate solutions to try"
        return None

    def find(self, search: Search) -> None:
        for solution in _survivors(search, self._definition(search.instance), with_ties=False):
            search.offer(solution)
            if search.instance.is_question:
                return

    def find_all(self, search: Search) -> Iterator[Solution]:
        ties: list[Solution] = []
        for solution in _survivors(search, self._definition(search.instance), with_ties=True):
            if search.instance.is_question:
                if search.best is None:
                    search.offer(solution)
                yield solution
            elif search.offer(solution):
                ties = [solution]
            elif is_as_good(search.instance, solution, search.value):
                ties.append(solution)
        yield from ties
