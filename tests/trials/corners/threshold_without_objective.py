"""A right rule whose target has a field named `threshold` and no objective."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, SubsetSum


class Quota(Problem):
    weights = ListOf(Number(), "players")
    threshold = Number(total_of="players")

    def space(self):
        return Subsets(range(len(self.weights)), "players")

    def constraints(self, s):
        yield "exact", sum(self.weights[i] for i in s) == self.threshold


class Rule(Reduction[SubsetSum, Quota]):
    def construct(self, s):
        return Quota(weights=s.numbers, threshold=s.target)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
