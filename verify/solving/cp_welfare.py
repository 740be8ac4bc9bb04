"""Leximin and Nash welfare on a CP-SAT model."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache

from ortools.sat.python.cp_model import IntVar, LinearExprT

from reductions.problems.allocation import Allocation
from reductions.problems.spaces import Solution
from reductions.problems.welfare import Leximin, Nash
from verify.solving.bounds import level_bound, nash_bound
from verify.solving.cp_program import CpProgram
from verify.solving.program import Program

TRUSTED_SUM = 2**31
_SMALL_RANGE = 50
_LOG_SCALES = [1 << bits for bits in range(16, 7, -1)]


def _nash_sum(program: Program, scale: int) -> int:
    """A bound on every sum in the model of Nash welfare: a cut, or the whole logarithm."""
    logs = [math.ceil(math.log(sum(c for c, _ in terms) or 1)) + 2 for terms in program.utilities]
    cuts = (log * (len(terms) + 3) for log, terms in zip(logs, program.utilities))
    return scale * int(max([sum(weight * log for weight, log in zip(program.weights, logs)), *cuts]))


def _log_scale(program: Program) -> int:
    """The finest scale that keeps the sums trusted, if one does."""
    return next((scale for scale in _LOG_SCALES if _nash_sum(program, scale) < TRUSTED_SUM), _LOG_SCALES[-1])


def largest_nash_sum(program: Program) -> int:
    return _nash_sum(program, _log_scale(program))


class _WelfareModel:
    def __init__(self, model: CpProgram) -> None:
        assert isinstance(model.search.instance, Allocation)
        self.model, self.cp, self.search, self.instance = model, model.cp, model.search, model.search.instance
        self.terms, self.weights = model.program.utilities, model.program.weights
        self.tops = [sum(coefficient for coefficient, _ in terms) for terms in self.terms]
        self.reaches = cache(self._reaches)

    def _reaches(self, level: int) -> list[IntVar]:
        """For each agent, a literal that can be true only if her utility is at least `level`."""
        literals = []
        for terms, top in zip(self.terms, self.tops):
            literals.append(self.cp.new_bool_var(""))
            if level > top:
                self.cp.add(literals[-1] == 0)
            elif level > 0:
                self.cp.add(self.model.sum([(min(c, level), v) for c, v in terms]) >= level * literals[-1])
        self.search.deadline.check()
        return literals

    def reaching(self, level: int) -> LinearExprT:
        return sum(weight * literal for weight, literal in zip(self.weights, self.reaches(level)))

    def maximise_reaching(self, level: int) -> int:
        """Make as many agents as possible reach a level, and keep it so."""
        solution = self.model.optimum(self.reaching(level))
        most = sum(w for w, utility in zip(self.weights, self.instance.utilities(solution)) if utility >= level)
        self.cp.add(self.reaching(level) >= most)
        return most


class LeximinModel(_WelfareModel):
    def optimise(self) -> None:
        """Level by level: as many agents as possible reach the next utility, and then rise as far as they can."""
        level, rising = 0, sum(self.weights)
        while rising:
            if max(self.tops) > _SMALL_RANGE:
                level = self._highest_level(level, rising)
            level += 1
            self.search.bound = level_bound(level, rising)
            rising = self.maximise_reaching(level)

    def _highest_level(self, reached: int, rising: int) -> int:
        level = self.cp.new_int_var(reached, max(self.tops), "")
        risers = [self.cp.new_bool_var("") for _ in self.terms]
        for terms, rises in zip(self.terms, risers):
            self.cp.add(self.model.sum(terms) >= level).only_enforce_if(rises)
        self.cp.add(sum(weight * rises for weight, rises in zip(self.weights, risers)) >= rising)
        solution = self.model.optimum(level)
        levels = self.instance.objective(solution).levels
        highest = max(low for low, _ in levels if sum(agents for u, agents in levels if u >= low) >= rising)
        self.cp.add(level == highest)
        return highest

    def matches(self, goal: Leximin | tuple[int, ...]) -> Iterator[Solution]:
        levels = (goal if isinstance(goal, Leximin) else Leximin(goal, [1] * len(goal))).levels
        # While no earlier level is ahead, each level must be at least even.
        earlier_leads: list[IntVar] = []
        for level in sorted({utility + step for utility, _ in levels for step in (0, 1)} - {0}):
            theirs, leads = sum(agents for utility, agents in levels if utility >= level), self.cp.new_bool_var("")
            self.cp.add(self.reaching(level) >= theirs + leads).only_enforce_if([~lead for lead in earlier_leads])
            earlier_leads.append(leads)
        while (solution := self.model.solve()) is not None:
            yield solution
            self.model.exclude(solution)


class NashModel(_WelfareModel):
    """Each agent's scaled logarithm is held under cuts that are rounded up, so no solution is lost to rounding.

    Whatever still looks as good as the best is compared exactly, and then cut off.
    """

    def __init__(self, model: CpProgram) -> None:
        super().__init__(model)
        self.scale = _log_scale(model.program)
        self.ceilings = [math.ceil(self.scale * math.log(top or 1)) + 1 for top in self.tops]
        self.logs = [self.cp.new_int_var(0, ceiling, "") for ceiling in self.ceilings]
        self._cuts: set[tuple[int, int]] = set()

    def _cut(self, agent: int, at: int) -> None:
        """The line through the logarithm at `at` and `at` + 1, which lies above it at every whole number."""
        if not at or (agent, at) in self._cuts:
            return
        self._cuts.add((agent, at))
        per_whole = at * math.log1p(1 / at) if at < 2**50 else 1.0
        offset = math.ceil(self.scale * (math.log(at) - per_whole)) + 1
        enough = self.ceilings[agent] + self.scale
        rises = [(min(c, at * enough) / at * per_whole * self.scale, v) for c, v in self.terms[agent]]
        line = self.model.sum([(min(math.ceil(rise * (1 + 1e-12)), enough), v) for rise, v in rises]) + offset
        self.cp.add(self.logs[agent] <= line + max(-offset, 0) * (1 - self.reaches(1)[agent]))

    def _prepare(self, positive: int) -> LinearExprT:
        """The scaled logarithm of the product, among solutions with that many positive agents."""
        self.cp.add(self.reaching(1) >= positive)
        for agent, (terms, top) in enumerate(zip(self.terms, self.tops)):
            self.cp.add(self.logs[agent] <= self.ceilings[agent] * self.reaches(1)[agent])
            for _, variable in terms:
                self.cp.add_implication(self.model.x[variable - 1], self.reaches(1)[agent])
            at = max(min((c for c, _ in terms), default=1), top >> 8)
            while at <= top:
                self._cut(agent, at)
                at += at // 4 + 1
            self.search.deadline.check()
        return sum(weight * log for weight, log in zip(self.weights, self.logs))

    def _at_least(self, logarithm: LinearExprT, powers: list[tuple[int, int]]) -> None:
        floor = sum(agents * max(math.floor(self.scale * math.log(base)) - 1, 0) for base, agents in powers)
        self.cp.add(logarithm >= min(floor, sum(w * c for w, c in zip(self.weights, self.ceilings)) + 1))

    def _move_on(self, solution: Solution) -> None:
        """Tighten the cuts here, and rule out whatever gives nobody more."""
        utilities = self.instance.utilities(solution)
        for agent, utility in enumerate(utilities):
            self._cut(agent, utility)
        if max(self.tops, default=0) >= TRUSTED_SUM:
            self.model.exclude(solution)
            return
        gains = [self.cp.new_bool_var("") for _ in utilities]
        for terms, utility, gain in zip(self.terms, utilities, gains):
            self.cp.add(self.model.sum(terms) >= utility + 1).only_enforce_if(gain)
        self.cp.add_bool_or(gains)

    def optimise(self) -> None:
        positive = self.maximise_reaching(1)
        self.search.bound = nash_bound(self.instance, positive)
        logarithm, solution = self._prepare(positive), self.search.best
        while solution is not None:
            self.search.offer(solution)
            self._at_least(logarithm, self.search.value.powers)
            self._move_on(solution)
            solution = self.model.solve(logarithm)

    def matches(self, goal: Nash | int) -> Iterator[Solution]:
        if isinstance(goal, Nash):
            self._at_least(self._prepare(goal.positive), goal.powers)
        elif goal > 1:
            self._at_least(self._prepare(sum(self.weights)), [(goal, 1)])
        elif goal == 1:
            self.cp.add(self.reaching(1) >= sum(self.weights))
        while (solution := self.model.solve()) is not None:
            if self.instance.objective(solution) >= goal:
                yield solution
                self.model.exclude(solution)
            else:
                self._move_on(solution)
