"""Planning the tasks of a check, and running each within its time limit.

`run_in_order` runs them all in this process. `verify.campaigns` sends the same tasks to workers.
"""

from __future__ import annotations

import gc
import time
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import assert_never

from reductions.errors import InputError
from verify.checking.budgets import ENOUGH_OF_EACH, SHARE_FOR_CONCLUDING
from verify.checking.methods import all_sizes_method, exhaustive_method, random_method, symbolic_method, wide_method
from verify.checking.methods.instances import complete_graphs
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.examining import NoResult, Obstacle, TaskTimer
from verify.checking.tasks.kinds import (
    AllSizesTask,
    CompleteGraphsTask,
    ExhaustiveTask,
    RandomTask,
    RareAnswerTask,
    SymbolicTask,
    Task,
    WideTask,
)
from verify.checking.tasks.options import ALL_SIZES, Options
from verify.checking.tasks.tally import Tally
from verify.runtime import OutOfTime, OwnFault, SolverFault, Stuck, collecting_provisos, place_of_error, watchdog

_PLANNERS = {
    "exhaustive": exhaustive_method.plan,
    "random": random_method.plan,
    "symbolic": symbolic_method.plan,
    "wide": wide_method.plan,
}
FIRST_TASK = AllSizesTask()
"""It runs before the others are planned, since after a proof they get smaller budgets."""
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000
Done = tuple[Task, Tally]


def plan(subject: Subject, options: Options) -> list[Task]:
    """The tasks of every chosen method but all-sizes.

    Planning runs the subject's code to estimate its cost. If that takes too long, `blind_plan` is used instead.
    """
    with users_errors_explained(), suppress(Stuck, OutOfTime), watchdog(planning_seconds(options)):
        return _tasks(subject, options)
    return blind_plan(subject, options)


def planning_seconds(options: Options) -> float:
    return options.seconds / (12 if len(options.methods) > 1 else 3)


def blind_plan(subject: Subject, options: Options) -> list[Task]:
    """A plan that is made without running the subject's code, as if every instance were cheap."""
    return _tasks(Subject(subject.id, subject.problem, (), subject.extra_settings, subject.left_out), options)


def _tasks(subject: Subject, options: Options) -> list[Task]:
    return [task for name in _PLANNERS if name in options.methods for task in _PLANNERS[name](subject, options)]


def is_bare_constraint(error: Exception) -> bool:
    """Whether the error arose because `constraints` yielded a truth value without its text."""
    running = [frame.f_code.co_name for frame, _ in traceback.walk_tb(error.__traceback__)]
    return isinstance(error, TypeError) and [name for name in running if name != "<genexpr>"][-1:] == ["is_feasible"]


@contextmanager
def users_errors_explained() -> Iterator[None]:
    """Report a crash in a user's problem as an `InputError`, and one in our code as an `OwnFault`.

    A crash in the rule itself does not get here, since it is a counterexample.
    """
    try:
        yield
    except (InputError, Obstacle, SolverFault):
        raise
    except Exception as error:
        if (place := place_of_error(error)) is None and is_bare_constraint(error):
            raise InputError(
                '`constraints` must yield pairs, such as `yield "the items fit", weight <= limit`'
            ) from None
        if place is None and not isinstance(error, MemoryError | OSError):
            raise OwnFault.from_crash(error, "the check") from error
        if place is None:
            raise
        raise InputError(f"a problem's definition raised {type(error).__name__}: {error} ({place})") from None


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Collect garbage less often. A check makes many short-lived objects, and each collection is slow."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], _ALLOCATIONS_BETWEEN_COLLECTIONS) if usual[0] else 0, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _dispatch(subject: Subject, options: Options, task: Task, tally: Tally, timer: TaskTimer) -> None:
    match task:
        case AllSizesTask():
            all_sizes_method.run(subject, options, tally, timer)
        case ExhaustiveTask():
            exhaustive_method.run(subject, options, task, tally, timer)
        case RandomTask():
            random_method.run(subject, options, task, tally, timer)
        case CompleteGraphsTask():
            complete_graphs.run(subject, options, tally, timer)
        case RareAnswerTask():
            random_method.run_for_a_rare_answer(subject, options, task, tally, timer)
        case SymbolicTask():
            symbolic_method.run(subject, options, tally, timer)
        case WideTask():
            wide_method.run(subject, options, task, tally, timer)
        case _:
            assert_never(task)


def end_of(task: Task, options: Options) -> float:
    """How many seconds after the start of the check a task must stop."""
    if isinstance(task, RareAnswerTask):  # Without it the check is undecided, so it may use the later methods' time.
        return options.seconds * (1 - SHARE_FOR_CONCLUDING)
    return options.end_of(task.method)


def run_task(subject: Subject, options: Options, task: Task, seconds: float) -> Tally:
    """Run one task for at most `seconds`. If it is stopped, the tally holds what it had met until then."""
    tally, timer = Tally(), TaskTimer(seconds)
    try:
        with (
            users_errors_explained(),
            _seldom_collecting(),
            watchdog(seconds + 0.4),
            collecting_provisos(tally.provisos),
        ):
            timer.tick()
            _dispatch(subject, options, task, tally, timer)
    except (Obstacle, SolverFault) as obstacle:
        tally.obstacle = str(obstacle)
    except OutOfTime:
        tally.is_cut_short = True
    except Stuck as stop:
        tally.is_cut_short, place = True, place_of_error(stop)
        if place and timer.is_stuck and task.method not in ("wide", ALL_SIZES):
            tally.obstacle = str(NoResult(place))
    tally.answers = dict(tally.answers)
    return tally


def is_needless(task: Task, done: Sequence[Done]) -> bool:
    """Whether earlier results make a task pointless.

    That is so after a failure, after an obstacle to the same method, and for a rare answer that has been met enough.
    """
    if isinstance(task, RareAnswerTask):
        searches = [tally for earlier, tally in done if earlier.method != ALL_SIZES]
        met = sum(tally.answers.get(task.answer, 0) for tally in searches)
        if met >= ENOUGH_OF_EACH or (met and any(tally.proof for _, tally in done)):
            return True
    return any(tally.suspect or (tally.obstacle and earlier.method == task.method) for earlier, tally in done[-1:])


def run_in_order(subject: Subject, options: Options) -> list[Done]:
    done: list[Done] = []
    start = time.monotonic()
    if ALL_SIZES in options.methods:
        done.append((FIRST_TASK, run_task(subject, options, FIRST_TASK, options.end_of(ALL_SIZES))))
        options, start = options.after(done[0][1], time.monotonic() - start), time.monotonic()
    for task in [] if done and done[0][1].suspect else plan(subject, options):
        if not is_needless(task, done):
            done.append((task, run_task(subject, options, task, start + end_of(task, options) - time.monotonic())))
    return done
