"""Shrinking: making a counterexample smaller, step by step, for as long as it fails in the same way."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain

from reductions.errors import InputError
from reductions.formats.json_types import Json
from reductions.problems import Parameter, Problem
from reductions.problems.fields import smaller_numbers
from reductions.problems.problem import sizes_of, values_of
from verify.checking.counterexamples.solver_shrinking import tied_neighbours
from verify.checking.subjects.subject import THOROUGH, WIDE, Counterexample, Effort, Subject
from verify.checking.tasks.examining import Obstacle, TaskTimer, examine
from verify.runtime import OutOfTime
from verify.solving import Budget

_MOST_TRIES, _LARGE, _WEIGHT_OF_TEXT = 4_000, 16, 100
_WORK_FOR_TIES = 1.0
_EFFORT = Effort(listed=500, hunt_work=THOROUGH.hunt_work, seconds=4)
_EFFORT_WHILE_LARGE = replace(WIDE, hunt_work=300_000, solving=0.15)


def complexity(instance: Problem) -> tuple[int, int, int]:
    """A key by which simpler instances sort first: fewer items, then fewer numbers, then smaller numbers."""
    written = list(integers_in(list(instance.to_json().values())))
    return sum(sizes_of(instance)[name] for name in instance.dimensions()), len(written), sum(map(abs, written))


def integers_in(data: Json) -> Iterator[int]:
    """The integers in some JSON. A fraction and any other text each count as one, which measures their size."""
    if isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from integers_in(item)
    elif isinstance(data, str) and re.fullmatch(r"-?\d{1,999}/\d{1,999}", data):
        yield sum(abs(int(part)) for part in data.split("/"))
    else:
        yield data if isinstance(data, int) else _WEIGHT_OF_TEXT * isinstance(data, str)


def shrink(subject: Subject, failure: Counterexample, timer: TaskTimer) -> Counterexample:
    """The simplest failure that is found in time. On the way, the blame may move from a map to the construction."""
    tried = {failure.source}
    improved, budget = True, Budget(_WORK_FOR_TIES)
    with suppress(OutOfTime):
        while improved and len(tried) < _MOST_TRIES:
            improved, limit = False, complexity(failure.source)
            effort = _EFFORT if limit[0] <= _LARGE and limit[1] <= 8 * _LARGE else _EFFORT_WHILE_LARGE
            if failure.blame == "construction" and failure.target is not None and failure.target.is_question:
                effort = replace(effort, listed=1, hunt_work=None)  # Only the two answers matter.
            for candidate in chain(
                _made(_neighbours(failure.source)), tied_neighbours(subject, failure.source, budget)
            ):
                with suppress(InputError, Obstacle):
                    if candidate not in tried and _is_covered(candidate) and complexity(candidate) < limit:
                        tried.add(candidate)
                        found = examine(subject, candidate, effort, timer).failure
                        is_deeper = found and failure.blame in ("forward", "backward") and found.blame == "construction"
                        if found and (found.blame == failure.blame or is_deeper):
                            failure, improved = found, True
                if improved or len(tried) >= _MOST_TRIES:
                    break
    return failure


def _made(makers: Iterator[Callable[[], Problem]]) -> Iterator[Problem]:
    for make in makers:
        with suppress(InputError):
            yield make()


def _is_covered(instance: Problem) -> bool:
    """Whether checks cover an instance of these sizes. They leave out some, such as having no agents."""
    return all(sizes_of(instance)[name] >= least for name, (least, _) in instance.dimensions().items())


def _without_several(instance: Problem, dimension: str, indices: range, lowered: str | None) -> Problem:
    for index in reversed(indices):
        instance = instance.without(dimension, index)
    return (
        instance
        if lowered is None
        else instance.replace(**{lowered: max(getattr(instance, lowered) - len(indices), 0)})
    )


def _neighbours(instance: Problem) -> Iterator[Callable[[], Problem]]:
    """Functions that each make a simpler instance, the largest change first."""
    given = values_of(instance)
    parameters = [name for name, value in given.items() if isinstance(instance.fields[name], Parameter) and value]
    sizes = {dimension: sizes_of(instance)[dimension] for dimension in instance.dimensions()}
    for parts in (2, 4, 8, None):
        for dimension, size in sizes.items():
            step = size // parts if parts else 1
            for start in reversed(range(0, size, step)) if step > 1 or not parts else ():
                for lowered in (None, *parameters):
                    yield partial(_without_several, instance, dimension, range(start, min(start + step, size)), lowered)
    for change in _changes_to_all(sorted(set(instance.numbers_held()) - {0})):
        yield partial(instance.replace, **{n: instance.fields[n].with_numbers(v, change) for n, v in given.items()})
    for name, value in given.items():
        for simpler in instance.fields[name].simpler(value):
            yield partial(instance.replace, **{name: simpler})


def _changes_to_all(numbers: list[int]) -> Iterator[Callable[[int], int]]:
    """Changes to all numbers at once. They keep ratios, order, ties, last digits or gaps, which a fault may need."""
    if not numbers:
        return
    common = math.gcd(*numbers)
    yield lambda number: number // common
    yield lambda number: number and numbers.index(number) + 1
    yield lambda number: number >> numbers[-1].bit_length() // 2
    yield lambda number: number // 2
    for modulus in (10, 16, 1_000, 1_024):
        yield partial(_remainder, modulus)
    for unit in numbers[-4:-1]:  # The largest number may be a total, counted in units of another.
        yield partial(_in_units, unit, numbers[-1])
    for floor in numbers:
        for lower in smaller_numbers(floor):
            yield partial(_lowered, floor, floor - lower)


def _remainder(modulus: int, number: int) -> int:
    return number % modulus


def _in_units(unit: int, total: int, number: int) -> int:
    return number // unit if number in (unit, total) else number


def _lowered(floor: int, cut: int, number: int) -> int:
    return number - cut if number >= floor else number
