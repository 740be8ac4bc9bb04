"""Agents that force two issues to agree on a state."""

from collections.abc import Sequence
from itertools import product

from gadgets.brute_force import decided_utilities, sequences
from gadgets.gadget import Gadget
from gadgets.lemmas import states

AGREEMENT = Gadget(
    "agreement agents",
    "For each state, n + 1 agents get 1 if the first issue names that state and 1 if the second does not. Agreement "
    "gives each of them exactly 1. Any disagreement leaves n + 1 agents at 0, which is worse under both objectives "
    "than anything that can happen to the n real agents.",
)

Reading = tuple[int, Sequence[int]]
"""An issue, and the state that each of its alternatives names."""


def agreement(
    widths: Sequence[int], first: Reading, second: Reading, all_states: Sequence[int]
) -> list[list[Sequence[int]]]:
    """A row for each state, over issues with `widths` alternatives, to be given the multiplicity n + 1."""
    nothing = [(0,) * width for width in widths]
    rows = []
    for state in all_states:
        row: list[Sequence[int]] = list(nothing)
        row[first[0]] = [int(named == state) for named in first[1]]
        row[second[0]] = [int(named != state) for named in second[1]]
        rows.append(row)
    return rows


@states(AGREEMENT, lambda: [*product(sequences(range(3), longest=2), repeat=2), ([0, 1, 1, 2], [2, 0, 1])])
def _agreeing_gives_everyone_1_and_disagreeing_someone_0(first: Sequence[int], second: Sequence[int]) -> bool:
    rows = agreement([len(first), len(second)], (0, first), (1, second), range(3))
    gains = {(a, b): decided_utilities(rows, (a, b)) for a in range(len(first)) for b in range(len(second))}
    return all(got == [1, 1, 1] if first[a] == second[b] else 0 in got for (a, b), got in gains.items())
