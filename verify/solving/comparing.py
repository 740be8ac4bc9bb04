"""Comparing a definition as it was read with the same definition as CPython runs it.

A solution that a solver finds is always run through CPython. "There is none" and "none is better" cannot be, so they
are only as good as the reader, unless they are compared here.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import islice, takewhile
from typing import TYPE_CHECKING, NamedTuple

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import beats, entry_count, values_of
from reductions.problems.quantifiers import Witness
from reductions.problems.spaces import Solution
from verify.runtime import Deadline, OutOfEffort, OutOfTime
from verify.solving.base import Scrutiny, Search, running
from verify.solving.compiled import Compiled, broken_count, compiled_before, effort_of_compiling
from verify.solving.enumeration import candidate_count, candidates, space_to_list
from verify.solving.samples import neighbours, spread

if TYPE_CHECKING:
    from verify.solving.blocks import Block

_EFFORT_PER_RUN, _EFFORT_PER_WORD, _EFFORT_PER_TEST, _RUNS_PER_READING = 1e-5, 3e-7, 1e-4, 200
_FEWEST_SAMPLES, _STEPS_PER_ROUND, _BLOCK, _MOST_VARIANTS, _QUICK_READING = 8, 6, 2_048, 6, 0.2
Reading = bool | int | Fraction | list[int]


class Misread(Exception):
    """CPython contradicts the reader on `solution`, which is None if that belongs to another instance."""

    def __init__(self, text: str, solution: Solution | None = None) -> None:
        super().__init__(text)
        self.solution = solution


class PlainRun(NamedTuple):
    """What CPython makes of one solution."""

    solution: Solution
    is_feasible: bool
    distance: int
    """Lower is nearer to feasible. It is the number of broken constraints, where all of them may be run."""


def effort_of_one_run(instance: Problem) -> float:
    """An estimate from the instance's size and from the work of reading it, so it is the same on every machine."""
    least = _EFFORT_PER_TEST if isinstance(instance, Witness) else _EFFORT_PER_RUN
    return least + max(_EFFORT_PER_WORD * entry_count(instance), effort_of_compiling(instance) / _RUNS_PER_READING)


class CPythonComparison:
    """Runs an instance's definition in CPython, on all solutions or on a sample, and raises `Misread` on a mismatch.

    `test` is shown each feasible solution, and raises `Misread` if that contradicts a solver's answer.
    """

    def __init__(
        self, instance: Problem, scrutiny: Scrutiny, deadline: Deadline, test: Callable[[Solution], None] | None = None
    ) -> None:
        self._instance, self._scrutiny, self._test = instance, scrutiny, test
        self._space, self._cost, self._rng = space_to_list(instance), effort_of_one_run(instance), random.Random(0)
        self._search = Search(instance, deadline, is_for_a_check=True)
        self._definition = compiled_before(instance)
        self.spent = 0.0

    def run(self, known: Solution | None = None) -> None:
        """`known` is a good solution, whose neighbours are worth a try."""
        effort, count = self._scrutiny.effort, candidate_count(self._space)
        samples = max(min(self._scrutiny.samples, int(effort / self._cost)), _FEWEST_SAMPLES)
        allowed, each = max(effort, 2 * samples * self._cost), self._cost
        if count > samples:
            with self._spending(allowed):
                outcomes = self._sample(samples, known, None)
                self._compare(self._definition, outcomes)
            each = max(each, self._search.effort / samples)  # Quantifiers in the definition add their own work.
        if count <= samples or count <= effort / each:
            with self._spending(2 * allowed):
                return self._try_all()
        if self._scrutiny.reads_again:
            with self._spending(allowed):
                self._compare_constraints(samples, known)

    @contextmanager
    def _spending(self, effort: float) -> Iterator[None]:
        """The block ends early, and quietly, once it has used this much."""
        self._search.effort, self._search.effort_limit = 0, effort
        token = running.set(self._search)
        try:
            with suppress(OutOfEffort, OutOfTime):
                yield
        finally:
            running.reset(token)
            self.spent += self._search.effort
        self._search.deadline.check()

    def _try_all(self) -> None:
        remaining = candidates(self._space)
        while outcomes := [self._outcome(solution) for solution in islice(remaining, _BLOCK)]:
            if self._test is None:  # Otherwise the test has settled the answer, however the definition was read.
                self._compare(self._definition, outcomes)

    def _outcome(self, solution: Solution, distance: Callable[[Solution], int] | None = None) -> PlainRun:
        self._search.spend(self._cost)
        is_feasible = bool(self._instance.is_feasible(solution))
        if is_feasible and self._test:
            self._test(solution)
        return PlainRun(solution, is_feasible, 0 if is_feasible or distance is None else distance(solution))

    def _sample(self, count: int, known: Solution | None, distance: Callable[[Solution], int] | None) -> list[PlainRun]:
        """Half are spread over the space. The rest lie on a walk towards feasible solutions, and then better ones."""
        distance = distance or self._first_broken
        starts = [*spread(self._space, count // 2, self._rng), *([] if known is None else [known])]
        outcomes = [self._outcome(solution, distance) for solution in starts]
        best = min(reversed(outcomes), key=lambda outcome: (not outcome.is_feasible, outcome.distance), default=None)
        for _ in range(-(-count // 2 // _STEPS_PER_ROUND)) if best else ():
            assert best
            for solution in neighbours(self._space, best.solution, _STEPS_PER_ROUND, self._rng):
                outcomes.append(found := self._outcome(solution, distance))
                best = best if self._is_worse(found, best) else found
        return outcomes

    def _is_worse(self, one: PlainRun, other: PlainRun) -> bool:
        instance = self._instance
        if one.is_feasible and other.is_feasible and instance.has_objective:
            return beats(instance, instance.objective(other.solution), instance.objective(one.solution))
        return (not one.is_feasible, one.distance) > (not other.is_feasible, other.distance)

    def _first_broken(self, solution: Solution) -> int:
        """Minus the position of the first broken constraint. Later ones may rely on it, so they are not run."""
        return -len(list(takewhile(lambda constraint: constraint[1], self._instance.constraints(solution))))

    def _count_broken(self, solution: Solution) -> int:
        return sum(not constraint[1] for constraint in self._instance.constraints(solution))

    def _block(self, definition: Compiled, outcomes: Sequence[PlainRun]) -> Block:
        from verify.solving.batches import block_of

        return block_of(self._instance, definition, [outcome.solution for outcome in outcomes])

    def _compare(self, definition: Compiled | None, outcomes: Sequence[PlainRun]) -> None:
        if definition is None or not outcomes:
            return
        instance, block = self._instance, self._block(definition, outcomes)
        scores = [block.number(score).tolist() for score in definition.scores]
        for column, (outcome, is_feasible) in enumerate(zip(outcomes, block.truth(definition.feasible).tolist())):
            self._require_same("whether it is feasible", outcome.solution, is_feasible, outcome.is_feasible)
            if is_feasible and isinstance(instance, Allocation):
                read = [row[column] for row in scores]
                self._require_same("its utilities", outcome.solution, read, list(instance.utilities(outcome.solution)))
            elif is_feasible and scores:
                plain = instance.objective(outcome.solution) * definition.unit
                self._require_same("its scaled objective", outcome.solution, scores[0][column], plain)

    def _require_same(self, what: str, solution: Solution, read: Reading, plain: Reading) -> None:
        if read != plain:
            shown = f"on the solution {brief(self._space.dump(solution))}, {what} was read as {brief(read)}"
            raise Misread(f"{shown}, but Python gives {brief(plain)}", solution)

    def _compare_constraints(self, samples: int, known: Solution | None) -> None:
        """Where nearly every solution is infeasible, that says little. The number of broken constraints says more.

        A constraint that is never met hides a misreading even so. With a lower goal or a higher limit, it may be met.
        """
        if self._compare_broken(samples, known) is not False or effort_of_compiling(self._instance) > _QUICK_READING:
            return
        for variant in islice(_with_other_limits(self._instance), _MOST_VARIANTS):
            other = CPythonComparison(variant, self._scrutiny, self._search.deadline)
            try:
                with other._spending(self._scrutiny.effort / _MOST_VARIANTS):
                    other._compare_broken(samples // _MOST_VARIANTS + _FEWEST_SAMPLES, None)
            except Misread as mismatch:
                raise Misread(f"in {brief(variant, 200)}, {mismatch}") from None

    def _compare_broken(self, samples: int, known: Solution | None) -> bool | None:
        """Whether some solution of the sample was feasible. None if the constraints cannot be counted."""
        if (definition := broken_count(self._instance, self._scrutiny.effort)) is None:
            return None
        outcomes = self._sample(samples, known, self._count_broken)
        for outcome, read in zip(outcomes, self._block(definition, outcomes).number(definition.scores[0]).tolist()):
            plain = self._count_broken(outcome.solution)
            self._require_same("the number of broken constraints", outcome.solution, read, plain)
        return any(outcome.is_feasible for outcome in outcomes)


def _with_other_limits(instance: Problem) -> Iterator[Problem]:
    """The instance with one of its single numbers, such as a goal or k, halved or doubled, and the same space."""
    radices = list(instance.space().radices)
    for name, value in values_of(instance).items():
        for other in (value // 2, 2 * value + 1) if type(value) is int and name != "threshold" else ():
            with suppress(Exception):  # Nothing is promised of an instance that the user never gave.
                if list((variant := instance.replace(**{name: other})).space().radices) == radices:
                    yield variant
