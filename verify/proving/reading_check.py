"""Checking a statement against CPython: on plain instances, each step's formula must give what the code returns."""

from __future__ import annotations

import random
from collections.abc import Callable, Collection, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from reductions.errors import InputError, InvalidSolution
from reductions.problems import Problem
from reductions.problems.problem import entry_count
from verify.generation import RandomChooser
from verify.guarantee import End
from verify.runtime import Deadline, OutOfTime, Portable
from verify.solving import Budget, listed_solutions
from verify.symbolic.all_sizes import ProofObligation
from verify.symbolic.logic import World
from verify.symbolic.search import Examples
from verify.symbolic.statement import Computed, Reading, Walk

_LARGEST_TARGET, _EFFORT_TO_SOLVE = 700, 0.03
PlainSolutions = dict[tuple[str, End], Any]
"""Plain solutions, by their names in the statement and by "source" or "target"."""


@dataclass
class CheckedReading:
    """A reading, and the plain instances that were led along it, each with the number of assumptions that it met."""

    reading: Reading
    visits: list[tuple[World, int]] = field(default_factory=list)
    worlds: list[tuple[World, int]] = field(default_factory=list)
    """Those of the visits that got as far as a solution, or to the end."""

    @property
    def is_inhabited(self) -> bool:
        """Whether some plain instance went all the way. Assumptions that none meets would prove anything."""
        return self.reading.is_finished and any(met == len(self.reading.assumptions) for _, met in self.worlds)

    def examples_for(self, obligation: ProofObligation) -> Examples:
        fitting = [world for world, met in self.worlds if met >= len(obligation.assumptions)]
        return Examples(fitting, [world for world, _ in self.worlds if world not in fitting])


class Misreading(Exception, Portable):
    """What was read is not what CPython does on a plain instance."""

    def __init__(self, what: str, source: Problem) -> None:
        super().__init__(f"on {source!r:.200}, {what}")
        self.source = source


def _solution(instance: Problem, rng: random.Random, deadline: Deadline) -> Any:
    """Mostly a good one, since the maps are read only for those."""
    space = instance.space()
    with suppress(OutOfTime):
        if rng.random() < 0.75 and (found := listed_solutions(instance, 3, deadline, Budget(_EFFORT_TO_SOLVE), rng)):
            return rng.choice(found)
    return None if 0 in space.radices else space.draw(RandomChooser(rng))


def _in_any_order(data: Any) -> Any:
    return (
        sorted(map(repr, map(_in_any_order, data.values() if isinstance(data, dict) else data)))
        if isinstance(data, list | dict)
        else data
    )


class ReadingCheck:
    """`cases_for` gives the parts of the guarantee for a plain source and its target."""

    def __init__(
        self,
        readings: Sequence[CheckedReading],
        cases_for: Callable[[Problem, Problem], Collection[Hashable]],
        rng: random.Random,
        deadline: Deadline,
    ) -> None:
        self._readings, self._cases_for, self._rng, self._deadline = readings, cases_for, rng, deadline

    def follow(self, source: Problem, target: Problem | None, given: PlainSolutions | None = None) -> bool:
        """Whether an instance inside the hypotheses was compared. `target` is None if `construct` crashes on it."""
        if given is None and target is not None and entry_count(target) > _LARGEST_TARGET:
            return False
        solutions: PlainSolutions = {}
        for (name, end), solution in (given or {}).items() if target else ():
            with suppress(InvalidSolution):
                solutions[name, end] = (source if end == "source" or target is None else target).space().parse(solution)
        try:
            covered = {one.reading.case for one in self._readings if self._follow(one, source, solutions)}
        except OutOfTime:
            self._deadline.check()
            return False
        if target is None or not covered.issuperset(self._cases_for(source, target)):
            raise Misreading("a part of the guarantee was left out", source)
        return True

    def _follow(self, checked: CheckedReading, source: Problem, solutions: PlainSolutions) -> bool:
        """Whether the reading covers the instance, as it does if the instance has no solution at all to choose."""
        walk, has_a_solution = Walk(checked.reading, source), False
        for step in walk:
            self._deadline.check()
            if isinstance(step, Computed):
                walk.record(step, _compared(step, walk))
                continue
            if (step.name, step.end) not in solutions:
                solutions[step.name, step.end] = _solution(walk.plain[step.end], self._rng, self._deadline)
            if solutions[step.name, step.end] is None:
                checked.visits.append((walk.sample.world, walk.assumed))
                return True
            walk.choose(step, solutions[step.name, step.end])
            has_a_solution = True
        checked.visits.append((walk.sample.world, walk.assumed))
        checked.worlds += checked.visits[-1:] * (has_a_solution or walk.broken is None)
        return walk.is_covered


def _compared(step: Computed, walk: Walk) -> Any:
    """What CPython gives for a step, if the formula gives the same."""
    sample = walk.sample
    try:
        expected = step.by_cpython(walk.plain)
    except Exception as error:
        what = f"{step.name} raised {type(error).__name__}, which the reading missed"
        raise Misreading(what, sample.source) from None
    try:
        found = sample.plain(step.value)
    except InputError as error:
        found = f"something ill formed ({error})"
    is_alike = (
        sample.met_unknown_order
        and isinstance(found, Problem)
        and _in_any_order(found.to_json()) == _in_any_order(expected.to_json())
    )
    if found != expected and not is_alike:
        if sample.met_unknown_order:
            raise OutOfTime("the order of a set cannot be worked out")
        raise Misreading(f"{step.name} was read as {found!r:.200}, but is {expected!r:.200}", sample.source)
    return expected
