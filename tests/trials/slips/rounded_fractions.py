"""Right rules whose tight promises are written with `/`."""

from fractions import Fraction

from reductions import Gap, Loses, Reduction
from reductions.problems import Clauses, Count, ListOf, Number, Problem, Rational, Sat, Subsets


class MaxSat(Problem):
    variables = Count()
    clauses = Clauses()
    threshold = Rational().maybe()

    def space(self):
        return Subsets(range(1, self.variables + 1), "variables")

    def satisfied(self, true):
        return sum(any((literal > 0) == (abs(literal) in true) for literal in clause) for clause in self.clauses)

    def objective(self, true):
        return Fraction(self.satisfied(true), max(len(self.clauses), 1))


class FloatMaxSat(MaxSat):
    def objective(self, true):
        return self.satisfied(true) / max(len(self.clauses), 1)


class OneClauseFails(Reduction[Sat, MaxSat]):
    hypotheses = {"there is a clause": lambda source: len(source.clauses) > 0}
    promise = Gap(yes=1, no=lambda source: (len(source.clauses) - 1) / len(source.clauses))

    def construct(self, source):
        return MaxSat(variables=source.variables, clauses=source.clauses)


class OneClauseFailsInFloats(Reduction[Sat, FloatMaxSat]):
    hypotheses = OneClauseFails.hypotheses
    promise = Gap(yes=1, no=lambda source: 1 - 1 / len(source.clauses))

    def construct(self, source):
        return FloatMaxSat(variables=source.variables, clauses=source.clauses)


class Fill(Problem):
    numbers = ListOf(Number(), "numbers")
    room = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "they fit", self.objective(chosen) <= self.room

    def objective(self, chosen):
        return sum(self.numbers[i] for i in chosen)


class Tripling(Reduction[Fill, Fill]):
    promise = Loses(scale=1 / 3)

    def construct(self, source):
        return Fill(numbers=[3 * a for a in source.numbers], room=3 * source.room)

    def backward(self, source, chosen):
        return chosen
