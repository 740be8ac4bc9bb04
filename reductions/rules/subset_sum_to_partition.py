from gadgets import has, subset
from gadgets.arithmetic import COUNTERWEIGHT
from reductions.problems import Partition, SubsetSum
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction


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

    def construct(self, source: SubsetSum) -> Partition:
        return Partition(numbers=[*source.numbers, abs(2 * source.target - sum(source.numbers))])

    def forward(self, source: SubsetSum, solution: frozenset[int]) -> frozenset[int]:
        n = len(source.numbers)
        return subset({j: has(solution, j) for j in range(n)} | {n: 2 * source.target < sum(source.numbers)})

    def backward(self, source: SubsetSum, solution: frozenset[int]) -> frozenset[int]:
        n = len(source.numbers)
        is_target_side = has(solution, n) == (2 * source.target < sum(source.numbers))
        return subset({j: has(solution, j) == is_target_side for j in range(n)})

    def labels(self, source: SubsetSum) -> Labels:
        return {"numbers": [*source.parts("numbers"), Part("the gap", gadget=COUNTERWEIGHT)]}
