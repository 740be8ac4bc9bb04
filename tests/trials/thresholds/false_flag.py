"""It says that it takes no threshold, and raises it by one."""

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


class Rule(Reduction[Best, Out]):
    takes_threshold = False

    def construct(self, source):
        return Out(numbers=source.numbers, threshold=source.threshold and source.threshold + 1)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        return chosen
