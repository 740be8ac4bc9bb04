from typing import Any

from gadgets.edges import split_vertices
from gadgets.graphs import frozen_digraph
from reductions.labels import karp
from reductions.problems import FeedbackArcSet, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToFeedbackArcSet(Reduction[VertexCover, FeedbackArcSet]):
    """Split each vertex into an arc from its entrance to its exit, and lead each exit to the neighbours' entrances.

    Forward: cut the inner arcs of a cover. A walk that passes through one vertex then stops at the next.

    Backward: take the vertex that each chosen arc starts from. An edge makes a cycle of four arcs, each of which starts
    from one of its two ends.
    """

    citation = "Karp 1972"
    size = {"vertices": "2*vertices", "edges": "vertices + 2*edges", "k": "k"}
    example = on_first_use(lambda: VertexCover(graph={"nodes": range(3), "edges": [[0, 1], [1, 2]]}, k=1))
    labels = karp.vertex_cover_to_feedback_arc_set

    def construct(self, source: VertexCover) -> FeedbackArcSet:
        halves, arcs = split_vertices(source.vertices, source.graph)
        return FeedbackArcSet(graph=frozen_digraph(halves, arcs), k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return frozenset((("in", v), ("out", v)) for v in solution)

    def backward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return frozenset(start[1] for start, _ in solution)
