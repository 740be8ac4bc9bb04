"""The subclass replaces `domain`, so its numbers need not be even."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, SubsetSum


class Pick(Problem):
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "sum", sum(self.numbers[i] for i in chosen) == self.target


class Even(Pick):
    domain = {"all numbers are even": lambda p: all(a % 2 == 0 for a in p.numbers)}


class PositiveEven(Even):
    domain = {"the target is positive": lambda p: p.target > 0}


class Rule(Reduction[SubsetSum, Even]):
    hypotheses = {"positive": lambda s: s.target > 0}

    def construct(self, source):
        return PositiveEven(numbers=source.numbers, target=source.target)
