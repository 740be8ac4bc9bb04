"""Instances with an answer that no tiny instance has.

A formula with three different variables in each clause is satisfiable below eight clauses, and 3-partition has no
no-instance below six numbers. So shapes are tried in growing order, first by drawing and then with a solver.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import product

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape, Shape
from reductions.problems.problem import entry_count, sizes_of
from reductions.problems.shapes import draw
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.examining import TaskTimer
from verify.generation import UniformChooser, WideChooser, at_the_boundary, is_yes, smallest_instances
from verify.solving import Budget, Unsolved

_EVEN_SIZES, _LONG_SIZES, _SHORT_SIZES = (*range(2, 13), 14, 15, 16, 18, 20, 24), (8, 16, 32), (2, 3, 4, 5, 6)
_MOST_SHAPES, _DRAWS_PER_SHAPE, _SHARE_FOR_DRAWING = 200, 6, 0.3
_WORK_PER_SHAPE, _WORK_TO_ANSWER, _WORK_PER_DRAW, _WORK_PER_WORD = 0.3, 0.02, 2e-4, 5e-6


class RareAnswers:
    """A search for instances that meet the hypotheses and have the given answer, within a budget of work."""

    def __init__(self, subject: Subject, answer: bool, work: float, rng: random.Random, timer: TaskTimer) -> None:
        self._subject, self._answer, self._rng, self._timer = subject, answer, rng, timer
        self._work, self._spent = work, 0.0

    def instances(self, how_many: int) -> Iterator[Problem]:
        """The instances found, less any items that their answer does not need. `how_many` is for each shape."""
        ladder = sorted(_growing_dimensions(self._subject.problem), key=self._hardness)
        for dimensions in ladder:
            for attempt in range(_DRAWS_PER_SHAPE if self._spent < _SHARE_FOR_DRAWING * self._work else 0):
                if (instance := self._drawn(dimensions, is_typical=attempt < 2)) is not None:
                    yield self._trimmed(instance)
        for shape in (shape for dimensions in ladder for shape in self._subject.shapes(dimensions)):
            self._timer.tick()
            if self._spent >= self._work:
                return
            make, budget = partial(draw, self._subject.problem, shape), Budget(_WORK_PER_SHAPE)
            found = smallest_instances(make, self._subject.hypotheses, self._answer, how_many, budget)
            self._spent += budget.spent + _WORK_PER_DRAW
            yield from map(self._trimmed, filter(self._subject.admits, found))

    def _hardness(self, dimensions: Shape) -> float:
        """An estimate of a solver's work, from the numbers of candidate solutions and of unknowns."""
        cells, candidates = math.prod(dimensions.values()), 2 ** max(dimensions.values(), default=0)
        with suppress(OutsideShape, InputError):
            shape = self._subject.shapes(dimensions)[0]
            candidates = draw(self._subject.problem, shape, UniformChooser(self._rng, bits=1)).space().size
        return math.log2(max(candidates, 1) * max(cells, 1) ** 2)

    def _drawn(self, dimensions: Shape, is_typical: bool) -> Problem | None:
        subject, rng, budget = self._subject, self._rng, Budget(_WORK_TO_ANSWER)
        self._spent += _WORK_PER_DRAW
        chooser = UniformChooser(rng, rng.choice((2, 4)), rng.random()) if is_typical else WideChooser(rng)
        try:
            instance = draw(subject.problem, rng.choice(subject.shapes(dimensions)), chooser)
            self._spent += _WORK_PER_WORD * entry_count(instance)
            if is_typical and not subject.admits(instance) and is_yes(instance, budget) == self._answer:
                instance = self._thinned(instance, max(dimensions, key=dimensions.__getitem__))
            if subject.admits(instance) and not self._has_the_answer(instance):
                instance = at_the_boundary(instance, self._answer, budget)
            return instance if self._has_the_answer(instance) else None
        except (OutsideShape, InputError, Unsolved):
            return None
        finally:
            self._spent += budget.spent

    def _thinned(self, instance: Problem, dimension: str) -> Problem:
        """The instance without the items that break a hypothesis, such as a repeated clause."""
        beginnings = [instance]  # The last one has the fewest items.
        for index in reversed(range(1, sizes_of(instance)[dimension])):
            beginnings.append(beginnings[-1].without(dimension, index))
        kept = 0
        while beginnings:
            if self._subject.admits(beginning := beginnings.pop()):
                instance, kept = beginning, kept + 1
            else:
                beginnings = [longer.without(dimension, kept) for longer in beginnings]
                self._spent += _WORK_PER_WORD * sum(map(entry_count, beginnings)) / 4
        return instance

    def _has_the_answer(self, instance: Problem) -> bool:
        self._timer.tick()
        budget = Budget(_WORK_TO_ANSWER)
        try:
            return self._subject.admits(instance) and is_yes(instance, budget) == self._answer
        except Unsolved:
            return False
        finally:
            self._spent += budget.spent + _WORK_PER_WORD * entry_count(instance)

    def _trimmed(self, instance: Problem) -> Problem:
        """The instance without the items that its answer does not need, so that its target is quicker to solve."""
        for dimension, (least, _) in instance.dimensions().items():
            for index in reversed(range(sizes_of(instance)[dimension])):
                with suppress(InputError):
                    if sizes_of(instance)[dimension] > max(least, index):
                        smaller = instance.without(dimension, index)
                        instance = smaller if self._has_the_answer(smaller) else instance
        return instance


def _growing_dimensions(problem: type[Problem]) -> list[dict[str, int]]:
    """All dimensions alike, or one long and the others short. One with a greatest size, such as a width, gets that."""
    bounds = problem.dimensions()
    free = [name for name, (_, most) in bounds.items() if most is None]
    rows = {(size,) * len(free) for size in _EVEN_SIZES}
    for long, place, short in product(_LONG_SIZES, range(len(free)), _SHORT_SIZES):
        for others in product({3, short}, repeat=min(len(free) - 1, 3)):
            padded = (*others, *[short] * (len(free) - 1 - len(others)))
            rows.add((*padded[:place], long, *padded[place:]))
    chosen = (dict(zip(free, row)) for row in sorted(rows, key=lambda row: (math.prod(row), row))[:_MOST_SHAPES])
    return [
        {name: max(sizes.get(name, most or 0), least) for name, (least, most) in bounds.items()} for sizes in chosen
    ]
