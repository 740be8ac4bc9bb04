"""Deciding whether a map that fails is at fault itself, or the construction behind it."""

from __future__ import annotations

from dataclasses import replace

from reductions.promises import promise_of
from verify.checking.rule_subject import RuleSubject
from verify.checking.subject import Counterexample, Subject
from verify.checking.twins import why_no_map_is_right
from verify.runtime import Deadline


def root_cause(subject: Subject, failure: Counterexample) -> Subject | None:
    """The rule without its maps, if a map failed. No map can be right for a wrong construction."""
    in_a_map = failure.blame in ("forward", "backward") or (failure.blame == "crash" and failure.target is not None)
    return RuleSubject(subject.rule, construction_only=True) if in_a_map and subject.rule else None


def deeper_blame(subject: Subject, failure: Counterexample, deadline: Deadline) -> Counterexample:
    """The same failure, blamed on the construction if other instances show that to be at fault."""
    rule = subject.rule
    in_a_map = failure.blame == "backward" or (failure.blame == "crash" and failure.solution is not None)
    if not rule or not in_a_map or failure.target is None or failure.target.is_question or not rule.has_backward:
        return failure
    if promise_of(rule):
        return failure
    evidence = why_no_map_is_right(rule, subject, failure.source, deadline)
    return replace(failure, blame="construction", reason=f"{failure.reason}. {evidence}") if evidence else failure
