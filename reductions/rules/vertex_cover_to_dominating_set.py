from typing import Any

from gadgets.edges import edge_triangles
from gadgets.graphs import frozen_graph
from reductions.labels import classics
from reductions.problems import DominatingSet, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToDominatingSet(Reduction[VertexCover, DominatingSet]):
    """Grow each edge into a triangle, and drop isolated vertices, which need dominating but no covering.

    Forward: a cover of at most {k} vertices touches each of the {edges} triangles, and so dominates all its corners.

    Backward: replace each chosen edge vertex by one end of its edge. Every edge vertex was dominated, so every edge
    now has a chosen end.
    """

    citation = "Garey and Johnson 1979"
    size = {"vertices": "vertices + edges", "edges": "3*edges", "k": "k"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(4), "edges": [[0, 1], [0, 2], [1, 2], [2, 3]]}, k=2)
    )
    labels = classics.vertex_cover_to_dominating_set
    has_a_long_proof = True

    def construct(self, source: VertexCover) -> DominatingSet:
        old = [("vertex", v) for v in source.graph if source.graph.degree(v)]
        new, sides = edge_triangles(source.graph.edges)
        return DominatingSet(graph=frozen_graph([*old, *new], sides), k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return frozenset(("vertex", v) for v in solution if source.graph.degree(v))

    def backward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return frozenset(vertex[1] for vertex in solution)
