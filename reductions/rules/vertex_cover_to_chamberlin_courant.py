from typing import Any

from gadgets.edges import numbered_ends
from reductions.labels import fair_division
from reductions.problems import ChamberlinCourant, VertexCover
from reductions.reduction import Reduction, on_first_use


class VertexCoverToChamberlinCourant(Reduction[VertexCover, ChamberlinCourant]):
    """Make a candidate of each vertex, and of each edge a voter who approves its ends.

    Forward: a cover gives each of the {edges} voters someone whom she approves.

    Backward: the same vertices, for the same reason.
    """

    citation = "Procaccia, Rosenschein and Zohar 2008"
    size = {"candidates": "vertices", "voters": "edges", "k": "k"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [1, 3]]}, k=2)
    )
    labels = fair_division.vertex_cover_to_chamberlin_courant
    has_a_long_proof = True

    def construct(self, source: VertexCover) -> ChamberlinCourant:
        ballots = numbered_ends(source.vertices, source.edges)
        return ChamberlinCourant(candidates=len(source.vertices), ballots=ballots, k=source.k, threshold=len(ballots))

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(index for index, vertex in enumerate(source.vertices) if vertex in solution)

    def backward(self, source: VertexCover, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in solution)
