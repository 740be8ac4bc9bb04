"""Deciding whether a map that fails is at fault itself, or the construction behind it.

The construction is blamed only with evidence against it: answers that differ, or two sources that are twins.
"""

from __future__ import annotations

from dataclasses import replace

from reductions.promises import promise_of
from verify.checking.counterexamples.twins import why_no_map_is_right
from verify.checking.subjects.rules.rule_subject import RuleSubject
from verify.checking.subjects.subject import Counterexample, Subject
from verify.runtime import Deadline


def _is_in_a_map(failure: Counterexample) -> bool:
    return failure.blame in ("forward", "backward") or (failure.blame == "crash" and failure.target is not None)


def root_cause(subject: Subject, failure: Counterexample) -> Subject | None:
    """If a map failed, the rule without its maps. A failure of that would show the construction to be wrong."""
    return RuleSubject(subject.rule, construction_only=True) if subject.rule and _is_in_a_map(failure) else None


def blamed_by_twins(subject: Subject, failure: Counterexample, deadline: Deadline) -> Counterexample | None:
    """The failure blamed on the construction, if twins show that no `backward` can be right. Otherwise None."""
    rule = subject.rule
    if not rule or not rule.has_backward or promise_of(rule) or failure.target is None or failure.target.is_question:
        return None
    if not _is_in_a_map(failure) or failure.solution is None:
        return None
    evidence = why_no_map_is_right(rule, subject, failure.source, deadline)
    return replace(failure, blame="construction", reason=f"{evidence}. Here, {failure.reason}") if evidence else None
