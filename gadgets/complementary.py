"""Two agents whose utilities have a fixed sum."""

from collections.abc import Sequence
from itertools import combinations, product

from gadgets.brute_force import is_half, utilities
from gadgets.gadget import Gadget
from gadgets.lemmas import states

COMPLEMENTARY_VALUES = Gadget(
    "complementary values",
    "What a good gives one agent it withholds from the other: their two values always add up to the same number. "
    "On half of the goods both reach the same level exactly when those goods carry half of the total.",
)


def complementary_values(numbers: Sequence[int]) -> tuple[list[list[int]], int]:
    """Two rows, and the utility that each agent has at an even split. The count of numbers must be even."""
    m, whole = len(numbers), sum(numbers)
    # The paper's a + R and 2R/m + R − a, multiplied by m to stay whole.
    rising = [m * (whole + a) for a in numbers]
    falling = [2 * whole + m * (whole - a) for a in numbers]
    return [rising, falling], m // 2 * (m + 1) * whole


@states(COMPLEMENTARY_VALUES, lambda: zip(product(range(4), repeat=4)))
def _both_reach_the_level_just_on_an_even_split(numbers: Sequence[int]) -> bool:
    rows, level = complementary_values(numbers)
    gains = {side: utilities(rows, side) for side in combinations(range(len(numbers)), len(numbers) // 2)}
    return all(sum(got) == 2 * level and (min(got) == level) == is_half(numbers, side) for side, got in gains.items())
