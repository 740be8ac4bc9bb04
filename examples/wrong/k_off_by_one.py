from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import IndependentSet, ThreeSat


class KOffByOne(Reduction[ThreeSat, IndependentSet]):
    """Asks for one vertex fewer than there are clauses, so one clause may go unsatisfied."""

    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from((literal, j) for j, clause in enumerate(source.clauses) for literal in clause)
        for (a, i), (b, j) in combinations(list(graph), 2):
            if i == j or a == -b:
                graph.add_edge((a, i), (b, j))
        return IndependentSet(graph=graph, k=max(len(source.clauses) - 1, 0))

    def backward(self, source, solution):
        return {literal for literal, _ in solution if literal > 0}
