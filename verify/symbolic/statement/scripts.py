"""A script says what to read for one case of a theorem: "read `construct`; let x be a certificate; read `forward`; …".

Running a script once on each path through the code gives that case's readings.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping

from reductions.errors import HypothesisError
from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition
from verify.symbolic.all_sizes import Basis, Native, Record, in_a_definition, now, truth, unknown_instance
from verify.symbolic.statement.readings import Transcript
from verify.symbolic.terms import Int

NUMBERED = "vertices are named 0, 1, … in order"
Script = Callable[[Transcript, Record], None]
"""It is given an unknown source, and reads what is said about it."""


class Scripts(ABC):
    """The scripts of a rule or of a claim."""

    def __init__(self, title: str, problem: type[Problem]) -> None:
        self.title, self.problem = title, problem
        self.extents: list[Int] = []
        """The lengths of the ranges, and the exponents, in the code that builds the target."""

    @abstractmethod
    def __iter__(self) -> Iterator[Script]: ...

    @abstractmethod
    def cases_for(self, source: Problem, target: Problem) -> Collection[Hashable]:
        """The cases of the theorem for a plain instance. Some reading must cover each."""

    @abstractmethod
    def in_words(self, case: Hashable) -> Iterator[str]:
        """What a case says."""

    def unknown_source(self, settings: Collection[str], is_numbered: bool) -> Record:
        with in_a_definition():
            source = unknown_instance(self.problem, settings, is_numbered)
        if built_in_definition(self.problem):  # Its `validate` asks no less of an instance that has a threshold.
            now().fields_read.clear()
        return source


def assume_hypotheses(
    hypotheses: Mapping[str, Native],
    source: Record,
    transcript: Transcript,
    ruled_out_by: tuple[type[BaseException], ...] = (HypothesisError,),
) -> None:
    transcript.is_in_hypotheses = True
    with now().restricting(Basis.HYPOTHESIS, ruled_out_by):
        for holds in hypotheses.values():
            now().assume(truth(now().call(holds, (source,), {})))
    transcript.is_in_hypotheses = False
