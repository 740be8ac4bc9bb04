"""Families for the allocation models. The size is the number of goods or issues."""

from __future__ import annotations

import random
from collections.abc import Sequence

from reductions.problems.allocation import Allocation, PublicDecisions, PublicGoods
from verify.certificates import AllocationShuffle
from verify.generation.known import Family, Known, at_least, obstructed, planted, shuffled

_LARGEST, _GOODS_PER_PAIR, _MODULUS = 100, 12, 7


def _spread(total: int, count: int, rng: random.Random) -> list[int]:
    """Random values from 0 to `_LARGEST` with a given sum."""
    values = [rng.randint(0, _LARGEST) for _ in range(count)]
    while gap := total - sum(values):
        index = rng.randrange(count)
        values[index] = min(max(values[index] + max(min(gap, 5), -5), 0), _LARGEST)
    return values


def _split_rows(size: int, answer: bool, rng: random.Random) -> tuple[list[list[int]], int, int, list[int]]:
    """Rows, and the sum that the first half of the goods, or for a no-instance no set of goods, has in every row.

    For a no-instance there follow a modulus, and factors with which the rows add up to 0 at every good.
    """
    at_least(size, 2)
    half, pairs = size // 2, max(2, size // _GOODS_PER_PAIR)
    level = half * _LARGEST // 2
    # The other half is a little off, or a row's total would tell yes from no.
    rows = [_spread(level, half, rng) + _spread(level + rng.randint(-20, 20), half, rng) for _ in range(pairs)]
    if answer:
        return rows, level, 0, []
    modulus = next(p for p in range(_MODULUS, size + 12) if level % p and all(p % q for q in range(2, p)))
    factors = [rng.randrange(1, modulus) for _ in rows[1:]]
    while (1 + sum(factors)) % modulus == 0:
        factors[0] = rng.randrange(1, modulus)
    for j, column in enumerate(zip(*rows)):
        excess = (column[0] + sum(f * value for f, value in zip(factors, column[1:]))) % modulus
        fits = [v for v in (column[0] - excess, column[0] - excess + modulus) if 0 <= v <= _LARGEST]
        rows[0][j] = min(fits, key=lambda value: abs(value - column[0]))
    return rows, level, modulus, [1, *factors]


def market_split(problem: type[Allocation]) -> Family:
    """Cornuéjols and Dawande's problem: pairs of agents with a fixed sum of utilities must all share it equally."""

    def make(size: int, answer: bool, rng: random.Random) -> Known:
        rows, level, modulus, factors = _split_rows(size, answer, rng)
        goods, threshold = len(rows[0]), problem.order.level_for(2 * len(rows), level)
        if issubclass(problem, PublicGoods):
            mirrored = [[_LARGEST - value for value in row] for row in rows]
            instance: Allocation = problem(values=rows + mirrored, k=goods // 2, threshold=threshold)
            solution: Sequence[int] = range(goods // 2)
            factors += [0] * len(rows)
        else:
            # Taking a good gives a pair v and 100 − v, and leaving it 50 each, so a pair's sum never changes.
            # Leaving everything would do, so one more pair asks that half of the goods are taken.
            issues = [[[v if first else _LARGEST - v, _LARGEST // 2] for v in row] for row in rows for first in (1, 0)]
            issues += [[[_LARGEST, 0]] * goods, [[0, _LARGEST]] * goods]
            level *= 2
            instance = problem(values=issues, threshold=problem.order.level_for(len(issues), level))
            # With half of the factors' sum on that pair's first agent, taking a good weighs as much as leaving it.
            factors = [*(f for factor in factors for f in (factor, 0)), sum(factors) * (modulus + 1) // 2, 0]
            solution = [0] * (goods // 2) + [1] * (goods // 2)
        if answer:
            return planted(instance, solution)
        why = f"a combination of the rows is 0 modulo {modulus} for every good, but not for the threshold"
        return obstructed(instance, why, "modular-rows", level=level, modulus=modulus, factors=factors)

    return Family("market-split", make)


def shuffled_allocation(known: Known, rng: random.Random) -> Known:
    """Agents, goods and alternatives in random order, without names."""
    instance, solution = known.instance, known.solution
    if not isinstance(instance, Allocation):
        return known
    agents, items = (shuffled(range(count), rng) for count in (len(instance.values), instance.item_count))
    widths = [len(instance.values[0][j]) for j in items if isinstance(instance, PublicDecisions)]
    shuffle = AllocationShuffle(agents, items, [shuffled(range(width), rng) for width in widths])
    obstruction, reduced = known.obstruction, known.reduced and known.reduced | {"shuffle": shuffle._asdict()}
    if obstruction and not reduced:
        obstruction = obstruction | {"factors": [obstruction["factors"][i] for i in agents]}
    moved = None if solution is None else shuffle.of_solution(instance, solution)
    return Known(shuffle.of_instance(instance), moved, known.how, obstruction, reduced)
