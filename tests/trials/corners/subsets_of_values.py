"""A right rule whose source gives `Subsets` values that repeat."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, SubsetSum


class SetSum(Problem):
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")

    def space(self):
        return Subsets(self.numbers, "numbers")

    def constraints(self, s):
        yield "sum", sum(s) == self.target


class Rule(Reduction[SetSum, SubsetSum]):
    def construct(self, s):
        return SubsetSum(numbers=sorted(set(s.numbers)), target=s.target)
