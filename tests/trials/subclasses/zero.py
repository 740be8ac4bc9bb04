"""[0] becomes [0], which is no PositivePartition."""

from reductions import Reduction
from reductions.problems import Partition


class PositivePartition(Partition):
    domain = {"numbers are positive": lambda p: all(a > 0 for a in p.numbers)}


class EvenPositivePartition(PositivePartition):
    domain = {"numbers are even": lambda p: all(a % 2 == 0 for a in p.numbers)}


class Double(Reduction[Partition, PositivePartition]):
    def construct(self, source):
        return EvenPositivePartition(numbers=[2 * a for a in source.numbers])

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
