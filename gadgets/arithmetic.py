"""Gadgets made of numbers."""

from collections.abc import Collection, Sequence
from itertools import product

from gadgets.brute_force import Table, is_half, sequences, set_systems, subsets
from gadgets.gadget import Gadget
from gadgets.lemmas import states

DIGITS = Gadget(
    "digits",
    "A set is written as a number with one digit for each element. The base exceeds the number of sets, so sums "
    "never carry, and each digit counts how often its element is covered.",
)
COUNTERWEIGHT = Gadget(
    "counterweight",
    "One more number, the gap between the target and the rest, makes the two sides of an even split match them.",
)


def as_digits(members: Collection[int], base: int) -> int:
    return sum(base**element for element in members)


def with_counterweight(numbers: Sequence[int], target: int) -> list[int]:
    return [*numbers, abs(2 * target - sum(numbers))]


@states(DIGITS, lambda: set_systems(3, most_sets=3))
def _each_digit_of_a_sum_counts_the_sets_with_its_element(elements: int, sets: Table) -> bool:
    base = len(sets) + 1
    return all(
        sum(as_digits(members, base) for members in chosen) // base**e % base == sum(e in members for members in chosen)
        for chosen in subsets(sets)
        for e in range(elements)
    )


@states(COUNTERWEIGHT, lambda: product(sequences(range(4), longest=3), range(8)))
def _an_even_split_exists_just_if_the_target_is_reached(numbers: Sequence[int], target: int) -> bool:
    weights = with_counterweight(numbers, target)
    return any(is_half(weights, side) for side in subsets(range(len(weights)))) == (
        target in map(sum, subsets(numbers))
    )
