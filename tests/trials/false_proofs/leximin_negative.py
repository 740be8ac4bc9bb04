"""Chores(gains=[1], fee=10**6): backward maps the optimum {0} to the worse empty set."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets
from reductions.problems.welfare import Leximin


class Chores(Problem):
    always_feasible = True
    gains = ListOf(Number(), "items")
    fee = Number()

    def space(self):
        return Subsets(range(len(self.gains)), "items")

    def objective(self, solution):
        return Leximin([sum(self.gains[j] for j in solution) - self.fee // 10**6 * 10**9], [1])


class Negative(Reduction[Chores, Chores]):
    def construct(self, source):
        return source

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        if sum(source.gains[j] for j in solution) - source.fee // 10**6 * 10**9 < 0:
            return set()
        return solution
