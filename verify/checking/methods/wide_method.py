"""The wide method: large and unusual instances, each solved with a small budget.

It finds faults that need size, such as a penalty of 100 that is too small for 101 items. Each task draws from one
`WideFamily`. Where a target is too hard to solve, known solutions are still pushed through `forward`.
"""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, assert_never

from reductions.errors import InvalidInstance, TooLarge
from reductions.problems import Parameter, Problem
from reductions.problems.allocation import PublicGoods
from reductions.problems.chooser import OutsideDomain, OutsideShape, Shape
from reductions.problems.problem import entry_count, sizes_of
from reductions.problems.shapes import describe_shape, draw
from verify.checking.budgets import WIDE_LARGEST_TARGET, WIDE_SOLVING, WIDE_WORK
from verify.checking.methods.instances.extremes import PATIENT, nearly_full, outgrown
from verify.checking.methods.instances.within_hypotheses import Repairs
from verify.checking.methods.stalls import sudden_stall
from verify.checking.subjects.subject import NO_HINTS, PUSH, WIDE, Finding, Hints, Subject
from verify.checking.tasks.examining import NoResult, TaskTimer, examine_in_search
from verify.checking.tasks.kinds import Task, WideFamily, WideTask
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally
from verify.generation import (
    HeavyChooser,
    SpreadChooser,
    WideChooser,
    at_the_boundary,
    bloc_election,
    constructed,
    few_agent_dimensions,
    nudged,
    random_dimensions,
    slender_dimensions,
    suggested_dimensions,
    thin_dimensions,
    wide_dimensions,
    wide_shape,
    with_other_vertex_names,
    with_tight_threshold,
)
from verify.runtime import constants_in
from verify.solving import Budget, Unsolved

_WORK_PER_TASK, _FEWEST_TASKS, _SLIGHT_EFFORT = 0.5, 3, 0.05
_CEILINGS = (12, 24, 70, 40, 100, 70, 16, 70, 130, 48)
"""The largest size that each task draws. The early ones are low, so that the first counterexample is small."""
_WORK_PER_DRAW, _WORK_PER_WORD, _DRAWS_BEFORE_REPAIR = 1.5e-4, 6e-6, 12
_FIRST_FRONTIER, _SLOW, _SHARE_FOR_PUSHING = 8.0, 0.02, 0.45
_SHARE_FOR_DESCENTS = 0.3
_SLENDER_SHARE = 0.2
"""How many slender tasks there are for each mixed one."""
_PLANTED_SIZES = (9, 14, 21, 32, 48, 72, 108, 130)
_LARGE_NUMBER_DRAWS, _FEW_AGENT_DRAWS = 120, 200
_BLOC_DRAWS, _DESCENTS, _PATIENCE = 400, 60, 100
_SPARSE_DRAWS, _LARGEST_BASE, _SPARSE_WORDS = 400, 40, 8
Drawn = tuple[Problem, Hints]


class _Try(NamedTuple):
    drawn: Drawn | None
    """None if this try gave no instance."""
    is_push: bool = False
    """If true, the target is not solved: the source's solutions are only pushed through `forward`."""


def plan(subject: Subject, options: Options) -> list[Task]:
    work = WIDE_WORK * options.effort
    count = max(math.ceil(work / _WORK_PER_TASK), _FEWEST_TASKS if options.effort >= _SLIGHT_EFFORT else 1)
    first, *mixed = (WideTask(WideFamily.MIXED, work / count, number) for number in range(count))
    slender = [WideTask(WideFamily.SLENDER, work / count, number) for number in range(round(count * _SLENDER_SHARE))]
    families = _special_families(subject) if count > _FEWEST_TASKS and not options.shape else []
    shares = {WideFamily.NEARLY_UNFAIR: max(_SHARE_FOR_DESCENTS * count, 1)}
    special = [WideTask(family, work / count * shares.get(family, 1)) for family in families]
    return [first, *special, *mixed, *slender]


def _special_families(subject: Subject) -> list[WideFamily]:
    """The families that can expose a fault in this subject. Each gets one task."""
    has_constants = bool(constants_in(*subject.code))
    has_a_k = any(isinstance(field, Parameter) for field in subject.problem.fields.values())
    is_useful = {
        WideFamily.SPARSE: bool(_bases(subject)),
        WideFamily.LARGE_NUMBERS: subject.problem.has_numbers(),
        WideFamily.PLANTED: subject.needs_both_answers and _can_push(subject),
        WideFamily.NEARLY_FULL: has_a_k and has_constants and subject.needs_both_answers,
        WideFamily.GIANT: has_constants and subject.rule is not None,
        WideFamily.FEW_AGENTS: subject.rule is None and "agents" in subject.problem.dimensions(),
        WideFamily.NEARLY_UNFAIR: subject.rule is None and "agents" in subject.problem.dimensions(),
        WideFamily.BLOCS: subject.rule is None and issubclass(subject.problem, PublicGoods),
    }
    return [family for family in is_useful if is_useful[family]]


def _bases(subject: Subject) -> list[int]:
    """The constants in the user's code that are small enough to be the base of some digits."""
    return [constant for constant in constants_in(*subject.code) if constant <= _LARGEST_BASE]


def _can_push(subject: Subject) -> bool:
    return subject.rule is not None and subject.rule.has_forward


def run(subject: Subject, options: Options, task: WideTask, tally: Tally, timer: TaskTimer) -> None:
    search, work = _WideSearch(subject, options, task), task.work
    tries = search.tries(timer)
    effort = PATIENT if task.family is WideFamily.NEARLY_FULL else WIDE
    effort = replace(effort, measures_margin=task.family is WideFamily.NEARLY_UNFAIR)
    while search.work < work and not tally.is_final:
        timer.tick()
        if (step := next(tries, None)) is None:
            break
        drawn, is_push = step
        if drawn is None:
            continue
        instance, hints = drawn
        try:
            finding = examine_in_search(subject, instance, PUSH if is_push else effort, timer, hints)
        except NoResult as stop:
            if stall := sudden_stall(subject, instance, stop, timer):
                raise stall from None
            # A construction that is slow on a large instance is not wrong, but the reader should hear of it,
            # unless the rule's own `size` explains it.
            if not (subject.rule and subject.rule.entries(instance) > WIDE_LARGEST_TARGET):
                shape = describe_shape(sizes_of(instance))
                tally.warning = tally.warning or f"the code was too slow on an instance with {shape}{stop.where}"
            finding = Finding("skipped", note="the code is too slow at this size", work=work / 2)
        search.learn(instance, finding, is_push)
        if is_push and not finding.failure and finding.answer == "skipped":
            continue
        tally.record(finding)
        tally.note_size(instance, finding)
        tally.hints = hints.to_json() if finding.failure else {}


class _WideSearch:
    """The draws of one task. Sizes grow while instances are quick to solve, and fall when one has to be skipped."""

    def __init__(self, subject: Subject, options: Options, task: WideTask) -> None:
        self._subject, self._family = subject, task.family
        self._rng = rng = random.Random(f"wide:{options.seed}:{task.stream}")
        self._ceiling = _CEILINGS[task.number % len(_CEILINGS)]
        self._frontier = self._ceiling if task.number % 3 == 2 else _FIRST_FRONTIER
        """An estimate of the largest size that can be solved in full. Most tasks start low and raise it."""
        self._is_slender = task.family is WideFamily.SLENDER
        self._pushed = self._last_work = 0.0
        self._constants, self._shapes = constants_in(*subject.code), options.chosen_shapes(subject)
        self._repairs = Repairs(subject, rng)
        self._answers: Counter[str] = Counter()
        self._margin: float | None = None
        self._too_hard: list[Shape] = []
        self._spent, self._sharpening = 0.0, Budget()

    @property
    def work(self) -> float:
        return self._spent + self._repairs.work + self._sharpening.spent

    def tries(self, timer: TaskTimer) -> Iterator[_Try]:
        subject, rng = self._subject, self._rng
        match self._family:
            case WideFamily.MIXED | WideFamily.SLENDER:
                return self._endless()
            case WideFamily.PLANTED:
                return self._planted()
            case WideFamily.LARGE_NUMBERS:
                return self._with_large_numbers()
            case WideFamily.SPARSE:
                return self._sparse()
            case WideFamily.NEARLY_FULL:
                return (_Try((instance, NO_HINTS)) for instance in nearly_full(subject, rng, self._sharpening))
            case WideFamily.GIANT:
                return (_Try((instance, NO_HINTS), is_push=True) for instance in outgrown(subject, rng, timer))
            case WideFamily.FEW_AGENTS:
                return self._with_few_agents()
            case WideFamily.NEARLY_UNFAIR:
                return self._towards_unfairness()
            case WideFamily.BLOCS:
                return self._with_blocs()
            case _:
                assert_never(self._family)

    def _endless(self) -> Iterator[_Try]:
        while True:
            is_push = self._should_push()
            yield _Try(self._draw(is_push), is_push)

    def _planted(self) -> Iterator[_Try]:
        for size in _PLANTED_SIZES:
            with suppress(InvalidInstance, TooLarge):
                yield _Try(self._constructed(size, True), is_push=True)

    def _with_large_numbers(self) -> Iterator[_Try]:
        subject, rng = self._subject, self._rng
        for _ in range(_LARGE_NUMBER_DRAWS):
            shape = rng.choice(subject.shapes(random_dimensions(subject.problem, rng, rng.randint(1, 3))))
            with suppress(OutsideShape, InvalidInstance, TooLarge):
                if subject.admits(instance := draw(subject.problem, shape, HeavyChooser(rng))):
                    yield _Try((self._sharpened(instance, rng.random() < 0.5), NO_HINTS))

    def _with_few_agents(self) -> Iterator[_Try]:
        subject, rng = self._subject, self._rng
        for _ in range(_FEW_AGENT_DRAWS):
            shapes = subject.shapes(few_agent_dimensions(subject.problem, rng))
            shape = rng.choice([shape for shape in shapes if "multiplicity" not in shape] or shapes)
            with suppress(OutsideShape, InvalidInstance, TooLarge):
                if subject.admits(instance := draw(subject.problem, shape, SpreadChooser(rng))):
                    yield _Try((instance, NO_HINTS))

    def _towards_unfairness(self) -> Iterator[_Try]:
        """Each descent keeps a change unless the margin grows, and ends when it has not fallen for a while."""
        subject, rng = self._subject, self._rng
        for descent in range(_DESCENTS):
            dimensions = few_agent_dimensions(subject.problem, rng)
            if descent % 5 < 4:  # Steps are cheapest with two agents and three goods, and there are fewest to take.
                dimensions = {name: min(size, 2 if name == "agents" else 3) for name, size in dimensions.items()}
            shapes = subject.shapes(dimensions)
            shape = rng.choice([shape for shape in shapes if "multiplicity" not in shape] or shapes)
            best, least, idle = None, math.inf, 0
            while idle < (1 if best is None else _PATIENCE):
                idle += 1
                with suppress(OutsideShape, InvalidInstance, TooLarge):
                    instance = draw(subject.problem, shape, SpreadChooser(rng)) if best is None else nudged(best, rng)
                    if subject.admits(instance):
                        yield _Try((instance, NO_HINTS))
                        if self._margin is not None and self._margin <= least:
                            best, least, idle = instance, self._margin, 0 if self._margin < 0.99 * least else idle

    def _with_blocs(self) -> Iterator[_Try]:
        for _ in range(_BLOC_DRAWS):
            with suppress(InvalidInstance):  # A subclass may need further fields.
                if self._subject.admits(instance := self._subject.problem(**bloc_election(self._rng))):
                    yield _Try((instance, NO_HINTS))

    def _sparse(self) -> Iterator[_Try]:
        subject, rng, bases = self._subject, self._rng, _bases(self._subject)
        for _ in range(_SPARSE_DRAWS):
            dimensions = suggested_dimensions(subject.problem, rng, bases)
            with suppress(OutsideShape, InvalidInstance, TooLarge):
                instance = self._drawn(wide_shape(subject.problem, subject.shapes(dimensions), rng, ()))
                is_light = (
                    instance is not None
                    and sum(instance.measures().values()) <= sum(dimensions.values()) + _SPARSE_WORDS
                )
                yield _Try((instance, NO_HINTS) if instance is not None and is_light else None)

    def _should_push(self) -> bool:
        """Where solving is slow, part of the work goes into many large instances whose targets are not solved."""
        can_push = _can_push(self._subject) and not self._is_slender
        return can_push and self._last_work > _SLOW and self._pushed < _SHARE_FOR_PUSHING * self._spent

    def learn(self, instance: Problem, finding: Finding, is_push: bool) -> None:
        """Count the work on an instance, and adjust the sizes that are drawn next."""
        self._spent += finding.work
        if is_push:
            self._pushed += finding.work + _WORK_PER_DRAW
            return
        self._answers[finding.answer] += 1
        self._last_work, self._margin = finding.work, finding.margin
        self._frontier *= 0.75 if finding.answer == "skipped" else 1.2 if finding.work < _SLOW else 1
        if finding.answer == "skipped":
            self._too_hard.append(sizes_of(instance))

    def _shape(self, is_push: bool) -> Shape:
        """A random shape. Sizes at which instances had to be skipped are drawn less and less often."""
        problem, rng = self._subject.problem, self._rng
        if self._is_slender:
            return wide_shape(problem, self._subject.shapes(thin_dimensions(problem, rng)), rng, self._constants)
        if is_push and rng.random() < 0.6:
            shapes = self._subject.shapes(slender_dimensions(problem, rng, max(_CEILINGS)))
            return wide_shape(problem, shapes, rng, self._constants)
        ceiling = self._ceiling if is_push else min(round(self._frontier), self._ceiling)
        for attempt in range(20):
            dimensions = wide_dimensions(problem, rng, max(ceiling >> attempt // 4, 4), self._constants * (attempt < 8))
            failures = sum(all(size >= other[name] for name, size in dimensions.items()) for other in self._too_hard)
            if is_push or rng.random() < 0.3**failures:
                break
        return wide_shape(problem, self._subject.shapes(dimensions), rng, self._constants)

    def _draw(self, is_push: bool) -> Drawn | None:
        """One try: a constructed instance, a random one, or one from a solver. It favours the rarer answer."""
        self._spent += _WORK_PER_DRAW
        rng, subject = self._rng, self._subject
        shape = rng.choice(self._shapes) if self._shapes else self._shape(is_push)
        yes, no = self._answers["yes"], self._answers["no"]
        wanted = rng.random() * (yes + no + 2) < no + 1
        with suppress(OutsideShape, InvalidInstance, TooLarge):
            if subject.needs_both_answers and not self._shapes and rng.random() < 0.1:
                size = max(shape[name] for name in subject.problem.dimensions())
                return self._constructed(min(size, self._ceiling), wanted)
            if subject.needs_both_answers and no > 4 * yes + 3 and self._repairs.work < self._spent / 2:
                return self._repaired(shape, planted=True)
            self._repairs.note_draw((instance := self._drawn(shape)) is not None)
            if instance is not None:
                return self._sharpened(instance, wanted), NO_HINTS
            if (
                (subject.hypotheses or subject.problem._domain)
                and self._repairs.are_needed
                and self._repairs.work < 2 * self._spent
            ):
                return self._repaired(shape, planted=subject.needs_both_answers and wanted and rng.random() < 0.5)
        return None

    def _drawn(self, shape: Shape) -> Problem | None:
        for _ in range(_DRAWS_BEFORE_REPAIR if self._subject.hypotheses else 1):
            try:
                instance = draw(self._subject.problem, shape, WideChooser(self._rng, self._constants))
            except OutsideDomain:
                break
            self._spent += _WORK_PER_DRAW + _WORK_PER_WORD * (words := entry_count(instance))
            if self._subject.hypotheses and not self._shapes and self._rng.random() < 0.5:
                instance = self._on_the_edge(instance)
            if self._subject.admits(instance):
                return instance
            if words > 500:
                break
        return None

    def _on_the_edge(self, instance: Problem) -> Problem:
        """The instance with a k that only just meets the hypotheses, if some values do and some do not."""
        for name, field in instance.fields.items():
            if isinstance(field, Parameter) and getattr(instance, name) is not None:
                low, high = (instance.replace(**{name: k}) for k in (0, field.top(sizes_of(instance)) + 1))
                if (is_low_in := self._subject.admits(low)) != self._subject.admits(high):
                    while (middle := (getattr(low, name) + getattr(high, name)) // 2) > getattr(low, name):
                        between = instance.replace(**{name: middle})
                        low, high = (between, high) if self._subject.admits(between) == is_low_in else (low, between)
                        self._spent += _WORK_PER_WORD * entry_count(instance) / 8
                    return low if is_low_in else high
        return instance

    def _sharpened(self, instance: Problem, wanted: bool) -> Problem:
        """The instance, perhaps with k or the threshold where the answer changes, or with renamed vertices."""
        rng, budget, changed = self._rng, Budget(WIDE_SOLVING / 2), instance
        with suppress(Unsolved):
            if instance.threshold is not None and instance.fields["threshold"].optional and rng.random() < 0.8:
                changed = with_tight_threshold(instance.replace(threshold=None), wanted, budget=budget)
            elif (
                self._subject.needs_both_answers
                and not self._shapes
                and rng.random() < 0.4
                and entry_count(instance) < 1000
            ):
                changed = at_the_boundary(instance, wanted, budget)
        self._spent += budget.spent
        changed = with_other_vertex_names(changed, rng) if rng.random() < 0.2 else changed
        return changed if self._subject.admits(changed) else instance

    def _repaired(self, shape: Shape, planted: bool) -> Drawn | None:
        if (found := self._repairs.instance(shape, planted)) is None:
            return None
        instance, certificate = found
        is_certified = certificate is not None and instance.accepts(certificate)
        return instance, Hints(instance.space().dump(certificate)) if is_certified else NO_HINTS

    def _constructed(self, size: int, answer: bool) -> Drawn | None:
        """An instance from a family whose answer is known, with a certificate or the reason for "no"."""
        known = constructed(self._subject.problem, size, answer, self._rng)
        if known is None or not self._subject.admits(known.instance):
            return None
        self._spent += _WORK_PER_WORD * entry_count(known.instance)
        if known.solution is None:
            return known.instance, Hints(obstruction=f"by {known.how}")
        return known.instance, Hints(known.instance.space().dump(known.solution))
