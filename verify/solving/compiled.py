"""An instance's own definition as terms over the 0/1 variables of a `Program`, and a cache of the last few.

`compiling` does the work. It is imported on first use, since it brings the reader, which many solves never need.
"""

from __future__ import annotations

import math
from collections import deque
from contextlib import suppress
from dataclasses import dataclass

from reductions.problems import Problem
from reductions.problems.problem import entry_count
from verify.runtime import Deadline, OutOfEffort, OutOfTime, TooManyCases, Unfollowable
from verify.symbolic.smt import Bool, Int, Limits, open_session
from verify.symbolic.terms import Term

MAX_CHOICES = 20_000
_WORK_PER_ENTRY, _LEAST_WORK = 2_000, 2_000_000


@dataclass
class Compiled:
    variables: list[Term]
    feasible: Bool
    scores: list[Int]
    """The utilities of an allocation, or the one number that is maximised, or nothing."""
    unit: int = 1
    """That number over the instance's objective: negative if it is minimised, and large enough to clear fractions."""


class NotCompiled(Exception):
    """The definition does not fit on a few paths. The message says where."""


_recent: deque[tuple[Problem, Compiled | NotCompiled, float]] = deque(maxlen=4)


def compiled(instance: Problem, effort: float = math.inf) -> Compiled:
    """Several solvers ask in turn, so the last few results are kept. Needing more than `effort` is `OutOfEffort`."""
    found = next((result for other, result, _ in list(_recent) if other is instance), None)
    if found is None:
        from verify.solving.compiling import compile_definition

        most = _LEAST_WORK + _WORK_PER_ENTRY * (min(instance.space().choice_count, MAX_CHOICES) + entry_count(instance))
        with open_session(Limits(Deadline(), min(most, effort * 1e6))) as session:
            try:
                found = compile_definition(instance, session)
            except (Unfollowable, OutOfTime, NotCompiled) as reason:
                if isinstance(reason, OutOfTime) and not isinstance(reason, TooManyCases) and effort * 1e6 < most:
                    raise OutOfEffort from None
                found = NotCompiled(f"the definition of {instance.id} cannot be compiled: {reason}")
            _recent.append((instance, found, session.work))
    if isinstance(found, NotCompiled):
        raise NotCompiled(str(found))
    return found


def effort_of_compiling(instance: Problem) -> float:
    return next((work / 1e6 for other, _, work in list(_recent) if other is instance), 0)


def compiled_before(instance: Problem) -> Compiled | None:
    """The instance's compiled definition, if a solver has just asked for it."""
    return next((found for other, found, _ in list(_recent) if other is instance and isinstance(found, Compiled)), None)


def broken_count(instance: Problem, effort: float) -> Compiled | None:
    """With the number of broken constraints as its one score. None if that cannot be read within the effort."""
    from verify.solving.compiling import compile_broken_count

    limits = Limits(Deadline(), effort * 1e6)
    with suppress(Unfollowable, OutOfTime, NotCompiled), open_session(limits) as session:
        return compile_broken_count(instance, session)
    return None
