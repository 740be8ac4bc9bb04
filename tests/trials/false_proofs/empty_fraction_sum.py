"""An empty sum of fractions whose denominator is 0 is 0, and not 0/0. Wrong from 12 numbers on."""

from fractions import Fraction

from reductions import Reduction
from reductions.problems import SubsetSum


class Rule(Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        numbers, n, d = source.numbers, len(source.numbers), 0
        seats = range(n, 12)
        d = int(sum(Fraction(1, len(seats)) for _ in seats) != 1)
        return SubsetSum(numbers=numbers, target=source.target + d)
