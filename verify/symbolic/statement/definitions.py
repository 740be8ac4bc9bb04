"""A problem's definition, read from its class alone. It is the same in the statement of every rule.

For `Partition` it says that an instance has a list numbers(i), that a solution x is a set of indices, and that x is
feasible if 2·(Σ i: numbers(i) if x(i)) = Σ i: numbers(i).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from reductions.problems import Problem
from verify.symbolic.all_sizes import Record, frozen, now
from verify.symbolic.statement.instances import ReadInstance, ask
from verify.symbolic.statement.readings import Transcript
from verify.symbolic.statement.scripts import Script, Scripts

_CASE = "the definition"


class DefinitionScripts(Scripts):
    """It has no theorem. Its one script reads the constraints and the objective on any instance and any solution."""

    def __init__(self, problem: type[Problem]) -> None:
        super().__init__(problem.id, problem)

    def __iter__(self) -> Iterator[Script]:
        yield self._read

    def cases_for(self, source: Problem, target: Problem) -> list[str]:
        return [_CASE]

    def in_words(self, case: Hashable) -> Iterator[str]:
        return iter(())

    def _read(self, transcript: Transcript, source: Record) -> None:
        transcript.case, instance = _CASE, ReadInstance("source", source, transcript)
        solution = instance.any_solution("x")
        for _, claim in instance.demands(solution, with_threshold=False):
            now().suppose(claim)
        if self.problem.has_objective:  # It need be defined only for a feasible solution.
            value = frozen(ask(source, "objective", solution.value))
            transcript.computed("objective(x)", "objective", value, lambda plain: plain["source"].objective(plain["x"]))
