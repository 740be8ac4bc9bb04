"""Looking for a certificate or optimum that a map gets wrong, where there are too many to list."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from typing import Any

from reductions.problems import Orders, Problem
from reductions.problems.problem import is_better
from reductions.problems.spaces import Space
from verify.reading import SMALL_BOUND, Asker, Explorer, Layout, SymbolicChooser, under
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.smt import Bool, Limits, open_session, terms
from verify.solving import Budget

_NEIGHBOURS = 12
End = tuple[Problem, Callable[[Any, Any], Any] | None]
"""An instance, and what a good solution must meet besides being accepted: a test of it and of what it came from."""


def neighbours(space: Space, solution: Any, tries: int) -> Iterator[Any]:
    """Solutions that differ in one or two choices, or for an order by a reversed stretch."""
    rng, digits = random.Random(0), list(map(int, space.digits(solution)))
    places = [place for place, radix in enumerate(space.radices) if radix > 1]
    for attempt in range(tries if places else 0):
        changed = list(digits)
        for place in rng.sample(places, min(1 + (attempt % 3 == 2), len(places))):
            changed[place] = (changed[place] + rng.randrange(1, space.radices[place])) % space.radices[place]
        if isinstance(space, Orders):
            first, last = sorted(rng.sample(places, 2))
            changed = [*digits[:first], *reversed(digits[first : last + 1]), *digits[last + 1 :]]
        if space.allows(changed):
            yield space.from_digits(changed)


def better_neighbour(instance: Problem, solution: Any) -> Any:
    """If a few tries find one."""
    value, near = instance.objective(solution), neighbours(instance.space(), solution, _NEIGHBOURS)
    return next((other for other in near if instance.is_feasible(other) and is_better(instance, other, value)), None)


def hunt(start: End, end: End, mapping: Callable[[Any], Any], budget: Budget, deadline: Deadline) -> Any:
    """A good solution of `start` whose image is not good, or None if there is none. Not knowing is `OutOfTime`."""
    with open_session(Limits(deadline, budget.limit * 1e6)) as session, budget.paying_for(session):
        asker = Asker(Explorer(session, SMALL_BOUND))

        def is_good(instance: Problem, test: Any, candidate: Any, origin: Any, assuming: Bool) -> Bool:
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
