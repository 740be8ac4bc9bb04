"""Forgets the weights, in place, so that the source would change too."""

import networkx as nx

from reductions import Reduction
from reductions.problems import SteinerTree


class Rule(Reduction[SteinerTree, SteinerTree]):
    def construct(self, source):
        graph = source.graph
        nx.set_edge_attributes(graph, 1, "weight")
        return SteinerTree(graph=graph, terminals=source.terminals)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
