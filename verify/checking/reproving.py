"""Finding a check's proof for all sizes again, in order to look at it.

A check keeps only a summary of its proof, since formulas live no longer than their store and may be in another process.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from verify.checking.methods.all_sizes_method import summary_of, variants_of, work_for
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.options import Options
from verify.checking.verdicts.report import CheckResult, all_sizes_text
from verify.proving import proving
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.search import NotSettled
from verify.symbolic.statement import ProvedStatement


class FoundProof(NamedTuple):
    proved: ProvedStatement
    """Each proof in it has only the facts that it needs, if there was time to find those."""
    provisos: list[str]
    target_size: dict[str, str] | None


@contextmanager
def found_again(
    subject: Subject, options: Options, verdict: CheckResult, writes_out: bool = True
) -> Iterator[FoundProof | None]:
    """The proof behind a verdict, whose terms live as long as the block. `writes_out` is as for `proving`.

    None unless the verdict is "proved for all sizes" and a proof with the same provisos is found.
    """
    if not verdict.all_sizes:
        yield None
        return
    variants, deadline = variants_of(subject, options.seed), Deadline(options.seconds)
    with proving(subject, variants, deadline, work_for(subject, options), writes_out) as (outcome, proved):
        summary = summary_of(subject, outcome, variants)
        if proved is None or all_sizes_text(summary) != verdict.proved:
            yield None
            return
        with suppress(OutOfTime, NotSettled):
            proved = proved.trimmed(Deadline(options.seconds))
        yield FoundProof(proved, summary["provisos"], summary["target_size"])
