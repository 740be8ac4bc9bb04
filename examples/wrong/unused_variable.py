from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import IndependentSet, ThreeSat


class UnusedVariable(Reduction[ThreeSat, IndependentSet]):
    """Looks up where each variable occurs, and crashes on one that occurs nowhere."""

    def construct(self, source):
        graph, places = nx.Graph(), {}
        for j, clause in enumerate(source.clauses):
            graph.add_nodes_from((literal, j) for literal in clause)
            graph.add_edges_from(((a, j), (b, j)) for a, b in combinations(set(clause), 2))
            for literal in clause:
                places.setdefault(abs(literal), []).append((literal, j))
        for variable in range(1, source.variables + 1):
            graph.add_edges_from((u, v) for u, v in combinations(places[variable], 2) if u[0] == -v[0])
        return IndependentSet(graph=graph, k=len(source.clauses))
