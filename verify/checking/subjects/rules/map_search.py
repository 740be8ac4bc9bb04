"""The hunt: asking z3 for a certificate or optimum that a map gets wrong, when there are too many to list.

Both instances are concrete. Only the solution is unknown, and the map is read as a formula in it.
"""

from __future__ import annotations

from reductions.problems import Problem
from reductions.problems.problem import is_better
from verify.checking.subjects.rules.sides import SolutionMap, SolutionTest
from verify.checking.subjects.subject import Solution
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.solving import Budget, neighbours
from verify.symbolic.fixed_size import SMALL_BOUND, Asker, Candidate, Explorer, Layout, SymbolicChooser, under
from verify.symbolic.smt import Bool, Limits, open_session, terms

_NEIGHBOURS = 12
End = tuple[Problem, SolutionTest | None]
"""An instance, and what a good solution must meet besides being accepted: a test of it and of what it came from."""


def better_neighbour(instance: Problem, solution: Solution) -> Solution:
    """A feasible solution that is near this one and better, or None if a few tries find none."""
    value, near = instance.objective(solution), neighbours(instance.space(), solution, _NEIGHBOURS)
    return next((other for other in near if instance.is_feasible(other) and is_better(instance, other, value)), None)


def hunt(start: End, end: End, mapping: SolutionMap, budget: Budget, deadline: Deadline) -> Solution:
    """A good solution of `start` whose image is not a good one of `end`, or None. `OutOfTime` if undecided."""
    with open_session(Limits(deadline, budget.limit * 1e6)) as session, budget.paying_for(session):
        asker = Asker(Explorer(session, SMALL_BOUND))

        def is_good(
            instance: Problem, test: SolutionTest | None, candidate: Candidate, origin: Solution, assuming: Bool
        ) -> Bool:
            solution, accepted = candidate.solution, asker.accepted(instance, candidate, assuming)
            if test is None or accepted is False:
                return accepted
            return terms.conjunction(
                [accepted, asker.truth(lambda: test(solution, origin), terms.conjunction([assuming, accepted]))]
            )

        try:
            near, far = asker.computed(lambda: (Layout(start[0].space()), Layout(end[0].space())))
            unknown = asker.unknown(near, SymbolicChooser("x"))
            solution, good = unknown.solution, is_good(*start, unknown, None, True)
            arrives = is_good(*end, asker.image(far, lambda: mapping(solution), good), solution, good)
        except Unfollowable as reason:
            raise OutOfTime(str(reason)) from None
        model = session.model_of([good, terms.negation(arrives)])
        return None if model is None else under(model, solution)
