"""`backward` asserts, through a default argument, that the threshold is reached."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets


class Best(Problem):
    numbers = ListOf(Number(), "numbers")
    threshold = Number().maybe()

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)


class Out(Problem):
    numbers = ListOf(Number(), "numbers")
    threshold = Number().maybe()

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)


def build(source, make=None):
    return Out(numbers=source.numbers)


def is_good(source, chosen):
    return source.accepts(chosen)


class Rule(Reduction[Best, Out]):
    def construct(self, source):
        return Out(numbers=source.numbers)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen, test=is_good):
        assert test(source, chosen)
        return chosen
