"""`cp-sat`: OR-Tools' CP-SAT on the 0/1 program.

Its presolve multiplies coefficients in 64 bits, and release 9.15 loses solutions once they pass 2^31. So its word that
nothing is left counts only while every sum stays below that. Past it, CP-SAT finds solutions, and `sat` rules out
the rest.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.spaces import Solution
from reductions.problems.welfare import Nash
from verify.runtime import SolverFault
from verify.solving.base import Search, Solver
from verify.solving.cp_program import CpProgram
from verify.solving.cp_welfare import TRUSTED_SUM, LeximinModel, NashModel, largest_nash_sum
from verify.solving.encodings import encode, has_own_encoding, missing_encoding
from verify.solving.sat import Sat

_LARGEST_SUM = 2**60


def _largest_sum(instance: Problem) -> int:
    program = encode(instance)
    # Nash welfare enters the model only through scaled logarithms, so its values may be of any size.
    is_nash = isinstance(instance, Allocation) and instance.order is Nash
    rows = [row.terms for row in program.rows] + [entry.terms for entry in program.comparisons]
    rows += [] if is_nash else program.utilities
    rows += [program.objective[0]] if program.objective else []
    welfare = largest_nash_sum(program) if is_nash else sum(program.weights)
    return max(welfare, max((sum(coefficient for coefficient, _ in terms) for terms in rows), default=0))


class CpSat(Solver):
    name = "cp-sat"

    def refusal(self, instance: Problem) -> str | None:
        return missing_encoding(instance) or (
            "its sums need more than 60 bits" if _largest_sum(instance) >= _LARGEST_SUM else None
        )

    def reads(self, instance: Problem) -> bool:
        return not has_own_encoding(instance)

    def find(self, search: Search) -> None:
        if _largest_sum(search.instance) < TRUSTED_SUM:
            return self._find(search)
        with suppress(SolverFault):
            self._find(search)
        search.bound = None
        if search.best is None or not search.instance.is_question:
            Sat().find(search)

    def find_all(self, search: Search) -> Iterator[Solution]:
        if _largest_sum(search.instance) >= TRUSTED_SUM:
            yield from Sat().find_all(search)
            return
        self._find(search)
        if search.best is not None:
            yield from self._matches(search)

    def _find(self, search: Search) -> None:
        if search.instance.is_question:
            found = next(self._matches(search), None)
            if found is not None:
                search.offer(found)
        elif (model := CpProgram(search)).program.objective is None:
            self._welfare(model).optimise()
        elif (best := model.solve(model.sum(model.program.objective[0]))) is not None:
            search.offer(best)

    @staticmethod
    def _welfare(model: CpProgram) -> LeximinModel | NashModel:
        instance = model.search.instance
        assert isinstance(instance, Allocation)
        return NashModel(model) if instance.order is Nash else LeximinModel(model)

    def _matches(self, search: Search) -> Iterator[Solution]:
        """Every solution that reaches the threshold, or the best value."""
        model = CpProgram(search)
        if isinstance(search.instance, Allocation):
            yield from self._welfare(model).matches(search.instance.threshold if search.value is None else search.value)
            return
        if model.program.objective:
            terms, constant = model.program.objective
            model.cp.add(model.sum(terms) + constant >= model.program.score_for(search.value))
        while (solution := model.solve()) is not None:
            yield solution
            model.exclude(solution)
