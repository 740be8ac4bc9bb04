from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class PartitionToSubsetSum(Reduction[Partition, SubsetSum]):
    """One side of an even split is a subset that reaches half the total."""

    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
