from collections.abc import Sequence

from gadgets.division import later_triples, with_spare_goods
from reductions.labels import fair_division
from reductions.problems import PrivateLeximin, ThreeDimensionalMatching
from reductions.promises import Gap
from reductions.reduction import Reduction


class MatchingToEgalitarianWelfare(Reduction[ThreeDimensionalMatching, PrivateLeximin]):
    """Make an agent of each triple. She needs both her y and her z, or a spare good, of which each x has one too few.

    Forward: each chosen triple takes its y and z, and each other one a spare good of its x. Everyone gets 2.

    Backward: if everyone gets more than 1, then at each x some triple holds its own y and z. These are disjoint, so
    they are a matching. No algorithm can therefore promise more than half of the best least utility, unless P = NP.
    """

    suffix = "gap"
    promise = Gap(yes=2, no=1)
    citation = "Bezáková and Dani 2005"
    size = {"agents": "triples + 1", "goods": "2*elements + triples + 1"}
    example = ThreeDimensionalMatching(elements=2, triples=[[0, 0, 1], [1, 1, 0], [0, 1, 1]])
    labels = fair_division.matching_to_private_leximin_gap

    def construct(self, source: ThreeDimensionalMatching) -> PrivateLeximin:
        if source.elements == 0 or len({x for x, _, _ in source.triples}) < source.elements:
            return PrivateLeximin(values=[[0 if source.elements else 2]])
        return PrivateLeximin(values=with_spare_goods(source.elements, source.triples))

    def forward(self, source: ThreeDimensionalMatching, solution: frozenset[int]) -> list[int]:
        triples = source.triples
        owners = [sum(j for j in solution if triples[j][side] == e) for side in (1, 2) for e in range(source.elements)]
        firsts = [x for x, _, _ in triples].index
        return [*owners, *(firsts(triples[j][0]) if j in solution else j for j in later_triples(triples))] or [0]

    def backward(self, source: ThreeDimensionalMatching, solution: Sequence[int]) -> frozenset[int]:
        triples = enumerate(source.triples)
        return frozenset(j for j, (_, y, z) in triples if solution[y] == solution[source.elements + z] == j)
