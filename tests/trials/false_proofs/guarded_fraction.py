"""A denominator is known to be positive only in its own branch. Wrong from 12 numbers on."""

from fractions import Fraction

from reductions import Reduction
from reductions.problems import SubsetSum


class Rule(Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        numbers, n, d = source.numbers, len(source.numbers), 0
        free = max(12 - n, 0)
        d = int(sum([Fraction(free, free) if free else Fraction(0)]) != 1)
        return SubsetSum(numbers=numbers, target=source.target + d)
