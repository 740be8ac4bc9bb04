from typing import Any

from gadgets.edges import numbered_ends
from gadgets.voters import fans
from reductions.labels import fair_division
from reductions.problems import IndependentSet, Pav
from reductions.reduction import Reduction, on_first_use


class IndependentSetToPav(Reduction[IndependentSet, Pav]):
    """Make a candidate of each vertex and a voter of each edge, and add fans until each of the n has n approvals.

    Forward: take {k} of the vertices. No voter approves two of them, so each earns its {vertices} approvals in full.

    Backward: a voter who approves two of the committee gives only 3/2. So the full score needs {k} candidates with no
    edge between them.
    """

    citation = "Aziz, Gaspers, Gudmundsson, Mackenzie, Mattei and Walsh 2015"
    size = {"candidates": "vertices", "voters": "vertices**2", "k": "k"}
    example = on_first_use(
        lambda: IndependentSet(graph={"nodes": range(4), "edges": [[0, 1], [1, 2], [2, 3], [0, 2]]}, k=2)
    )
    labels = fair_division.independent_set_to_pav

    def construct(self, source: IndependentSet) -> Pav:
        n = len(source.vertices)
        ballots = numbered_ends(source.vertices, source.edges) + fans(source.vertices, source.graph)
        return Pav(candidates=n, ballots=ballots, k=source.k, threshold=source.k * max(n, 1))

    def forward(self, source: IndependentSet, solution: frozenset[Any]) -> list[int]:
        return [index for index, vertex in enumerate(source.vertices) if vertex in solution][: source.k]

    def backward(self, source: IndependentSet, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in solution)
