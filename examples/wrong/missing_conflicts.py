from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import IndependentSet, ThreeSat


class MissingConflicts(Reduction[ThreeSat, IndependentSet]):
    """Leaves out the conflict edges between the first two clauses."""

    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from((literal, j) for j, clause in enumerate(source.clauses) for literal in clause)
        for (a, i), (b, j) in combinations(list(graph), 2):
            if i == j or (a == -b and j > 1):
                graph.add_edge((a, i), (b, j))
        return IndependentSet(graph=graph, k=len(source.clauses))

    def backward(self, source, solution):
        return {literal for literal, _ in solution if literal > 0}
