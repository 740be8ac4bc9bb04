"""Checking what was read for all sizes against CPython, on plain instances."""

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
from verify.proving.scripts import Transcript
from verify.runtime import Deadline, OutOfTime
from verify.solving import Budget, listed_solutions
from verify.symbolic.all_sizes import Branch, Duty, Sample
from verify.symbolic.logic import Bool, Examples, World

_LARGEST_TARGET, _EFFORT_TO_SOLVE = 700, 0.03
Solutions = dict[tuple[str, str], Any]
"""Plain solutions, by their names in a script and by "source" or "target"."""


@dataclass
class Path:
    """One way through one script."""

    assumptions: list[Bool]
    supposed: Collection[Bool]
    duties: list[Duty]
    branches: list[Branch]
    transcript: Transcript
    is_finished: bool
    worlds: list[tuple[World, int]] = field(default_factory=list)
    """The plain instances that came this way with a solution, each with the number of assumptions that it meets."""
    visits: list[tuple[World, int]] = field(default_factory=list)
    """The same for all that came this way."""

    @property
    def assumed_at_target(self) -> int | None:
        """How many assumptions there are once the target is built, if it is."""
        return next((count for name, count, _, _ in self.transcript.steps if name == "target"), None)

    @property
    def is_inhabited(self) -> bool:
        """Whether some plain instance went all the way. Assumptions that none meets would prove anything."""
        return self.is_finished and any(met == len(self.assumptions) for _, met in self.worlds)

    def examples_for(self, duty: Duty) -> Examples:
        fitting = [world for world, met in self.worlds if met >= len(duty.assumptions)]
        return Examples(fitting, [world for world, _ in self.worlds if world not in fitting])


class DutyFails(Exception):
    """A duty is false of a plain instance, so there is no use in trying to prove it."""

    def __init__(self, duty: Duty, source: Problem) -> None:
        self.duty, self.source = duty, source


class Misreading(Exception):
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
        paths: Sequence[Path],
        cases_for: Callable[[Problem, Problem], Collection[Hashable]],
        rng: random.Random,
        deadline: Deadline,
    ) -> None:
        self._paths, self._cases_for, self._rng, self._deadline = paths, cases_for, rng, deadline

    def follow(self, source: Problem, target: Problem | None, given: Solutions | None = None) -> bool:
        """Whether an instance inside the hypotheses was compared. `target` is None if `construct` crashes on it."""
        if given is None and target is not None and entry_count(target) > _LARGEST_TARGET:
            return False
        solutions: Solutions = {}
        for (name, end), solution in (given or {}).items() if target else ():
            with suppress(InvalidSolution):
                solutions[name, end] = (source if end == "source" or target is None else target).space().parse(solution)
        try:
            covered = {path.transcript.case for path in self._paths if self._follow(path, source, solutions)}
        except OutOfTime:
            self._deadline.check()
            return False
        if target is None or not covered.issuperset(self._cases_for(source, target)):
            raise Misreading("a part of the guarantee was left out", source)
        return True

    def _follow(self, path: Path, source: Problem, solutions: Solutions) -> bool:
        """Go along a path for as long as its assumptions hold.

        The path covers the instance if that is to its end, or to a premise that the chosen solutions do not meet.
        """
        sample, plain, assumed = Sample(source), {"source": source}, 0
        duties = list(path.duties)
        steps: list[Any] = [*path.transcript.steps, ("", len(path.assumptions), None, None)]
        for step, (name, count, value, compute) in enumerate(steps):
            self._deadline.check()
            while True:
                while duties and duties[0].step <= step and len(duties[0].assumptions) <= assumed:
                    if not sample.world.value((duty := duties.pop(0)).goal):
                        raise DutyFails(duty, source)
                if assumed >= count:
                    break
                if not sample.world.value(path.assumptions[assumed]):
                    path.worlds += [(sample.world, assumed)] * ("x" in plain)
                    path.visits.append((sample.world, assumed))
                    return path.assumptions[assumed] in path.supposed
                assumed += 1
            if isinstance(compute, str):
                if (name, compute) not in solutions:
                    solutions[name, compute] = _solution(plain[compute], self._rng, self._deadline)
                if solutions[name, compute] is None:
                    path.visits.append((sample.world, assumed))
                    return True
                plain[name] = solutions[name, compute]
                for part in value:
                    sample.set_solution(part.name, part.places, part.of_plain(plain[compute].space(), plain[name]))
            elif compute:
                plain[name] = _compared(name, sample, value, compute, plain)
                sample.instances += [plain[name]] * (name == "target")
        path.worlds.append((sample.world, assumed))
        path.visits.append((sample.world, assumed))
        return path.is_finished or False in path.supposed


def _compared(name: str, sample: Sample, value: Any, compute: Any, plain: dict[str, Any]) -> Any:
    try:
        expected = compute(plain)
    except Exception as error:
        raise Misreading(f"{name} raised {type(error).__name__}, which the reading missed", sample.source) from None
    try:
        found = sample.plain(value)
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
        raise Misreading(f"{name} was read as {found!r:.200}, but is {expected!r:.200}", sample.source)
    return expected
