"""MaxCut on one edge, no threshold: the empty set is optimal in the target, and maps back to cut 0, not 1."""

import networkx as nx

from reductions import Reduction
from reductions.problems import MaxCut


class BothWays(Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        if source.threshold is not None:
            return MaxCut(graph=source.graph, threshold=source.threshold)
        return MaxCut(graph=nx.empty_graph(list(source.graph)))

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
