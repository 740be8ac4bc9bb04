"""From a verdict to the Lean file, checked by Lean if that is installed."""

from __future__ import annotations

import math
from collections.abc import Callable

from verify.checking import CheckResult, Options, RuleSubject, found_again
from verify.checking.methods.all_sizes_method import variants_of, work_for
from verify.lean import LEAN_SECONDS, LeanOutcome, Unsupported, checked_by_lean, lean_text
from verify.runtime import Deadline, OutOfTime, OwnFault, SolverFault, Unfollowable


def lean_source(subject: RuleSubject, options: Options, verdict: CheckResult) -> str:
    """The file's text, or `Unsupported`. A proof without short ranges written out is tried first, as it is shorter."""
    reason = "the time ran out before the proof was written in Lean"
    for writes_out in (False, True):
        with found_again(subject, options, verdict, writes_out) as found:
            if found is None:
                continue
            sources, deadline = variants_of(subject, options.seed)[0][1], Deadline(4 * options.seconds)
            work = math.inf if options.time_limit else work_for(subject, options)
            try:
                return lean_text(found.proved, subject.rule, sources, deadline, work)
            except (Unsupported, Unfollowable, OutOfTime) as stop:
                reason = str(stop)
            except (SolverFault, MemoryError):
                raise
            except Exception as error:
                reason = str(OwnFault.from_crash(error, "the writer of Lean files"))
    raise Unsupported(reason)


def lean_file(
    subject: RuleSubject, options: Options, verdict: CheckResult, progress: Callable[[str], None]
) -> LeanOutcome:
    try:
        text = lean_source(subject, options, verdict)
    except Unsupported as reason:
        return LeanOutcome("unsupported", f"it cannot be written in Lean: {reason}")
    return checked_by_lean(text, options.time_limit or LEAN_SECONDS * max(options.effort, 1), progress)
