from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from gadgets.graphs import frozen_graph
from reductions.labels import karp
from reductions.problems import DirectedHamiltonianCycle, HamiltonianCycle
from reductions.problems.tours import steps_of
from reductions.reduction import Reduction, on_first_use

_PARTS = ("in", "mid", "out")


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
        streets = [((one, v), (other, v)) for v in source.vertices for one, other in pairwise(_PARTS)]
        arcs = [(("out", u), ("in", v)) for u, v in source.edges]
        return HamiltonianCycle(graph=frozen_graph(self.forward(source, source.vertices), [*streets, *arcs]))

    def forward(self, source: DirectedHamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        return [(part, v) for v in solution for part in _PARTS]

    def backward(self, source: DirectedHamiltonianCycle, solution: Sequence[Any]) -> list[Any]:
        middles = [v for part, v in solution if part == "mid"]
        is_forwards = any(one[0] == "in" and other[0] == "mid" for one, other in steps_of(solution, is_closed=True))
        return middles if is_forwards else middles[::-1]
