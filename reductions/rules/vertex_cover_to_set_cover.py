from typing import Any

from gadgets.edges import edges_at
from reductions.labels import classics
from reductions.problems import SetCover, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToSetCover(Reduction[VertexCover, SetCover]):
    """Edges are elements, and each vertex is the set of its edges.

    Forward: the sets of at most {k} vertices that touch all {edges} edges cover every element.

    Backward: the vertices of a cover's sets touch every edge.
    """

    citation = "Karp 1972"
    size = {"elements": "edges", "sets": "vertices", "k": "k"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(4), "edges": [[0, 1], [1, 2], [2, 3], [0, 2]]}, k=2)
    )
    labels = classics.vertex_cover_to_set_cover

    def construct(self, source: VertexCover) -> SetCover:
        sets = edges_at(source.vertices, source.graph.edges)
        return SetCover(elements=len(source.graph.edges), sets=sets, k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(j for j, vertex in enumerate(source.vertices) if vertex in solution)

    def backward(self, source: VertexCover, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for j, vertex in enumerate(source.vertices) if j in solution)
