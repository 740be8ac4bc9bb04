"""Nine numbers for each triple of a matching, which add up to a target only in the intended threes."""

from collections.abc import Sequence
from itertools import combinations, product

from gadgets.gadget import Gadget
from gadgets.lemmas import states

OCCURRENCES = Gadget(
    "occurrences",
    "Each element has a number for each triple that holds it. One is the real one, and the rest are spare.",
)
RELAYS = Gadget(
    "relays",
    "A triple's first two elements meet a left relay, and its third a right one. The relays that are left over pair "
    "up, so all three are real or all spare.",
)

Triples = Sequence[Sequence[int]]
LEFT, RIGHT, TOKEN, FILLER = 3, 5, 7, 8
"""Places among a triple's nine numbers. Its x, y and z come first, and a real relay follows the spare one."""
_LEADING_DIGITS = (9, -10, 27, 1, 1, 3, 3, -30, -4)
"""For each place. Only the three intended kinds of group add up to 0."""


def first_with(triples: Triples, j: int, side: int) -> int:
    """The first triple that has the same element on this side as triple j. It holds the element's real number."""
    return next(i for i, triple in enumerate(triples) if triple[side] == triples[j][side])


def relay_numbers(triples: Triples, base: int) -> tuple[list[int], int]:
    """The numbers, and the target of each group of three. For n elements, a base of 3n + 7 is large enough."""
    numbers = []
    for j, (x, y, z) in enumerate(triples):
        real = [first_with(triples, j, side) == j for side in range(3)]
        x, y, z = x * base, y * base**2, z * base**3
        digits = [x + real[0], y + real[1], z - 2 * real[2], -x - y, -x - y - 2, x + y, x + y + 2, -x - y - z, 0]
        numbers += [(200 + kind) * base**4 + rest for kind, rest in zip(_LEADING_DIGITS, digits)]
    return numbers, 600 * base**4


def _small_matchings() -> list[tuple[Triples, int]]:
    triples = list(product(range(2), repeat=3))
    return [(some, 3 * 2 + 7) for size in (2, 3) for some in combinations(triples, size)]


@states(OCCURRENCES, _small_matchings)
def _each_element_has_one_real_number_and_its_spare_ones_are_equal(triples: Triples, base: int) -> bool:
    numbers, _ = relay_numbers(triples, base)
    return all(
        (numbers[9 * i + side] == numbers[9 * j + side])
        == (triples[i][side] == triples[j][side] and any(t[side] == triples[i][side] for t in triples[:i]))
        for i, j in combinations(range(len(triples)), 2)
        for side in range(3)
    )


@states(RELAYS, _small_matchings)
def _just_the_intended_threes_reach_the_target(triples: Triples, base: int) -> bool:
    (numbers, target), every = relay_numbers(triples, base), range(len(triples))

    def holders(j: int, side: int, is_real: int) -> list[int]:
        """The real number of one of triple j's elements, or its spare ones."""
        alike = [9 * i + side for i in every if triples[i][side] == triples[j][side]]
        return alike[:1] if is_real else alike[1:]

    intended: list[Sequence[int]] = []
    for j, is_real in product(every, (0, 1)):
        rights = [9 * i + RIGHT + is_real for i in every if triples[i][:2] == triples[j][:2]]
        intended += product(holders(j, 0, is_real), holders(j, 1, is_real), [9 * j + LEFT + is_real])
        intended += product(holders(j, 2, is_real), rights, [9 * j + TOKEN])
        intended += product([9 * j + LEFT + is_real], rights, [9 * i + FILLER for i in every])
    reaching = [three for three in combinations(range(len(numbers)), 3) if sum(numbers[i] for i in three) == target]
    return set(map(frozenset, reaching)) == set(map(frozenset, intended))
