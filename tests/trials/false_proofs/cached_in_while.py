"""A cached property in the test of a `while` raises IndexError at 15 numbers."""

from functools import cached_property

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, SubsetSum


class Pick(Problem):
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "sum", sum(self.numbers[i] for i in chosen) == self.target

    @cached_property
    def padding(self):
        return (0, 1, 0, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0)[len(self.numbers)]


class Rule(Reduction[Pick, SubsetSum]):
    def construct(self, source):
        numbers, i = list(source.numbers), 0
        while i < source.padding:
            numbers.append(0)
            i += 1
        return SubsetSum(numbers=numbers, target=source.target)

    def backward(self, source, chosen):
        return {i for i in chosen if i < len(source.numbers)}
