"""Vertex Cover to Dominating Set: put a triangle on every edge (Sipser's exercise; course notes)."""

import networkx as nx

from reductions import Reduction
from reductions.problems import DominatingSet, VertexCover


class VertexCoverToDominatingSet(Reduction[VertexCover, DominatingSet]):
    """Isolated vertices cover nothing, and are left out."""

    def construct(self, source):
        h = nx.Graph()
        for u, v in source.graph.edges:
            h.add_edge(("vertex", u), ("vertex", v))
            h.add_edge(("vertex", u), ("edge", u, v))
            h.add_edge(("vertex", v), ("edge", u, v))
        return DominatingSet(graph=h, k=source.k)

    def forward(self, source, solution):
        return {("vertex", v) for v in solution if source.graph.degree(v) > 0}

    def backward(self, source, solution):
        # an edge's node is traded for the edge's first end
        return {node[1] for node in solution}
