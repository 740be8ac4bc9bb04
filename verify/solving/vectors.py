"""Choosing among many utility vectors at once. A table has a row for each agent and a column for each candidate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from reductions.problems.welfare import Leximin, Nash, Welfare
from verify.solving.arrays import Flags, Indices, Integers


def exact_type(largest: int) -> Any:
    """The numpy type that holds every integer up to `largest`."""
    return np.int64 if largest < 2**62 else object


def best_columns(order: type[Welfare], weights: Sequence[int], table: Integers) -> Indices:
    """The indices of the columns with the highest welfare."""
    if not len(table):
        return np.arange(table.shape[1])
    agents = np.array(weights, dtype=exact_type(sum(weights)))
    if order is Leximin:
        return _leximin_best(agents, table)
    positive = agents @ (table > 0).astype(agents.dtype)
    keep = positive == positive.max()
    if object not in (table.dtype, agents.dtype):
        # Rounding moves these sums of non-negative terms by far less than the margin.
        logarithm = np.where(keep, agents @ np.log(np.maximum(table, 1)), 0)
        keep &= logarithm >= logarithm.max() * (1 - 1e-6)
    return _reaching(order, weights, table, keep, None)


def _leximin_best(agents: Integers, table: Integers) -> Indices:
    columns, settled, ceiling = np.arange(table.shape[1]), -1, table.max()
    while len(columns) > 1 and table[:, 0].max() > settled:
        lowest = np.where(table > settled, table, ceiling).min(axis=0)
        settled = lowest.max()
        stuck = agents @ (table == settled).astype(agents.dtype)
        keep = lowest == settled
        keep &= stuck == stuck[keep].min()
        columns, table = columns[keep], table[:, keep]
    return columns


def columns_reaching(order: type[Welfare], weights: Sequence[int], table: Integers, threshold: Any) -> Indices:
    floor = min(threshold, 1) if order is Nash else min(threshold, default=0)
    return _reaching(order, weights, table, np.asarray((table >= floor).all(axis=0)), threshold)


def _reaching(order: type[Welfare], weights: Sequence[int], table: Integers, keep: Flags, threshold: Any) -> Indices:
    """Those of the kept columns that reach the threshold, or without one the best of them, in exact arithmetic."""
    vectors = list(map(tuple, table[:, keep].T.tolist()))
    welfares = {vector: order(vector, weights) for vector in vectors}
    wanted = max(welfares.values()) if threshold is None else threshold
    good = {vector for vector, welfare in welfares.items() if welfare >= wanted}
    return np.flatnonzero(keep).compress([vector in good for vector in vectors])
