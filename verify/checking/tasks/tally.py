"""The result of one task."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from reductions.problems import Problem
from reductions.problems.problem import sizes_of
from verify.checking.subjects.subject import Finding


@dataclass
class Tally:
    """What a task met. It is plain JSON, so it can be sent and saved."""

    answers: dict[str, int] = field(default_factory=Counter)
    shapes: list[dict[str, Any]] = field(default_factory=list)
    empty: list[dict[str, int]] = field(default_factory=list)
    """Shapes that have no instance inside the hypotheses."""
    suspect: dict[str, Any] | None = None
    """The first instance that failed."""
    hints: dict[str, Any] = field(default_factory=dict)
    is_cut_short: bool = False
    """Whether the time ran out."""
    obstacle: str = ""
    """Why the check cannot end in `holds`."""
    note: str = ""
    warning: str = ""
    proof: dict[str, Any] | None = None
    """For a proof for all sizes: its provisos, and the bound on the target's size if there is one."""

    @property
    def is_final(self) -> bool:
        return self.suspect is not None or bool(self.obstacle)

    def record(self, instance: Problem, finding: Finding) -> None:
        if finding.failure:
            self.suspect = instance.to_json()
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
