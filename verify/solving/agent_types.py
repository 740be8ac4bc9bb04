"""`agent-types`: the table of Theorem 28, over prefixes of the goods.

A state has the cost and each type's utility. The coordinate with the most values is stored, and only its best
value is; the others index the table, as "at most this cost" and "at least this utility". That drops dominated states.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import PublicGoods
from verify.solving.arrays import Integers
from verify.solving.base import OptimisingSolver, Search, why_not_the_model
from verify.solving.vectors import best_columns, exact_type

MAX_TABLE_BYTES = 2**31
_COST, _MOST_TYPES, _WORKING_COPIES = 0, 24, 12
_EFFORT_PER_STEP = 4e-9


class _Layout:
    """Coordinate 0 is the cost, and coordinate i the utility of type i, each in units of its common divisor."""

    def __init__(self, instance: PublicGoods) -> None:
        types: Counter[tuple[int, ...]] = Counter()
        for row, weight in zip(instance.values, instance.weights):
            types[row] += weight
        self.weights = list(types.values())
        self.units = [math.gcd(*row) or 1 for row in (instance.prices, *types)]
        self.rows = [[number // unit for number in row] for row, unit in zip((instance.prices, *types), self.units)]
        self.budget = min(instance.allowance // self.units[_COST], sum(self.rows[_COST]))
        affordable = sum(spent <= self.budget for spent in accumulate(sorted(self.rows[_COST])))
        self.tops = [self.budget, *(sum(sorted(row, reverse=True)[:affordable]) for row in self.rows[1:])]
        self.stored = self.tops.index(max(self.tops))
        self.axes = [coordinate for coordinate in range(len(self.tops)) if coordinate != self.stored]
        self.shape = [self.tops[axis] + 1 for axis in self.axes]
        largest = self.tops[self.stored] + max(self.rows[self.stored], default=0)
        self.type = next((t for t in (np.int16, np.int32) if largest < np.iinfo(t).max), exact_type(largest))

    @property
    def table_bytes(self) -> int:
        per_entry = 64 if self.type is object else np.dtype(self.type).itemsize
        return math.prod(self.shape) * (per_entry * (len(self.rows[_COST]) + 1) + 8 * _WORKING_COPIES)


def _tables(layout: _Layout, search: Search) -> list[Integers]:
    """For each prefix, the best stored coordinate: a utility, or the budget left. A negative entry is out of reach."""
    first = np.full(layout.shape, -1, dtype=layout.type)
    first[tuple(slice(None) if axis == _COST else 0 for axis in layout.axes)] = layout.budget * (layout.stored == _COST)
    tables = [first]
    for good in zip(*layout.rows):
        search.deadline.check()
        taking = tables[-1]
        if good[_COST] <= layout.budget:
            for position, axis in enumerate(layout.axes):
                length = layout.shape[position]
                taking = taking.take(np.maximum(np.arange(length) - min(good[axis], length), 0), axis=position)
                if axis == _COST:
                    taking[: good[_COST]] = -1
            taking = np.where(taking >= 0, taking + _gain(layout, good), -1)
        tables.append(np.maximum(tables[-1], taking))
    return [np.asarray(table, dtype=layout.type) for table in tables]


def _gain(layout: _Layout, good: Sequence[int]) -> int:
    return -good[_COST] if layout.stored == _COST else good[layout.stored]


def _frontier(layout: _Layout, table: Integers) -> Integers:
    """The utility vectors that no other dominates, as columns."""
    best = np.asarray(np.minimum(table, 0) if layout.stored == _COST else table[-1])
    keep = np.asarray(best >= 0)
    for axis in range(best.ndim):
        np.moveaxis(keep, axis, 0)[:-1] &= np.moveaxis(best, axis, 0)[:-1] > np.moveaxis(best, axis, 0)[1:]
    rows = list(np.argwhere(keep).T)
    if layout.stored != _COST:
        rows.insert(layout.stored - 1, best[keep])
    return np.array(rows, dtype=exact_type(max((top + 1) * unit for top, unit in zip(layout.tops, layout.units))))


def _selections(layout: _Layout, tables: list[Integers], utilities: list[int]) -> Iterator[frozenset[int]]:
    """Every affordable set of goods that gives at least these utilities."""
    goods = list(zip(*layout.rows))
    waiting: list[tuple[int, list[int], tuple[int, ...]]] = [(len(goods), [layout.budget, *utilities], ())]
    while waiting:
        prefix, wanted, chosen = waiting.pop()
        least = layout.budget - wanted[_COST] if layout.stored == _COST else wanted[layout.stored]
        if wanted[_COST] < 0 or tables[prefix][tuple(wanted[axis] for axis in layout.axes)] < least:
            continue
        if prefix == 0:
            yield frozenset(sorted(chosen))
            continue
        cost, *values = goods[prefix - 1]
        rest = [wanted[_COST] - cost, *(max(need - value, 0) for need, value in zip(wanted[1:], values))]
        waiting += [(prefix - 1, wanted, chosen), (prefix - 1, rest, (*chosen, prefix - 1))]


class AgentTypes(OptimisingSolver):
    name = "agent-types"

    def refusal(self, instance: Problem) -> str | None:
        if reason := why_not_the_model(instance):
            return reason
        if not isinstance(instance, PublicGoods) or not instance.values:
            return "it needs public goods"
        if len(set(instance.values)) > _MOST_TYPES:
            return f"there are more than {_MOST_TYPES} types of agent"
        needed = _Layout(instance).table_bytes
        if needed > MAX_TABLE_BYTES:
            return f"its table would take {brief(needed >> 20)} MiB; the limit is {MAX_TABLE_BYTES >> 20:,} MiB"
        return None

    def work(self, instance: PublicGoods) -> int:
        return _Layout(instance).table_bytes

    def optima(self, search: Search, with_ties: bool) -> Iterator[frozenset[int]]:
        instance = search.instance
        assert isinstance(instance, PublicGoods)
        search.spend_on_building(self.work(instance) * _EFFORT_PER_STEP)
        layout = _Layout(instance)
        tables = _tables(layout, search)
        frontier = _frontier(layout, tables[-1])
        utilities = frontier * np.array(layout.units[1:], dtype=frontier.dtype)[:, None]
        for column in best_columns(instance.order, layout.weights, utilities):
            yield from _selections(layout, tables, frontier[:, column].tolist())
