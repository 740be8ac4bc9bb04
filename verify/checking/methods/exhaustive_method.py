"""The exhaustive method: every instance of the small shapes, with numbers up to a limit.

The plan sorts shapes and limits by how many bits an instance takes to write, and keeps those that the budget allows.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from reductions.problems import Problem
from reductions.problems.chooser import Chooser, OutsideShape, Shape
from reductions.problems.shapes import dimension_choices, draw, weight_of
from verify.checking.budgets import EXHAUSTIVE_INSTANCES, EXHAUSTIVE_WORK
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.examining import TaskTimer, examine_in_search
from verify.checking.tasks.kinds import Band, ExhaustiveTask, Task
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import ShapeEntry, Tally
from verify.generation import is_yes

_PER_TASK = 250
_LIMITS = (1, 2, 3, 4, 6, 9, 14, 20)
_BITS_PER_ITEM, _LARGEST_TOTAL = 1.0, 16


class Odometer(Chooser):
    """A chooser that goes through every sequence of choices, as an odometer goes through numbers.

    Draw an instance with it, and call `advance` to move to the next. With `prefer_last` it draws the largest instance
    instead, and the product of `radices` then estimates how many there are.
    """

    def __init__(self, limit: int, prefer_last: bool = False) -> None:
        self._limit, self._prefer_last = limit, prefer_last
        self._digits: list[int] = []
        self.radices: list[int] = []
        self.needed = 0
        """The least limit under which the current choices are possible."""
        self.has_numbers = False

    def _digit(self, radix: int) -> int:
        self.require(radix > 0)
        self.radices.append(radix)
        if len(self._digits) < len(self.radices):
            self._digits.append(radix - 1 if self._prefer_last else 0)
        return self._digits[len(self.radices) - 1]

    def advance(self) -> bool:
        while self._digits and self._digits[-1] == self.radices[len(self._digits) - 1] - 1:
            self._digits.pop()
        if self._digits:
            self._digits[-1] += 1
        self.radices, self.needed = [], 0
        return bool(self._digits)

    def number(self) -> int:
        return self.amount(1)

    def amount(self, terms_added: int) -> int:
        scale = max(terms_added, 1)
        value = self._digit(self._limit * scale + 1)
        self.needed, self.has_numbers = max(self.needed, -(-value // scale)), True
        return value

    def among(self, options: Sequence[int]) -> int:
        return options[self._digit(len(options))]

    def flag(self) -> bool:
        return bool(self._digit(2))

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        if not self._prefer_last:
            return super().lengths(how_many, least, most)
        self.require(how_many > 0 or least == most)
        self._digit(math.ceil(1.5**how_many) if most > least else 1)  # Shorter items add about this much.
        return [most] * how_many

    def sides(self, vertices: int) -> list[int]:
        sides = super().sides(vertices)
        return [vertex % 2 for vertex in range(vertices)] if self._prefer_last else sides  # These allow most edges.

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        if size is None:
            return super().subset(members)
        rank, chosen = self._digit(math.comb(len(members), size)), list[int]()
        for position, member in enumerate(members):
            with_it = math.comb(len(members) - position - 1, size - len(chosen) - 1) if len(chosen) < size else 0
            if rank < with_it:
                chosen.append(member)
            else:
                rank -= with_it
        return frozenset(chosen)


def every_instance(problem: type[Problem], shape: Shape, limit: int, above: int = -1) -> Iterator[Problem]:
    """The instances of a shape whose largest number is greater than `above` and at most `limit`."""
    return _turned_through(problem, shape, Odometer(limit), above)


def _turned_through(problem: type[Problem], shape: Shape, odometer: Odometer, above: int) -> Iterator[Problem]:
    while True:
        with suppress(OutsideShape):
            instance = draw(problem, shape, odometer)
            if odometer.needed > above:
                yield instance
        if not odometer.advance():
            return


@dataclass
class Cell:
    """A `Band` of instances, with the estimates that planning needs."""

    subject: Subject
    shape: Shape
    limit: int | None
    above: int
    length: float
    """In bits."""
    count: int
    largest: Problem | None

    @cached_property
    def cost(self) -> int:
        """The cost, counted in instances of the smallest kind. It is computed lazily, since it builds a target."""
        return int(self.count * (1 if self.largest is None else self.subject.cost(self.largest)))


def _cells(subject: Subject, shape: Shape, budget: float) -> Iterator[Cell]:
    items = weight_of(subject.problem, shape)
    above, before = -1, 0
    for limit in _LIMITS:
        odometer, largest = Odometer(limit, prefer_last=True), None
        with suppress(OutsideShape):
            largest = draw(subject.problem, shape, odometer)
        if (count := math.prod(odometer.radices)) - before > budget:
            return
        length = math.log2(count) + _BITS_PER_ITEM * items
        yield Cell(subject, shape, limit if odometer.has_numbers else None, above, length, count - before, largest)
        if not odometer.has_numbers:
            return
        above, before = limit, count


def _within(cells: list[Cell], budget: float) -> list[Cell]:
    chosen = []
    for cell in sorted(cells, key=lambda cell: cell.length):
        budget -= cell.cost
        if budget < 0:
            break
        chosen.append(cell)
    return chosen


def _by_length(subject: Subject, budget: float) -> list[Cell]:
    """Enough cells, shortest first, to use up the budget."""
    cells: list[Cell] = []
    for total in range(_LARGEST_TOTAL + 1):
        for dimensions in dimension_choices(subject.problem, total):
            cells += [cell for shape in subject.shapes(dimensions) for cell in _cells(subject, shape, budget)]
        chosen = _within(cells, budget)
        if len(chosen) < len(cells) and chosen and chosen[-1].length < _BITS_PER_ITEM * (total + 1):
            break
    return chosen


def _until_both_answers(subject: Subject, cells: list[Cell]) -> list[Cell] | None:
    """The first cells, up to the one with which both answers are met, or None if that never happens."""
    answers = set()
    for index, cell in enumerate(cells):
        for instance in filter(
            subject.admits, every_instance(subject.problem, cell.shape, cell.limit or 0, cell.above)
        ):
            answers.add(is_yes(instance))
            if len(answers) == 2:
                return cells[: index + 1]
    return None


def plan(subject: Subject, options: Options) -> Sequence[Task]:
    budget = EXHAUSTIVE_INSTANCES * options.effort
    if (shapes := options.chosen_shapes(subject)) is not None:
        chosen = _within([cell for shape in shapes for cell in _cells(subject, shape, 10 * budget)], 10 * budget)
    else:
        chosen = _by_length(subject, budget)
        # Alone, a search says too little until it has met both answers, so it may go further to meet them.
        if (
            subject.needs_both_answers
            and options.methods == ("exhaustive",)
            and not _until_both_answers(subject, chosen)
        ):
            chosen = _until_both_answers(subject, _by_length(subject, max(5 * EXHAUSTIVE_INSTANCES, budget))) or chosen
    tasks: list[ExhaustiveTask] = []
    room = 0
    for cell in chosen:
        if room <= 0:
            tasks.append(ExhaustiveTask([]))
            room = _PER_TASK
        tasks[-1].bands.append(Band(cell.shape, cell.limit, cell.above))
        room -= cell.cost
    return tasks


def run(subject: Subject, options: Options, task: ExhaustiveTask, tally: Tally, timer: TaskTimer) -> None:
    # The plan guesses at the cost of solving, and a slow definition can prove it far wrong.
    work = math.inf if options.shape else EXHAUSTIVE_WORK * max(options.effort, 1) / 4
    for shape, limit, above in task.bands:
        answers, odometer = set(), Odometer(limit or 0)
        for instance in _turned_through(subject.problem, shape, odometer, above):
            if work < 0:
                tally.shapes.append({"shape": shape, "bound": limit, "complete": False})
                break
            finding = examine_in_search(subject, instance, options.per_instance, timer)
            tally.record(finding)
            answers.add(finding.answer)
            work -= finding.work
            if tally.is_final:
                return
        else:
            # The plan saw one instance of the shape, and others may hold numbers though that one did not.
            bound = 0 if limit is None and odometer.has_numbers else limit
            complete, is_empty = "skipped" not in answers, not answers - {"outside"}
            tally.shapes.append(ShapeEntry(shape=shape, bound=bound, above=above, complete=complete, is_empty=is_empty))
