"""One of the functions in a tuple passes the threshold on undoubled."""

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


def numbers(source):
    return [2 * a for a in source.numbers]


def bound(source):
    return source.threshold  # forgets to double


PARTS = (numbers, bound)


class Rule(Reduction[Best, Out]):
    def construct(self, source):
        a, b = [part(source) for part in PARTS]
        return Out(numbers=a, threshold=b)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        return chosen
