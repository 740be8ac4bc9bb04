"""`backward` is a generator, and crashes on a no-instance once it is run."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets


class Pick(Problem):
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "sum", sum(self.numbers[i] for i in chosen) >= self.target


class Out(Problem):
    numbers = ListOf(Number(), "numbers")
    threshold = Number().maybe()

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)


class Rule(Reduction[Pick, Out]):
    def construct(self, source):
        return Out(numbers=source.numbers)

    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        assert sum(source.numbers[i] for i in chosen) >= source.target
        yield from chosen
