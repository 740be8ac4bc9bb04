"""Telling a source that is outside a rule's hypotheses from one on which the rule fails."""

from __future__ import annotations

import traceback

from reductions.errors import HypothesisError
from reductions.problems import Problem
from reductions.reduction import GUARD, AnyRule


def is_own_refusal(rule: AnyRule, source: Problem, error: HypothesisError) -> bool:
    """Whether the rule itself refused this source. If a rule that it calls refuses, the construction is at fault."""
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__) if frame.f_code is GUARD)
    calls = ((frame.f_locals["self"], frame.f_locals["source"]) for frame in frames)
    return all((callee is rule or callee is rule.steps[0]) and given is source for callee, given in calls)


def is_refusal_by_a_rule(error: HypothesisError) -> bool:
    """Whether any rule refused. A claim that calls a rule is not excused by that rule's hypotheses."""
    return any(frame.f_code is GUARD for frame, _ in traceback.walk_tb(error.__traceback__))
