from gadgets.arithmetic import with_counterweight
from reductions.labels import classics
from reductions.problems import Partition, SubsetSum
from reductions.reduction import Reduction


class SubsetSumToPartition(Reduction[SubsetSum, Partition]):
    """Add the gap between the target and the rest of the total as one more number.

    Forward: the subset and the rest of the {numbers} numbers differ by that gap, so the new number evens them out
    when it joins the lighter one.

    Backward: without the new number the two sides differ by the gap, so they are the target and the rest. The
    target's side is the one with the new number exactly if the target is the lighter.
    """

    citation = "Karp 1972, with one new number in place of two"
    size = {"numbers": "numbers + 1", "bits": "bits + numbers + 1"}
    example = SubsetSum(numbers=[2, 3, 7, 8], target=9)
    labels = classics.subset_sum_to_partition

    def construct(self, source: SubsetSum) -> Partition:
        return Partition(numbers=with_counterweight(source.numbers, source.target))

    def forward(self, source: SubsetSum, solution: frozenset[int]) -> frozenset[int]:
        is_lighter = 2 * source.target < sum(source.numbers)
        return frozenset([*solution, len(source.numbers)] if is_lighter else solution)

    def backward(self, source: SubsetSum, solution: frozenset[int]) -> frozenset[int]:
        n = len(source.numbers)
        is_target_side = (n in solution) == (2 * source.target < sum(source.numbers))
        return frozenset(j for j in range(n) if (j in solution) == is_target_side)
