"""3-SAT to Clique (CLRS)."""

from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique, ThreeSat


class ThreeSatToClique(Reduction[ThreeSat, Clique]):
    id = "3-sat-to-clique-mine"

    def construct(self, source):
        g = nx.Graph()
        g.add_nodes_from((r, lit) for r, clause in enumerate(source.clauses) for lit in clause)
        for (r, a), (s, b) in combinations(list(g.nodes), 2):
            if r != s and a != -b:
                g.add_edge((r, a), (s, b))
        return Clique(graph=g, k=len(source.clauses))

    def forward(self, source, solution):
        clique = []
        for r, clause in enumerate(source.clauses):
            for lit in clause:
                if (lit > 0) == (abs(lit) in solution):
                    clique.append((r, lit))
                    break
        return clique

    def backward(self, source, solution):
        return {lit for _, lit in solution if lit > 0}
