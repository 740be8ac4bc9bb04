"""Families for the allocation models. The size is the number of goods or issues."""

from __future__ import annotations

import random
from typing import Any

from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions, PublicGoods
from verify.generation.known import Family, Known, at_least, obstructed, planted, shuffled

_LARGEST, _GOODS_PER_PAIR, _MODULUS = 100, 12, 7


def _spread(total: int, count: int, rng: random.Random) -> list[int]:
    """Random values from 0 to `_LARGEST` with a given sum."""
    values = [rng.randint(0, _LARGEST) for _ in range(count)]
    while gap := total - sum(values):
        index = rng.randrange(count)
        values[index] = min(max(values[index] + max(min(gap, 5), -5), 0), _LARGEST)
    return values


def _split_rows(size: int, answer: bool, rng: random.Random) -> tuple[list[list[int]], int, str]:
    """Rows, and the sum that the first half of the goods, or for a no-instance no set of goods, has in every row."""
    at_least(size, 2)
    half, pairs = size // 2, max(2, size // _GOODS_PER_PAIR)
    level = half * _LARGEST // 2
    # The other half is a little off, or a row's total would tell yes from no.
    rows = [_spread(level, half, rng) + _spread(level + rng.randint(-20, 20), half, rng) for _ in range(pairs)]
    if answer:
        return rows, level, ""
    modulus = next(p for p in range(_MODULUS, size + 12) if level % p and all(p % q for q in range(2, p)))
    factors = [rng.randrange(1, modulus) for _ in rows[1:]]
    while (1 + sum(factors)) % modulus == 0:
        factors[0] = rng.randrange(1, modulus)
    for j, column in enumerate(zip(*rows)):
        excess = (column[0] + sum(f * value for f, value in zip(factors, column[1:]))) % modulus
        fits = [v for v in (column[0] - excess, column[0] - excess + modulus) if 0 <= v <= _LARGEST]
        rows[0][j] = min(fits, key=lambda value: abs(value - column[0]))
    return rows, level, f"a combination of the rows is 0 modulo {modulus} for every good, but not for the threshold"


def market_split(problem: type[Allocation]) -> Family:
    """Cornuéjols and Dawande's problem: pairs of agents with a fixed sum of utilities must all share it equally."""

    def make(size: int, answer: bool, rng: random.Random) -> Known:
        rows, level, why = _split_rows(size, answer, rng)
        goods, threshold = len(rows[0]), problem.order.level_for(2 * len(rows), level)
        if issubclass(problem, PublicGoods):
            mirrored = [[_LARGEST - value for value in row] for row in rows]
            instance: Allocation = problem(values=rows + mirrored, k=goods // 2, threshold=threshold)
            solution: Any = range(goods // 2)
        else:
            # Taking a good gives a pair v and 100 − v, and leaving it 50 each, so a pair's sum never changes.
            # Leaving everything would do, so one more pair asks that half of the goods are taken.
            issues = [[[v if first else _LARGEST - v, _LARGEST // 2] for v in row] for row in rows for first in (1, 0)]
            issues += [[[_LARGEST, 0]] * goods, [[0, _LARGEST]] * goods]
            instance = problem(values=issues, threshold=problem.order.level_for(len(issues), 2 * level))
            solution = [0] * (goods // 2) + [1] * (goods // 2)
        return planted(instance, solution) if answer else obstructed(instance, why)

    return Family("market-split", make)


def shuffled_allocation(known: Known, rng: random.Random) -> Known:
    """Agents, goods and alternatives in random order, without names."""
    instance, solution = known.instance, known.solution
    if not isinstance(instance, Allocation):
        return known
    agents, items = (shuffled(range(count), rng) for count in (len(instance.values), instance.item_count))
    fields: dict[str, Any] = {
        "values": [[instance.values[i][j] for j in items] for i in agents],
        "agents": None,
        "goods": None,
    }
    fields |= {"multiplicities": [instance.weights[i] for i in agents]} if instance.multiplicities else {}
    if isinstance(instance, PublicGoods):
        fields |= {"costs": [instance.costs[j] for j in items]} if instance.costs is not None else {}
        moved: Any = solution is not None and [position for position, j in enumerate(items) if j in solution]
    elif isinstance(instance, PrivateGoods):
        owners = [owner for i in agents for owner, row in enumerate(instance.owner_rows) if row == i]
        moved = solution is not None and [owners.index(solution[j]) for j in items]
    else:
        assert isinstance(instance, PublicDecisions)
        orders = [shuffled(range(len(instance.values[0][j])), rng) for j in items]
        fields["values"] = [
            [[instance.values[i][j][a] for a in order] for j, order in zip(items, orders)] for i in agents
        ]
        moved = solution is not None and [order.index(solution[j]) for j, order in zip(items, orders)]
    return Known(instance.replace(**fields), None if solution is None else moved, known.how)
