"""Seeing whether a rule reads the threshold of a source that has none.

If a run never asks for the threshold, it would go the same way with any, and so it stands for all those runs too.
"""

from __future__ import annotations

import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from types import FrameType

from reductions.errors import InvalidInstance
from reductions.problems import Problem
from reductions.problems.fields import WHEN_MISSING
from verify.generation import RandomChooser, with_tight_threshold
from verify.runtime import is_shown
from verify.solving import is_tiny


class ThresholdWatch:
    """`source` is a copy of an instance. `is_read` tells whether a user's code has asked for its threshold."""

    def __init__(self, instance: Problem) -> None:
        self.source, self.is_read = copy(instance), False

    def read(self) -> None:
        """Our own code reads the threshold all the time. That counts only if a user's code called it."""
        frame: FrameType | None = sys._getframe(1)
        while frame and not self.is_read and not frame.f_globals.get("__name__", "").startswith("verify.checking"):
            self.is_read, frame = is_shown(frame.f_code.co_filename), frame.f_back


@contextmanager
def watching(instance: Problem) -> Iterator[ThresholdWatch]:
    """The instance must have no threshold. Outside the block, the copy is an ordinary instance."""
    watch = ThresholdWatch(instance)
    state = vars(watch.source)
    del state["threshold"]
    state[WHEN_MISSING] = watch.read
    try:
        yield watch
    finally:
        del state[WHEN_MISSING]
        state["threshold"] = None


def with_thresholds(instance: Problem) -> Iterator[Problem]:
    """The instance with a threshold that some solution just reaches, an optimum if that is cheap, and just misses."""
    if 0 in (space := instance.space()).radices:
        return
    solution = None if is_tiny(instance) else space.draw(RandomChooser(random.Random(0)))
    for is_reached in (True, False):
        question = None
        with suppress(InvalidInstance, TypeError):  # The objective need not be of the kind that the field holds.
            question = with_tight_threshold(instance, is_reached, solution)
        if question is not None:
            yield question
