from collections.abc import Sequence
from typing import Any

from reductions.labels import karp
from reductions.problems import HamiltonianCycle, TravellingSalesman
from reductions.reduction import Reduction, on_first_use


class HamiltonianCycleToTravellingSalesman(Reduction[HamiltonianCycle, TravellingSalesman]):
    """Make a city of each vertex, with distance 1 along an edge and 2 elsewhere.

    Forward: a cycle through all {vertices} vertices is a round trip of length {vertices}.

    Backward: a round trip has {vertices} steps, so if it is no longer than that, each step follows an edge.
    """

    citation = "Garey and Johnson 1979"
    size = {"cities": "vertices + 1"}
    example = on_first_use(
        lambda: HamiltonianCycle(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0], [1, 4]]})
    )
    labels = karp.hamiltonian_cycle_to_travelling_salesman

    def construct(self, source: HamiltonianCycle) -> TravellingSalesman:
        if len(source.vertices) < 3:  # There is no cycle, though a trip could use one edge twice.
            return TravellingSalesman(distances=[[1]], threshold=0)
        distances = [[1 if source.graph.has_edge(u, v) else 2 for v in source.vertices] for u in source.vertices]
        return TravellingSalesman(distances=distances, threshold=len(source.vertices))

    def forward(self, source: HamiltonianCycle, solution: Sequence[Any]) -> list[int]:
        city = {vertex: index for index, vertex in enumerate(source.vertices)}
        return [city[vertex] for vertex in solution]

    def backward(self, source: HamiltonianCycle, solution: Sequence[int]) -> list[Any]:
        return [source.vertices[city] for city in solution]
