"""Deciding whether a rule is checked on sources with a threshold, without one, or both.

A threshold turns an optimisation problem into a yes/no question, and a rule may be meant for only one of the two.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress

from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape, Shape
from reductions.problems.shapes import shapes_with
from reductions.promises import promise_of
from reductions.reduction import AnyRule
from verify.checking.subjects.rules.judge import Judge
from verify.checking.subjects.subject import GLANCE, NO_HINTS, Finding
from verify.generation import random_dimensions, random_instance
from verify.runtime import OutOfTime, Stuck, reachable_code, watchdog

_SHOW_THE_THRESHOLD = {"threshold", "is_question", "accepts", "violations", "replace", "given", "to_json", "fields"}
"""The members of an instance through which code can learn of its threshold, or pass that on."""
_TRIED, _SECONDS = 12, 3


def has_optional_threshold(problem: type[Problem]) -> bool:
    return "threshold" in problem.fields and problem.fields["threshold"].optional


def may_see_the_threshold(rule: AnyRule) -> bool:
    """If not, the rule treats a source with a threshold as it treats the same source without."""
    first = rule.steps[0]
    if first._declares_threshold or first.takes_threshold:
        return first.takes_threshold
    may_return_the_source = any(reachable_code(type(first))) and issubclass(first.source, first.target)
    return may_return_the_source or mentions_a_threshold(type(first), first.source)


def mentions_a_threshold(*roots: type) -> bool:
    """Whether a user's code in these classes, or any that it calls, may learn of an instance's threshold."""
    words = {word for code in reachable_code(*roots) for word in (*code.co_names, *code.co_consts)}
    return not words.isdisjoint(_SHOW_THE_THRESHOLD)


def threshold_settings(rule: AnyRule) -> list[dict[str, int]]:
    """What is added to each shape of the source."""
    without, given = dict[str, int](), {"threshold": 1}
    if not has_optional_threshold(rule.source):
        return [without]
    if not rule.source.has_objective:  # Then it is an optional field like any other.
        return [without, given]
    if promise := promise_of(rule):
        return [given if promise.ends[0] else without]
    if not may_see_the_threshold(rule):
        return [without]
    if rule.takes_threshold:
        return [without, given] if _applies(rule, without) else [given]
    return [setting for setting in (without, given) if _applies(rule, setting)] or [without]


def _applies(rule: AnyRule, setting: Shape) -> bool:
    """Whether the rule is meant for such sources, judged by trying a few. One that is not may just crash."""
    findings: list[Finding] = []
    with suppress(Stuck, OutOfTime, Exception), watchdog(_SECONDS):
        findings += (Judge(rule, source, GLANCE, True, NO_HINTS).finding() for source in _small_sources(rule, setting))
    crashes = [finding.failure for finding in findings if finding.failure and finding.failure.blame == "crash"]
    if not setting and any("NoneType" in crash.reason for crash in crashes):
        return False
    return any(finding.answer in ("yes", "no", "checked") for finding in findings)


def _small_sources(rule: AnyRule, setting: Shape) -> Iterator[Problem]:
    rng = random.Random(0)
    if rule.example is not None and not setting:
        yield rule.example.replace(threshold=None)
    for attempt in range(_TRIED):
        shape = rng.choice(shapes_with(rule.source, random_dimensions(rule.source, rng, 2 + attempt % 3)))
        with suppress(OutsideShape):
            source = random_instance(rule.source, {**setting, **shape}, rng)
            yield source if setting else source.replace(threshold=None)
