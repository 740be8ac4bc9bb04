"""The public function `prove`, which checks a rule and writes out its proof for all sizes."""

from __future__ import annotations

from dataclasses import dataclass

from reductions.formats.json_types import JsonObject
from verify.checking import Options, RuleLike, RuleSubject, Verdict, as_rule, checked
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

    def __str__(self) -> str:
        return self.text or self.reason or ""

    def to_json(self) -> JsonObject:
        return {
            "rule": self.rule,
            "verdict": self.verdict,
            "proved": self.proved,
            "reason": self.reason,
            "text": self.text,
        }


def prove(rule: RuleLike, *, effort: float = 1, time_limit: float | None = None) -> ProveResult:
    """Check a rule (an object, its class or its id) as `check` does. If it is proved for all sizes, write the proof.

    The proof may be found again in a form that reads better, and `time_limit` applies to each attempt.
    """
    subject, options = RuleSubject(as_rule(rule)), Options(effort=effort, time_limit=time_limit)
    subject.keeps_proof = True
    verdict = checked(subject, options)
    if verdict.verdict == "refuted":
        return ProveResult(subject.id, "refuted", reason=str(verdict))
    if (written := written_proof(subject, options, verdict)) is None:
        why = verdict.why_not_all_sizes or verdict.reason or "the time ran out before the proof was written"
        return ProveResult(subject.id, "undecided", reason=f"{subject.id}: not proved for all sizes: {why}")
    return ProveResult(subject.id, "holds", verdict.proved, text=written.text, latex=written.latex)
