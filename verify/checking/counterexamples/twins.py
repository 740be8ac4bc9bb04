"""Showing that a construction is wrong when its target asks for an optimum, so that there are no answers to compare.

Two sources are twins if they share no optimum, but their targets do share one. Given only that optimum of the target,
no `backward` can be right for both.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.problem import sizes_of, values_of
from reductions.problems.shapes import draw
from reductions.reduction import AnyRule
from verify.checking.subjects.subject import Solution, Subject
from verify.generation import UniformChooser
from verify.runtime import Deadline, OutOfTime
from verify.solving import Budget, listed_solutions

_WORK, _MOST_VARIANTS, _TRIES_PER_SHAPE, _MOST_LISTED, _LONGEST_TEXT = 2.0, 40, 24, 300, 150


class _Solved(NamedTuple):
    source: Problem
    target: Problem
    best: frozenset[Solution]
    """All the source's optima, or certificates."""


def why_no_map_is_right(rule: AnyRule, subject: Subject, near: Problem, deadline: Deadline) -> str | None:
    """A pair of twins, in words, or None. It searches `near`, sources like it, and slightly larger ones."""
    budget = Budget(_WORK)
    for sources in (chain([near], _variants(near), _drawn(subject, near, 0)), _drawn(subject, near, 1)):
        seen: dict[Solution, list[_Solved]] = {}
        for source in filter(subject.admits, sources):
            if budget.spent >= budget.limit or deadline.left == 0:
                return None
            with suppress(Exception, OutOfTime):  # A source that cannot be built or solved is no evidence.
                target = rule.construct(source)
                solved = _Solved(source, target, frozenset(listed_solutions(source, _MOST_LISTED, deadline, budget)))
                if not 0 < len(solved.best) < _MOST_LISTED:
                    continue
                for optimum in listed_solutions(target, _MOST_LISTED, deadline, budget):
                    for other in seen.setdefault(optimum, []):
                        if _are_twins(rule, other, solved, optimum):
                            return _told(other, solved, optimum)
                    seen[optimum].append(solved)
    return None


def _are_twins(rule: AnyRule, one: _Solved, other: _Solved, optimum: Solution) -> bool:
    """Whether the two are twins. The rule's own maps must not tell them apart by reading the source.

    A map may do that rightly, for example to undo a sorting.
    """
    if one.best & other.best or _image(rule, one.source, optimum) != _image(rule, other.source, optimum):
        return False
    return not (_is_reached(rule, one, optimum) and _is_reached(rule, other, optimum))


def _image(rule: AnyRule, source: Problem, solution: Solution) -> Solution:
    image: Solution = None
    with suppress(Exception):
        image = source.space().parse(rule.backward(source, solution))
    return image


def _is_reached(rule: AnyRule, solved: _Solved, optimum: Solution) -> bool:
    """Whether `forward` gives this optimum, so that a `backward` which undid it would be right."""
    with suppress(Exception):
        return any(solved.target.space().parse(rule.forward(solved.source, own)) == optimum for own in solved.best)
    return False


def _told(one: _Solved, other: _Solved, optimum: Solution) -> str:
    def described(solved: _Solved) -> str:
        first = brief(min(map(solved.source.space().dump, solved.best), key=str))
        return f"{brief(solved.source, _LONGEST_TEXT)} has {first}{' among others' * (len(solved.best) > 1)}"

    kind, shown = "certificate" if one.source.is_question else "optimum", brief(one.target.space().dump(optimum))
    shared = "they have the same target, with" if one.target == other.target else "their targets share"
    return (
        f"two sources have no {kind} in common, but {shared} the optimum {shown}: {described(one)}, and "
        f"{described(other)}. No `backward` that goes by the target's solution can be right for both"
    )


def _variants(near: Problem) -> Iterator[Problem]:
    """`near` with one field changed. If the construction ignores that field, both have the same target."""
    changes = ({name: other} for name, value in values_of(near).items() for other in near.fields[name].simpler(value))
    for change in islice(changes, _MOST_VARIANTS):
        with suppress(Exception):
            if sizes_of(variant := near.replace(**change)) == sizes_of(near):
                yield variant


def _drawn(subject: Subject, near: Problem, step: int) -> Iterator[Problem]:
    """Sources with the settings of `near`, and `step` more items in each dimension."""
    rng, sizes = random.Random(step), sizes_of(near)
    dimensions = {
        name: min(sizes[name] + step, most or sizes[name] + step) for name, (_, most) in near.dimensions().items()
    }
    shapes = [
        shape
        for shape in subject.shapes(dimensions)
        if all(sizes.get(name) == shape[name] for name in set(shape) & set(sizes) - set(dimensions))
    ]
    for _ in range(_TRIES_PER_SHAPE if shapes else 0):
        with suppress(Exception):
            yield draw(subject.problem, shapes[0], UniformChooser(rng, bits=rng.choice((2, 5))))
