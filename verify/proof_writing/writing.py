"""From a verdict to the written proof."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from verify.checking import CheckResult, FoundProof, Options, RuleSubject, found_again
from verify.proof_writing.document import as_html, as_latex, as_text
from verify.proof_writing.sections.whole import document_of
from verify.runtime import Deadline, OutOfTime, OwnFault, SolverFault


class WrittenProof(NamedTuple):
    text: str
    latex: str
    html: str
    """A piece of a page, with MathML."""


def written_proof(subject: RuleSubject, options: Options, verdict: CheckResult) -> WrittenProof | None:
    """None if the verdict is not "proved for all sizes", or if the time runs out."""
    for writes_out in (False, True):
        with found_again(subject, options, verdict, writes_out) as found, suppress(OutOfTime):
            if found:
                return _written(subject, found, Deadline(2 * options.seconds))
    return None


def _written(subject: RuleSubject, found: FoundProof, deadline: Deadline) -> WrittenProof:
    try:
        document = document_of(subject.rule, found, deadline)
        return WrittenProof(as_text(document), as_latex(document), as_html(document))
    except (OutOfTime, SolverFault, MemoryError):
        raise
    except Exception as error:
        raise OwnFault.from_crash(error, "the writer of proofs") from error
