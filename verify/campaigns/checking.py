"""Checking many subjects on any workers, with the same results as a run in order in one process.

Each check becomes a series of jobs: the proof for all sizes, the plan, the planned tasks, and the conclusion.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from reductions.formats.json_types import Json, JsonObject
from verify.campaigns.recipes import Recipe
from verify.campaigns.saved_plans import task_from_json, task_to_json
from verify.checking import (
    ALL_SIZES,
    FIRST_TASK,
    GRACE_SECONDS,
    CheckResult,
    Done,
    NoResult,
    Options,
    RareAnswerTask,
    Tally,
    Task,
    blind_plan,
    conclude,
    end_of,
    is_needless,
    plan,
    planning_seconds,
    run_task,
    unrefuted,
)
from verify.workers import Job, Lost, Progress, Workers


def _plan(recipe: Recipe, options: Options) -> list[Json]:
    return [task_to_json(task) for task in plan(recipe.subject(), options)]


def _run(recipe: Recipe, options: Options, task: Task, seconds: float) -> JsonObject:
    return vars(run_task(recipe.subject(), options, task, seconds))


def _conclude(recipe: Recipe, options: Options, done: list[Done], seconds: float) -> CheckResult:
    return conclude(recipe.subject(), options, done, seconds)


def _why_lost(lost: Lost) -> str:
    if not lost.has_crashed:
        return str(NoResult(lost.place))
    where = f" ({lost.place})" if lost.place else ""
    return f"the process that ran the code ended{where}; see that the code neither exits nor runs out of memory"


class _CheckInProgress:
    """Hands out the jobs of one check. Results may arrive in any order, and count in the order of the plan."""

    def __init__(self, number: int, recipe: Recipe, options: Options) -> None:
        self._number, self.recipe, self._options = number, recipe, options
        self.tasks: list[Task] | None = None
        self.result: CheckResult | None = None
        self._done: list[Done] = []
        self._waiting: dict[int, Tally] = {}
        self._start: float | None = None
        self._sent = self.settled = 0
        """How many tasks, from the first, are handed out; and how many are counted or needless."""
        self._is_concluding = False
        self._stage = "proof" if ALL_SIZES in options.methods else "plan"
        """The next job to hand out before the tasks: "proof", "plan", or "" for none."""

    def _left(self, until: float) -> float:
        assert self._start is not None
        return self._start + until - time.monotonic()

    def next_job(self) -> Job | None:
        """The next job, or None if the check is over or must wait for a result."""
        given = self.recipe, self._options
        if stage := self._stage:
            self._stage, self._start = "", time.monotonic()
            if stage == "plan":
                return Job(
                    (self._number, stage), partial(_plan, *given), planning_seconds(self._options) + GRACE_SECONDS
                )
            seconds = self._options.end_of(ALL_SIZES)
            return Job((self._number, stage), partial(_run, *given, FIRST_TASK, seconds), seconds + GRACE_SECONDS)
        while self.tasks is not None and (index := max(self._sent, self.settled)) < len(self.tasks):
            is_optional = [isinstance(task, RareAnswerTask) for task in self.tasks[self.settled : index + 1]]
            if is_optional[-1] and not all(is_optional):
                return None  # Whether it is needed depends on the results of those before it.
            self._sent, task = index + 1, self.tasks[index]
            seconds = self._left(end_of(task, self._options))
            if seconds > 0:
                return Job((self._number, index), partial(_run, *given, task, seconds), seconds + GRACE_SECONDS)
            self._add(index, Tally(is_cut_short=True))
        if self.tasks is None or self.settled < len(self.tasks) or self._is_concluding:
            return None
        self._is_concluding, seconds = True, max(self._left(self._options.seconds), 0)
        return Job(
            (self._number, "end"), partial(_conclude, *given, self._done, seconds), seconds + GRACE_SECONDS, False
        )

    def receive(self, step: str | int, result: Any) -> None:
        subject, is_lost = self.recipe.subject(), isinstance(result, Lost)
        if step == "proof":
            tally = Tally(note=_why_lost(result)) if is_lost else Tally(**result)
            self._done.append((FIRST_TASK, tally))
            self._options, self._start = self._options.after(tally, -self._left(0)), time.monotonic()
            self._stage, self.tasks = ("", []) if tally.suspect else ("plan", None)
        elif step == "plan":
            self.tasks = blind_plan(subject, self._options) if is_lost else list(map(task_from_json, result))
        elif step == "end":
            self.result = unrefuted(subject, self._options, self._done, _why_lost(result)) if is_lost else result
        elif isinstance(step, int):
            self._add(step, self._tally_of_lost(step, result) if is_lost else Tally(**result))

    def _tally_of_lost(self, index: int, lost: Lost) -> Tally:
        if self.tasks and self.tasks[index].method == "wide":  # A large instance may simply be too much.
            return Tally(is_cut_short=True, warning=f"on a large instance, {_why_lost(lost)}")
        return Tally(obstacle=_why_lost(lost))

    def _add(self, index: int, tally: Tally) -> None:
        self._waiting[index] = tally
        while self.tasks and self.settled < len(self.tasks):
            task = self.tasks[self.settled]
            if not is_needless(task, self._done):
                if self.settled not in self._waiting:
                    return
                self._done.append((task, self._waiting.pop(self.settled)))
            self.settled += 1

    @property
    def share_done(self) -> float:
        return 1 if self.result else self.settled / (len(self.tasks) + 1) if self.tasks else 0

    @property
    def doing(self) -> str:
        method = self.tasks[self.settled].method if self.tasks and self.settled < len(self.tasks) else "concluding"
        return f"{self.recipe.subject().id}: {'planning' if self.tasks is None else method}"


def check_all(checks: Sequence[tuple[Recipe, Options]], workers: Workers, progress: Progress) -> list[CheckResult]:
    runs = [_CheckInProgress(number, *check) for number, check in enumerate(checks)]

    def jobs() -> Iterator[Job | None]:
        while unfinished := [run for run in runs if run.result is None]:
            yield next(filter(None, (run.next_job() for run in unfinished)), None)

    for (number, step), result in workers.run(jobs()):
        runs[number].receive(step, result)
        progress(round(100 * sum(run.share_done for run in runs)), 100 * len(runs), runs[number].doing)
        if all(run.result for run in runs):  # Whatever still runs is needless.
            break
    return [run.result for run in runs if run.result]
