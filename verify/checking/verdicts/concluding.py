"""Drawing the verdict from the results of a check's tasks.

A suspected failure is confirmed and shrunk, and gives "refuted". Without one, the verdict is "holds" if there is a
proof for all sizes or the methods met enough instances, and nothing stood in their way. Otherwise it is "undecided".
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from reductions.errors import InputError
from reductions.formats.document import instance_from_json
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import sizes_of
from verify.checking.budgets import ENOUGH_OF_EACH
from verify.checking.counterexamples.blaming import blamed_by_twins, root_cause
from verify.checking.counterexamples.replaying import replayed
from verify.checking.counterexamples.shrinking import complexity, shrink
from verify.checking.methods.instances.extremes import PATIENT
from verify.checking.running import Done, run_in_order, users_errors_explained
from verify.checking.subjects.subject import THOROUGH, WIDE, Counterexample, Hints, Subject
from verify.checking.tasks.examining import Obstacle, TaskTimer, examine
from verify.checking.tasks.options import ALL_SIZES, METHODS, Options
from verify.checking.tasks.tally import Tally
from verify.checking.verdicts.contradictions import contradiction_in
from verify.checking.verdicts.covered_sizes import limits_on_samples, reach_of
from verify.checking.verdicts.report import (
    CheckResult,
    Coverage,
    all_sizes_text,
    answers_in,
    coverage_of,
    covered_shapes,
    gap_in,
    provisos_in,
)
from verify.runtime import Deadline, OutOfTime, OwnFault, Stuck, watchdog
from verify.solving import without_the_reader

_SHARE_FOR_SHRINKING, _SECONDS_TO_CONFIRM = 0.5, 0.5
_NOT_REPEATED = "an instance failed once, but not when it was tried again; does the code use chance or keep state?"


def conclude(subject: Subject, options: Options, done: Sequence[Done], seconds: float) -> CheckResult:
    """The verdict. This runs the subject's code again, for at most `seconds`."""
    deadline = Deadline(max(seconds, _SECONDS_TO_CONFIRM))
    mistakes = tuple(subject.likely_mistakes())
    try:
        failure = confirmed(subject, done, deadline)
    except OwnFault as fault:
        return replace(unrefuted(subject, options, done, str(fault)), proved=None, warnings=mistakes)
    if failure:
        faults = contradiction_in(done, failure)
        with suppress(Stuck, OwnFault), watchdog(deadline.within(seconds) + 0.4):
            simpler = _best_account(subject, options, failure, done, deadline)
            if simpler.source is not failure.source:
                simpler = replayed(subject, simpler.source, simpler, deadline.within(seconds) + 0.2) or simpler
            failure = simpler
        warnings = (*mistakes, *(faults or contradiction_in(done, failure)))
        return CheckResult(subject.id, "refuted", _coverage(subject, options, done), failure, warnings=warnings)
    result = unrefuted(subject, options, done, _NOT_REPEATED)
    result = replace(result, warnings=(*mistakes, *result.warnings))
    with suppress(Stuck), watchdog(deadline.within(seconds)):
        result = replace(result, warnings=(*result.warnings, *subject.warnings(result.target_size is not None)))
    return result


def _tallies(done: Sequence[Done], method: str) -> list[Tally]:
    return [tally for task, tally in done if task.method == method]


def _coverage(subject: Subject, options: Options, done: Sequence[Done]) -> tuple[Coverage, ...]:
    remark = f"at most {options.certificates} solutions were mapped each way" if options.certificates else ""
    coverage: list[Coverage] = []
    refuting = next((task.method for task, tally in done if tally.suspect), METHODS[-1])
    for method in (
        [ALL_SIZES] if done and done[0][1].suspect and refuting == ALL_SIZES else METHODS[: METHODS.index(refuting) + 1]
    ):
        if method in options.methods:
            own_remark = remark * (method in ("exhaustive", "random"))
            coverage.append(coverage_of(subject, method, _tallies(done, method), own_remark))
    return tuple(coverage)


def unrefuted(subject: Subject, options: Options, done: Sequence[Done], why_not: str) -> CheckResult:
    """The verdict where no failure is confirmed. `why_not` is the reason, if one was suspected. No user's code runs."""
    coverage = _coverage(subject, options, done)
    reasons: dict[str, list[str]] = {}
    if coverage[-1].verdict == "refuted":
        coverage = (*coverage[:-1], replace(coverage[-1], verdict="undecided", note=why_not))
        reasons[why_not] = [coverage[-1].method]
    for task, tally in done:
        if (
            tally.obstacle
            and task.method != ALL_SIZES
            and not any(task.method in methods for methods in reasons.values())
        ):
            reasons.setdefault(tally.obstacle, []).append(task.method)
    general = next(iter(_tallies(done, ALL_SIZES)), Tally())
    proof = None if any(tally.suspect for _, tally in done) else general.proof
    why_open = (
        None if proof or ALL_SIZES not in options.methods else general.note or general.obstacle or "the time ran out"
    )
    if proof:
        reasons = {why: methods for why, methods in reasons.items() if methods != ["symbolic"]}
    reason = "; ".join(f"{', '.join(methods)}: {why}" for why, methods in reasons.items()) or None
    if not reason and not proof:
        reason = (
            f"not proved for all sizes: {why_open}" if options.methods == (ALL_SIZES,) else _too_little(subject, done)
        )
    warnings = tuple(tally.warning for _, tally in done if tally.warning and not reasons)[:1]
    result = CheckResult(subject.id, "undecided" if reason else "holds", coverage, None, reason, warnings)
    result = replace(result, only_searched=subject.only_searched(), left_out=_left_out(subject))
    if reason or not proof:
        proved = _proved(subject, options, done)
        limits = "" if proved else limits_on_samples(subject, provisos_in([tally for _, tally in done]))
        return replace(result, proved=proved, why_not_all_sizes=why_open, search_limits=limits)
    result = replace(result, target_size=proof["target_size"], obligations=tuple(proof["obligations"]))
    return replace(result, proved=all_sizes_text(proof), all_sizes=True)


def _left_out(subject: Subject) -> tuple[str, ...]:
    return ("instances with no agent",) if issubclass(subject.problem, Allocation) else ()


def _too_little(subject: Subject, done: Sequence[Done]) -> str | None:
    """Why the instances that were checked, by all methods together, are too few for "holds". None if they suffice."""
    tallies = [tally for task, tally in done if task.method != ALL_SIZES]
    answers, is_cut_short = answers_in(tallies), any(tally.is_cut_short for tally in tallies)
    note = next(filter(None, (tally.note for tally in tallies if tally.answers.get("skipped"))), "")
    if is_cut_short:
        remedy = "The time ran out; raise --time-limit"
    elif note:
        remedy = f"Others were skipped, since {note}; try --effort 5, or one of your own with --instance"
    else:
        remedy = "Check the hypotheses, or name a size that has both answers with --shape"
    if gap := gap_in(answers, subject.needs_both_answers):
        return f"{gap}. {remedy}"
    fewest = min(answers["yes"], answers["no"]) if subject.needs_both_answers else answers["checked"] // 2
    is_proved = any(tally.shapes and task.method == "symbolic" for task, tally in done)
    if fewest < ENOUGH_OF_EACH and (is_cut_short or (note and not is_proved)):
        return f"only {answers['yes'] + answers['no'] + answers['checked']:,} instances were checked in full. {remedy}"
    return None


def _proved(subject: Subject, options: Options, done: Sequence[Done]) -> str | None:
    """The sizes for which every instance is covered, in words, or None."""
    for method in ("symbolic", "exhaustive") if options.certificates is None else ("symbolic",):
        tallies = _tallies(done, method)
        shapes, empty = covered_shapes(method, tallies)
        if options.shape and shapes:
            return coverage_of(subject, method, tallies).sizes.removeprefix("every instance with ")
        if reach := reach_of(subject, shapes, empty, provisos_in(tallies)):
            return str(reach)
    return None


def confirmed(subject: Subject, done: Sequence[Done], deadline: Deadline) -> Counterexample | None:
    """The failure on the first suspected instance, if it fails again when it is examined anew."""
    for task, tally in done:
        if tally.suspect:
            instance, timer = (
                instance_from_json(tally.suspect, [subject.problem]),
                TaskTimer(deadline.within(THOROUGH.seconds)),
            )
            with suppress(Obstacle, OutOfTime):
                effort = WIDE if task.method in ("wide", ALL_SIZES) else THOROUGH
                failure = examine(subject, instance, effort, timer, Hints(**tally.hints)).failure
                if failure is None and effort is WIDE:
                    failure = examine(subject, instance, PATIENT, timer, Hints(**tally.hints)).failure
                return replayed(subject, instance, failure, deadline.within(THOROUGH.seconds) / 2)
    return None


def first_counterexample(subject: Subject, options: Options) -> Counterexample | None:
    """Run a check, and give its first failure, shrunk. Unlike `conclude`, this seeks no deeper cause."""
    deadline = Deadline(options.seconds)
    failure = confirmed(subject, run_in_order(subject, options), deadline)
    return failure and shrink(subject, failure, TaskTimer(deadline.within(options.seconds)))


def _best_account(
    subject: Subject, options: Options, failure: Counterexample, done: Sequence[Done], deadline: Deadline
) -> Counterexample:
    """The failure to report: shrunk, and blamed on the construction if a short search shows that to be wrong."""

    def share(of_the_rest: float) -> float:
        return max(deadline.within(options.seconds) * of_the_rest, 1e-3)

    failure, method = shrink(subject, failure, TaskTimer(share(_SHARE_FOR_SHRINKING))), done[-1][0].method
    if blamed := blamed_by_twins(subject, failure, Deadline(share(0.5))):
        return blamed
    brief = Options(METHODS[:3], options.seed, count=100, effort=0.3, safety_limit=share(0.85))
    if method != "wide" and (deeper := root_cause(subject, failure)) and (cause := first_counterexample(deeper, brief)):
        return cause
    if method == ALL_SIZES or (method != "exhaustive" and ("exhaustive" not in options.methods or options.shape)):
        small = first_counterexample(subject, replace(brief, methods=("exhaustive",), safety_limit=share(0.6)))
        is_alike = small and small.blame in (failure.blame, "construction", "crash")
        if small and is_alike and complexity(small.source) < complexity(failure.source):
            return blamed_by_twins(subject, small, Deadline(share(0.9))) or small
    return failure


def check_instance(subject: Subject, instance: Problem, options: Options) -> CheckResult:
    """A verdict on this one instance, which is not shrunk."""
    if not isinstance(instance, subject.problem):
        raise InputError(f"{subject.id} is about {subject.problem.id}, but the instance is of {instance.id}")
    effort = replace(
        options.per_instance if options.certificates else THOROUGH, seconds=options.seconds, solving=THOROUGH.solving
    )
    tally, failure = Tally(shapes=[{"shape": dict(sizes_of(instance))}]), None
    misreadings: list[str] = []
    try:
        with users_errors_explained(), without_the_reader() as misreadings:
            finding = examine(subject, instance, effort, TaskTimer(options.seconds + 1))
            if subject.rule and finding.answer == "skipped" and not finding.failure:
                # There may be too many certificates to list, although the first one refutes the rule.
                brief = replace(effort, listed=1, hunt_work=None, seconds=options.seconds / 8)
                retried = examine(subject, instance, brief, TaskTimer(brief.seconds + 1))
                finding = retried if retried.failure else finding
        if finding.answer == "outside":
            raise InputError(finding.note)
        tally.record(finding)
        failure = finding.failure
    except Obstacle as obstacle:
        tally.obstacle = str(obstacle)
    coverage = coverage_of(subject, "instance", [tally])
    reason = coverage.note if coverage.verdict == "undecided" else None
    warnings = tuple(f"{OwnFault(text)}; plain Python was used instead" for text in misreadings[:1])
    return CheckResult(subject.id, coverage.verdict, (coverage,), failure, reason, warnings)
