"""Goods as two-way issues, and agents that make exactly k of the issues say "take"."""

import math
from collections.abc import Sequence
from itertools import product

from gadgets.brute_force import (
    Table,
    decided_utilities,
    subsets,
    tables,
    utilities,
)
from gadgets.gadget import Gadget
from gadgets.lemmas import states

TAKE, LEAVE = 0, 1
Row = list[list[int]]

TAKE_OR_LEAVE = Gadget(
    "take-or-leave issues",
    'Each good is an issue. "Take" is worth to an agent what the good is worth, and "leave" is worth nothing.',
)
CARDINALITY_PENALTY = Gadget(
    "cardinality penalty",
    'kT agents count the issues that say "take", and (m − k)T count the rest. Their product peaks at exactly k '
    "taken goods, and T is so large that leaving the peak costs more than the real agents can ever gain.",
)
BALANCING_PAIR = Gadget(
    "balancing pair",
    'One agent gets m − k for each "take" and one gets k for each "leave". Both stay below every real agent with '
    "positive utility, and the poorer of the two is best off at exactly k taken goods.",
)


def take_or_leave(values: Sequence[Sequence[int]], scale: int = 1) -> list[Row]:
    return [[[scale * value, 0] for value in row] for row in values]


def settled_issues(values: Sequence[Sequence[int]], taken: bool) -> list[Row]:
    """Issues with one alternative, for when k allows every good or none."""
    return [[[value if taken else 0] for value in row] for row in values]


def cardinality_penalty(agents: int, goods: int, k: int, largest_value: int) -> tuple[list[Row], list[int]]:
    """Two rows and their multiplicities, for 0 < k < goods and largest_value ≥ 1."""
    # The paper's T = 2mn·log(mV), with the logarithm in base 2 and rounded up.
    strength = 2 * goods * agents * (goods * largest_value - 1).bit_length()
    return [[[1, 0]] * goods, [[0, 1]] * goods], [k * strength, (goods - k) * strength]


def balancing_pair(goods: int, k: int) -> list[Row]:
    """Two rows whose utilities stay below goods², so real values must be scaled by that much."""
    return [[[goods - k, 0]] * goods, [[0, k]] * goods]


@states(TAKE_OR_LEAVE, lambda: product(tables(2, 2, range(3)), (1, 4)))
def _an_agent_gets_the_value_of_the_taken_goods(values: Table, scale: int) -> bool:
    rows, goods = take_or_leave(values, scale), range(len(values[0]))
    return all(
        decided_utilities(rows, [TAKE if good in taken else LEAVE for good in goods])
        == [scale * utility for utility in utilities(values, taken)]
        for taken in subsets(goods)
    )


def _sizes() -> list[tuple[int, int]]:
    return [(goods, k) for goods in range(2, 7) for k in range(1, goods)]


def _by_number_taken(rows: Sequence[Row], goods: int) -> list[list[int]]:
    """The rows' utilities when no good is taken, when one is, and so on."""
    return [decided_utilities(rows, [TAKE] * taken + [LEAVE] * (goods - taken)) for taken in range(goods + 1)]


@states(CARDINALITY_PENALTY, lambda: [(n, m, k, top) for m, k in _sizes() for n in (1, 3) for top in (1, 2, 50)])
def _the_peak_at_k_outweighs_all_real_agents(agents: int, goods: int, k: int, largest_value: int) -> bool:
    rows, weights = cardinality_penalty(agents, goods, k, largest_value)
    products = [math.prod(map(pow, pair, weights)) for pair in _by_number_taken(rows, goods)]
    peak = products.pop(k)
    return all(peak > (goods * largest_value) ** agents * other for other in products)


@states(BALANCING_PAIR, _sizes)
def _the_poorer_one_peaks_at_k_and_both_stay_below_real_agents(goods: int, k: int) -> bool:
    pairs = _by_number_taken(balancing_pair(goods, k), goods)
    is_low = max(map(max, pairs)) < goods**2
    return is_low and all(min(pair) < min(pairs[k]) for taken, pair in enumerate(pairs) if taken != k)
