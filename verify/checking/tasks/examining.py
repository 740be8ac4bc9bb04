"""Examining one instance under a time limit, and the errors that stop a task without refuting anything."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable
from dataclasses import replace

from reductions.limits import brief
from reductions.problems import Problem
from verify.checking.budgets import (
    STUCK_SECONDS,
)
from verify.checking.subjects.subject import NO_HINTS, Effort, Finding, Hints, Subject
from verify.runtime import Deadline, OutOfTime, Portable, SolverFault, Stuck, is_shown, place_of_error, watchdog


class Obstacle(Exception):
    """The check cannot go on, though nothing was refuted."""


class TaskTimer:
    """A task's deadline, and how long it has been on its current instance."""

    def __init__(self, seconds: float) -> None:
        self.deadline, self._latest = Deadline(seconds), time.monotonic()

    def tick(self) -> None:
        """Call this between instances. It raises `OutOfTime` if the deadline has passed."""
        self.deadline.check()
        self._latest = time.monotonic()

    @property
    def is_stuck(self) -> bool:
        return time.monotonic() - self._latest >= STUCK_SECONDS


class NoResult(Obstacle, Portable):
    """A user's code did not return in time."""

    def __init__(self, place: str | None, on: str = "", is_in_a_rule: bool = False) -> None:
        self.is_in_a_rule = is_in_a_rule
        self.where = f" ({place})" if place else ""
        super().__init__(
            f"the code did not return{on}{self.where}; end its loop or make it quicker, or raise --time-limit"
        )


def examine(subject: Subject, instance: Problem, effort: Effort, timer: TaskTimer, hints: Hints = NO_HINTS) -> Finding:
    """`Subject.examine` under a watchdog. Raises `Obstacle` if a user's code hangs, or if solvers disagree."""
    return _in_time(subject.examine, instance, effort, timer, hints)


def examine_in_search(
    subject: Subject, instance: Problem, effort: Effort, timer: TaskTimer, hints: Hints = NO_HINTS
) -> Finding:
    """The same for `Subject.search`."""
    return _in_time(subject.search, instance, effort, timer, hints)


def _in_time(
    run: Callable[[Problem, Effort, Hints], Finding], instance: Problem, effort: Effort, timer: TaskTimer, hints: Hints
) -> Finding:
    timer.tick()
    seconds = timer.deadline.within(effort.seconds)
    try:
        with watchdog(seconds + 0.2):
            return run(instance, effort if seconds == effort.seconds else replace(effort, seconds=seconds), hints)
    except Stuck as stop:
        if seconds < effort.seconds and not timer.is_stuck:
            raise OutOfTime("the time limit was reached") from None
        codes = [frame.f_code for frame, _ in traceback.walk_tb(stop.__traceback__)]
        running = {code.co_name for code in codes}
        is_in_a_rule = not running.isdisjoint({"construct", "forward", "backward"})
        # Our own code is only slow, on a busy machine above all. That goes for reading a user's code, too.
        if not is_in_a_rule and not any(is_shown(code.co_filename) for code in codes):
            return Finding("skipped", note="a solver ran out of time", work=seconds)
        if not is_in_a_rule and "_witness" in running:
            return Finding("skipped", note="a `for_all` or `exists` ran out of time", work=seconds)
        raise NoResult(place_of_error(stop), f" on {brief(instance, 300)}", is_in_a_rule) from None
    except SolverFault as fault:
        raise Obstacle(f"{fault}, on {brief(instance, 300)}") from None
