"""It calls a rule that doubles the numbers and not the threshold."""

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


def make():
    class Doubling(Reduction[Best, Out]):
        def construct(self, source):  # forgets to double the threshold
            return Out(numbers=[2 * a for a in source.numbers], threshold=source.threshold)

    return Doubling()


DOUBLING = make()


class Rule(Reduction[Best, Out]):
    def construct(self, source):
        return DOUBLING.construct(source)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        return chosen
