"""The statement of a rule or a claim: its problems, its construction and maps, and its theorem.

It is made by running each of the subject's scripts on each path, for each choice of the source's optional fields. The
theorem is proved once all `obligations` are: the reader can assume nothing that it does not record with its reason.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from reductions.problems import Problem
from verify.guarantee import End
from verify.runtime import Deadline, Unfollowable
from verify.symbolic.all_sizes import NAME_AS_NUMBER, Oracle, ProofObligation, Record, readings
from verify.symbolic.statement import printing
from verify.symbolic.statement.definitions import DefinitionScripts
from verify.symbolic.statement.readings import Chosen, PlainValues, Reading, Transcript, Walk
from verify.symbolic.statement.scripts import NUMBERED, Script, Scripts


@dataclass
class Statement:
    scripts: Scripts
    oracle: Oracle
    deadline: Deadline
    readings: list[Reading] = field(default_factory=list)
    provisos: list[str] = field(default_factory=list)
    """What the theorem assumes beyond the hypotheses."""
    demands: list[str] = field(default_factory=list)
    """The obligations in words, with those of the theorem that hold as they stand."""
    reads_threshold: bool = False
    """Whether any code, other than the test of a certificate, looked at the source's threshold."""

    @property
    def theorem(self) -> list[Hashable]:
        """Its cases. For a rule they are those of its guarantee."""
        return list(dict.fromkeys(reading.case for reading in self.readings if reading.case is not None))

    @property
    def obligations(self) -> list[tuple[Reading, ProofObligation]]:
        return [(reading, one) for reading in self.readings for one in (*reading.relied_on, *reading.obligations)]

    @property
    def targets(self) -> list[Record]:
        """The construction, once for each reading."""
        built = (reading.target.value for reading in self.readings if reading.target)
        return [target for target in built if isinstance(target, Record)]

    @cached_property
    def definitions(self) -> list[Statement]:
        """Each problem, with each choice of optional fields that occurs, as read from its class alone."""
        sources = (reading.source for reading in self.readings if reading.source)
        kinds: dict[type[Problem], dict[frozenset[str], None]] = {}
        for instance in (*sources, *self.targets):
            assert issubclass(instance.cls, Problem)
            kinds.setdefault(instance.cls, {})[settings_of(instance.cls, instance.attributes)] = None
        return [read_statement(DefinitionScripts(p), list(own), self.oracle, self.deadline) for p, own in kinds.items()]

    def evaluate(self, source: Problem, solutions: Mapping[End, Any] | None = None) -> PlainValues:
        """What the formulas give for a plain source, and for a solution at either end, without running the rule.

        The result holds each step that is reached, by name, such as "target", "is_feasible(x)" and "forward(x)".
        """
        found: PlainValues = {}
        settings = settings_of(type(source), vars(source))
        if not any(reading.settings == settings for reading in self.readings):
            raise ValueError("the statement is about sources with other optional fields")
        for walk in (Walk(reading, source) for reading in self.readings if reading.settings == settings):
            for step in walk:
                if not isinstance(step, Chosen):
                    walk.record(step, walk.sample.plain(step.value))
                elif solutions and step.end in solutions:
                    walk.choose(step, walk.plain[step.end].space().parse(solutions[step.end]))
                else:
                    break
            found |= walk.plain
        return found

    def __str__(self) -> str:
        parts = [printing.definition(one.scripts.problem, one.readings) for one in self.definitions]
        words = [text for case in self.theorem for text in self.scripts.in_words(case)]
        parts += [printing.construction(self.readings), printing.theorem(self.readings, words, self.provisos)]
        return "\n\n".join([self.scripts.title, *parts, printing.obligations(self.readings)])

    def _read(self, settings: frozenset[str]) -> list[Reading]:
        is_numbered, transcripts = NUMBERED in self.provisos, list[Transcript]()
        try:
            return [one for script in self.scripts for one in self._readings(script, settings, transcripts)]
        except Unfollowable as reason:
            # A hypothesis that speaks of the names of vertices is taken to say that they are numbered.
            if is_numbered or not transcripts[-1].is_in_hypotheses or NAME_AS_NUMBER not in str(reason):
                raise
            self.provisos.append(NUMBERED)
            return self._read(settings)

    def _readings(self, script: Script, settings: frozenset[str], transcripts: list[Transcript]) -> Iterator[Reading]:
        def run() -> None:
            transcripts.append(transcript := Transcript())
            transcript.source = self.scripts.unknown_source(settings, NUMBERED in self.provisos)
            script(transcript, transcript.source)

        for reader in readings(run, self.oracle, self.deadline):
            made = transcripts[-1]
            self.demands = list(dict.fromkeys([*self.demands, *reader.demands]))
            self.provisos += [proviso for proviso in reader.provisos if proviso not in self.provisos]
            self.reads_threshold |= (made.source, "threshold") in reader.fields_read
            yield Reading(
                settings,
                made.case,
                made.source,
                made.steps,
                reader.assumptions,
                reader.reasons,
                reader.obligations,
                reader.relied_on,
                reader.branches,
                reader.is_finished,
                reader.spans,
            )


def settings_of(problem: type[Problem], values: Mapping[str, Any]) -> frozenset[str]:
    present = (one for name, one in problem.fields.items() if one.optional and values[name] is not None)
    return frozenset(one.drawn_with for one in present if one.drawn_with)


def read_statement(
    scripts: Scripts, variants: Sequence[frozenset[str]], oracle: Oracle, deadline: Deadline
) -> Statement:
    """Each variant names the optional fields that the source has. `Unfollowable` if some code is not read."""
    statement = Statement(scripts, oracle, deadline)
    for settings in variants:
        statement.readings += statement._read(settings)
    return statement
