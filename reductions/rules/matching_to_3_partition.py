from collections.abc import Sequence

from gadgets.relays import FILLER, LEFT, RIGHT, TOKEN, first_with, relay_numbers
from reductions.labels import karp
from reductions.problems import ThreeDimensionalMatching, ThreePartition
from reductions.reduction import Reduction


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
        numbers, target = relay_numbers(source.triples, 3 * source.elements + 7)
        return ThreePartition(numbers=numbers, target=target)

    def forward(self, source: ThreeDimensionalMatching, solution: frozenset[int]) -> list[list[int]]:
        def number_for(j: int, side: int) -> int:
            """The chosen triple with an element swaps numbers with the first."""
            first = first_with(source.triples, j, side)
            chosen = sum(i for i in solution if source.triples[i][side] == source.triples[j][side])
            return 9 * (first if j == chosen else chosen if j == first else j) + side

        groups = []
        for j in range(len(source.triples)):
            used, unused = (9 * j + 1, 9 * j) if j in solution else (9 * j, 9 * j + 1)
            groups.append([number_for(j, 0), number_for(j, 1), used + LEFT])
            groups.append([number_for(j, 2), used + RIGHT, 9 * j + TOKEN])
            groups.append([unused + LEFT, unused + RIGHT, 9 * j + FILLER])
        return groups

    def backward(self, source: ThreeDimensionalMatching, solution: Sequence[frozenset[int]]) -> frozenset[int]:
        triples = range(len(source.triples))
        real = [group for group in solution if any(9 * j + RIGHT + 1 in group for j in triples)]
        return frozenset(j for j in triples if any(9 * j + TOKEN in group for group in real))
