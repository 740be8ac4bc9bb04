"""`good-types`: the table of Theorem 30. Equal goods are interchangeable, so only their counts matter."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, combinations

import numpy as np

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import PublicGoods
from reductions.problems.welfare import Welfare
from verify.solving.arrays import Integers
from verify.solving.base import OptimisingSolver, Search, why_not_the_model
from verify.solving.vectors import best_columns, exact_type

MAX_TABLE_ENTRIES = 2**32
_ENTRIES_AT_ONCE = 2**21
_EFFORT_PER_STEP = 3e-7


def _types(instance: PublicGoods) -> list[tuple[tuple[int, ...], list[int], int]]:
    """Each type's cost and values, its goods, and how many of them are affordable. The most numerous comes last."""
    goods: dict[tuple[int, ...], list[int]] = {}
    for good, column in enumerate(zip(instance.prices, *instance.values)):
        goods.setdefault(column, []).append(good)
    counted = [(c, own, min(len(own), instance.allowance // c[0]) if c[0] else len(own)) for c, own in goods.items()]
    return sorted(counted, key=lambda kind: kind[2])


def _count_vectors(instance: PublicGoods, with_ties: bool) -> Iterator[Integers]:
    """Blocks of affordable counts. Taking fewer of the last type than fit is dominated, and can at most tie."""
    types = _types(instance)
    radices = [most + 1 for _, _, most in (types if with_ties else types[:-1])]
    kind = exact_type(sum(instance.prices) + instance.allowance)
    costs = np.array([column[0] for column, _, _ in types], dtype=kind)
    step = max(1, _ENTRIES_AT_ONCE // (len(instance.values) + len(types)))
    for start in range(0, math.prod(radices), step):
        cells = np.arange(start, min(start + step, math.prod(radices)))
        counts = np.zeros((len(types), len(cells)), dtype=np.int64)
        for position, radix in enumerate(radices):
            cells, counts[position] = np.divmod(cells, radix)
        left = instance.allowance - costs @ counts.astype(kind)
        if not with_ties:
            counts[-1] = np.clip(left // costs[-1], 0, types[-1][2]) if costs[-1] else types[-1][2]
        yield counts[:, left >= 0]


def _selections(goods: list[list[int]], counts: list[int]) -> Iterator[tuple[int, ...]]:
    """Lazily, since `itertools.product` would list every combination first."""
    choices = [combinations(own, count) for own, count in zip(goods, counts)]
    current = [next(choice) for choice in choices]
    position = 0
    while position < len(goods):
        if position == 0:
            yield tuple(chain.from_iterable(current))
        following = next(choices[position], None)
        if following is None:
            choices[position] = combinations(goods[position], counts[position])
        current[position] = next(choices[position]) if following is None else following
        position = position + 1 if following is None else 0


class GoodTypes(OptimisingSolver):
    name = "good-types"

    def refusal(self, instance: Problem) -> str | None:
        if reason := why_not_the_model(instance):
            return reason
        if not isinstance(instance, PublicGoods):
            return "it needs public goods"
        if (entries := self.work(instance)) > MAX_TABLE_ENTRIES:
            return f"its table would have {brief(entries)} entries; the limit is {MAX_TABLE_ENTRIES:,}"
        return None

    def work(self, instance: PublicGoods) -> int:
        return math.prod(most + 1 for _, _, most in _types(instance)[:-1]) * len(instance.values)

    def optima(self, search: Search, with_ties: bool) -> Iterator[frozenset[int]]:
        instance = search.instance
        assert isinstance(instance, PublicGoods)
        search.spend_on_building(self.work(instance) * _EFFORT_PER_STEP)
        types = _types(instance)
        if not types:
            yield frozenset()
            return
        kind = exact_type(max(map(sum, instance.values)))
        values = np.array([column[1:] for column, _, _ in types], dtype=kind).T
        best: Welfare | None = None
        winners: list[list[int]] = []
        for counts in _count_vectors(instance, with_ties):
            search.deadline.check()
            if counts.shape[1]:
                utilities = values @ counts.astype(kind)
                columns = best_columns(instance.order, instance.weights, utilities)
                welfare = instance.order(utilities[:, columns[0]].tolist(), instance.weights)
                if best is None or welfare > best:
                    best, winners = welfare, []
                if welfare >= best:
                    winners += counts[:, columns[: None if with_ties else 1]].T.tolist()
        for winner in winners:
            yield from (frozenset(sorted(chosen)) for chosen in _selections([own for _, own, _ in types], winner))
