"""Corrected version of a published wrong reduction.

Source: Karp 1972, as noted in rosskopfs/poly-reductions (XC_To_ST).
Fault: Free set-element edges let the tree enter a set through an element.
Smallest failing instance of the original: 3 elements, sets {0,1}, {1,2}.
"""

import networkx as nx

from reductions import Reduction
from reductions.problems import ExactCover, SteinerTree


class ExactCoverToSteiner(Reduction[ExactCover, SteinerTree]):
    def construct(self, source):
        n, graph = source.elements, nx.empty_graph(["root", *range(source.elements)])
        for j, members in enumerate(source.sets):
            graph.add_edge("root", ("set", j), weight=len(members))
            graph.add_edges_from([(("set", j), e) for e in sorted(members)], weight=n + 1)
        return SteinerTree(graph=graph, terminals=["root", *range(n)], threshold=n + n * (n + 1))
