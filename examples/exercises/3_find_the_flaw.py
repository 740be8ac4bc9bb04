"""This reduction is nearly right. Predict a counterexample, compare it with the checker's, and repair the rule."""

from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class TwoHeavyNumbers(Reduction[SubsetSum, Partition]):
    """Two new numbers together outweigh the rest, so they must go to different sides, and they differ by just enough."""

    def construct(self, source):
        total, target = sum(source.numbers), source.target
        return Partition(numbers=[*source.numbers, target + 1, abs(total + 1 - target)])
