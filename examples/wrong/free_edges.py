import networkx as nx

from reductions import Reduction
from reductions.problems import ExactCover, SteinerTree


class FreeEdges(Reduction[ExactCover, SteinerTree]):
    """Karp's own, of 1972. The edges to the elements are free, so a tree can reach a set through an element."""

    def construct(self, source):
        graph = nx.empty_graph(["root", *range(source.elements)])
        for j, members in enumerate(source.sets):
            graph.add_edge("root", ("set", j), weight=len(members))
            graph.add_edges_from([(("set", j), e) for e in sorted(members)], weight=0)
        return SteinerTree(graph=graph, terminals=["root", *range(source.elements)], threshold=source.elements)
