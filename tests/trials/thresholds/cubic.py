"""On cubic graphs without a threshold, it forgets the weights."""

import networkx as nx

from reductions import Reduction
from reductions.problems import MaxCut


class Rule(Reduction[MaxCut, MaxCut]):
    hypotheses = {"cubic": lambda s: len(s.graph) > 0 and all(d == 3 for _, d in s.graph.degree)}

    def construct(self, s):
        if s.threshold is not None:
            return MaxCut(graph=s.graph, threshold=s.threshold)
        g = nx.Graph()
        g.add_nodes_from(s.graph)
        g.add_edges_from(s.graph.edges)
        return MaxCut(graph=g)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
