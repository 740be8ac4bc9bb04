from reductions import Reduction
from reductions.problems import EqualPartition, Partition


class BigOffset(Reduction[EqualPartition, Partition]):
    """Add the same large offset to every number, so that equal sums need equal counts."""

    def construct(self, source):
        offset = sum(source.numbers) + 1
        return Partition(numbers=[a + offset for a in source.numbers])

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
