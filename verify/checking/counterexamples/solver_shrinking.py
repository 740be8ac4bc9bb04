"""Shrinking with a solver, where any single change would break a hypothesis or leave the problem's domain.

In 3-partition, for example, the numbers come in threes and their sum fixes the target, so several must change at once.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from reductions.problems import Problem
from reductions.problems.chooser import Chooser
from reductions.problems.problem import entry_count, sizes_of, values_of
from reductions.problems.shapes import draw
from verify.checking.subjects.subject import Subject
from verify.generation import Maker, is_yes, smallest_instances
from verify.solving import Budget, Unsolved
from verify.symbolic.fixed_size import follow

_PER_QUERY, _WORK_PER_QUERY, _MOST_WORDS, _MOST_DROPPED = 4, 0.15, 200, 3


def tied_neighbours(subject: Subject, instance: Problem, budget: Budget) -> Iterator[Problem]:
    """Instances that meet the hypotheses and keep the answer, the largest change first. Some may be no simpler."""
    if not (subject.hypotheses or instance._domain) or entry_count(instance) > _MOST_WORDS:
        return
    try:
        answer = is_yes(instance, budget) if subject.needs_both_answers else None
    except Unsolved:
        return
    for make in (*_with_smaller_numbers(instance), *_with_fewer_items(subject, instance)):
        if budget.spent < budget.limit:
            found = smallest_instances(make, subject.hypotheses, answer, _PER_QUERY, own := Budget(_WORK_PER_QUERY))
            budget.spent += own.spent
            yield from found


def _with_smaller_numbers(instance: Problem) -> Iterator[Maker]:
    """Templates in which each number may fall: to 0, by a half, by an eighth, or by 1.

    The small steps are for faults that need numbers close to the present ones.
    """

    def lowered(shift: int, chooser: Chooser) -> Problem:
        pairs: list[tuple[int, int]] = []

        def lower(old: int) -> int:
            pairs.append((old, new := chooser.number()))
            return new

        given = {name: instance.fields[name].with_numbers(value, lower) for name, value in values_of(instance).items()}
        follow(lambda: chooser.require(all(old - max(old >> shift, 1) <= new <= old for old, new in pairs)))
        changed: Problem = follow(lambda: instance.replace(**given))
        return changed

    if largest := max(map(abs, instance.numbers_held()), default=0):
        bits = largest.bit_length()
        yield from (partial(lowered, shift) for shift in sorted({0, 1, min(3, bits), bits}))


def _with_fewer_items(subject: Subject, instance: Problem) -> Iterator[Maker]:
    """Templates with a few items less and new contents. Settings such as k stay, or fall by as much."""
    sizes, bounds = sizes_of(instance), instance.dimensions()
    for dropped in range(_MOST_DROPPED, 0, -1):
        for name in (name for name, (least, _) in bounds.items() if sizes[name] - dropped >= least):
            for shape in subject.shapes({other: sizes[other] - dropped * (other == name) for other in bounds}):
                if all(0 <= sizes.get(setting, value) - value <= dropped for setting, value in shape.items()):
                    yield partial(draw, subject.problem, shape)
