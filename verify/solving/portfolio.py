"""Several solvers in turn, with growing budgets, for instances whose structure does not say which will be quick."""

from collections.abc import Sequence
from itertools import count

from reductions.problems import Problem
from verify.runtime import OutOfEffort
from verify.solving.base import Search, Solver

_FIRST_BUDGET, _GROWTH = 0.3, 4
_LEAD_WHEN_OPTIMISING = 20


class Portfolio(Solver):
    """Budgets are counted, not timed, so the same solver wins every time. `name` is that of the latest to run."""

    def __init__(self, solvers: Sequence[Solver]) -> None:
        self.solvers, self.name = solvers, solvers[0].name

    def find(self, search: Search) -> None:
        overall = search.effort_limit
        for turn in count():
            for solver in self.solvers:
                if search.effort >= overall:
                    raise OutOfEffort
                if solver.refusal(search.instance) is None:
                    self.name = solver.name
                    search.is_a_rival = solver is not self.solvers[0] and not search.instance.is_question
                    search.effort_limit = search.effort + _FIRST_BUDGET * _GROWTH**turn * self._share(
                        solver, search.instance
                    )
                    search.effort_limit = min(search.effort_limit, overall)
                    try:
                        return solver.find(search)
                    except OutOfEffort:
                        if search.effort_limit == overall:
                            raise

    def reads(self, instance: Problem) -> bool:
        return any(solver.reads(instance) for solver in self.solvers if solver.name == self.name)

    def _share(self, solver: Solver, instance: Problem) -> int:
        return _LEAD_WHEN_OPTIMISING if solver is self.solvers[0] and not instance.is_question else 1
