"""The result of one task: how many instances it met with each answer, what it covered, and the first failure."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Required, TypedDict

from reductions.formats.json_types import JsonObject
from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.problem import sizes_of
from verify.checking.subjects.subject import Finding, SavedHints


class ShapeEntry(TypedDict, total=False):
    """A shape that a method covered. A sample has one entry, with the largest size of each dimension."""

    shape: Required[Shape]
    bound: int | None
    """The largest number that is covered, or None if numbers are unbounded."""

    # From the exhaustive method:
    above: int
    """Instances whose numbers are all at most this belong to an earlier entry."""
    complete: bool
    is_empty: bool
    """Whether no instance met the hypotheses."""

    # From the symbolic method:
    why_bounded: str | None
    paths: int
    queries: int


class ProofSummary(TypedDict):
    """What a proof for all sizes showed."""

    provisos: list[str]
    """Conditions on the instances that it covers, in words."""
    target_size: dict[str, str] | None
    obligations: list[str]


@dataclass
class Tally:
    """Every field is plain JSON, so a tally can be sent between machines and saved in a journal."""

    answers: dict[str, int] = field(default_factory=Counter)
    shapes: list[ShapeEntry] = field(default_factory=list)
    empty: list[dict[str, int]] = field(default_factory=list)
    """Shapes that have no instance inside the hypotheses."""
    suspect: JsonObject | None = None
    """The first instance that failed."""
    hints: SavedHints = field(default_factory=SavedHints)
    """What is known of the suspect, which may be too large to solve again."""
    is_cut_short: bool = False
    """Whether the time ran out."""
    obstacle: str = ""
    """Why the check cannot end in `holds`."""
    note: str = ""
    warning: str = ""
    proof: ProofSummary | None = None
    provisos: list[str] = field(default_factory=list)
    """Conditions on the instances that were covered, in words, beyond those that their shapes show."""

    @property
    def is_final(self) -> bool:
        """Whether the task should stop, since it has met a failure or an obstacle."""
        return self.suspect is not None or bool(self.obstacle)

    def record(self, finding: Finding) -> None:
        if finding.failure:
            self.suspect = finding.failure.source.to_json()
        else:
            self.answers[finding.answer] += 1
            self.warning = self.warning or finding.warning
            if finding.answer == "skipped":
                self.note = self.note or finding.note

    def note_size(self, instance: Problem, finding: Finding) -> None:
        """Keep the largest size of each dimension among the instances that count."""
        if not finding.failure and finding.answer not in ("outside", "skipped"):
            before = self.shapes[0]["shape"] if self.shapes else {}
            sizes = {name: max(sizes_of(instance)[name], before.get(name, 0)) for name in instance.dimensions()}
            self.shapes[:] = [{"shape": sizes}]
