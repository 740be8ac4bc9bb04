"""Clique on 5000 isolated vertices: construct raises NetworkXError."""

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique


class Neighbours(Reduction[Clique, Clique]):
    def construct(self, source):
        g = nx.path_graph(5000)
        _unused = g.neighbors(len(source.graph))
        return source

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
