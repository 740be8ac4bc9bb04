"""A 0/1 program in CP-SAT."""

from __future__ import annotations

import math
import threading
from typing import Any

from ortools.sat.python import cp_model

from reductions.problems.spaces import Solution
from verify.runtime import OutOfEffort, OutOfTime, SolverFault
from verify.solving.base import Search
from verify.solving.encodings import encode
from verify.symbolic.smt import Terms


class CpProgram:
    """The program's constraints in CP-SAT, and a way to solve that heeds the deadline and Ctrl-C."""

    def __init__(self, search: Search) -> None:
        self.search, self.program = search, encode(search.instance)
        self.cp = cp_model.CpModel()
        self.x = [self.cp.new_bool_var("") for _ in range(self.program.with_helpers)]
        for clause in self.program.clauses:
            self.cp.add_bool_or([self.literal(literal) for literal in clause])
        for group in self.program.groups:
            self.cp.add_exactly_one(self.x[variable - 1] for variable in group)
        for gate, terms, least in self.program.comparisons:
            self.cp.add(self.sum(terms) >= least).only_enforce_if(self.literal(gate))
            self.cp.add(self.sum(terms) < least).only_enforce_if(self.literal(-gate))
        for terms, low, high in self.program.rows:
            whole = sum(coefficient for coefficient, _ in terms)
            low, high = low or 0, whole if high is None else min(high, whole)
            if low > high:
                self.cp.add_bool_or([])
            else:
                self.cp.add_linear_constraint(self.sum(terms), low, high)

    def literal(self, number: int) -> cp_model.LiteralT:
        return self.x[number - 1] if number > 0 else ~self.x[-number - 1]

    def sum(self, terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([self.literal(v) for _, v in terms], [c for c, _ in terms])

    def exclude(self, solution: Solution) -> None:
        true = self.program.true_variables(solution)
        self.cp.add_bool_or(
            [~x if variable in true else x for variable, x in enumerate(self.x[: self.program.variables], 1)]
        )

    def solve(self, objective: cp_model.LinearExprT | None = None) -> Solution | None:
        """A solution that is best for the objective, or None. Out of time, what was found is offered first."""
        cp: Any = self.cp
        cp.clear_objective()
        cp.clear_hints()
        if objective is not None:
            cp.maximize(objective)
        if self.search.best is not None and objective is not None:
            true = self.program.true_variables(self.search.best)
            for variable, x in enumerate(self.x[: self.program.variables], 1):
                cp.add_hint(x, variable in true)
        self.search.spend(0)
        solver = self._solver(linear=objective is not None or bool(self.program.rows or self.program.utilities))
        status, interrupted = _run(solver, cp)
        self.search.effort += solver.deterministic_time
        if status == cp_model.MODEL_INVALID:
            raise SolverFault(f"CP-SAT refused the model: {cp.validate()[:200]}")
        solution = None
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            solution = self.program.solution(
                {v for v, x in enumerate(self.x[: self.program.variables], 1) if solver.boolean_value(x)}
            )
        if not interrupted and status in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            return solution
        if solution is not None and not self.search.instance.is_question:
            self.search.offer(solution)
        if interrupted:
            raise KeyboardInterrupt
        if self.search.effort_limit < math.inf and self.search.deadline.within(1) > 0.1:
            raise OutOfEffort
        raise OutOfTime("the time limit was reached")

    def optimum(self, objective: cp_model.LinearExprT) -> Solution:
        """As `solve`, for a model that is known to have a solution, which is offered."""
        if (solution := self.solve(objective)) is None:
            raise SolverFault("CP-SAT calls a model infeasible that has a solution")
        self.search.offer(solution)
        return solution

    def _solver(self, linear: bool) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        # One worker repeats itself exactly, and on leximin it is far faster than two with the default portfolio.
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2 if linear else 1
        solver.parameters.random_seed = self.search.seed % 2**31
        # The overflow is in the presolve step that looks for one constraint inside another.
        solver.parameters.presolve_inclusion_work_limit = 0
        solver.parameters.catch_sigint_signal = False
        # Its gap limits work in floats, and would stop early on a large objective.
        solver.parameters.absolute_gap_limit = solver.parameters.relative_gap_limit = 0
        solver.parameters.max_deterministic_time = self.search.effort_limit - self.search.effort
        if (left := self.search.deadline.left) is not None:
            solver.parameters.max_time_in_seconds = left
        return solver


def _run(solver: cp_model.CpSolver, cp: cp_model.CpModel) -> tuple[cp_model.CpSolverStatus, bool]:
    """The status, and whether Ctrl-C came. The search runs in a thread, so that this one can hear it."""
    status: list[cp_model.CpSolverStatus] = []
    done = threading.Event()

    def work() -> None:
        try:
            status.append(solver.solve(cp))
        finally:
            done.set()

    threading.Thread(target=work, daemon=True).start()
    try:
        while not done.wait(0.1):
            pass
    except BaseException as stop:
        while not done.wait(0.02):
            solver.stop_search()
        if not isinstance(stop, KeyboardInterrupt):
            raise
        return status[0], True
    return status[0] if status else cp_model.MODEL_INVALID, False
