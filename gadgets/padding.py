"""Filler that changes a count and nothing else."""

from collections.abc import Collection, Sequence
from itertools import accumulate

from gadgets.gadget import Gadget
from gadgets.logic import either, has, if_else, subset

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
    # An index joins when the chosen ones before it and all those from it onward still fit.
    before = accumulate((if_else(has(chosen, j), 1, 0) for j in candidates), initial=0)
    fits = {j: earlier + candidates.stop - j <= wanted for j, earlier in zip(candidates, before)}
    return subset({j: either(has(chosen, j), fits[j]) for j in candidates})


def restricted(chosen: Collection[int], stop: int) -> frozenset[int]:
    """The members of `chosen` below `stop`: a solution without its padding."""
    return subset({j: has(chosen, j) for j in range(stop)})
