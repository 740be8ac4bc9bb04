"""The source's constraints read the threshold, which the target lacks."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets


class Best(Problem):
    numbers = ListOf(Number(), "numbers")
    threshold = Number().maybe()

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)

    def constraints(self, chosen):
        yield "not beyond", self.threshold is None or self.objective(chosen) <= self.threshold


class Out(Problem):
    numbers = ListOf(Number(), "numbers")
    threshold = Number().maybe()

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)


class Rule(Reduction[Best, Out]):
    def construct(self, source):
        return Out(numbers=source.numbers)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        return chosen
