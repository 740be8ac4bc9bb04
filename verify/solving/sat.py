"""`sat`: CaDiCaL on the 0/1 program, with welfare as circuits."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.spaces import Solution
from verify.solving.base import Search, Solver
from verify.solving.encodings import encode, has_own_encoding, missing_encoding
from verify.solving.welfare_circuits import WelfareCircuit
from verify.symbolic.smt import Circuit, SatSolver, Sum

MAX_INPUT_BITS = 1_000_000
_EFFORT_PER_CLAUSE, _FEW_CLAUSES, _USUAL_CLAUSES = 2e-6, 200, 20_000
CONFLICTS_PER_EFFORT = 20_000
_CONFLICTS_BETWEEN_CLOCK_CHECKS = 4_000


class _Run:
    def __init__(self, search: Search) -> None:
        self.search, self.program = search, encode(search.instance)
        self.circuit = Circuit(self.program, lambda clauses: search.spend_on_building(clauses * _EFFORT_PER_CLAUSE))
        self.welfare = WelfareCircuit(self.circuit, self.program)
        self.solver = SatSolver(self.circuit, search.is_for_a_check and len(self.circuit.clauses) < _FEW_CLAUSES)
        self.improving = self.circuit.fresh()

    def _true_variables(self, assuming: list[int]) -> set[int] | None:
        self.circuit.report()
        if rng := self.search.variety:
            share = rng.choice((0, 0.2, 0.5, 0.5, 0.8, 1))
            self.solver.prefer([v if rng.random() < share else -v for v in range(1, self.program.variables + 1)])
        answer = None
        # A conflict takes longer in a large formula.
        rate = CONFLICTS_PER_EFFORT / max(self.search.is_a_rival * len(self.circuit.clauses) / _USUAL_CLAUSES, 1)
        while answer is None:
            self.search.spend(0)
            left = (self.search.effort_limit - self.search.effort) * rate + 1
            answer, conflicts = self.solver.turn(assuming, int(min(_CONFLICTS_BETWEEN_CLOCK_CHECKS, left)))
            self.search.effort += (conflicts + 1) / rate
        return self.solver.true_variables() if answer else None

    def matches(self, strictly: bool) -> Iterator[Solution]:
        """Solutions that reach the threshold, or the best value so far; near misses are cut off as they come."""
        instance, goal = self.search.instance, self.search.value
        if not isinstance(instance, Allocation):
            goal, wanted = (
                None,
                self.circuit.true if goal is None else self._reaches(self.program.score_for(goal) + strictly),
            )
        elif instance.threshold is not None:
            goal, wanted = instance.threshold, self.welfare.may_reach_threshold(instance.threshold)
        else:
            wanted = self.circuit.true if goal is None else self.welfare.may_reach(goal, strictly)
        # Cuts made while improving stay valid as the goal rises, but not when ties are wanted again.
        cuts_apply = self.improving if strictly else self.circuit.true
        while (true := self._true_variables([wanted, cuts_apply])) is not None:
            solution = self.program.solution(true)
            value = None if goal is None else instance.objective(solution)
            if value is None or (value > goal if strictly else value >= goal):
                yield solution
                variables = range(1, self.program.variables + 1)
                self.circuit.clauses.append([-v if v in true else v for v in variables])
            else:
                self.circuit.clauses.append([-cuts_apply, *self.welfare.someone_gains(value.utilities)])

    @cached_property
    def _objective(self) -> Sum:
        assert self.program.objective
        return Sum(self.circuit, self.program.objective[0])

    def _reaches(self, value: int) -> int:
        assert self.program.objective
        return self._objective.at_least(value - self.program.objective[1])

    def find(self) -> None:
        question = self.search.instance.is_question
        while (solution := next(self.matches(strictly=not question), None)) is not None:
            self.search.offer(solution)
            if question:
                return


class Sat(Solver):
    name = "sat"

    def refusal(self, instance: Problem) -> str | None:
        if reason := missing_encoding(instance):
            return reason
        bits = sum(number.bit_length() for number in instance.numbers_held())
        if isinstance(instance, Allocation):
            bits += instance.space().choice_count
        return f"its numbers have more than {MAX_INPUT_BITS:,} bits in all" if bits > MAX_INPUT_BITS else None

    def reads(self, instance: Problem) -> bool:
        return not has_own_encoding(instance)

    def find(self, search: Search) -> None:
        _Run(search).find()

    def find_all(self, search: Search) -> Iterator[Solution]:
        run = _Run(search)
        run.find()
        if search.best is not None:
            yield from run.matches(strictly=False)
