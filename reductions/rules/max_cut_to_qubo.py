from typing import Any

from reductions.labels import karp
from reductions.problems import MaxCut, Qubo
from reductions.reduction import Reduction, on_first_use


class MaxCutToQubo(Reduction[MaxCut, Qubo]):
    """Charge −w·(x + y − 2xy) for an edge of weight w whose ends have the values x and y.

    Forward: x + y − 2xy is 1 if the edge is cut, and otherwise 0. So the objective is minus the weight of the cut.

    Backward: the same vertices, for the same reason.
    """

    citation = "Hammer 1965"
    size = {"variables": "vertices"}
    example = on_first_use(
        lambda: MaxCut(graph={"nodes": range(4), "edges": [[0, 1, 2], [1, 2, 1], [0, 2, 1], [2, 3, 3]]}, threshold=6)
    )
    labels = karp.max_cut_to_qubo

    def construct(self, source: MaxCut) -> Qubo:
        graph = source.graph
        weights = [[graph[u][v]["weight"] if graph.has_edge(u, v) else 0 for v in graph] for u in graph]
        matrix = [[-sum(row) if i == j else w for j, w in enumerate(row)] for i, row in enumerate(weights)]
        return Qubo(matrix=matrix, threshold=None if source.threshold is None else -source.threshold)

    def forward(self, source: MaxCut, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(index for index, vertex in enumerate(source.vertices) if vertex in solution)

    def backward(self, source: MaxCut, solution: frozenset[int]) -> frozenset[Any]:
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in solution)
