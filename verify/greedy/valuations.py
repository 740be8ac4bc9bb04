"""Monotone subadditive valuations, as value and demand oracles."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from fractions import Fraction
from typing import TypeVar

from reductions.errors import InputError, TooLarge
from reductions.problems.plain_parser import naturals

Prices = Sequence[Fraction | int]
State = TypeVar("State", bound=Hashable)
MAX_DEMAND_STATES = 1_000_000


class Valuation:
    """Subclass this for a valuation of your own over the goods 0 to `goods` − 1."""

    goods: int

    def value(self, bundle: Collection[int]) -> int:
        raise NotImplementedError

    def demand(self, prices: Prices) -> frozenset[int]:
        """Any bundle whose value less its price is largest."""
        raise NotImplementedError


class Additive(Valuation):
    def __init__(self, values: Sequence[int]) -> None:
        self.values, self.goods = naturals(list(values)), len(values)

    def value(self, bundle: Collection[int]) -> int:
        return sum(self.values[good] for good in bundle)

    def demand(self, prices: Prices) -> frozenset[int]:
        return frozenset(good for good, value in enumerate(self.values) if value > prices[good])


class XOS(Valuation):
    """The largest of several additive valuations."""

    def __init__(self, clauses: Sequence[Sequence[int]]) -> None:
        if len(set(map(len, clauses))) != 1:
            raise InputError("an XOS valuation needs at least one clause, and all of one length")
        self.clauses, self.goods = [Additive(clause) for clause in clauses], len(clauses[0])

    def value(self, bundle: Collection[int]) -> int:
        return max(clause.value(bundle) for clause in self.clauses)

    def demand(self, prices: Prices) -> frozenset[int]:
        bundles = (clause.demand(prices) for clause in self.clauses)
        return max(bundles, key=lambda bundle: self.value(bundle) - sum(prices[good] for good in bundle))


class Coverage(Valuation):
    """Good j covers the elements `covers[j]`. A bundle is worth the number of elements that it covers."""

    def __init__(self, covers: Sequence[Collection[Hashable]]) -> None:
        self.covers, self.goods = [frozenset(covered) for covered in covers], len(covers)

    def value(self, bundle: Collection[int]) -> int:
        return len(frozenset().union(*(self.covers[good] for good in bundle)))

    def demand(self, prices: Prices) -> frozenset[int]:
        return _demand_by_states(prices, frozenset[Hashable](), lambda covered, good: covered | self.covers[good], len)


class BudgetAdditive(Valuation):
    """Additive, but never more than `cap`."""

    def __init__(self, values: Sequence[int], cap: int) -> None:
        (*self.values, self.cap), self.goods = naturals([*values, cap]), len(values)

    def value(self, bundle: Collection[int]) -> int:
        return min(sum(self.values[good] for good in bundle), self.cap)

    def demand(self, prices: Prices) -> frozenset[int]:
        return _demand_by_states(prices, 0, lambda total, good: min(total + self.values[good], self.cap), int)


def _demand_by_states(
    prices: Prices, start: State, step: Callable[[State, int], State], worth: Callable[[State], int]
) -> frozenset[int]:
    """Demand is NP-hard for these valuations. This keeps the cheapest bundle that leads to each state."""
    cheapest: dict[State, tuple[Fraction | int, tuple[int, ...]]] = {start: (0, ())}
    for good, price in enumerate(prices):
        for state, (paid, bundle) in list(cheapest.items()):
            after = step(state, good)
            if after not in cheapest or paid + price < cheapest[after][0]:
                cheapest[after] = paid + price, (*bundle, good)
        if len(cheapest) > MAX_DEMAND_STATES:
            raise TooLarge(f"an exact demand query needs more than {MAX_DEMAND_STATES:,} states")
    return frozenset(cheapest[max(cheapest, key=lambda state: worth(state) - cheapest[state][0])][1])
