"""Finding combinations of sums that are nowhere negative in a model, and yet have too small a total.

If a model has a(p) ≥ b(p) at each point that it names, but Σa < Σb, then the combination a − b is worth a fact.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_MOST_CANDIDATES, _LARGEST_SIZE, _MOST_POINTS, _LARGEST = 40_000, 4, 3, 2**40
Matrix = NDArray[np.float64]


class Combination(NamedTuple):
    doubt: int
    """How many kinds of evidence have shown it to be negative somewhere."""
    size: int
    factors: tuple[int, ...]
    points: tuple[int, ...]
    exceptions: tuple[int, ...]


@cache
def _candidates(columns: int) -> Matrix:
    """Rows of factors, the sparsest first."""
    found = []
    for size in range(1, min(columns, _LARGEST_SIZE) + 1):
        if size == 1 or comb(columns, size) * 2**size <= _MOST_CANDIDATES:
            chosen, signs = (
                np.array(list(combinations(range(columns), size))),
                np.array(list(product((1, -1), repeat=size))),
            )
            rows = np.zeros((len(chosen), len(signs), columns))
            for place in range(size):
                rows[np.arange(len(chosen)), :, chosen[:, place]] = signs[:, place]
            found.append(rows.reshape(-1, columns))
    return np.concatenate(found)


def as_table(rows: Sequence[Sequence[int | None]]) -> Matrix:
    """None, for a value that is not known, becomes NaN."""
    return np.array(
        [[np.nan if n is None else max(min(n, _LARGEST), -_LARGEST) for n in row] for row in rows], dtype=float
    )


def violated(
    terms: Matrix, totals: Matrix, evidence: Sequence[Matrix], goal: Matrix, is_thrifty: bool
) -> Iterator[Combination]:
    """The least doubtful first. Each table has a row for each sum, and a column for each point."""
    candidates = _candidates(len(totals))
    values, sums = candidates @ np.column_stack([terms, np.zeros(len(totals))]), candidates @ totals
    negatives, sizes = (values < 0).sum(axis=1), np.abs(candidates).sum(axis=1)
    rows = np.flatnonzero((negatives == 0) | ((negatives == 1) & (sizes <= 2)))
    owed = np.minimum(values[rows], 0).sum(axis=1)
    largest = np.sort(np.maximum(values[rows], 0), axis=1)[:, -_MOST_POINTS:].sum(axis=1)
    rows = rows[sums[rows] < owed + largest]
    if is_thrifty:
        rows = rows[~_has_a_needless_part(candidates[rows], np.hstack([terms, np.nan_to_num(evidence[-1])]))]
    doubts = np.zeros(len(rows), dtype=int)
    for strength, table in enumerate(evidence, 1):
        doubts[_is_negative(candidates[rows], table)] = strength
    doubts[sizes[rows] == 1] = 0  # These say no more than what a sum is.
    # Few proofs need a bound with more than one point.
    doubts = np.maximum(doubts, 2 * (sums[rows] >= values[rows].max(axis=1)))
    doubts[negatives[rows] > 0] = len(evidence) + 1
    # One that speaks of all the sums in the goal is likely to be the very step that is wanted.
    if goal.shape[1] > 1:
        doubts[(doubts <= 1) & (candidates[rows] @ goal != 0).all(axis=1)] = -1
    for place in np.argsort(doubts, kind="stable"):
        row, points = rows[place], []
        reached = np.minimum(values[row], 0).sum()
        for point in np.argsort(-values[row], kind="stable"):
            if reached <= sums[row]:
                points.append(int(point))
                reached += values[row, point]
        exceptions = tuple(np.flatnonzero(values[row] < 0).tolist())
        yield Combination(
            int(doubts[place]), int(sizes[row]), tuple(map(int, candidates[row])), tuple(points), exceptions
        )


def plausible(evidence: Matrix) -> list[tuple[int, ...]]:
    """The sparse combinations that are nowhere negative, but for those that are sums of others."""
    candidates = _candidates(len(evidence))
    rows = candidates[(np.abs(candidates).sum(axis=1) <= 3) & ~_is_negative(candidates, evidence)]
    found = dict.fromkeys(tuple(map(int, row)) for row in rows)

    def is_a_sum(row: tuple[int, ...]) -> bool:
        singles = (
            tuple(factor * (other == place) for other in range(len(row))) for place, factor in enumerate(row) if factor
        )
        return any(single in found and tuple(a - b for a, b in zip(row, single)) in found for single in singles)

    return [row for row in found if not is_a_sum(row)]


def _is_negative(candidates: Matrix, table: Matrix) -> NDArray[np.bool_]:
    is_known = (candidates != 0) @ np.isnan(table) == 0
    return np.asarray(((candidates @ np.nan_to_num(table) < 0) & is_known).any(axis=1))


def _has_a_needless_part(candidates: Matrix, table: Matrix) -> NDArray[np.bool_]:
    """If a combination stays positive without one of its sums, the two halves say more than the whole."""
    values, is_needless = candidates @ table, np.zeros(len(candidates), dtype=bool)
    for factors, row in zip(candidates.T, table):
        is_needless |= (factors > 0) & (row >= 0).all() & (values >= row).all(axis=1)
    return np.asarray(is_needless & (np.abs(candidates).sum(axis=1) > 1))
