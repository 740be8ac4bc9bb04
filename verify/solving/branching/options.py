"""The choices in an allocation, as 0/1 columns. Arrays have a row for each node and a column for each option."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from reductions.problems.allocation import Allocation, PrivateGoods, PublicGoods
from reductions.problems.spaces import Solution
from verify.solving.arrays import Flags, Floats, Indices
from verify.solving.vectors import exact_type

_MOST_PAIRS_FOR_DOMINANCE = 2 * 10**8


class OptionTable:
    """`values[type, option]` is exact. Agents with equal rows are one type, with a weight."""

    sides: Floats
    """Rows that equal 1 on every solution, if a last, continuous column takes up the slack."""
    typical_count: float

    def __init__(self, rows: Sequence[Sequence[int]], weights: Sequence[int], width: int) -> None:
        types: Counter[tuple[int, ...]] = Counter()
        for row, weight in zip(rows, weights):
            types[tuple(row)] += weight
        self.weights = list(types.values())
        self.values = np.array(list(types), dtype=exact_type(max(map(sum, types)))).reshape(len(types), width)
        self.floats = self.values.astype(float)

    def tops(self) -> Floats:
        """An upper bound on each type's utility."""
        raise NotImplementedError

    def best_gain(self, gains: Floats, low: Flags, high: Flags) -> tuple[Floats, Floats, Floats]:
        """An upper bound on gains·x between `low` and `high`, and what it drops by if an option is taken, or left."""
        raise NotImplementedError

    def propagate(self, low: Flags, high: Flags) -> Flags:
        """Tighten both in place, and say which nodes may still hold a solution."""
        raise NotImplementedError

    def rounded(self, x: Floats) -> Flags:
        """A feasible solution near each fractional one."""
        raise NotImplementedError

    def swaps(self, chosen: Flags) -> tuple[Indices, Indices]:
        """Pairs of an option to drop and one to take that keep a solution feasible. -1 drops nothing."""
        raise NotImplementedError

    def solution(self, chosen: Flags) -> Solution:
        raise NotImplementedError

    def chosen_in(self, solution: Any) -> Flags:
        raise NotImplementedError


class Knapsack(OptionTable):
    """Public goods. Unless ties are wanted, a good is taken only with those that dominate it, and no room is wasted."""

    def __init__(self, instance: PublicGoods, with_ties: bool) -> None:
        affordable = [cost <= instance.allowance for cost in instance.prices]
        rows = (
            instance.values if all(affordable) else [[v * ok for v, ok in zip(r, affordable)] for r in instance.values]
        )
        super().__init__(rows, instance.weights, instance.item_count)
        self.budget = float(min(instance.allowance, sum(c for c, ok in zip(instance.prices, affordable) if ok)))
        self.costs = np.array([min(cost, self.budget + 1) for cost in instance.prices], dtype=float)
        self.typical_count = max(self.budget / max(float(np.median(self.costs)), 1), 1)
        self.sides = np.append(self.costs, max(self.costs.mean(), 1))[None, :] / max(self.budget, 1)
        self._with_ties = with_ties
        self._dominates = None if with_ties else self._dominance()

    def _dominance(self) -> Floats | None:
        goods = len(self.costs)
        if self.values.size * goods > _MOST_PAIRS_FOR_DOMINANCE:
            return None
        columns = np.ascontiguousarray(self.values.T)
        at_least = np.array([(column >= columns).all(axis=1) for column in columns]) & (
            self.costs[:, None] <= self.costs
        )
        order = at_least & (~at_least.T | np.triu(np.ones((goods, goods), dtype=bool), 1))
        return order.astype(np.float32) if order.any() else None

    def tops(self) -> Floats:
        most = sum(spent <= self.budget for spent in accumulate(sorted(self.costs)))
        tops: Floats = np.sort(self.floats, axis=1)[:, len(self.costs) - most :].sum(axis=1)
        return tops

    def best_gain(self, gains: Floats, low: Flags, high: Flags) -> tuple[Floats, Floats, Floats]:
        free, room, nodes = high > low, self.budget - low @ self.costs, np.arange(len(low))
        rates = np.where(free, gains / np.maximum(self.costs, 1e-9), 0)
        order = np.argsort(-rates, axis=1)
        spent = np.cumsum(np.take_along_axis(free * self.costs, order, axis=1), axis=1)
        ranked = np.pad(np.take_along_axis(rates, order, axis=1), ((0, 0), (0, 1)))
        fitting = (spent <= room[:, None]).sum(axis=1)
        # Any price on the budget gives a bound. The rate of the first good that does not fit gives the best.
        price = ranked[nodes, fitting]
        net = np.where(free, gains - price[:, None] * self.costs, 0)
        bound = (gains * low).sum(axis=1) + np.maximum(net, 0).sum(axis=1) + price * room
        if (self.costs == 1).all():  # Taking another good then pushes out the last one that fits.
            last = ranked[nodes, np.maximum(fitting - 1, 0)]
            return bound, np.where(free, np.maximum(last[:, None] - gains, 0), 0), np.maximum(net, 0)
        return bound, np.maximum(-net, 0), np.maximum(net, 0)

    def propagate(self, low: Flags, high: Flags) -> Flags:
        if self._dominates is not None:
            low |= low.astype(np.float32) @ self._dominates.T > 0
        room = self.budget - low @ self.costs
        high &= low | (self.costs <= room[:, None])
        if self._dominates is not None:
            high &= (~high).astype(np.float32) @ self._dominates == 0
        alive: Flags = (room >= 0) & ~(low & ~high).any(axis=1)
        if not self._with_ties:
            low |= high & (high @ self.costs <= self.budget)[:, None]
        return alive

    def rounded(self, x: Floats) -> Flags:
        order = np.argsort(-x, axis=1, kind="stable")
        chosen = np.zeros(x.shape, dtype=bool)
        np.put_along_axis(chosen, order, np.cumsum(self.costs[order], axis=1) <= self.budget, axis=1)
        return chosen

    def swaps(self, chosen: Flags) -> tuple[Indices, Indices]:
        dropped, taken = np.append(np.flatnonzero(chosen), -1), np.flatnonzero(~chosen)
        freed = self.budget - chosen @ self.costs + np.append(self.costs[chosen], 0)
        out, new = np.nonzero(self.costs[taken] <= freed[:, None])
        return dropped[out], taken[new]

    def solution(self, chosen: Flags) -> frozenset[int]:
        return frozenset(np.flatnonzero(chosen).tolist())

    def chosen_in(self, solution: frozenset[int]) -> Flags:
        return np.isin(np.arange(len(self.costs)), list(solution))


class Groups(OptionTable):
    """Private goods and decisions: exactly one option from each group."""

    def __init__(self, instance: Allocation) -> None:
        widths = instance.space().radices
        if isinstance(instance, PrivateGoods):
            owners = range(instance.population)
            rows = [
                [v * (o == i) for v in instance.values[r] for o in owners] for i, r in enumerate(instance.owner_rows)
            ]
        else:
            rows = [[value for issue in row for value in issue] for row in instance.values]
        super().__init__(rows, instance.utility_weights, sum(widths))
        self.starts = np.array([0, *accumulate(widths)][:-1])
        self.group = np.repeat(np.arange(len(widths)), widths)
        self.typical_count = len(widths)
        self.sides = np.pad(self.group == np.arange(len(widths))[:, None], ((0, 0), (0, 1))).astype(float)

    def _largest(self, numbers: Any) -> Any:
        return np.maximum.reduceat(numbers, self.starts, axis=1)

    def tops(self) -> Floats:
        tops: Floats = self._largest(self.floats).sum(axis=1)
        return tops

    def best_gain(self, gains: Floats, low: Flags, high: Flags) -> tuple[Floats, Floats, Floats]:
        best = self._largest(np.where(high, gains, 0))
        return best.sum(axis=1), np.where(high > low, best[:, self.group] - gains, 0), np.zeros_like(gains)

    def propagate(self, low: Flags, high: Flags) -> Flags:
        taken = np.add.reduceat(low.astype(np.int32), self.starts, axis=1)
        high &= low | (taken == 0)[:, self.group]
        left = np.add.reduceat(high.astype(np.int32), self.starts, axis=1)
        alive = np.asarray(((taken <= 1) & (left > 0)).all(axis=1) & ~(low & ~high).any(axis=1))
        low |= high & (left == 1)[:, self.group]
        return alive

    def rounded(self, x: Floats) -> Flags:
        best = np.where(x == self._largest(x)[:, self.group], np.arange(x.shape[1]), -1)
        chosen: Flags = self._largest(best)[:, self.group] == np.arange(x.shape[1])
        return chosen

    def swaps(self, chosen: Flags) -> tuple[Indices, Indices]:
        taken = np.flatnonzero(~chosen)
        return np.flatnonzero(chosen)[self.group[taken]], taken

    def solution(self, chosen: Flags) -> tuple[int, ...]:
        return tuple((np.flatnonzero(chosen) - self.starts).tolist())

    def chosen_in(self, solution: tuple[int, ...]) -> Flags:
        return np.isin(np.arange(len(self.group)), self.starts + solution)


def options_of(instance: Allocation, with_ties: bool) -> OptionTable:
    return Knapsack(instance, with_ties) if isinstance(instance, PublicGoods) else Groups(instance)
