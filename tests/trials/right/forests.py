"""Corrected version of a published wrong reduction.

Source: CodingThrust/problem-reductions #843 (refuted in #1012).
Fault: A triangle on each edge does not keep its ends apart.
Smallest failing instance of the original: K4.
"""

import networkx as nx

from reductions import Reduction
from reductions.problems import Graph, Groups, Parameter, Problem, ThreeColouring


class PartitionIntoForests(Problem):
    graph = Graph()
    k = Parameter(up_to="vertices")

    def space(self):
        return Groups(self.graph, self.k, "vertices")

    def constraints(self, parts):
        for inside in parts:
            yield "each part is a forest", not inside or nx.is_forest(self.graph.subgraph(inside))


class ColouringToForests(Reduction[ThreeColouring, PartitionIntoForests]):
    def construct(self, source):
        graph = nx.convert_node_labels_to_integers(source.graph)
        for _ in range(3):
            apex, others = len(graph), list(graph)
            graph.add_node(apex)
            graph.add_edges_from((apex, v) for v in others)
        return PartitionIntoForests(graph=graph, k=3)
