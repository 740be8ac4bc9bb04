"""The verdict on one of the paper's statements, or on a user's claim."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from reductions.display import Displayed
from reductions.formats.json_types import JsonObject
from verify.checking import Counterexample, Coverage, Verdict


@dataclass(frozen=True)
class AuditResult(Displayed):
    id: str
    variant: str
    statement: str
    hypotheses: tuple[str, ...]
    verdict: Verdict
    recorded: Verdict
    """The verdict that is expected. For a user's claim it is `holds`."""
    counterexample: Counterexample | None
    coverage: tuple[Coverage, ...]
    remark: str
    reason: str | None
    all_sizes: bool = False
    """Whether every rule that stands for the statement is proved for all sizes."""
    warnings: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        failure = self.counterexample
        shown = failure and {
            "instance": failure.source.to_json(),
            "solution": failure.solution,
            "reason": failure.reason,
        }
        if shown and failure and failure.target:
            shown["derived_instance"] = failure.target.to_json()
        plain: JsonObject = {name: value for name, value in vars(self).items() if isinstance(value, str | bool | None)}
        coverage = [asdict(entry) | {"shapes": list(entry.shapes)} for entry in self.coverage]
        plain["warnings"] = list(self.warnings)
        return plain | {"hypotheses": list(self.hypotheses), "counterexample": shown, "coverage": coverage}
