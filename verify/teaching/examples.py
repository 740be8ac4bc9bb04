"""Instances worth showing for a rule, with their solutions on both sides."""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice, tee

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape, Shape
from reductions.problems.editing import controls_of, edited, random_edits
from reductions.problems.problem import sizes_of, values_of
from reductions.problems.shapes import draw
from reductions.reduction import AnyRule, Labels
from verify.checking import RuleSubject
from verify.generation import UniformChooser, is_yes, random_dimensions, random_instance
from verify.runtime import Deadline, OutOfTime, Stuck, watchdog
from verify.solving import listed_solutions

_SECONDS, _EDITS_TRIED = 20, 240


@dataclass(frozen=True)
class Example:
    """A solution is a certificate or an optimum. It is None where there is none, or where a map gives none."""

    source: Problem
    target: Problem
    labels: Labels
    source_solution: Hashable
    target_solution: Hashable
    forward_image: Hashable
    backward_image: Hashable


def worked(rule: AnyRule, source: Problem) -> Example:
    target = rule.construct(source)
    try:
        mine, theirs = (next(iter(listed_solutions(end, 1, Deadline(_SECONDS))), None) for end in (source, target))
    except OutOfTime:
        raise InputError(
            f"the instance or its target takes more than {_SECONDS} s to solve; explain a smaller one"
        ) from None

    def image(direction: str, solution: Hashable, end: Problem) -> Hashable:
        with suppress(Exception):  # A wrong rule is shown too; the verdict says what is wrong.
            return None if solution is None else end.space().parse(getattr(rule, direction)(source, solution))
        return None

    images = image("forward", mine, target), image("backward", theirs, source)
    return Example(source, target, labels_or_none(rule, source, target), mine, theirs, *images)


def labels_or_none(rule: AnyRule, source: Problem, target: Problem) -> Labels:
    """Those of the rule's labels that fit the target."""
    with suppress(Exception):
        return {name: parts for name, parts in rule.labels(source).items() if len(parts) == target.measures()[name]}
    return {}


def _of_shape(problem: type[Problem], shapes: list[Shape], rng: random.Random) -> Iterator[Problem]:
    for _ in range(150):
        with suppress(OutsideShape, InputError):
            yield draw(problem, rng.choice(shapes), UniformChooser(rng, bits=3, density=rng.choice((0.4, 0.5, 0.8))))


def _has_no_empty_clause(instance: Problem) -> bool:
    return all(values_of(instance).get("clauses") or ())


def _candidates(subject: RuleSubject, like: Problem | None) -> Iterator[Problem]:
    """Instances that are ever less like a given one."""
    rng, problem = random.Random(0), subject.problem
    sizes = {
        name: min(most or 4, 3 + (name == "vertices" or len(problem.dimensions()) == 1))
        for name, (_, most) in problem.dimensions().items()
    }
    if like is not None:
        sizes = {name: sizes_of(like)[name] for name in sizes}
        controls = [control for control in controls_of(like) if control.address != ("k",)]
        for count in range(_EDITS_TRIED):
            with suppress(InputError):
                if _has_no_empty_clause(changed := edited(like, random_edits(controls, rng, 1 + count // 20))):
                    yield changed
        if values_of(like).get("k"):
            yield from (like.replace(k=sizes_of(like)["k"] + step) for step in (-1, 1))
    shapes: list[Shape] = [shape for shape in subject.shapes(sizes) if not {"budget", "multiplicity"} & set(shape)]
    yield from _of_shape(problem, [shape for shape in shapes if shape.get("k", 2) == 2] or shapes, rng)
    for largest in (2, 3, 4, 5) * 100:
        with suppress(OutsideShape, InputError):
            instance = random_instance(
                problem, rng.choice(subject.shapes(random_dimensions(problem, rng, largest))), rng
            )
            if max(instance.numbers_held(), default=0) < 100 and sizes_of(instance).get("width", 1):
                yield instance


def _usable(rule: AnyRule, sources: Iterator[Problem]) -> Iterator[tuple[Problem, Problem]]:
    for source in sources:
        with suppress(Exception):
            yield source, rule.construct(source)


def examples_for(rule: AnyRule, given: Problem | None = None) -> list[Example]:
    """The given instance, or the rule's own; for a yes/no source, also one with the other answer. Yes comes first."""
    subject = RuleSubject(rule)
    try:
        with watchdog(4 * _SECONDS):
            first = given or rule.example or next((s for s, _ in _usable(rule, _candidates(subject, None))), None)
            if first is None:
                return []
            found = [worked(rule, first)]
            if first.is_question:
                opposite = (
                    pair
                    for pair in _usable(rule, _candidates(subject, first))
                    if pair[0].is_question and is_yes(pair[0]) != (found[0].source_solution is not None)
                )
                # One that the rule settles by a special case would not show the gadgets at work.
                some, again = tee(islice(opposite, 12))
                telling = (pair for pair in some if _is_ordinary(pair[1], found[0].target))
                found += [worked(rule, source) for source, _ in islice(chain(telling, again), 1)]
    except Stuck:
        raise InputError(f"{rule.id} does not return in reasonable time; `fairreduce check` shows where") from None
    return found if given else sorted(found, key=lambda example: example.source_solution is None)


def _is_ordinary(target: Problem, usual: Problem) -> bool:
    return 2 * len(target.space().radices) >= len(usual.space().radices) and values_of(target).get("k") != 0
