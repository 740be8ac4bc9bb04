from typing import Any

from gadgets import has, subset
from gadgets.edges import EDGE_ITEMS
from reductions.problems import MonotoneSat, VertexCover
from reductions.reduction import Labels, Reduction, on_first_use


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

    def construct(self, source: VertexCover) -> MonotoneSat:
        variable = {vertex: x for x, vertex in enumerate(source.vertices, 1)}
        clauses = [[variable[u], variable[v]] for u, v in source.graph.edges]
        return MonotoneSat(variables=len(variable), clauses=clauses, k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[int]:
        return subset({x: has(solution, vertex) for x, vertex in enumerate(source.vertices, 1)})

    def backward(self, source: VertexCover, solution: frozenset[int]) -> frozenset[Any]:
        return subset({vertex: has(solution, x) for x, vertex in enumerate(source.vertices, 1)})

    def labels(self, source: VertexCover) -> Labels:
        return {"variables": source.parts("vertices"), "clauses": source.edge_parts(EDGE_ITEMS)}
