from itertools import combinations
from typing import Any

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
        missing = [(u, v) for u, v in combinations(source.vertices, 2) if not source.graph.has_edge(u, v)]
        sets = [{index for index, pair in enumerate(missing) if vertex in pair} for vertex in source.vertices]
        return SetPacking(elements=len(missing), sets=sets, k=source.k)

    def forward(self, source: Clique, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(index for index, vertex in enumerate(source.vertices) if vertex in solution)

    def backward(self, source: Clique, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in solution)
