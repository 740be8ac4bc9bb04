"""3-Dimensional Matching to Partition (Garey and Johnson, Theorem 3.5)."""

from reductions import Reduction
from reductions.problems import Partition, ThreeDimensionalMatching


def encode(triple, q, p):
    """Three zones of q fields, each p bits wide, with a single 1 in each zone."""
    w, x, y = triple
    return (1 << p * w) + (1 << p * (q + x)) + (1 << p * (2 * q + y))


class MatchingToPartition(Reduction[ThreeDimensionalMatching, Partition]):
    def construct(self, source):
        q = source.elements
        p = max(1, len(source.triples).bit_length())  # wide enough that nothing carries
        sizes = [encode(t, q, p) for t in source.triples]
        goal = sum(1 << p * j for j in range(3 * q))
        total = sum(sizes)
        if total < goal:  # too few triples: a fixed no-instance
            return Partition(numbers=[1])
        return Partition(numbers=sizes + [2 * total - goal, total + goal])

    def forward(self, source, solution):
        return set(solution) | {len(source.triples)}

    def backward(self, source, solution):
        k = len(source.triples)
        side = solution if k in solution else set(range(k + 2)) - set(solution)
        return {i for i in side if i < k}
