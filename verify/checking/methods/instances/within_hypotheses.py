"""Asking a solver for instances that meet hypotheses which random ones seldom do, as with cubic graphs."""

from __future__ import annotations

import random

from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.shapes import describe_shape
from verify.checking.budgets import WIDE_REPAIR
from verify.checking.subjects.subject import Solution, Subject
from verify.generation import instances_inside
from verify.solving import Budget

_PER_SHAPE, _MOST_CELLS, _RARELY = 4, 700, 0.2


class Repairs:
    """A supply of such instances. It also counts how often plain draws succeed, to tell whether it is needed."""

    def __init__(self, subject: Subject, rng: random.Random) -> None:
        self._subject, self._rng = subject, rng
        self._waiting: list[tuple[Problem, Solution]] = []
        self._barren: set[tuple[str, bool]] = set()
        self.work = 0.0
        self._draws = self._hits = 0

    def note_draw(self, is_admitted: bool) -> None:
        self._draws, self._hits = self._draws + 1, self._hits + is_admitted

    @property
    def are_needed(self) -> bool:
        """Whether plain drawing seldom meets the hypotheses."""
        return self._hits + 1 < _RARELY * self._draws

    def instance(self, shape: Shape, planted: bool = False) -> tuple[Problem, Solution] | None:
        """An instance, with a certificate if `planted`. It may be left over from a request for another shape."""
        key, cells = (describe_shape(shape), planted), 1
        for name in self._subject.problem.dimensions():
            cells *= shape[name] ** (2 if name.endswith("vertices") else 1)
        if not self._waiting and key not in self._barren and cells <= _MOST_CELLS:
            budget, subject = Budget(WIDE_REPAIR), self._subject
            self._waiting = instances_inside(
                subject.problem, subject.hypotheses, shape, _PER_SHAPE, self._rng, budget, planted
            )
            self.work += budget.spent + 1e-3
            self._barren |= set() if self._waiting else {key}
        return self._waiting.pop() if self._waiting else None
