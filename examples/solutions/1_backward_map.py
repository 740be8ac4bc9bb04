from reductions import Reduction
from reductions.problems import EqualPartition, Partition


class AddZeros(Reduction[Partition, EqualPartition]):
    """Zeros even out the counts. They come first in the target."""

    def construct(self, source):
        return EqualPartition(numbers=[0] * len(source.numbers) + list(source.numbers))

    def backward(self, source, solution):
        n = len(source.numbers)
        return {index - n for index in solution if index >= n}
