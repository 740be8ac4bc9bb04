from collections.abc import Sequence
from typing import Any

from gadgets.graphs import frozen_graph
from gadgets.tours import one_way_streets, street_stops
from reductions.labels import karp
from reductions.problems import DirectedHamiltonianCycle, HamiltonianCycle
from reductions.problems.tours import steps_of
from reductions.reduction import Reduction, on_first_use


class DirectedToUndirectedHamiltonianCycle(Reduction[DirectedHamiltonianCycle, HamiltonianCycle]):
    """Stretch each vertex into an entrance, a middle and an exit, and let each arc join an exit to an entrance.

    Forward: pass through the three parts of each of the {vertices} vertices in turn.

    Backward: a cycle reaches a middle only by passing straight through. So it goes from entrance to exit everywhere, or
    nowhere, in which case it is read backwards.
    """

    citation = "Karp 1972"
    size = {"vertices": "3*vertices", "edges": "2*vertices + edges"}
    example = on_first_use(
        lambda: DirectedHamiltonianCycle(graph={"nodes": range(4), "edges": [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]]})
    )
    labels = karp.directed_to_undirected_hamiltonian_cycle

    def construct(self, source: DirectedHamiltonianCycle) -> HamiltonianCycle:
        edges = one_way_streets(source.vertices, source.edges)
        return HamiltonianCycle(graph=frozen_graph(street_stops(source.vertices), edges))

    def forward(self, source: DirectedHamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        return street_stops(solution)

    def backward(self, source: DirectedHamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        middles = [v for part, v in solution if part == "mid"]
        is_forwards = any(one[0] == "in" and other[0] == "mid" for one, other in steps_of(solution, is_closed=True))
        return middles if is_forwards else middles[::-1]
