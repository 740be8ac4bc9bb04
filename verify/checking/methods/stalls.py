"""Telling a rule that does not return from one that is only slow on a large instance."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace

from reductions.errors import InvalidInstance
from reductions.problems import Problem
from reductions.problems.problem import sizes_of
from verify.checking.subjects.subject import WIDE, Subject
from verify.checking.tasks.examining import NoResult, TaskTimer, examine

_EFFORT = replace(WIDE, seconds=0.5, solving=0.01, hunt_work=None)
_PROMPTLY = 0.05


def sudden_stall(subject: Subject, instance: Problem, stall: NoResult, timer: TaskTimer) -> NoResult | None:
    """The stall to report if the rule seems to loop for ever, or None if it may only be slow.

    The instance is made a quarter smaller until the rule returns. If it then returns at once, slowness is no
    explanation: ten times as long for a third more items would take a polynomial of degree 8.
    """
    with suppress(InvalidInstance):
        while stall.is_in_a_rule and (smaller := _smaller(instance)) != instance:
            start, instance = time.monotonic(), smaller
            try:
                finding = examine(subject, smaller, _EFFORT, timer)
            except NoResult as again:
                stall = again
            else:
                return stall if finding.answer != "outside" and time.monotonic() - start < _PROMPTLY else None
    return None


def _smaller(instance: Problem) -> Problem:
    for dimension in instance.dimensions():
        size = sizes_of(instance)[dimension]
        for index in reversed(range(size * 3 // 4, size) if not dimension.endswith("width") else ()):
            instance = instance.without(dimension, index)
    return instance
