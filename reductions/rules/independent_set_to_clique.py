from itertools import combinations
from typing import Any

from gadgets import graph_of, not_
from reductions.problems import Clique, IndependentSet
from reductions.reduction import Labels, Reduction, on_first_use


class IndependentSetToClique(Reduction[IndependentSet, Clique]):
    """Swap edges and non-edges.

    Forward: {k} vertices with no edge between them have every edge between them in the complement.

    Backward: the same vertices, for the same reason.
    """

    citation = "Karp 1972"
    size = {"vertices": "vertices", "edges": "vertices**2", "k": "k"}
    example = on_first_use(
        lambda: IndependentSet(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [1, 3]]}, k=3)
    )

    def construct(self, source: IndependentSet) -> Clique:
        missing = {(u, v): not_(source.graph.has_edge(u, v)) for u, v in combinations(source.vertices, 2)}
        return Clique(graph=graph_of(source.vertices, missing), k=source.k)

    def forward(self, source: IndependentSet, solution: frozenset[Any]) -> frozenset[Any]:
        return solution

    def backward(self, source: IndependentSet, solution: frozenset[Any]) -> frozenset[Any]:
        return solution

    def labels(self, source: IndependentSet) -> Labels:
        return {"vertices": source.parts("vertices")}
