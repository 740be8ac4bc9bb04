"""`enumerate`: run the problem's own definition on every candidate, thousands at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain, combinations, islice
from typing import Any

import numpy as np

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import built_in_definition, changed_members
from reductions.problems.coded_spaces import Coded
from reductions.problems.problem import is_as_good
from reductions.problems.spaces import Space, Subsets
from verify.solving.base import Search, Solver
from verify.solving.blocks import Block
from verify.solving.compiled import Compiled, NotCompiled, compiled
from verify.solving.program import variable_counts
from verify.solving.vectors import best_columns, columns_reaching

MAX_CANDIDATES = 2**26
_BLOCK, TOO_FEW_TO_BATCH, _CANDIDATES_PER_CHARGE = 2**14, 64, 8
_EFFORT_PER_CANDIDATE, _EFFORT_PER_TERM, _EFFORT_PER_TERM_AND_CANDIDATE = 5e-5, 4e-6, 2e-9


def candidate_count(space: Space) -> int:
    """How many candidates would be tried; anything past the limit counts as just past it."""
    if len(space.radices) > 64 and _largest_subset(space) is None and sum(r > 1 for r in space.radices) > 64:
        return MAX_CANDIDATES + 1
    largest = _largest_subset(space)
    return space.size if largest is None else sum(math.comb(len(space.radices), size) for size in range(largest + 1))


def space_to_list(instance: Problem) -> Space:
    """A cap on a subset's size is a hint about the constraints, which a subclass may have replaced."""
    space, problem = instance.space(), type(instance)
    if type(space) is not Subsets or space.at_most is None or built_in_definition(problem):
        return space
    latest = next(cls for cls in problem.__mro__ if {"space", "constraints", "is_feasible"} & set(vars(cls)))
    is_own_hint = "space" in vars(latest) and "space" in changed_members(problem)
    return space if is_own_hint else Subsets(space.items, space.dimension)


def candidates(space: Space) -> Iterator[Any]:
    """The solutions that `candidate_count` counts."""
    if (largest := _largest_subset(space)) is None:
        return iter(space)
    assert isinstance(space, Subsets)
    return (frozenset(some) for size in range(largest + 1) for some in combinations(space.items, size))


def _largest_subset(space: Space) -> int | None:
    """The cap on a subset's size, where listing subsets by size saves much."""
    if isinstance(space, Subsets) and space.at_most is not None and len(space.items) > 12:
        return space.at_most if space.at_most <= min(len(space.items) // 3, 32) else None
    return None


@lru_cache(maxsize=256)
def _counted(radices: tuple[int, ...], start: int, stop: int) -> Any:
    numbers = np.arange(start, stop)
    digits = np.empty((len(radices), stop - start), dtype=np.int8 if max(radices, default=0) < 128 else np.int32)
    for position in reversed(range(len(radices))):
        numbers, digits[position] = np.divmod(numbers, radices[position])
    return digits


def _blocks(space: Space) -> Iterator[Any]:
    """Arrays with a row for each item and a column for each candidate."""
    largest, items = _largest_subset(space), len(space.radices)
    if isinstance(space, Coded):
        rows = space.rows()
        while some := list(islice(rows, _BLOCK)):
            yield np.array(some, dtype=np.int64).reshape(len(some), items).T
        return
    if largest is None:
        for start in range(0, space.size, _BLOCK):
            count = _counted if space.size <= _BLOCK else _counted.__wrapped__
            yield count(tuple(space.radices), start, min(start + _BLOCK, space.size))
        return
    for size in range(largest + 1):
        subsets = combinations(range(items), size)
        while block := list(islice(subsets, max(1, min(_BLOCK, 2**22 // items)))):
            digits = np.zeros((items, len(block)), dtype=np.int8)
            members = np.fromiter(chain.from_iterable(block), dtype=np.int64)
            digits[members, np.repeat(np.arange(len(block)), size)] = 1
            yield digits


def _sift(search: Search, definition: Compiled, space: Space, digits: Any) -> Any:
    """The columns that are certificates, or the best in this block."""
    instance = search.instance
    if isinstance(space, Subsets):
        rows = digits.astype(bool)
    else:
        slots = zip(digits, (np.arange(count)[:, None] for count in variable_counts(space)), space.is_binary())
        rows = np.concatenate([(row >> at) & 1 == 1 if is_binary else row == at for row, at, is_binary in slots])
    block = Block(definition.variables, rows)
    feasible = block.truth(definition.feasible)
    search.spend(block.work * (_EFFORT_PER_TERM + _EFFORT_PER_TERM_AND_CANDIDATE * digits.shape[1]))
    digits = digits[:, feasible]
    if not instance.has_objective or not digits.shape[1]:
        return digits
    block = Block(definition.variables, rows[:, feasible])
    table = np.array(list(map(block.number, definition.scores))).reshape(-1, digits.shape[1])
    search.spend(block.work * (_EFFORT_PER_TERM + _EFFORT_PER_TERM_AND_CANDIDATE * digits.shape[1]))
    if not isinstance(instance, Allocation):
        return digits[
            :, table[0] >= (math.ceil(instance.threshold * definition.unit) if instance.is_question else table.max())
        ]
    if instance.is_question:
        return digits[:, columns_reaching(instance.order, instance.utility_weights, table, instance.threshold)]
    return digits[:, best_columns(instance.order, instance.utility_weights, table)]


def _definition_of(instance: Problem) -> Compiled | None:
    if candidate_count(space_to_list(instance)) > TOO_FEW_TO_BATCH:
        with suppress(NotCompiled):  # A real fault in the definition comes up again when it is run.
            return compiled(instance)
    return None


def _survivors(search: Search, definition: Compiled | None, with_ties: bool) -> Iterator[Any]:
    """Accepted solutions, among which are all certificates and optima."""
    instance, space = search.instance, space_to_list(search.instance)
    if definition is None:
        charge = _EFFORT_PER_CANDIDATE * min(_CANDIDATES_PER_CHARGE, candidate_count(space))
        for tried, solution in enumerate(candidates(space)):
            if tried % _CANDIDATES_PER_CHARGE == 0:
                search.spend(charge)
            if instance.accepts(solution):
                yield solution
        return
    for digits in _blocks(space):
        for column in _sift(search, definition, space, digits).T.tolist():
            search.spend(0)
            yield space.from_digits(column)
            if not instance.is_question and not with_ties:
                break


class Enumeration(Solver):
    name = "enumerate"

    def __init__(self, may_read: bool = True) -> None:
        """Without `may_read`, every candidate is run through CPython."""
        self._may_read = may_read

    def _definition(self, instance: Problem) -> Compiled | None:
        return _definition_of(instance) if self._may_read else None

    def reads(self, instance: Problem) -> bool:
        return self._definition(instance) is not None

    def refusal(self, instance: Problem) -> str | None:
        if candidate_count(space_to_list(instance)) > MAX_CANDIDATES:
            return f"there are more than {brief(MAX_CANDIDATES)} candidate solutions to try"
        return None

    def find(self, search: Search) -> None:
        for solution in _survivors(search, self._definition(search.instance), with_ties=False):
            search.offer(solution)
            if search.instance.is_question:
                return

    def find_all(self, search: Search) -> Iterator[Any]:
        ties: list[Any] = []
        for solution in _survivors(search, self._definition(search.instance), with_ties=True):
            if search.instance.is_question:
                if search.best is None:
                    search.offer(solution)
                yield solution
            elif search.offer(solution):
                ties = [solution]
            elif is_as_good(search.instance, solution, search.value):
                ties.append(solution)
        yield from ties
