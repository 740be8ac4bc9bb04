"""Corrected version of a published wrong reduction.

Source: CodingThrust/problem-reductions #937 and #847 (refuted in #1012).
Fault: The adjacency matrix holds each edge twice.
Smallest failing instance of the original: one edge, k=1.
"""

import networkx as nx

from reductions import Reduction
from reductions.problems import Bipartite, Count, EdgeSets, ListOf, Parameter, Problem, SubsetOf, Subsets


class SmallMaximalMatching(Problem):
    graph = Bipartite()
    k = Parameter(up_to="vertices")

    def space(self):
        return EdgeSets(self.graph)

    def constraints(self, chosen):
        yield "at most k edges", len(chosen) <= self.k
        yield "a maximal matching", nx.is_maximal_matching(self.graph, set(chosen))


class MatrixDomination(Problem):
    columns = Count()
    rows = ListOf(SubsetOf("columns"), "rows")
    k = Parameter(up_to="rows")

    def space(self):
        return Subsets([(i, j) for i, row in enumerate(self.rows) for j in row], "ones")

    def constraints(self, chosen):
        yield "at most k ones", len(chosen) <= self.k
        for i, row in enumerate(self.rows):
            for j in row:
                yield "every one is dominated", any(a == i or b == j for a, b in chosen)


class MatchingToMatrixDomination(Reduction[SmallMaximalMatching, MatrixDomination]):
    def construct(self, source):
        graph = nx.convert_node_labels_to_integers(source.graph)
        rows = [set(graph[v]) for v, side in graph.nodes(data="bipartite") if side]
        return MatrixDomination(columns=len(graph), rows=rows, k=source.k)
