"""A running total of spending, carried from issue to issue."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from gadgets.brute_force import (
    sequences,
    subsets,
)
from gadgets.gadget import Gadget
from gadgets.lemmas import states

COUNTER = Gadget(
    "spending counter",
    "An issue's alternatives say how much was spent before its good, and whether the good is taken. Only those "
    "within the budget exist, so issues that agree on the amounts describe an affordable set of goods.",
)


class Step(NamedTuple):
    before: int
    taken: bool
    after: int


def counter(costs: Sequence[int], budget: int) -> Iterator[list[Step]]:
    """For each good in turn, the steps that start from an amount which can be reached, and stay within the budget."""
    amounts = [0]
    for cost in costs:
        steps = [Step(spent, True, spent + cost) for spent in amounts if spent + cost <= budget]
        steps += [Step(spent, False, spent) for spent in amounts]
        yield steps
        amounts = amounts_after(steps)


def amounts_after(steps: Sequence[Step]) -> list[int]:
    return sorted({step.after for step in steps})


@states(COUNTER, lambda: [*product(sequences(range(3), longest=3), range(4)), ((3, 0, 2, 5), 5)])
def _steps_that_agree_on_the_amounts_are_the_affordable_sets(costs: Sequence[int], budget: int) -> bool:
    walks = [w for w in product(*counter(costs, budget)) if all(one.after == then.before for one, then in pairwise(w))]
    taken = [tuple(good for good, step in enumerate(walk) if step.taken) for walk in walks]
    return sorted(taken) == sorted(s for s in subsets(range(len(costs))) if sum(costs[j] for j in s) <= budget)
