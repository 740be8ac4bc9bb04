from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class RoundedHalf(Reduction[Partition, SubsetSum]):
    """Rounds an odd total down, so numbers that cannot be split evenly may still reach the target."""

    def construct(self, source):
        return SubsetSum(numbers=source.numbers, target=sum(source.numbers) // 2)
