"""The public functions `check` and `assert_holds`, which give a verdict on one rule in this process."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypedDict, Unpack

from reductions import catalogue
from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import Problem
from reductions.reduction import AnyRule, Reduction
from verify.checking.budgets import DEFAULT_COUNT
from verify.checking.running import run_in_order
from verify.checking.subjects.rules.rule_subject import RuleSubject
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.options import METHODS, Options
from verify.checking.verdicts.concluding import check_instance, conclude
from verify.checking.verdicts.report import CheckResult
from verify.runtime import Deadline

RuleLike = AnyRule | type[AnyRule] | str


def as_rule(rule: RuleLike) -> AnyRule:
    found = catalogue.rule(rule) if isinstance(rule, str) else rule() if isinstance(rule, type) else rule
    if not isinstance(found, Reduction) or not hasattr(found, "id"):
        raise InputError(f"expected a rule that derives from Reduction[Source, Target], or an id, not {brief(rule)}")
    return found


def methods_of(method: str | Sequence[str] | None, shape: Mapping[str, int] | None) -> tuple[str, ...]:
    """Every method by default; but a shape alone asks for a proof of that shape."""
    if not method:
        return METHODS if shape is None else ("symbolic",)
    return (method,) if isinstance(method, str) else tuple(method)


def check(
    rule: RuleLike,
    method: str | Sequence[str] | None = None,
    *,
    instance: Problem | None = None,
    shape: Mapping[str, int] | None = None,
    seed: int = 0,
    count: int = DEFAULT_COUNT,
    effort: float = 1,
    time_limit: float | None = None,
) -> CheckResult:
    """Check a rule (an object, its class or its id).

    The check ends within `time_limit` seconds, by default 25, unless the rule is inside one long call into C.
    """
    subject = RuleSubject(as_rule(rule))
    options = Options(methods_of(method, shape), seed, count, effort, shape, time_limit)
    return checked(subject, options) if instance is None else check_instance(subject, instance, options)


def checked(subject: Subject, options: Options) -> CheckResult:
    """Run all the tasks of a check in order, and draw the verdict."""
    deadline = Deadline(options.seconds)
    return conclude(subject, options, run_in_order(subject, options), deadline.within(options.seconds))


class CheckKeywords(TypedDict, total=False):
    """The keyword arguments of `check`."""

    instance: Problem | None
    shape: Mapping[str, int] | None
    seed: int
    count: int
    effort: float
    time_limit: float | None


def assert_holds(
    rule: RuleLike, method: str | Sequence[str] | None = None, **options: Unpack[CheckKeywords]
) -> CheckResult:
    """For a test: as `check`, but anything short of `holds` raises `AssertionError` with the report."""
    __tracebackhide__ = True
    result = check(rule, method, **options)
    if result.verdict != "holds":
        raise AssertionError(str(result))
    return result
