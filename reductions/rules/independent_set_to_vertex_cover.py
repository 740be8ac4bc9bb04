from typing import Any

from gadgets import graph_of, has, not_, subset
from reductions.problems import IndependentSet, VertexCover
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction, on_first_use


class IndependentSetToVertexCover(Reduction[IndependentSet, VertexCover]):
    """A set of vertices spans no edge exactly when the other vertices touch every edge.

    If k exceeds the number of vertices, the answer is no, and the target is one edge with nothing to cover it.

    Forward: of the {vertices} vertices, take those outside the independent set.

    Backward: take those outside the cover. At least {k} are left.
    """

    citation = "Karp 1972"
    size = {"vertices": "vertices + 2", "edges": "edges + 1", "k": "vertices"}
    example = on_first_use(
        lambda: IndependentSet(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [1, 3]]}, k=3)
    )

    def construct(self, source: IndependentSet) -> VertexCover:
        if source.k > len(source.vertices):
            return VertexCover(graph=graph_of([0, 1], {(0, 1): True}), k=0)
        return VertexCover(graph=source.graph, k=len(source.vertices) - source.k)

    def forward(self, source: IndependentSet, solution: frozenset[Any]) -> frozenset[Any]:
        return subset({vertex: not_(has(solution, vertex)) for vertex in source.vertices})

    backward = forward

    def labels(self, source: IndependentSet) -> Labels:
        return {"vertices": [Part("0"), Part("1")] if source.k > len(source.vertices) else source.parts("vertices")}
