"""Private goods as public ones: good j becomes n copies, and copy `j * n + i` means "agent i owns j"."""

from collections.abc import Sequence

from gadgets.gadget import Gadget

COPIES = Gadget(
    "copies",
    "Each good has one copy for each agent, and only that agent values it. Choosing the copy gives the good to her.",
)
GUARDS = Gadget(
    "guard agents",
    "Two guards value every copy of their good at 1. With as many picks as goods, skipping a good leaves two guards "
    "at 0 and rescues at most one real agent, so every optimum holds exactly one copy of each good.",
)
GUARDS_PER_GOOD = 2


def copies(values: Sequence[Sequence[int]]) -> list[list[int]]:
    agents = range(len(values))
    return [[value if owner == i else 0 for value in values[i] for owner in agents] for i in agents]


def guards(agents: int, goods: int) -> list[list[int]]:
    """One row for each good, to be given the multiplicity `GUARDS_PER_GOOD`."""
    return [[int(j == guarded) for j in range(goods) for _ in range(agents)] for guarded in range(goods)]
