"""A running total of spending in binary: one full adder for each good and bit."""

from collections.abc import Sequence
from itertools import chain, product
from typing import NamedTuple

from gadgets.brute_force import (
    sequences,
    subsets,
)
from gadgets.gadget import Gadget
from gadgets.lemmas import states

ADDER = Gadget(
    "full adders",
    "An issue's alternatives are the rows of a full adder's table, for one bit of one good's cost. The total starts "
    "so high that exceeding the budget would carry out of the top bit, and no alternative does that.",
)


class Addition(NamedTuple):
    taken: int
    sum_in: int
    carry_in: int
    sum_out: int
    carry_out: int

    def __str__(self) -> str:
        return f"{'take' if self.taken else 'leave'}, sum {self.sum_in}, carry {self.carry_in}"


def width_in_bits(costs: Sequence[int], budget: int) -> int:
    return max(1, budget, *costs).bit_length()


def starting_total(costs: Sequence[int], budget: int) -> int:
    return (1 << width_in_bits(costs, budget)) - 1 - budget


def adders(costs: Sequence[int], budget: int) -> list[list[list[Addition]]]:
    """For each good and bit, lowest bit first, the additions that may happen there."""
    width, start = width_in_bits(costs, budget), starting_total(costs, budget)

    def additions(good: int, bit: int) -> list[Addition]:
        rows = []
        sums_in = (0, 1) if good else (start >> bit & 1,)
        for taken, sum_in, carry_in in product((0, 1), sums_in, (0, 1) if bit else (0,)):
            ones = taken * (costs[good] >> bit & 1) + sum_in + carry_in
            carry_out = 1 if ones >= 2 else 0
            if bit < width - 1 or not carry_out:
                rows.append(Addition(taken, sum_in, carry_in, ones - 2 * carry_out, carry_out))
        return rows

    return [[additions(good, bit) for bit in range(width)] for good in range(len(costs))]


class Wire(NamedTuple):
    """Two issues, numbered good by good and bit by bit, and the field of each that must agree."""

    first: int
    output: str
    second: int
    input: str


def wires(goods: int, width: int) -> list[Wire]:
    found = []
    for issue in range(goods * width):
        if (issue + 1) % width:
            found += [Wire(issue, "taken", issue + 1, "taken"), Wire(issue, "carry_out", issue + 1, "carry_in")]
        if issue + width < goods * width:
            found.append(Wire(issue, "sum_out", issue + width, "sum_in"))
    return found


@states(ADDER, lambda: [*product(sequences(range(4), longest=2), range(5)), ((1, 2, 1), 2)])
def _choices_that_agree_on_the_wires_are_the_affordable_sets(costs: Sequence[int], budget: int) -> bool:
    width = width_in_bits(costs, budget)
    wiring = wires(len(costs), width)
    taken = [
        tuple(good for good in range(len(costs)) if choice[good * width].taken)
        for choice in product(*chain.from_iterable(adders(costs, budget)))
        if all(getattr(choice[w.first], w.output) == getattr(choice[w.second], w.input) for w in wiring)
    ]
    return sorted(taken) == sorted(s for s in subsets(range(len(costs))) if sum(costs[j] for j in s) <= budget)
