"""The identity, under a hypothesis on k."""

from reductions import Reduction
from reductions.problems import Count, ListOf, Parameter, Problem, SubsetOf, Subsets


class Pick(Problem):
    n = Count()
    adjacent = ListOf(SubsetOf("n"), "n")
    k = Parameter(up_to="n")

    def space(self):
        return Subsets(range(self.n), "n")

    def constraints(self, chosen):
        yield "k are chosen", len(chosen) == self.k


class Same(Reduction[Pick, Pick]):
    hypotheses = {"k is at most n": lambda s: s.k <= s.n}

    def construct(self, s):
        return s
