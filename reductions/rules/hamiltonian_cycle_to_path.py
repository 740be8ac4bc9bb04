from collections.abc import Sequence
from typing import Any

from gadgets.graphs import frozen_graph
from gadgets.tours import END, START, TWIN, loose_ends
from reductions.labels import karp
from reductions.problems import HamiltonianCycle, HamiltonianPath
from reductions.reduction import Reduction, on_first_use


class HamiltonianCycleToPath(Reduction[HamiltonianCycle, HamiltonianPath]):
    """Cut the cycle open at the first vertex: give that vertex a twin, and hang a new end on each of the two.

    Forward: start at one new end, go round the cycle from the first vertex, and finish by its twin and the other end.

    Backward: a full path runs from one new end to the other. Put the twin back on its vertex, and the rest closes up.
    """

    citation = "Garey and Johnson 1979"
    size = {"vertices": "vertices + 3", "edges": "edges + vertices + 2"}
    example = on_first_use(
        lambda: HamiltonianCycle(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0], [1, 4]]})
    )
    labels = karp.hamiltonian_cycle_to_path

    def construct(self, source: HamiltonianCycle) -> HamiltonianPath:
        if len(source.vertices) < 3:  # There is no cycle, though a path could go to a neighbour and back to the twin.
            return HamiltonianPath(graph=frozen_graph([START, END], []))
        old, edges = [("old", v) for v in source.vertices], [(("old", u), ("old", v)) for u, v in source.edges]
        added = loose_ends(source.graph, source.vertices[0])
        return HamiltonianPath(graph=frozen_graph([*old, START, TWIN, END], [*edges, *added]))

    def forward(self, source: HamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        cut = solution.index(source.vertices[0])
        return [START, *(("old", v) for v in (*solution[cut:], *solution[:cut])), TWIN, END]

    def backward(self, source: HamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        return [v for kind, v in solution if kind == "old"]
