"""A SubsetSum has no negative numbers."""

from reductions import Reduction
from reductions.problems import Integer, ListOf, Partition, SubsetSum


class Signed(SubsetSum):
    numbers = ListOf(Integer(), "numbers")


class Rule(Reduction[Partition, SubsetSum]):
    def construct(self, s):
        return Signed(numbers=[-2 * a for a in s.numbers] + [2 * sum(s.numbers)], target=sum(s.numbers))
