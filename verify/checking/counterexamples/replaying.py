"""Confirming a failure with plain Python alone.

The solvers work on formulas that were read from a problem's Python. If one was misread, a right rule could seem wrong.
"""

from __future__ import annotations

from contextlib import suppress

from reductions.problems import Problem
from verify.checking.subjects.subject import Counterexample, Effort, Subject
from verify.checking.tasks.examining import Obstacle, TaskTimer, examine
from verify.runtime import OutOfTime, OwnFault
from verify.solving import is_small_enough, without_the_reader

_EFFORT = Effort(listed=500, hunt_work=None, seconds=12)


def replayed(
    subject: Subject, instance: Problem, failure: Counterexample | None, seconds: float
) -> Counterexample | None:
    """The given failure, if CPython agrees with the solvers on this instance, or if it is too large to tell.

    If they disagree, this is the failure that CPython shows. If CPython shows none, `OwnFault` is raised.
    """
    target = None if failure is None else failure.target
    if not is_small_enough(instance) and (target is None or not is_small_enough(target)):
        return failure
    plain = None
    with without_the_reader() as misreadings, suppress(Obstacle, OutOfTime):
        plain = examine(subject, instance, _EFFORT, TaskTimer(seconds)).failure
    if misreadings and plain is None:
        raise OwnFault(f"an instance seemed to fail, but plain Python does not confirm it, since {misreadings[0]}")
    return plain if misreadings else failure
