"""Queries whose unknowns are all truth values. A SAT solver settles most of them far sooner than z3.

`p + q + r >= 2 and not p` is such a query, and its one model has q and r true. `x < y` on unknown numbers is not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from verify.symbolic.smt.circuit import Circuit
from verify.symbolic.smt.constraints import Constraints
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.translation import Translation
from verify.symbolic.terms import Bool, CaseTable, FloorDivision, IntVariable, Linear, Multiplication, Term

if TYPE_CHECKING:
    from pysat.solvers import Solver

_LARGEST_FACTOR, _CONFLICTS_PER_TURN = 2**12, 2_000
_WORK_PER_CLAUSE, _WORK_PER_CONFLICT = 2, 50


def suits_sat(inside: Iterable[Term]) -> bool:
    """Large numbers would be added up bit by bit, which z3 does better."""
    return all(map(_is_small, inside))


def _is_small(term: Term) -> bool:
    if isinstance(term, Linear):
        return all(abs(factor) < _LARGEST_FACTOR for _, factor in term.addends)
    if isinstance(term, CaseTable):
        return all(abs(value) < _LARGEST_FACTOR for value, _ in term.rows)
    return not isinstance(term, (IntVariable, Multiplication, FloorDivision))


class SatSolver:
    """CaDiCaL, which keeps up with a growing circuit. No timer interrupts it, but a budget of conflicts does.

    On a tiny circuit most of its time goes into starting, so there MiniSat stands in. Glucose would be as quick, but
    it corrupts its heap on some formulas with few variables.
    """

    def __init__(self, circuit: Circuit, is_tiny: bool = False) -> None:
        from pysat.solvers import Solver

        self._circuit, self._solver = circuit, Solver(name="minisat22" if is_tiny else "cadical195")
        self._loaded = self._conflicts = 0

    def _load(self) -> None:
        add = self._solver.solver.add_clause
        for clause in self._circuit.clauses[self._loaded :]:
            add(clause or [-self._circuit.true])
        self._loaded = len(self._circuit.clauses)

    def turn(self, assuming: list[int], conflicts: int) -> tuple[bool | None, int]:
        """The answer, or None if the conflicts ran out, and how many were used."""
        self._load()
        answer = self.limited(self._solver, assuming, conflicts)
        before, self._conflicts = self._conflicts, self._solver.accum_stats()["conflicts"]
        return answer, self._conflicts - before

    @staticmethod
    def limited(solver: Solver, assuming: list[int], conflicts: int) -> bool | None:
        solver.conf_budget(conflicts)
        try:
            answer: bool | None = solver.solve_limited(assumptions=assuming)
        except Exception as error:
            if "keyboard interrupt" in str(error):
                raise KeyboardInterrupt from None
            raise
        return answer

    def true_variables(self) -> set[int]:
        return {literal for literal in self._solver.get_model() if literal > 0}

    def prefer(self, literals: list[int]) -> None:
        self._load()
        self._solver.set_phases(literals)


class BooleanQuery:
    def __init__(self, charge: Callable[[float], None]) -> None:
        self._circuit, self._charge = Circuit(Constraints(), lambda clauses: charge(clauses * _WORK_PER_CLAUSE)), charge
        self._translation = Translation(Constraints(), [], self._circuit.fresh)
        self._solver = SatSolver(self._circuit)

    def add(self, conditions: Iterable[Bool]) -> None:
        self._translation.program = Constraints()
        for condition in conditions:
            self._translation.require(condition)
        self._circuit.take_in(self._translation.program)
        self._circuit.report()

    def prefer(self, values: Mapping[Term, bool]) -> None:
        numbers = self._translation.variables
        self._solver.prefer([numbers[v] if value else -numbers[v] for v, value in values.items() if v in numbers])

    def answer(self, most_conflicts: int) -> bool | None:
        for _ in range(0, most_conflicts, _CONFLICTS_PER_TURN):
            answer, conflicts = self._solver.turn([], _CONFLICTS_PER_TURN)
            self._charge(conflicts * _WORK_PER_CONFLICT)
            if answer is not None:
                return answer
        return None

    def model(self) -> Model:
        true = self._solver.true_variables()
        return Model({variable: number in true for variable, number in self._translation.variables.items()})
