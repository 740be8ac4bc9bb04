"""Goods as two-way issues, and agents that make exactly k of the issues say "take"."""

from collections.abc import Sequence

from gadgets.gadget import Gadget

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
