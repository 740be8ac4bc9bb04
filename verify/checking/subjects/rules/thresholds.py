"""Deciding whether a rule is checked on sources with a threshold, without one, or both.

A threshold turns an optimisation problem into a yes/no question, and a rule may be meant for only one of the two. Both
are checked, unless running the rule on some small sources gives evidence against one:

| Left out | Evidence |
|---|---|
| with a threshold | The rule ran, and nothing read the threshold. The searches go on watching for a read. |
| without one | The rule computes with the threshold, and never asks whether there is one. |
| either | A hypothesis or `construct` turns away all such sources, and takes some that differ only in the threshold. |
"""

from __future__ import annotations

import dis
import random
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from types import CodeType
from typing import NamedTuple

from reductions.errors import InvalidInstance
from reductions.lemmas import lemmas_of
from reductions.problems import Parameter, Problem
from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import draw, shapes_with
from reductions.promises import promise_of
from reductions.reduction import AnyRule, is_guarded
from verify.checking.subjects.rules.threshold_watch import watching
from verify.generation import RandomChooser, random_dimensions
from verify.guarantee import exhaust
from verify.runtime import Deadline, OutOfTime, Stuck, is_shown, watchdog
from verify.solving import Budget, is_tiny, listed_solutions

_PROBES, _DRAWS, _LARGEST, _SECONDS, _SOLVING = 10, 60, 7, 3, 0.05
_RAISE = dis.opmap["RAISE_VARARGS"]
Step = Callable[[Problem], object]
"""A part of a rule, such as a hypothesis or a map on one solution, as a function of the source."""


class _Probe(NamedTuple):
    """Two sources that differ only in the threshold."""

    without: Problem
    given: Problem


class _Outcome(NamedTuple):
    value: object = None
    error: BaseException | None = None

    @property
    def instruction(self) -> tuple[CodeType, int] | None:
        """The last instruction of the rule's own code that ran before the error."""
        trace, found = self.error and self.error.__traceback__, None
        while trace:
            code = trace.tb_frame.f_code
            found, trace = (code, trace.tb_lasti) if is_shown(code.co_filename) else found, trace.tb_next
        return found

    @property
    def is_deliberate_error(self) -> bool:
        """Whether the error comes from the rule's own `raise` or `assert`."""
        return self.instruction is not None and self.instruction[0].co_code[self.instruction[1]] == _RAISE


class _Useless:
    """A threshold that is not None, but with which nothing can be computed."""


def has_optional_threshold(problem: type[Problem]) -> bool:
    return "threshold" in problem.fields and problem.fields["threshold"].optional


def is_built_in(rule: AnyRule) -> bool:
    """Of such a rule, `takes_threshold` is true as it stands. The test suite sees to that."""
    return type(rule.steps[0]).__module__.startswith("reductions.")


def threshold_settings(rule: AnyRule) -> list[dict[str, int]]:
    """What is added to each shape of the source."""
    without, given = dict[str, int](), {"threshold": 1}
    if not has_optional_threshold(rule.source):
        return [without]
    if not rule.source.has_objective:  # Then it is an optional field like any other.
        return [without, given]
    if promise := promise_of(rule):
        return [given if promise.ends[0] else without]
    if is_built_in(rule):
        return [without, given] if rule.takes_threshold else [without]
    first = rule.steps[0]
    with suppress(Stuck, OutOfTime, Exception), watchdog(_SECONDS):  # The check itself reports what went wrong.
        probes = _probes(first)
        # A parameter can also be read from `sizes`, where no watch sees it.
        may_be_blind = not first.takes_threshold and not isinstance(rule.source.fields["threshold"], Parameter)
        if may_be_blind and is_blind(first, probes):
            return [without]
        if _turns_away(first, probes) or any(_needs_threshold(first, probe) for probe in probes):
            return [given]
        if _turns_away(first, [(probe.given, probe.without) for probe in probes]):
            return [without]
    return [without, given]


def _probes(rule: AnyRule) -> list[_Probe]:
    """Small sources inside the hypotheses. If those are too rare, any sources: the code is run on them all the same."""
    rng, inside, outside = random.Random(0), list[_Probe](), list[_Probe]()
    for attempt in range(_DRAWS):
        dimensions = random_dimensions(rule.source, rng, min(2 + attempt // 4, _LARGEST))
        shape = {"threshold": 1, **rng.choice(shapes_with(rule.source, dimensions))}
        with suppress(OutsideShape):
            given = draw(rule.source, shape, RandomChooser(rng))
            probe = _Probe(given.replace(threshold=None), given)
            (inside if any(_is_inside(rule, source) for source in probe) else outside).append(probe)
        if len(inside) == _PROBES:
            break
    return inside or outside[:_PROBES]


def _run(step: Step, source: Problem) -> _Outcome:
    try:
        return _Outcome(step(source))
    except (Exception, SystemExit) as error:
        return _Outcome(error=error)


def _is_inside(rule: AnyRule, source: Problem) -> bool:
    return all(_run(holds, source).value for holds in rule.hypotheses.values())


def _construction(rule: AnyRule) -> Step:
    """`construct` without the test of the hypotheses."""
    construct = type(rule).construct
    return partial(vars(construct)["__wrapped__"] if is_guarded(construct) else construct, rule)


def _steps(rule: AnyRule, source: Problem) -> Iterator[Step]:
    """Every part of the rule, with the solutions that it would get for this source."""
    yield from rule.hypotheses.values()
    yield _construction(rule)
    target = _run(_construction(rule), source).value
    if not isinstance(target, Problem) or not _is_inside(rule, source):
        return
    for end, instance, direction in [("source", source, "forward"), ("target", target, "backward")]:
        users = [partial(lemma.statement, rule) for lemma in lemmas_of(rule) if lemma.about == end]
        users += [getattr(rule, direction)] * getattr(rule, f"has_{direction}")
        with suppress(OutOfTime):
            is_wanted = users and is_tiny(instance)
            for solution in listed_solutions(instance, 1, Deadline(), Budget(_SOLVING)) if is_wanted else ():
                yield from (partial(_use, user, solution) for user in users)


def _use(function: Callable[[Problem, object], object], solution: object, source: Problem) -> None:
    exhaust(function(source, solution))


def _definition(source: Problem) -> object:
    space = source.space()
    solution = space.from_digits(space.first_row())
    return list(source.constraints(solution)), source.objective(solution)


def is_blind(rule: AnyRule, probes: Sequence[_Probe]) -> bool:
    """Whether the rule made some targets, and neither it nor its source's definition read the threshold."""
    has_run = False
    for probe in probes:
        steps = [*_steps(rule, probe.without), _definition]
        with watching(probe.without) as watch:
            results = [_run(step, watch.source).value for step in steps]
        if watch.is_read or any(result is watch.source for result in results):  # That would pass the threshold on.
            return False
        has_run = has_run or isinstance(results[len(rule.hypotheses)], Problem)
    return has_run


def _needs_threshold(rule: AnyRule, probe: _Probe) -> bool:
    """Whether some step crashes because the threshold is None.

    It must run with a threshold, and crash at the very same instruction with a useless one. Code that had tested for
    None would have gone another way.
    """
    useless = copy(probe.given)
    vars(useless)["threshold"] = _Useless()
    for step in _steps(rule, probe.given):
        without = _run(step, probe.without)
        if without.error is None or without.instruction is None or without.is_deliberate_error:
            continue
        # Making a target is one instruction, whichever of its fields is at fault.
        if isinstance(without.error, InvalidInstance) and not re.search("None| needs '", str(without.error)):
            continue
        if _run(step, probe.given).error is None and _run(step, useless).instruction == without.instruction:
            return True
    return False


def _turns_away(rule: AnyRule, pairs: Sequence[tuple[Problem, Problem]]) -> bool:
    """Whether one step refuses the first source of every pair, and takes the second of some.

    A yes/no target counts as a refusal of a source that asks for an optimum.
    """

    def is_refused(step: Step, source: Problem) -> bool:
        outcome = _run(step, source)
        if isinstance(outcome.value, Problem):
            return outcome.value.is_question and not source.is_question
        return outcome.is_deliberate_error if outcome.error else not outcome.value

    return any(
        all(is_refused(step, first) for first, _ in pairs) and not all(is_refused(step, other) for _, other in pairs)
        for step in (*rule.hypotheses.values(), _construction(rule))
    )
