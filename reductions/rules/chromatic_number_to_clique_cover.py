from collections.abc import Sequence
from itertools import combinations
from typing import Any

from gadgets.graphs import frozen_graph
from reductions.labels import karp
from reductions.problems import ChromaticNumber, CliqueCover
from reductions.reduction import Reduction, on_first_use


class ChromaticNumberToCliqueCover(Reduction[ChromaticNumber, CliqueCover]):
    """Swap edges and non-edges.

    Forward: the vertices of one colour have no edge between them, so they are a clique of the complement.

    Backward: give each of the {k} cliques a colour.
    """

    citation = "Karp 1972"
    size = {"vertices": "vertices", "edges": "vertices**2", "k": "k"}
    example = on_first_use(
        lambda: ChromaticNumber(
            graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0], [1, 4]]}, k=3
        )
    )
    labels = karp.same_vertices

    def construct(self, source: ChromaticNumber) -> CliqueCover:
        missing = [(u, v) for u, v in combinations(source.graph, 2) if not source.graph.has_edge(u, v)]
        return CliqueCover(graph=frozen_graph(source.graph, missing), k=source.k)

    def forward(self, source: ChromaticNumber, solution: Sequence[int]) -> list[list[Any]]:
        return [[v for v, own in zip(source.vertices, solution) if own == colour] for colour in range(source.k)]

    def backward(self, source: ChromaticNumber, solution: Sequence[frozenset[Any]]) -> list[int]:
        return [next(colour for colour, group in enumerate(solution) if v in group) for v in source.vertices]
