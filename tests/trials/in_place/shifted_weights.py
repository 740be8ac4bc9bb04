"""Adds 1 to each weight, in place, so that the source would change too."""

from reductions import Reduction
from reductions.problems import MaxCut


class Shift(Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        graph = source.graph
        for _, _, data in graph.edges(data=True):
            data["weight"] += 1
        return MaxCut(graph=graph)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
