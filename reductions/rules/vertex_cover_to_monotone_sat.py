from typing import Any

from gadgets.edges import numbered_ends
from reductions.labels import classics
from reductions.problems import MonotoneSat, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToMonotoneSat(Reduction[VertexCover, MonotoneSat]):
    """Vertices are variables, and each edge is the clause "this end or that end".

    Forward: make the at most {k} vertices of the cover true. Each of the {edges} clauses has a true end.

    Backward: the true variables touch every edge.
    """

    citation = "Folklore"
    size = {"variables": "vertices", "clauses": "edges", "k": "k"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(4), "edges": [[0, 1], [1, 2], [2, 3], [0, 2]]}, k=2)
    )
    labels = classics.vertex_cover_to_monotone_sat

    def construct(self, source: VertexCover) -> MonotoneSat:
        clauses = numbered_ends(source.vertices, source.graph.edges, first=1)
        return MonotoneSat(variables=len(source.vertices), clauses=clauses, k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(x for x, vertex in enumerate(source.vertices, 1) if vertex in solution)

    def backward(self, source: VertexCover, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for x, vertex in enumerate(source.vertices, 1) if x in solution)
