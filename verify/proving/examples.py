"""Plain instances and solutions on which some statements about all sizes are true, from a solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reductions.errors import InputError
from reductions.problems import Problem
from verify.proving.reading_check import PlainSolutions
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.all_sizes import Decoder
from verify.symbolic.search import NotSettled, values_that_meet
from verify.symbolic.smt import borrowed_z3
from verify.symbolic.statement import Reading
from verify.symbolic.terms import Bool

_BESIDE_A_LARGE_DIMENSION = 2


class SolvedInstance(NamedTuple):
    source: Problem
    solutions: PlainSolutions | None
    """A solver's, which are not yet known to be well formed. None for an instance that was drawn."""


class ExampleFinder:
    def __init__(self, problem: type[Problem], deadline: Deadline) -> None:
        self.dimensions, self._deadline = problem.dimensions(), deadline

    def sizes(self, exactly: Mapping[str, int], others: int = _BESIDE_A_LARGE_DIMENSION) -> dict[str, range]:
        """Some dimensions have a given size, and the others one up to `others`."""
        bounded = {name: range(least, max(others, least) + 1) for name, (least, _) in self.dimensions.items()}
        return bounded | {name: range(size, size + 1) for name, size in exactly.items()}

    def example(self, reading: Reading, claims: Sequence[Bool], sizes: Mapping[str, range]) -> SolvedInstance | None:
        """None if there is none of those sizes. Not knowing is `NotSettled`."""
        with borrowed_z3() as process:
            tables = values_that_meet(claims, sizes, process, self._deadline)
        if tables is None:
            return None
        decoder = Decoder(tables, self.dimensions)
        try:
            solutions = {(step.name, step.end): decoder.plain(step.value) for step in reading.solutions}
            return SolvedInstance(decoder.plain(reading.source), solutions)
        except (InputError, OutOfTime):
            raise NotSettled from None
