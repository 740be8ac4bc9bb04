from typing import Any

from gadgets import any_of, graph_of, has, subset
from gadgets.edges import EDGE_VERTICES
from reductions.problems import DominatingSet, VertexCover
from reductions.reduction import Labels, Reduction, on_first_use


class VertexCoverToDominatingSet(Reduction[VertexCover, DominatingSet]):
    """Grow each edge into a triangle, and drop isolated vertices, which need dominating but no covering.

    Forward: a cover of at most {k} vertices touches each of the {edges} triangles, and so dominates all its corners.

    Backward: replace each chosen edge vertex by one end of its edge. Every edge vertex was dominated, so every edge
    now has a chosen end.
    """

    citation = "Garey and Johnson 1979"
    size = {"vertices": "vertices + edges", "edges": "3*edges", "k": "k"}
    example = on_first_use(lambda: VertexCover(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3]]}, k=2))

    def construct(self, source: VertexCover) -> DominatingSet:
        old = [("vertex", v) for v in source.vertices if source.graph.degree(v)]
        new = [("edge", u, v) for u, v in source.graph.edges]
        sides = {(("vertex", u), ("vertex", v)): True for _, u, v in new}
        spokes = {(("vertex", end), edge): True for edge in new for end in edge[1:]}
        return DominatingSet(graph=graph_of([*old, *new], {**sides, **spokes}), k=source.k)

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        return subset({("vertex", v): has(solution, v) for v in source.vertices if source.graph.degree(v)})

    def backward(self, source: VertexCover, solution: frozenset[Any]) -> frozenset[Any]:
        stand_ins: dict[Any, list[Any]] = {v: [("vertex", v)] for v in source.vertices}
        for u, v in source.graph.edges:
            stand_ins[u].append(("edge", u, v))
        return subset({v: any_of(has(solution, other) for other in stand_ins[v]) for v in source.vertices})

    def labels(self, source: VertexCover) -> Labels:
        old = [part for part, v in zip(source.parts("vertices"), source.vertices) if source.graph.degree(v)]
        return {"vertices": old + source.edge_parts(EDGE_VERTICES)}
