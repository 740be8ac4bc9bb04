"""Gadgets in which agents own goods."""

from collections.abc import Sequence

from gadgets.gadget import Gadget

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
