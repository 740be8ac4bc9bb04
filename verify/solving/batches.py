"""Trying a compiled definition on thousands of candidates at a time, with numpy."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations, islice

import numpy as np

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.coded_spaces import Coded
from reductions.problems.spaces import Solution, Space, Subsets
from verify.solving.arrays import Integers
from verify.solving.base import Search
from verify.solving.blocks import Block
from verify.solving.compiled import Compiled
from verify.solving.enumeration import largest_subset
from verify.solving.program import Program, variable_counts
from verify.solving.vectors import best_columns, columns_reaching

_BLOCK = 2**14
_EFFORT_PER_TERM, _EFFORT_PER_TERM_AND_CANDIDATE = 4e-6, 2e-9


@lru_cache(maxsize=256)
def _counted(radices: tuple[int, ...], start: int, stop: int) -> Integers:
    numbers = np.arange(start, stop)
    digits = np.empty((len(radices), stop - start), dtype=np.int8 if max(radices, default=0) < 128 else np.int32)
    for position in reversed(range(len(radices))):
        numbers, digits[position] = np.divmod(numbers, radices[position])
    return digits


def _blocks(space: Space) -> Iterator[Integers]:
    """Arrays with a row for each item and a column for each candidate."""
    largest, items = largest_subset(space), len(space.radices)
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


def _sift(search: Search, definition: Compiled, space: Space, digits: Integers) -> Integers:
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


def survivors(search: Search, definition: Compiled, space: Space, with_ties: bool) -> Iterator[Solution]:
    """Every certificate, or the best solutions of each block. Without ties, one of those for each block."""
    instance = search.instance
    for digits in _blocks(space):
        for column in _sift(search, definition, space, digits).T.tolist():
            search.spend(0)
            yield space.from_digits(column)
            if not instance.is_question and not with_ties:
                break


def block_of(instance: Problem, definition: Compiled, solutions: Sequence[Solution]) -> Block:
    """A block with a column for each of these solutions."""
    program, rows = Program(instance), np.zeros((len(definition.variables), len(solutions)), dtype=bool)
    for column, solution in enumerate(solutions):
        rows[[variable - 1 for variable in program.true_variables(solution)], column] = True
    return Block(definition.variables, rows)
