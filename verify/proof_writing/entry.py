"""The public function `prove`, which checks a rule and writes out its proof for all sizes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from reductions.formats.json_types import JsonObject
from verify.checking import Options, RuleLike, RuleSubject, Verdict, as_rule, checked
from verify.lean import LeanStatus
from verify.proof_writing.lean_file import lean_file
from verify.proof_writing.writing import written_proof


@dataclass(frozen=True)
class ProveResult:
    rule: str
    verdict: Verdict
    """It is "holds" only if there is a proof for all sizes. A rule that was merely not refuted is "undecided"."""
    proved: str | None = None
    """As in a check: "all sizes", with any provisos in brackets."""
    reason: str | None = None
    """Why there is no proof."""
    text: str | None = None
    """The proof in words, for a terminal."""
    latex: str | None = None
    """The same proof, as a whole LaTeX document."""
    lean: LeanStatus | None = None
    """What came of the Lean file, if it was asked for. Only "checked" means that Lean accepted it."""
    lean_note: str | None = None
    """The same in words, with the reason."""
    lean_text: str | None = None
    """The Lean file, unless it is "rejected" or "unsupported"."""

    def __str__(self) -> str:
        return self.text or self.reason or ""

    def to_json(self) -> JsonObject:
        return {
            "rule": self.rule,
            "verdict": self.verdict,
            "proved": self.proved,
            "reason": self.reason,
            "text": self.text,
            "lean": self.lean,
            "lean_note": self.lean_note,
        }


def prove(rule: RuleLike, *, lean: bool = False, effort: float = 1, time_limit: float | None = None) -> ProveResult:
    """Check a rule (an object, its class or its id) as `check` does. If it is proved for all sizes, write the proof.

    The proof may be found again in a form that reads better, and `time_limit` applies to each attempt.
    With `lean`, the theorem is also written in Lean, and `lean` is run on it if that is on PATH.
    """
    return proved(rule, Options(effort=effort, time_limit=time_limit), lean, lambda _: None)


def proved(rule: RuleLike, options: Options, with_lean: bool, progress: Callable[[str], None]) -> ProveResult:
    subject = RuleSubject(as_rule(rule))
    subject.keeps_proof = True
    verdict = checked(subject, options)
    if verdict.verdict == "refuted":
        return ProveResult(subject.id, "refuted", reason=str(verdict))
    if (written := written_proof(subject, options, verdict)) is None:
        why = verdict.why_not_all_sizes or verdict.reason or "the time ran out before the proof was written"
        return ProveResult(subject.id, "undecided", reason=f"{subject.id}: not proved for all sizes: {why}")
    lean = lean_file(subject, options, verdict, progress) if with_lean else (None, None, None)
    return ProveResult(subject.id, "holds", verdict.proved, None, written.text, written.latex, *lean)
