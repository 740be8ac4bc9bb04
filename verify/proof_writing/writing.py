"""From a verdict to the written proof."""

from __future__ import annotations

from typing import NamedTuple

from verify.checking import CheckResult, Options, RuleSubject, found_again


class WrittenProof(NamedTuple):
    text: str
    latex: str | None


def written_proof(subject: RuleSubject, options: Options, verdict: CheckResult) -> WrittenProof | None:
    """None if the verdict is not "proved for all sizes", or if that proof is not found again in time."""
    for writes_out in (False, True):
        with found_again(subject, options, verdict, writes_out) as found:
            if found:
                return WrittenProof(str(found.proved.statement), None)
    return None
