from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique, ThreeSat


class NeverOpposite(Reduction[ThreeSat, Clique]):
    """Compares a whole vertex with a negated literal, so no two literals ever look opposite."""

    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from((literal, j) for j, clause in enumerate(source.clauses) for literal in clause)
        graph.add_edges_from((u, v) for u, v in combinations(graph, 2) if u[1] != v[1] and u != -v[0])
        return Clique(graph=graph, k=len(source.clauses))
