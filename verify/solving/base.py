"""The one interface that every solver has."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.allocation import PublicGoods
from reductions.problems.built_in import built_in_definition, changed_members
from reductions.problems.problem import beats
from reductions.problems.spaces import Solution
from verify.runtime import Deadline, OutOfEffort, SolverFault
from verify.solving.bounds import Bound


class CannotFollow(InputError):
    """A solver that reads the definition found out too late that it cannot."""


class WrongAnswer(SolverFault):
    """The definition, run by CPython, rejects what a solver handed in."""


class Scrutiny(NamedTuple):
    """How closely an answer that rests on the reader is compared with CPython."""

    samples: int
    effort: float
    """All solutions are tried if that takes no more than this, in counted units of roughly a second."""
    reads_again: bool = False
    """Whether the constraints are read once more, to compare how many of them a solution breaks."""


GLANCE, BRIEF = Scrutiny(12, 0.001), Scrutiny(60, 0.02)
THOROUGH, REPLAY = Scrutiny(1_000, 1, reads_again=True), Scrutiny(200, 2)


@dataclass
class Search:
    """One run on one instance. Solvers hand in what they find, and the definition has the last word."""

    instance: Problem
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    on_improvement: Callable[[Search], None] | None = None
    best: Solution | None = None
    value: Any = None
    """The objective at `best`, for an optimisation problem."""
    effort: float = 0
    """A repeatable count of the work done, in units of roughly a second. Not every solver keeps one."""
    effort_limit: float = math.inf
    bound: Bound | None = None
    """What is proved about the optimum so far."""
    is_for_a_check: bool = False
    """Whether building a model counts as effort too."""
    is_one_off: bool = False
    """Whether the process solves nothing else, so that the time to import numpy and the reader matters."""
    is_a_rival: bool = False
    """Whether the solver is a fallback in a portfolio. Its counted effort must then track its real time closely."""
    variety: random.Random | None = None
    """If given, solvers that can should list solutions that are unlike each other."""
    scrutiny: Scrutiny | None = THOROUGH

    def spend_on_building(self, effort: float) -> None:
        self.spend(effort if self.is_for_a_check else 0)

    def spend(self, effort: float) -> None:
        self.effort += effort
        self.deadline.check()
        if self.effort >= self.effort_limit:
            raise OutOfEffort

    def offer(self, solution: Solution) -> bool:
        """Keep a solution if it is the best so far, and say whether it was."""
        self._require_accepted(solution)
        value = None if self.instance.is_question else self.instance.objective(solution)
        if self.best is not None and (value is None or not beats(self.instance, value, self.value)):
            return False
        self.best, self.value = solution, value
        if self.on_improvement:
            self.on_improvement(self)
        return True

    def confirm_tie(self, solution: Solution) -> None:
        self._require_accepted(solution)
        if self.value is not None and self.instance.objective(solution) != self.value:
            raise WrongAnswer("a solver listed two optima whose values differ")

    def _require_accepted(self, solution: Solution) -> None:
        if not self.instance.accepts(solution):
            raise WrongAnswer(f"a solver's answer fails the definition: {self.instance.violations(solution)[0]}")


running: ContextVar[Search | None] = ContextVar("running", default=None)
"""The search on whose time and budget a quantifier is decided."""


def why_not_the_model(instance: Problem) -> str | None:
    """Why a solver that assumes a built-in problem's definition cannot take this instance. None if it can."""
    if built_in_definition(type(instance)):
        return None
    changes = ", ".join(f"`{member}`" for member in changed_members(type(instance)))
    return f"it needs a built-in problem, and {instance.id} has its own {changes or 'definition'}"


class Solver:
    name: str

    def refusal(self, instance: Problem) -> str | None:
        """Why this solver cannot take the instance, if it cannot."""
        return None

    def guarantee(self, instance: Problem) -> str | None:
        """What an approximate solver promises in place of an optimum."""
        return None

    def reads(self, instance: Problem) -> bool:
        """Whether its answer rests on reading the definition, and not on an encoding that is written apart."""
        return False

    def find(self, search: Search) -> None:
        """Offer a certificate or an optimum. Returning without one proves that there is none."""
        raise NotImplementedError

    def find_all(self, search: Search) -> Iterator[Solution]:
        """Do as `find` does, then yield every certificate or optimum once."""
        raise InputError(f"{self.name} cannot list every solution; try --solver auto")


class OptimisingSolver(Solver):
    """A solver that finds optima, and answers a threshold by comparing one with it."""

    def work(self, instance: PublicGoods) -> int:
        """The size of its table."""
        raise NotImplementedError

    def optima(self, search: Search, with_ties: bool) -> Iterator[Solution]:
        raise NotImplementedError

    def find(self, search: Search) -> None:
        best = next(self.optima(search, with_ties=False))
        if not search.instance.is_question or search.instance.accepts(best):
            search.offer(best)

    def find_all(self, search: Search) -> Iterator[Solution]:
        if search.instance.is_question:
            raise InputError(f"{self.name} lists optima, not everything that reaches a threshold; try --solver auto")
        for solution in self.optima(search, with_ties=True):
            search.deadline.check()
            if search.best is None:
                search.offer(solution)
            yield solution
