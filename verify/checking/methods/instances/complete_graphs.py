"""Complete graphs, with k on each side of the value at which the answer changes.

A k that counts edges is largest on these, and random graphs are seldom complete.
"""

from __future__ import annotations

import random
from contextlib import suppress
from itertools import combinations, permutations

from reductions.errors import InvalidInstance
from reductions.problems import Graph, Parameter, Problem
from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import draw
from verify.checking.subjects.subject import WIDE, Subject
from verify.checking.tasks.examining import TaskTimer, examine
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally
from verify.generation import RandomChooser, at_the_boundary
from verify.solving import Budget, Unsolved

_SIZES, _WORK, _LEAST_FULL_EFFORT = range(4, 9), 0.3, 0.3


class _CompleteChooser(RandomChooser):
    def edges(self, vertices: int) -> list[tuple[int, int]]:
        return list(combinations(range(vertices), 2))

    def arcs(self, vertices: int) -> list[tuple[int, int]]:
        return list(permutations(range(vertices), 2))


def are_worth_trying(problem: type[Problem]) -> bool:
    return all(any(isinstance(field, kind) for field in problem.fields.values()) for kind in (Graph, Parameter))


def run(subject: Subject, options: Options, tally: Tally, timer: TaskTimer) -> None:
    rng, budget = random.Random(options.seed), Budget(_WORK * min(options.effort / _LEAST_FULL_EFFORT, 1) ** 2)
    for size in _SIZES:
        dimensions = {name: min(size, most or size) for name, (_, most) in subject.problem.dimensions().items()}
        with suppress(OutsideShape, InvalidInstance, Unsolved):
            complete = draw(subject.problem, rng.choice(subject.shapes(dimensions)), _CompleteChooser(rng))
            for answer in (True, False):
                if budget.spent >= budget.limit or tally.is_final:
                    return
                instance = at_the_boundary(complete, answer, Budget(_WORK))
                finding = examine(subject, instance, WIDE, timer)
                budget.spent += finding.work
                if finding.answer != "skipped":
                    tally.record(finding)
                    tally.note_size(instance, finding)
