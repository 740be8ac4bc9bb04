"""Finish the backward map. Check your work with `fairreduce check` on this file."""

from reductions import Reduction
from reductions.problems import EqualPartition, Partition


class AddZeros(Reduction[Partition, EqualPartition]):
    """Zeros even out the counts. They come first in the target."""

    def construct(self, source):
        return EqualPartition(numbers=[0] * len(source.numbers) + list(source.numbers))

    def backward(self, source, solution):
        # `solution` holds indices into the target's numbers. Return indices into the source's.
        return solution
