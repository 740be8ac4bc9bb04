"""Planning a subject's tasks, and running them within their time."""

from __future__ import annotations

import gc
import time
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from reductions.errors import InputError
from verify.checking.budgets import ENOUGH_OF_EACH
from verify.checking.methods import all_sizes_method, exhaustive_method, random_method, symbolic_method, wide_method
from verify.checking.subjects.subject import Subject
from verify.checking.tasks import ALL_SIZES, NoResult, Obstacle, Options, Shift, Tally, Task
from verify.runtime import OutOfTime, OwnFault, SolverFault, Stuck, place_of_error, watchdog

_MODULES = {"exhaustive": exhaustive_method, "random": random_method, "symbolic": symbolic_method, "wide": wide_method}
_RUNNERS = {**_MODULES, ALL_SIZES: all_sizes_method}
FIRST_TASK = Task(ALL_SIZES, None)
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000
Done = tuple[Task, Tally]


def plan(subject: Subject, options: Options) -> list[Task]:
    """Planning tries the subject's code to see what it costs. If that takes too long, it is taken to cost nothing."""
    with users_errors_explained(), suppress(Stuck, OutOfTime), watchdog(planning_seconds(options)):
        return _tasks(subject, options)
    return blind_plan(subject, options)


def planning_seconds(options: Options) -> float:
    return options.seconds / (12 if len(options.methods) > 1 else 3)


def blind_plan(subject: Subject, options: Options) -> list[Task]:
    return _tasks(Subject(subject.id, subject.problem, (), subject.extra_settings, subject.left_out), options)


def _tasks(subject: Subject, options: Options) -> list[Task]:
    return [task for name in _MODULES if name in options.methods for task in _MODULES[name].plan(subject, options)]


def is_bare_constraint(error: Exception) -> bool:
    running = [frame.f_code.co_name for frame, _ in traceback.walk_tb(error.__traceback__)]
    return isinstance(error, TypeError) and [name for name in running if name != "<genexpr>"][-1:] == ["is_feasible"]


@contextmanager
def users_errors_explained() -> Iterator[None]:
    """A rule's own crash is a counterexample. This is for the rest of a user's code."""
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
    """A check makes many short-lived containers, and each collection also walks the libraries' long-lived ones."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], _ALLOCATIONS_BETWEEN_COLLECTIONS) if usual[0] else 0, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def run_task(subject: Subject, options: Options, task: Task, seconds: float) -> Tally:
    tally, shift = Tally(), Shift(seconds)
    try:
        with users_errors_explained(), _seldom_collecting(), watchdog(seconds + 0.4):
            shift.tick()
            _RUNNERS[task.method].run(subject, options, task, tally, shift)
    except (Obstacle, SolverFault) as obstacle:
        tally.obstacle = str(obstacle)
    except OutOfTime:
        tally.is_cut_short = True
    except Stuck as stop:
        tally.is_cut_short, place = True, place_of_error(stop)
        if place and shift.is_stuck and task.method not in ("wide", ALL_SIZES):
            tally.obstacle = str(NoResult(place))
    tally.answers = dict(tally.answers)
    return tally


def is_needless(task: Task, done: Sequence[Done]) -> bool:
    """Whether what came before a task has already settled its method, or the whole check."""
    if task.lacking:
        searches = [tally for earlier, tally in done if earlier.method != ALL_SIZES]
        met = sum(tally.answers.get(task.lacking, 0) for tally in searches)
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
            done.append((task, run_task(subject, options, task, start + task.end(options) - time.monotonic())))
    return done
