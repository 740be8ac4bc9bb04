"""The solved source and target of a rule: which of their solutions are good, and why another is not.

"Good" means a certificate of a yes/no question, an optimum, or a solution that is worth what a promise demands.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from reductions.formats.json_types import Json
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.problem import faults_of, is_as_good
from reductions.promises import Gap, Nearness, Promise, worth
from verify.checking.subjects.subject import Solution
from verify.guarantee import Solutions

SolutionMap = Callable[[Solution], Any]
"""`forward` or `backward` with its source filled in. What it returns is yet to be parsed, and may be anything."""
SolutionTest = Callable[[Solution, Solution], bool]
"""A test of a solution, which is also given the solution that it was mapped from."""


class Requirement(NamedTuple):
    """What a promise asks of a feasible solution. Both functions also get the solution that it was mapped from."""

    kind: str
    test: SolutionTest
    shortfall: Callable[[Solution, Solution], str]


ANY_FEASIBLE = Requirement("solution", lambda solution, origin: True, lambda solution, origin: "")


class Evidence(NamedTuple):
    """Why a construction is wrong, and the solution that shows it, as JSON."""

    reason: str
    solution: Json = None


@dataclass
class SolvedSide:
    """An instance with some of its good solutions: certificates, optima, or those that meet a goal."""

    name: str
    instance: Problem
    solutions: tuple[Solution, ...]
    has_more: bool
    """Whether there may be others, which a solver should hunt through."""
    unsolved: str = ""
    """Why it is not known whether there is a certificate, or whether the one solution listed is optimal."""
    goal: Requirement | None = None

    @cached_property
    def value(self) -> Any:
        return None if self.instance.is_question or not self.solutions else self.instance.objective(self.solutions[0])

    @property
    def kind(self) -> str:
        if self.goal:
            return self.goal.kind
        return "certificate" if self.instance.is_question else "optimum" if self.solutions else "feasible solution"

    @property
    def test(self) -> SolutionTest | None:
        if self.goal:
            return self.goal.test
        instance, value = self.instance, self.value
        return None if value is None else lambda solution, _: is_as_good(instance, solution, value)

    def is_good(self, solution: Solution, origin: Solution) -> bool:
        return self.instance.accepts(solution) and ((test := self.test) is None or test(solution, origin))

    def why_bad(self, solution: Solution, origin: Solution) -> str:
        if broken := faults_of(self.instance, solution):
            return f"is no {'feasible solution' if self.goal else self.kind} of the {self.name}: {broken[0]}"
        if self.goal:
            return self.goal.shortfall(solution, origin)
        best = "another has" if self.unsolved else "the best is"
        return f"is no optimum of the {self.name}: it has {self.instance.objective(solution)}, {best} {self.value}"

    def dump(self, solution: Solution) -> Json:
        dumped: Json = self.instance.space().dump(solution)
        return dumped


@dataclass
class SolvedSides:
    """The source and the target. `Solutions` in an obligation names a side and a kind; this class tests for it."""

    promise: Promise | None
    start: SolvedSide
    end: SolvedSide

    def __getitem__(self, solutions: Solutions) -> SolvedSide:
        return self.start if solutions.end == "source" else self.end

    @property
    def are_solved(self) -> bool:
        return not self.start.unsolved and not self.end.unsolved

    def has(self, solutions: Solutions) -> bool:
        """Whether the side has a solution of this kind. It is enough to test a certificate or an optimum."""
        side = self.goal(solutions) if solutions.kind in ("reaching", "crossing") else self[solutions]
        return bool(side.solutions) and (side.goal is None or bool(side.goal.test(side.solutions[0], None)))

    def goal(self, solutions: Solutions) -> SolvedSide:
        """The side whose `is_good` tells whether a solution is of the kind."""
        side, source, target = self[solutions], self.start.instance, self.end.instance
        match solutions.kind, self.promise:
            case "feasible", _:
                return replace(side, solutions=())
            case "reaching", Gap() as gap:
                return replace(
                    side, goal=Requirement("solution", lambda y, _: gap.is_reached(source, target, y), self._short)
                )
            case "crossing", Gap() as gap:
                kind = "solution past the gap's `no`,"
                return replace(
                    side, goal=Requirement(kind, lambda y, _: gap.is_crossed(source, target, y), self._short)
                )
            case "near", Nearness() as near if side.solutions and self.end.solutions:
                optima = side.solutions[0], self.end.solutions[0]
                goal = Requirement(
                    "solution", lambda image, y: near.is_kept(source, target, *optima, y, image), self._far
                )
                return replace(side, goal=goal)
        return side

    def _promised(self) -> str:
        assert self.promise
        return f"the promise is that {self.promise.text(type(self.end.instance), self.start.instance)}"

    def _short(self, solution: Solution, origin: Solution) -> str:
        return f"is worth only {brief(worth(self.end.instance, solution))}; {self._promised()}"

    def _far(self, image: Solution, origin: Solution) -> str:
        here, there = (
            f"{brief(worth(side.instance, one))} where the best is {brief(worth(side.instance, side.solutions[0]))}"
            for side, one in ((self.start, image), (self.end, origin))
        )
        return f"is worth {here}, from {there}; {self._promised()}"

    def closed_gap(self) -> Evidence | None:
        """Evidence that the promised `yes` is no better than the promised `no`, if that is so."""
        assert isinstance(self.promise, Gap)
        is_open = self.promise.is_open(self.start.instance, self.end.instance)
        return None if is_open else Evidence(f"{self._promised()}, which leaves no gap")

    def missed_gap(self) -> Evidence:
        """The evidence when the target's optimum is on the wrong side of the promised gap."""
        start, end, optimum = self.start, self.end, "nothing feasible"
        for best in end.solutions[:1]:
            optimum = f"the optimum {brief(worth(end.instance, best))} (by {brief(end.dump(best))})"
        witness = start.dump(start.solutions[0]) if start.solutions else end.dump(end.solutions[0])
        answer = f"a yes-instance (by {brief(witness)})" if start.solutions else "a no-instance"
        return Evidence(f"the source is {answer}, and the target has {optimum}; {self._promised()}", witness)

    def same_answers(self) -> Evidence | None:
        """Evidence against a promise of opposite answers, if the answers agree."""
        if bool(self.start.solutions) != bool(self.end.solutions):
            return None
        witnesses = [side.dump(side.solutions[0]) for side in (self.start, self.end) if side.solutions]
        both = f"yes-instances (by {' and '.join(map(brief, witnesses))})" if witnesses else "no-instances"
        return Evidence(
            f"the source and the target are both {both}, but their answers should be opposite", *witnesses[:1]
        )
