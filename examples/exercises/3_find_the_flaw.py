"""This reduction is nearly right. Predict a counterexample, compare it with the checker's, and repair the rule."""

from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class TwoHeavyNumbers(Reduction[SubsetSum, Partition]):
    """Two new numbers go to different sides, and differ by as much as the target and the rest do."""

    def construct(self, source):
        total, target = sum(source.numbers), source.target
        return Partition(numbers=[*source.numbers, target, abs(total - target)])
