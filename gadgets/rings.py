"""Triples that make a set's occurrences act as one."""

from collections.abc import Collection, Sequence
from itertools import chain, product
from typing import NamedTuple

from gadgets.brute_force import (
    Table,
    set_systems,
)
from gadgets.gadget import Gadget
from gadgets.lemmas import states

RINGS = Gadget(
    "rings",
    "The occurrences in one set form a ring on the second and third sides. A matching pairs them all straight across "
    "(the set is chosen) or all with their neighbours (it is not).",
)
FILLERS = Gadget(
    "fillers",
    "An element with d occurrences has one selector and d − 1 fillers on the first side, so exactly one of its "
    "occurrences goes straight across.",
)


class Move(NamedTuple):
    """A triple. It serves one occurrence of an element, by the selector or by the filler before or after it."""

    element: int
    holder: int
    kind: str
    triple: tuple[int, int, int]


def moves(elements: int, sets: Sequence[Collection[int]]) -> list[Move]:
    holders = [[j for j, members in enumerate(sets) if e in members] for e in range(elements)]
    number = {pair: i for i, pair in enumerate((e, j) for e, holding in enumerate(holders) for j in holding)}
    rings = [sorted(members) for members in sets]
    following = {(e, j): number[f, j] for j, ring in enumerate(rings) for e, f in zip(ring, ring[1:] + ring[:1])}
    found = []
    for (e, j), here in number.items():
        found.append(Move(e, j, "selector", (number[e, holders[e][0]], here, here)))
        if j != holders[e][0]:
            found.append(Move(e, j, "filler before", (here, here, following[e, j])))
        if j != holders[e][-1]:
            found.append(Move(e, j, "filler after", (here + 1, here, following[e, j])))
    return found


def _selections(elements: int, sets: Table, side: int) -> list[tuple[Move, ...]]:
    """The sets of moves that use each member of the second side once, and each member of `side` too."""
    members, found = range(sum(map(len, sets))), moves(elements, sets)
    choices = product(*([move for move in found if move.triple[1] == member] for member in members))
    return [choice for choice in choices if sorted(move.triple[side] for move in choice) == list(members)]


def _covering_systems() -> list[tuple[int, Table]]:
    systems = set_systems(3, most_sets=2) + set_systems(2, most_sets=3)
    return [(elements, sets) for elements, sets in systems if len({*chain(*sets)}) == elements]


@states(RINGS, _covering_systems)
def _a_set_goes_straight_across_as_a_whole_or_not_at_all(elements: int, sets: Table) -> bool:
    selections = _selections(elements, sets, side=2)
    return bool(selections) and all(
        len({move.kind == "selector" for move in selection if move.holder == j}) <= 1
        for selection in selections
        for j in range(len(sets))
    )


@states(FILLERS, _covering_systems)
def _just_one_occurrence_of_each_element_goes_straight_across(elements: int, sets: Table) -> bool:
    selections = _selections(elements, sets, side=0)
    straight = [tuple(move.holder for move in selection if move.kind == "selector") for selection in selections]
    holders = [[j for j, members in enumerate(sets) if e in members] for e in range(elements)]
    return sorted(straight) == list(product(*holders))
