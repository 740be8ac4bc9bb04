from typing import Any

from gadgets.edges import missing_at, missing_edges
from reductions.labels import karp
from reductions.problems import Clique, SetPacking
from reductions.reduction import Reduction, on_first_use


class CliqueToSetPacking(Reduction[Clique, SetPacking]):
    """Make an element of each missing edge, and give each vertex the set of those that it lacks.

    Forward: {k} vertices with no edge missing between them have sets that share no element.

    Backward: two vertices whose sets share no element are joined.
    """

    citation = "Karp 1972"
    size = {"elements": "vertices**2", "sets": "vertices", "k": "k"}
    example = on_first_use(
        lambda: Clique(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [1, 3]]}, k=3)
    )
    labels = karp.clique_to_set_packing

    def construct(self, source: Clique) -> SetPacking:
        missing = missing_edges(source.vertices, source.graph)
        return SetPacking(elements=len(missing), sets=missing_at(source.vertices, missing), k=source.k)

    def forward(self, source: Clique, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(index for index, vertex in enumerate(source.vertices) if vertex in solution)

    def backward(self, source: Clique, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in solution)
