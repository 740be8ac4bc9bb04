from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique, ThreeSat


class CompatibleLiterals(Reduction[ThreeSat, Clique]):
    """A vertex is (literal, clause). Two are joined if they are in different clauses and do not contradict."""

    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from((literal, j) for j, clause in enumerate(source.clauses) for literal in clause)
        graph.add_edges_from((u, v) for u, v in combinations(graph, 2) if u[1] != v[1] and u[0] != -v[0])
        return Clique(graph=graph, k=len(source.clauses))

    def forward(self, source, solution):
        true = ([x for x in clause if (x > 0) == (abs(x) in solution)] for clause in source.clauses)
        return {(literals[0], j) for j, literals in enumerate(true)}
