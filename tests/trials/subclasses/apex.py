"""A triangle becomes K4, which the declared target cannot colour."""

import networkx as nx

from reductions import Reduction
from reductions.problems import Choices, Graph, Problem, ThreeColouring


class Colour3(Problem):
    COLOURS = 3
    graph = Graph()

    def space(self):
        return Choices([self.COLOURS] * len(self.graph), "vertices")

    def constraints(self, c):
        at = dict(zip(self.graph, c))
        yield "proper", all(at[u] != at[v] for u, v in self.graph.edges)


class Colour4(Colour3):
    COLOURS = 4


class Apex(Reduction[ThreeColouring, Colour3]):
    def construct(self, source):
        g = nx.Graph()
        g.add_nodes_from((0, v) for v in source.graph)
        g.add_edges_from(((0, u), (0, v)) for u, v in source.graph.edges)
        g.add_node((1, 0))
        g.add_edges_from(((1, 0), (0, v)) for v in source.graph)
        return Colour4(graph=g)

    def forward(self, source, c):
        return [*c, 3]

    def backward(self, source, c):
        return [x - (x > c[-1]) for x in c[:-1]]
