"""Vertex Cover to Feedback Vertex Set, by turning each edge into a triangle."""

import networkx as nx

from reductions import Reduction
from reductions.problems import Graph, Parameter, Problem, Subsets, VertexCover


class FeedbackVertexSet(Problem):
    """Can at most k vertices be removed so that no cycle is left?"""

    id = "feedback-vertex-set-mine"
    graph = Graph()
    k = Parameter(up_to="vertices")

    def space(self):
        return Subsets(list(self.graph.nodes), "vertices")

    def constraints(self, removed):
        yield "at most k vertices are removed", len(removed) <= self.k
        rest = self.graph.subgraph(v for v in self.graph if v not in removed)
        yield "no cycle is left", not nx.cycle_basis(rest)


class VertexCoverToFeedbackVertexSet(Reduction[VertexCover, FeedbackVertexSet]):
    id = "vertex-cover-to-feedback-vertex-set-mine"

    def construct(self, source):
        h = nx.Graph(source.graph)
        for u, v in source.graph.edges():
            apex = ("edge", u, v)
            h.add_edges_from([(u, apex), (v, apex)])
        return FeedbackVertexSet(graph=h, k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        # Every cycle through an apex passes through both ends of its edge.
        return {w if source.graph.has_node(w) else w[1] for w in solution}
