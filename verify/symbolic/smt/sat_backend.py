"""Queries whose unknowns are all truth values. A SAT solver settles most of them far sooner than z3."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from verify.symbolic.smt.circuit import Circuit
from verify.symbolic.smt.constraints import Constraints
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.translation import Translation
from verify.symbolic.terms import Bool, Term

_LARGEST_FACTOR, _CONFLICTS_PER_TURN = 2**12, 2_000
_WORK_PER_CLAUSE, _WORK_PER_CONFLICT = 2, 50


def suits_sat(nodes: Iterable[Term]) -> bool:
    """Large numbers would be added up bit by bit, which z3 does better."""
    return all(
        node.op not in ("int", "mul", "div") and (node.op not in ("sum", "le", "eq", "case") or _is_small(node))
        for node in nodes
    )


def _is_small(node: Term) -> bool:
    factors = (value for value, _ in node.args) if node.op == "case" else (factor for _, factor in node.args[0])
    return all(abs(factor) < _LARGEST_FACTOR for factor in factors)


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
    def limited(solver: Any, assuming: list[int], conflicts: int) -> bool | None:
        solver.conf_budget(conflicts)
        try:
            return solver.solve_limited(assumptions=assuming)  # type: ignore[no-any-return]
        except Exception as error:
            if "keyboard interrupt" in str(error):
                raise KeyboardInterrupt from None
            raise

    def true_variables(self) -> set[int]:
        return {literal for literal in self._solver.get_model() if literal > 0}

    def prefer(self, literals: list[int]) -> None:
        self._load()
        self._solver.set_phases(literals)


class BooleanQuery:
    def __init__(self, charge: Callable[[float], Any]) -> None:
        self._circuit, self._charge = Circuit(Constraints(), lambda clauses: charge(clauses * _WORK_PER_CLAUSE)), charge
        self._translation = Translation(Constraints(), [], self._circuit.fresh)
        self._solver = SatSolver(self._circuit)

    def add(self, conditions: Iterable[Bool]) -> None:
        self._translation.program = Constraints()
        for condition in conditions:
            self._translation.require(condition)
        self._circuit.take_in(self._translation.program)
        self._circuit.report()

    def prefer(self, values: Mapping[Term, Any]) -> None:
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
