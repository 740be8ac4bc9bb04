"""Getting at the proof for all sizes behind a check's verdict, in order to write it out.

A check keeps only a summary of its proof, unless its subject `keeps_proof`. Otherwise the proof is found again.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from verify.checking.methods.all_sizes_method import summary_of, variants_of, work_for
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.options import Options
from verify.checking.verdicts.report import CheckResult, all_sizes_text
from verify.proving import proving
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.search import Allowance, NotSettled, ProofFinder
from verify.symbolic.statement import ProvedStatement
from verify.symbolic.terms import IndexVariable, Store, Term, using_store

_SHORT = 4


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
    variants = variants_of(subject, options.seed)
    with ExitStack() as stack:
        outcome = subject.kept_proof
        if not (outcome and outcome.record and (writes_out or not _has_short_ranges(outcome.record[1]))):
            attempt = proving(subject, variants, Deadline(options.seconds), work_for(subject, options), writes_out)
            outcome, _ = stack.enter_context(attempt)
        summary = summary_of(subject, outcome, variants)
        if outcome.record is None or all_sizes_text(summary) != verdict.proved:
            yield None
            return
        proved, store = outcome.record
        stack.enter_context(using_store(store))
        # The problems' own definitions are read only on demand, so the statement needs a prover that is still running.
        deadline = Deadline(2 * options.seconds)
        oracle = ProofFinder(stack, Allowance(deadline, math.inf)).is_plain_to_see
        proved = replace(proved, statement=replace(proved.statement, oracle=oracle, deadline=deadline))
        with suppress(OutOfTime, NotSettled):
            proved = proved.trimmed(Deadline(options.seconds))
        yield FoundProof(proved, summary["provisos"], summary["target_size"])


def _has_short_ranges(store: Store) -> bool:
    """If not, nothing was written out, and a proof without `writes_out` would be the same."""
    stops = (term.stop for term in store.terms.values() if isinstance(term, IndexVariable))
    return any(isinstance(stop, Term) and stop.high is not None and stop.high <= _SHORT for stop in stops)
