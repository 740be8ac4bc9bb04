"""Private goods as public ones: good j becomes n copies, and copy `j * n + i` means "agent i owns j"."""

from collections.abc import Sequence
from itertools import product

from gadgets.brute_force import Table, private_utilities, subsets, tables, utilities
from gadgets.gadget import Gadget
from gadgets.lemmas import states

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


@states(COPIES, lambda: zip(tables(2, 2, range(3))))
def _choosing_a_copy_gives_the_good_to_its_agent(values: Table) -> bool:
    n = len(values)
    return all(
        utilities(copies(values), [j * n + owner for j, owner in enumerate(owners)])
        == private_utilities(values, owners)
        for owners in product(range(n), repeat=len(values[0]))
    )


@states(GUARDS, lambda: zip([*tables(2, 2, range(2)), *tables(3, 2, range(2)), *tables(2, 3, range(2))]))
def _the_fewest_agents_are_at_0_only_with_one_copy_of_each_good(values: Table) -> bool:
    n, m = len(values), len(values[0])
    rows = copies(values) + guards(n, m) * GUARDS_PER_GOOD
    zeros = {picks: utilities(rows, picks).count(0) for picks in subsets(range(n * m)) if len(picks) <= m}
    best = [picks for picks, count in zeros.items() if count == min(zeros.values())]
    return all([copy // n for copy in picks] == list(range(m)) for picks in best)
