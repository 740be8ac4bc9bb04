"""Two isolated vertices, k=2 is yes, but has no 2-clique; construct returns no Clique at all."""

from reductions import Reduction
from reductions.problems import Clique, IndependentSet


class Unchanged:
    def construct(self, source):
        return source

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


class Mixin(Unchanged, Reduction[IndependentSet, Clique]):
    pass
