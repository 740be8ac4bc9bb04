"""The random method: small random instances, about half of them with each answer.

Two further kinds of task make up for what chance misses: complete graphs, and instances with a rare answer.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from reductions.errors import InvalidInstance
from reductions.problems import Problem
from reductions.problems.chooser import OutsideDomain, OutsideShape, Shape
from verify.checking.budgets import ENOUGH_OF_EACH, RANDOM_WASTE, RARE_ANSWER_WORK
from verify.checking.methods.instances import complete_graphs
from verify.checking.methods.instances.rare_answers import RareAnswers
from verify.checking.methods.instances.within_hypotheses import Repairs
from verify.checking.subjects.subject import Effort, Finding, Subject
from verify.checking.tasks.examining import TaskTimer, examine_in_search
from verify.checking.tasks.kinds import CompleteGraphsTask, RandomTask, RareAnswerTask, Task
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally
from verify.generation import (
    at_the_boundary,
    is_yes,
    random_dimensions,
    random_instance,
    with_extras,
    with_far_parameter,
    with_other_vertex_names,
)
from verify.runtime import constants_in
from verify.solving import Budget, Unsolved, difficulty

_PER_TASK, _TRIES, _SOLVERS_COMPARED_EVERY, _HARDER_EVERY, _LABELS_EVERY = 100, 40, 50, 10, 10
_DRAWS_FOR_THE_CHEAPEST, _WORK_ON_A_RARE_ONE, _OFTEN, _FAR_SHARE = 1_500, 2, 4, 0.08
_MISSES_BEFORE_REPAIR, _FEW_REPAIRS, _WORK_PER_DRAW, _WORK_TO_ANSWER = 6, 0.1, 1e-4, 0.1


def plan(subject: Subject, options: Options) -> list[Task]:
    starts = range(0, options.count, _PER_TASK)
    tasks: list[Task] = [RandomTask(start, min(start + _PER_TASK, options.count)) for start in starts]
    if options.shape is None and len(options.methods) > 1:
        if complete_graphs.are_worth_trying(subject.problem):
            tasks.append(CompleteGraphsTask())
        if subject.needs_both_answers:
            tasks += [RareAnswerTask("yes"), RareAnswerTask("no")]
    return tasks


def run(subject: Subject, options: Options, task: RandomTask, tally: Tally, timer: TaskTimer) -> None:
    search = _RandomSearch(subject, options, timer, random.Random(f"{options.seed}:{task.start}"))
    for index in range(task.start, task.stop):
        if found := search.examined(index):
            tally.record(found[1])
            tally.note_size(*found)
        if tally.is_final or search.waste > 2 * RANDOM_WASTE:
            return


def run_for_a_rare_answer(
    subject: Subject, options: Options, task: RareAnswerTask, tally: Tally, timer: TaskTimer
) -> None:
    """The verdict depends on these few instances, so each may take more work than usual."""
    answer = task.answer
    search = _RandomSearch(subject, options, timer, random.Random(f"{options.seed}:{answer[0]}"))
    effort = replace(options.per_instance, solving=_WORK_ON_A_RARE_ONE, seconds=4 * _WORK_ON_A_RARE_ONE)
    if answer == "no" and subject.rule:  # There is nothing to map: one certificate of the target refutes the rule.
        effort = replace(effort, listed=1, hunt_work=None)
    wasted = 0.0
    for instance in search.with_answer(answer == "yes"):
        tally.record(finding := examine_in_search(subject, instance, effort, timer))
        tally.note_size(instance, finding)
        wasted += finding.work * (finding.answer == "skipped")
        if tally.is_final or tally.answers[answer] >= ENOUGH_OF_EACH or wasted > 2 * _WORK_ON_A_RARE_ONE:
            return


@cache
def _effort(usual: Effort, difficulty: int, compare_solvers: bool, checks_labels: bool) -> Effort:
    return replace(usual, difficulty=difficulty, compare_solvers=compare_solvers, checks_labels=checks_labels)


class _RandomSearch:
    def __init__(self, subject: Subject, options: Options, timer: TaskTimer, rng: random.Random) -> None:
        self._subject, self._options, self._timer, self._rng = subject, options, timer, rng
        self._constants, self._shapes = constants_in(*subject.code), options.chosen_shapes(subject)
        self._repairs = Repairs(subject, rng)
        self._wasted = 0.0
        self._small_targets: Counter[Problem] = Counter()
        self._spare: dict[bool | None, Problem] = {}
        """The latest instance that had the other answer than was wanted."""
        self._outside = 0
        """How many draws in a row broke a hypothesis."""

    @property
    def waste(self) -> float:
        """The work spent on draws that led to nothing. It is ignored if the user gave a shape."""
        return 0 if self._shapes else self._wasted + self._repairs.work

    def examined(self, index: int) -> tuple[Problem, Finding] | None:
        """Draw until an instance can be checked, and examine it. An even `index` aims at the answer yes."""
        subject, shapes = self._subject, self._shapes
        largest = self._rng.randint(2, 10 if len(subject.problem.dimensions()) == 1 else 7)
        compare = index % _SOLVERS_COMPARED_EVERY == 1 and self._options.certificates is None
        for attempt in range(_TRIES):
            self._timer.tick()
            last = attempt == _TRIES - 1
            is_choosy = subject.needs_both_answers and attempt < _TRIES // 2 and self.waste < RANDOM_WASTE
            is_example = index == attempt == 0 and subject.example is not None and shapes is None
            instance = subject.example if is_example else self._draw(largest, index % 2 == 0 if is_choosy else None)
            if instance is None:
                continue
            # Without a given shape, an instance whose target is slow to solve gives way to a smaller one.
            allowed = 2 if shapes or is_example else int(last or index % _HARDER_EVERY == 5)
            effort = _effort(self._options.per_instance, allowed, compare, index % _LABELS_EVERY == 0)
            finding = examine_in_search(subject, instance, effort, self._timer)
            if self._is_fixed_target(finding) and index % _HARDER_EVERY == 5 and not last:
                continue
            if (
                finding.failure
                or last
                or finding.answer not in ("outside", "skipped")
                or (finding.answer == "skipped" and shapes)
            ):
                return instance, finding
            self._wasted += finding.work
            largest = max(largest - (finding.answer == "skipped"), 1)
        return None

    def _is_fixed_target(self, finding: Finding) -> bool:
        """Whether this small target keeps recurring. It is then a trivial case, which tests no gadget."""
        if finding.small_target is None or finding.failure:
            return False
        self._small_targets[finding.small_target] += 1
        return self._small_targets[finding.small_target] > _OFTEN

    def with_answer(self, answer: bool) -> Iterator[Problem]:
        """Instances with an answer that was met too seldom: tiny ones, and then those of growing shapes."""
        yield from (found := self._cheapest(answer))
        # With none at all, the check would end undecided, so even a slight effort goes a long way for the first.
        work = RARE_ANSWER_WORK * max(self._options.effort, 0 if found else 1)
        late = RareAnswers(self._subject, answer, work, self._rng, self._timer).instances(ENOUGH_OF_EACH)
        while len(found) < 2 * ENOUGH_OF_EACH and (instance := next(late, None)) is not None:
            if instance not in found:
                found.append(instance)
                yield instance

    def _cheapest(self, answer: bool) -> list[Problem]:
        """A few tiny instances with this answer, the cheapest to check first."""
        found: dict[Problem, None] = {}
        if (example := self._subject.example) is not None:
            with suppress(InvalidInstance, Unsolved):
                moved = at_the_boundary(example, answer, budget := Budget(_WORK_TO_ANSWER))
                found = {moved: None} if is_yes(moved, budget) == answer else {}
        for attempt in range(_DRAWS_FOR_THE_CHEAPEST):
            self._timer.tick()
            if self.waste < RANDOM_WASTE / 2 and (instance := self._draw(2 + attempt % 2, answer)) is not None:
                found[instance] = None
        return sorted(found, key=self._subject.cost)[:ENOUGH_OF_EACH]

    def _shape(self, largest: int) -> Shape:
        rng = self._rng
        options = self._shapes or self._subject.shapes(random_dimensions(self._subject.problem, rng, largest))
        # Each kind of shape (with a budget, with multiplicities) gets its share, however many values k has.
        kind = rng.choice(sorted({tuple(shape) for shape in options}))
        return rng.choice([shape for shape in options if tuple(shape) == kind])

    def _admitted(self, shape: Shape) -> Problem | None:
        """An instance inside the hypotheses, or None. After many misses, a solver is asked for one."""
        instance = None
        with suppress(OutsideDomain):
            instance = random_instance(self._subject.problem, shape, self._rng, self._constants)
        self._repairs.note_draw(is_admitted := instance is not None and self._subject.admits(instance))
        if is_admitted:
            self._outside = 0
            return instance
        self._outside += 1
        self._wasted += _WORK_PER_DRAW
        is_due = self._outside > _MISSES_BEFORE_REPAIR and (
            self._repairs.are_needed or self._repairs.work < _FEW_REPAIRS
        )
        repaired = self._repairs.instance(shape) if is_due else None
        return repaired[0] if repaired else None

    def _draw(self, largest: int, wanted: bool | None) -> Problem | None:
        """An instance with the wanted answer, or None if this try gave none."""
        rng, budget = self._rng, Budget(_WORK_TO_ANSWER)
        if wanted in self._spare:
            return self._spare.pop(wanted)
        try:
            if (instance := self._admitted(self._shape(largest))) is None:
                return None
            if rng.random() < 0.3:
                instance = with_extras(with_other_vertex_names(instance, rng), rng)
            if self._shapes is None and rng.random() < _FAR_SHARE:
                instance = with_far_parameter(instance, rng)
            if self._shapes is None and difficulty(instance) > 0:
                return None
            if wanted is not None and self._shapes is None and rng.random() < 0.6:
                instance = at_the_boundary(instance, wanted, budget)
            if wanted is None or is_yes(instance, budget) == wanted:
                return instance
            self._spare[not wanted] = instance
        except (OutsideShape, InvalidInstance, Unsolved):
            pass
        self._wasted += budget.spent + _WORK_PER_DRAW
        return None
