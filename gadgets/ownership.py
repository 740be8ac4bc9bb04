"""Gadgets in which agents own goods."""

from collections.abc import Sequence
from itertools import product

from gadgets.brute_force import Table, bundles_of, decided_utilities, is_half, private_utilities, sequences, tables
from gadgets.gadget import Gadget
from gadgets.lemmas import states

OWNER_ISSUES = Gadget(
    "owner issues",
    "Each good is an issue whose alternatives are the agents. An agent values only the alternative that names her.",
)
TWINS = Gadget(
    "twin agents",
    "Two agents with the same values share a fixed total, so both reach half of it only on an even split.",
)


def owner_issues(values: Sequence[Sequence[int]]) -> list[list[list[int]]]:
    agents = range(len(values))
    return [[[value if owner == i else 0 for owner in agents] for value in values[i]] for i in agents]


def twins(numbers: Sequence[int]) -> list[list[int]]:
    """Two equal rows. They are doubled, so that half of an agent's total is the whole number `sum(numbers)`."""
    doubled = [2 * a for a in numbers]
    return [doubled, doubled]


@states(OWNER_ISSUES, lambda: zip(tables(2, 2, range(3))))
def _naming_an_agent_gives_the_good_to_her(values: Table) -> bool:
    allocations = product(range(len(values)), repeat=len(values[0]))
    return all(decided_utilities(owner_issues(values), own) == private_utilities(values, own) for own in allocations)


@states(TWINS, lambda: zip(sequences(range(4), longest=3)))
def _both_reach_half_just_on_an_even_split(numbers: Sequence[int]) -> bool:
    return all(
        (min(private_utilities(twins(numbers), owners)) >= sum(numbers)) == is_half(numbers, bundles_of(owners, 2)[0])
        for owners in product(range(2), repeat=len(numbers))
    )
