from collections.abc import Sequence

from reductions.labels import karp
from reductions.problems import ThreeDimensionalMatching, ThreePartition
from reductions.reduction import Reduction

_KINDS = (9, -10, 27, 1, 1, 3, 3, -30, -4)
"""For x, y, z, the two left and two right relays, the token and the filler. Just the intended threes add up to 0."""
_LEFT, _RIGHT, _TOKEN, _FILLER = 3, 5, 7, 8


def _first_with(source: ThreeDimensionalMatching, j: int, side: int) -> int:
    return next(i for i, triple in enumerate(source.triples) if triple[side] == source.triples[j][side])


class MatchingToThreePartition(Reduction[ThreeDimensionalMatching, ThreePartition]):
    """Give each triple nine numbers, whose digits allow only three groups that are all real or all spare.

    Forward: a chosen triple takes the real numbers of its elements, and any other triple spare ones. Its x and y go
    with a left relay, its z with a right relay and its token, and its other two relays with its filler.

    Backward: the leading digit allows only those three kinds of group, and the other digits must cancel. The tokens
    that stand with a real z are triples that use every element once.
    """

    citation = "After Garey and Johnson 1975"
    size = {"numbers": "9*triples + 6"}
    example = ThreeDimensionalMatching(elements=2, triples=[[0, 0, 1], [1, 1, 0], [0, 1, 1]])
    labels = karp.matching_to_3_partition

    def construct(self, source: ThreeDimensionalMatching) -> ThreePartition:
        if any(len({triple[side] for triple in source.triples}) < source.elements for side in range(3)):
            return ThreePartition(numbers=[6, 6, 6, 6, 7, 9], target=20)
        base, numbers = 3 * source.elements + 7, []
        for j, (x, y, z) in enumerate(source.triples):
            real = [_first_with(source, j, side) == j for side in range(3)]
            x, y, z = x * base, y * base**2, z * base**3
            digits = [x + real[0], y + real[1], z - 2 * real[2], -x - y, -x - y - 2, x + y, x + y + 2, -x - y - z, 0]
            numbers += [(200 + kind) * base**4 + rest for kind, rest in zip(_KINDS, digits)]
        return ThreePartition(numbers=numbers, target=600 * base**4)

    def forward(self, source: ThreeDimensionalMatching, solution: frozenset[int]) -> list[list[int]]:
        def number_for(j: int, side: int) -> int:
            """The chosen triple with an element swaps numbers with the first."""
            first = _first_with(source, j, side)
            chosen = sum(i for i in solution if source.triples[i][side] == source.triples[j][side])
            return 9 * (first if j == chosen else chosen if j == first else j) + side

        groups = []
        for j in range(len(source.triples)):
            used, unused = (9 * j + 1, 9 * j) if j in solution else (9 * j, 9 * j + 1)
            groups.append([number_for(j, 0), number_for(j, 1), used + _LEFT])
            groups.append([number_for(j, 2), used + _RIGHT, 9 * j + _TOKEN])
            groups.append([unused + _LEFT, unused + _RIGHT, 9 * j + _FILLER])
        return groups

    def backward(self, source: ThreeDimensionalMatching, solution: Sequence[frozenset[int]]) -> frozenset[int]:
        triples = range(len(source.triples))
        real = [group for group in solution if any(9 * j + _RIGHT + 1 in group for j in triples)]
        return frozenset(j for j in triples if any(9 * j + _TOKEN in group for group in real))
