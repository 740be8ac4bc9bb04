from typing import Any

from gadgets.edges import two_way_arcs
from gadgets.graphs import frozen_digraph
from reductions.labels import karp
from reductions.problems import FeedbackVertexSet, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToFeedbackVertexSet(Reduction[VertexCover, FeedbackVertexSet]):
    """Replace each edge by an arc each way.

    Forward: without a cover of at most {k} vertices no arc is left, and so no cycle.

    Backward: each of the {edges} edges is a cycle of two arcs, so one of its ends is chosen.
    """

    citation = "Karp 1972"
    size = {"vertices": "vertices", "edges": "2*edges", "k": "k"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [1, 3]]}, k=2)
    )
    labels = karp.vertex_cover_to_feedback_vertex_set

    def construct(self, source: VertexCover) -> FeedbackVertexSet:
        arcs = two_way_arcs(source.vertices, source.graph)
        return FeedbackVertexSet(graph=frozen_digraph(source.vertices, arcs), k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return solution

    def backward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return solution
