"""One end of a rule on a plain instance: its good solutions, and why another is not good."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from reductions.problems import Problem
from reductions.problems.problem import faults_of, is_as_good


class Goal(NamedTuple):
    """What a promise asks of a feasible solution. Both functions also get the solution that it was mapped from."""

    kind: str
    test: Callable[[Any, Any], Any]
    shortfall: Callable[[Any, Any], str]


@dataclass
class Side:
    """An instance with some of its good solutions: certificates, optima, or those that meet a goal."""

    name: str
    instance: Problem
    solutions: tuple[Any, ...]
    has_more: bool
    """Whether there may be others, which a solver should hunt through."""
    unsolved: str = ""
    """Why it is not known whether there is a certificate, or whether the one solution listed is optimal."""
    goal: Goal | None = None

    @cached_property
    def value(self) -> Any:
        return None if self.instance.is_question or not self.solutions else self.instance.objective(self.solutions[0])

    @property
    def kind(self) -> str:
        if self.goal:
            return self.goal.kind
        return "certificate" if self.instance.is_question else "optimum" if self.solutions else "feasible solution"

    @property
    def test(self) -> Callable[[Any, Any], Any] | None:
        if self.goal:
            return self.goal.test
        instance, value = self.instance, self.value
        return None if value is None else lambda solution, _: is_as_good(instance, solution, value)

    def is_good(self, solution: Any, origin: Any) -> Any:
        return self.instance.accepts(solution) and ((test := self.test) is None or test(solution, origin))

    def why_bad(self, solution: Any, origin: Any) -> str:
        if broken := faults_of(self.instance, solution):
            return f"is no {'feasible solution' if self.goal else self.kind} of the {self.name}: {broken[0]}"
        if self.goal:
            return self.goal.shortfall(solution, origin)
        best = "another has" if self.unsolved else "the best is"
        return f"is no optimum of the {self.name}: it has {self.instance.objective(solution)}, {best} {self.value}"

    def dump(self, solution: Any) -> Any:
        return self.instance.space().dump(solution)
