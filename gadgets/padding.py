"""Filler that changes a count and nothing else."""

from collections.abc import Collection, Sequence
from itertools import product

from gadgets.brute_force import Table, sequences, subsets, tables, utilities
from gadgets.gadget import Gadget
from gadgets.lemmas import states

PADDING_GOODS = Gadget(
    "padding goods",
    "Every agent values each of these goods at 1, so no other good is a better pick. They raise k, and every "
    "utility, by their number.",
)
DUMMY_AGENT = Gadget(
    "dummy agent", "She values the padding goods and nothing else, so her threshold forces all of them to be chosen."
)
PADDING_ZEROS = Gadget(
    "padding zeros",
    "Zeros change no sum, and there are enough of them to bring any side up to half of the numbers.",
)


def with_padding_goods(values: Sequence[Sequence[int]], padding: int) -> list[list[int]]:
    return [[*row, *[1] * padding] for row in values]


def filled(chosen: Collection[int], candidates: range, wanted: int) -> frozenset[int]:
    """`chosen`, which lies within `candidates`, and then the last unchosen candidates until there are `wanted`."""
    others = [j for j in candidates if j not in chosen]
    extra = {j for place, j in enumerate(others) if len(candidates) - place <= wanted}
    return frozenset(j for j in candidates if j in chosen or j in extra)


def with_dummy_agent(values: Sequence[Sequence[int]], goods: int) -> list[Sequence[int]]:
    """One more row, which values nothing until the padding goods are added."""
    return [*values, [0] * goods]


def with_padding_zeros(numbers: Sequence[int]) -> list[int]:
    return [*numbers, *[0] * len(numbers)]


@states(PADDING_GOODS, lambda: product(tables(2, 2, range(2)), range(3)))
def _no_good_beats_padding_and_each_piece_of_it_adds_1(values: Table, padding: int) -> bool:
    rows, goods = with_padding_goods(values, padding), len(values[0])
    added = range(goods, goods + padding)
    return all(row[j] == max(row) for row in rows for j in added) and all(
        utilities(rows, [*chosen, *added]) == [utility + padding for utility in utilities(values, chosen)]
        for chosen in subsets(range(goods))
    )


@states(DUMMY_AGENT, lambda: product(tables(2, 2, range(2)), range(3)))
def _she_reaches_the_amount_of_padding_only_with_all_of_it(values: Table, padding: int) -> bool:
    goods = len(values[0])
    rows, added = with_padding_goods(with_dummy_agent(values, goods), padding), {*range(goods, goods + padding)}
    choices = subsets(range(goods + padding))
    return all((utilities(rows, chosen)[-1] >= padding) == added.issubset(chosen) for chosen in choices)


@states(PADDING_ZEROS, lambda: zip(sequences(range(3), longest=3)))
def _any_side_grows_to_half_of_the_numbers_with_the_same_sum(numbers: Sequence[int]) -> bool:
    padded, n = with_padding_zeros(numbers), len(numbers)
    grown = {side: filled(side, range(len(padded)), n) for side in subsets(range(n))}
    return sum(padded) == sum(numbers) and all(
        2 * len(larger) == len(padded) and sum(padded[j] for j in larger) == sum(numbers[j] for j in side)
        for side, larger in grown.items()
    )
