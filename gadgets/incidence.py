"""Membership as a 0/1 table."""

from collections.abc import Collection, Iterable, Sequence

from gadgets.brute_force import (
    Table,
    set_systems,
    subsets,
    utilities,
)
from gadgets.gadget import Gadget
from gadgets.lemmas import states

INCIDENCE = Gadget(
    "incidence table",
    "An agent values a good at 1 when the two belong together and at 0 otherwise, so her utility counts how often "
    "she is covered.",
)


def member_rows(members: Iterable[int], sets: Sequence[Collection[int]]) -> list[list[int]]:
    """A row for each member, a column for each set."""
    return [[int(member in one_set) for one_set in sets] for member in members]


def set_rows(sets: Sequence[Collection[int]], members: Sequence[int]) -> list[list[int]]:
    """A row for each set, a column for each member."""
    return [[int(member in one_set) for member in members] for one_set in sets]


@states(INCIDENCE, lambda: set_systems(3, most_sets=2))
def _a_utility_counts_how_often_the_agent_is_covered(elements: int, sets: Table) -> bool:
    members = range(elements)
    by_member, by_set = member_rows(members, sets), set_rows(sets, members)
    return all(
        utilities(by_member, chosen) == [sum(member in sets[j] for j in chosen) for member in members]
        for chosen in subsets(range(len(sets)))
    ) and all(utilities(by_set, chosen) == [len({*one} & {*chosen}) for one in sets] for chosen in subsets(members))
