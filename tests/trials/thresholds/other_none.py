"""Without a threshold it is wrong, and it crashes on another None if there is no edge."""

import networkx as nx

from reductions import Reduction
from reductions.problems import MaxCut


class Rule(Reduction[MaxCut, MaxCut]):
    def construct(self, s):
        if s.threshold is None:
            top = max((w for _, _, w in s.graph.edges(data="weight")), default=None)
            g = nx.Graph()
            g.add_nodes_from(s.graph)
            big = top + 1
            g.add_weighted_edges_from((u, v, big - w) for u, v, w in s.graph.edges(data="weight"))
            return MaxCut(graph=g)
        return MaxCut(graph=s.graph, threshold=s.threshold)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
