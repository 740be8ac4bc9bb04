"""Garey and Johnson 1979, ND1: Hamiltonian Path to spanning tree of maximum degree 3, by a pendant at each vertex."""

import networkx as nx

from reductions import Reduction
from reductions.problems import EdgeSets, Graph, HamiltonianPath, Parameter, Problem


class BoundedDegreeTree(Problem):
    """Is there a spanning tree in which no degree is above d?"""

    graph = Graph()
    d = Parameter(up_to="vertices")
    domain = {"there is a vertex": lambda p: len(p.graph) > 0}

    def space(self):
        return EdgeSets(self.graph)

    def constraints(self, edges):
        tree = nx.Graph()
        tree.add_nodes_from(self.graph)
        tree.add_edges_from(edges)
        yield "a spanning tree", nx.is_tree(tree)
        yield "degrees are small", all(degree <= self.d for _, degree in tree.degree)


class Pendants(Reduction[HamiltonianPath, BoundedDegreeTree]):
    hypotheses = {"there is a vertex": lambda s: len(s.graph) > 0}

    def construct(self, source):
        graph = source.graph.copy()
        graph.add_edges_from((v, ("leaf", v)) for v in source.graph)
        return BoundedDegreeTree(graph=graph, d=3)

    def forward(self, source, path):
        return list(zip(path, path[1:])) + [(v, ("leaf", v)) for v in path]

    def backward(self, source, edges):
        inner = nx.Graph(list(edges)).subgraph(source.graph)
        start = next(v for v in inner if inner.degree[v] <= 1)
        return list(nx.dfs_preorder_nodes(inner, start))
