"""Effort and the share of yes-answers on uniform random instances, as one parameter varies."""

from __future__ import annotations

import random
import statistics
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from reductions import catalogue
from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import describe_shape, draw, shapes_matching
from verify.generation.drawing import UniformChooser
from verify.generation.hardness import measure
from verify.workers import Progress, Workers

CONTENTS = {"bits": 10, "percent": 50}
"""Parameters beside the shape, with their defaults: the length of numbers, and the chance of a member or edge."""


class Point(NamedTuple):
    value: int
    median_effort: float
    largest_effort: float
    share_yes: float | None
    """Among the instances that were decided."""
    undecided: int


def uniform_instance(problem: type[Problem], parameters: Mapping[str, int], rng: random.Random) -> Problem:
    given = CONTENTS | dict(parameters)
    shapes = shapes_matching(problem, {name: value for name, value in given.items() if name not in CONTENTS})
    if any(set(shape) == set(shapes[0]) for shape in shapes[1:]):
        raise InputError(f"a sweep of {problem.id} needs k in its shape")
    try:
        return draw(problem, shapes[0], UniformChooser(rng, given["bits"], given["percent"] / 100))
    except OutsideShape:
        raise InputError(f"{problem.id} has no instance of the shape {describe_shape(shapes[0])}") from None


def _sample(id: str, parameters: dict[str, int], seed: str, solver: str, cap: float) -> tuple[float, bool, bool | None]:
    instance = uniform_instance(catalogue.problem(id), parameters, random.Random(seed))
    effort, finished, solution = measure(instance, solver, cap)
    return effort, finished, solution is not None if instance.is_question else None


class Sweep(NamedTuple):
    problem: str
    shape: Mapping[str, int]
    parameter: str
    values: Sequence[int]
    samples: int
    solver: str
    cap: float
    seed: int

    def run(self, workers: Workers, progress: Progress) -> list[Point]:
        jobs = [
            partial(
                _sample,
                self.problem,
                {**self.shape, self.parameter: value},
                f"{self.seed}:{value}:{i}",
                self.solver,
                self.cap,
            )
            for value in self.values
            for i in range(self.samples)
        ]
        results, points = workers.in_order(jobs, "sweep", progress), []
        for index, value in enumerate(self.values):
            own = results[index * self.samples : (index + 1) * self.samples]
            efforts, answers = [row[0] for row in own], [row[2] for row in own if row[1] and row[2] is not None]
            share = round(statistics.fmean(answers), 4) if answers else None
            points.append(Point(value, statistics.median(efforts), max(efforts), share, sum(not row[1] for row in own)))
        return points
