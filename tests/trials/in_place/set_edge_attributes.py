"""Forgets the weights, in place, so that the source would change too."""

import networkx as nx

from reductions import Reduction
from reductions.problems import MaxCut


class Unweight(Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        graph = source.graph
        nx.set_edge_attributes(graph, 1, "weight")
        return MaxCut(graph=graph)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
