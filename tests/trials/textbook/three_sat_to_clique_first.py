"""3-SAT to Clique (Sipser, Theorem 7.32)."""

from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique, ThreeSat


class ThreeSatToClique(Reduction[ThreeSat, Clique]):
    """One node per literal of each clause; join compatible literals of different clauses."""

    def construct(self, source):
        nodes = [(i, lit) for i, clause in enumerate(source.clauses) for lit in clause]
        g = nx.Graph()
        g.add_nodes_from(nodes)
        g.add_edges_from((u, v) for u, v in combinations(nodes, 2) if u[0] != v[0] and u[1] != -v[1])
        return Clique(graph=g, k=len(source.clauses))

    def forward(self, source, solution):
        return {
            (i, next(lit for lit in clause if (abs(lit) in solution) == (lit > 0)))
            for i, clause in enumerate(source.clauses)
        }

    def backward(self, source, solution):
        return {lit for _, lit in solution if lit > 0}
