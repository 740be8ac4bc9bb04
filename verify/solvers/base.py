"""The one interface that every solver has."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from reductions.problems import Problem
from verify.clock import Deadline
from verify.errors import SolverFault


@dataclass
class Search:
    """One run on one instance. Solvers hand in what they find, and the definition has the last word."""

    instance: Problem
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    on_improvement: Callable[[Search], None] | None = None
    best: Any = None
    value: Any = None
    """The objective at `best`, for an optimisation problem."""
    bound: str | None = None
    """What is proved about the optimum so far."""

    def offer(self, solution: Any) -> bool:
        """Keep a solution if it is the best so far, and say whether it was."""
        self._require_accepted(solution)
        value = None if self.instance.is_question else self.instance.objective(solution)
        if self.best is not None and (value is None or not value > self.value):
            return False
        self.best, self.value = solution, value
        if self.on_improvement:
            self.on_improvement(self)
        return True

    def confirm_tie(self, solution: Any) -> None:
        self._require_accepted(solution)
        if self.value is not None and self.instance.objective(solution) != self.value:
            raise SolverFault("a solver listed two optima whose values differ")

    def _require_accepted(self, solution: Any) -> None:
        if not self.instance.accepts(solution):
            raise SolverFault(f"a solver's answer fails the definition: {self.instance.violations(solution)[0]}")


class Solver:
    name: str

    def refusal(self, instance: Problem) -> str | None:
        """Why this solver cannot take the instance, if it cannot."""
        return None

    def find(self, search: Search) -> None:
        """Offer a certificate or an optimum. Returning without one proves that there is none."""
        raise NotImplementedError

    def find_all(self, search: Search) -> Iterator[Any]:
        """Do as `find` does, then yield every certificate or optimum once."""
        raise NotImplementedError
