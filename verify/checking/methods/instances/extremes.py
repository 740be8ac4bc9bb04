"""Nearly full instances and giant ones, for the wide method. They expose constants that are too small."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from reductions.errors import InputError, InvalidInstance
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape
from reductions.problems.problem import entry_count
from reductions.problems.shapes import draw
from verify.checking.budgets import WIDE_LARGEST_TARGET, WIDE_SOLVING
from verify.checking.subjects.subject import WIDE, Subject
from verify.checking.tasks.examining import TaskTimer
from verify.generation import NearlyFullChooser, UniformChooser, at_the_boundary, constructed
from verify.runtime import Stuck, watchdog
from verify.solving import Budget, Unsolved

_FULL_SIZES, _MOST_MISSING = (12, 18, 24), 2
PATIENT = replace(WIDE, seconds=6, solving=5 * WIDE_SOLVING, hunt_work=None)
"""For the few nearly full instances, whose targets are large."""
_GIANT_SIZES, _SECONDS_TO_BUILD = (16, 32, 64, 128, 256, 512, 1024, 2048), 4


def nearly_full(subject: Subject, rng: random.Random, budget: Budget) -> Iterator[Problem]:
    """Graphs that lack an edge or two and sets that lack a member, with k on each side of where the answer changes."""
    for missing in range(1, _MOST_MISSING + 1):
        for size in _FULL_SIZES:
            with suppress(OutsideShape, InputError, Unsolved):
                shape = rng.choice(subject.shapes(_all_of_size(subject.problem, size)))
                instance = draw(subject.problem, shape, NearlyFullChooser(rng, missing))
                for answer in (True, False):
                    budget.limit = budget.spent + WIDE_SOLVING
                    yield at_the_boundary(instance, answer, budget)


def outgrown(subject: Subject, rng: random.Random, timer: TaskTimer) -> Iterator[Problem]:
    """The first of ever larger sources whose target cannot be built, if there is one.

    Nothing is solved or mapped, so the sizes can double until the next target would be too large to hold.
    """
    words = 0
    for size in _GIANT_SIZES:
        timer.tick()
        if (source := _giant(subject, size, rng)) is None:
            return
        try:
            with watchdog(timer.deadline.within(_SECONDS_TO_BUILD)):
                if subject.rule and subject.rule.entries(source) > 10 * WIDE_LARGEST_TARGET:
                    return
                before, words = words, entry_count(source) + entry_count(subject.builder()(source))
        except (InvalidInstance, LookupError):
            yield source
            return
        except (Exception, SystemExit, Stuck):  # At these sizes right code may pass Python's limits, as on recursion.
            return
        if words * words / (before or words / 4 or 1) > 2 * WIDE_LARGEST_TARGET:
            return


def _giant(subject: Subject, size: int, rng: random.Random) -> Problem | None:
    """A source of this size. A planted yes-instance is preferred, since a rule may treat a random one as trivial."""
    with suppress(OutsideShape, InputError):
        if (known := constructed(subject.problem, size, True, rng)) and subject.admits(known.instance):
            return known.instance
        shape = rng.choice(subject.shapes(_all_of_size(subject.problem, size)))
        if size ** len(subject.problem.dimensions()) <= WIDE_LARGEST_TARGET:
            instance = draw(subject.problem, shape, UniformChooser(rng, bits=4, density=4 / size))
            return instance if subject.admits(instance) else None
    return None


def _all_of_size(problem: type[Problem], size: int) -> dict[str, int]:
    return {name: max(most or size, least) for name, (least, most) in problem.dimensions().items()}
