from collections.abc import Sequence

from reductions.labels import karp
from reductions.problems import ChromaticNumber, ThreeColouring
from reductions.reduction import Reduction, on_first_use


class ThreeColouringToChromaticNumber(Reduction[ThreeColouring, ChromaticNumber]):
    """Ask for three colours.

    Forward: the same colouring.

    Backward: the same colouring.
    """

    citation = "Garey and Johnson 1979"
    size = {"vertices": "vertices", "edges": "edges", "k": "3"}
    example = on_first_use(
        lambda: ThreeColouring(graph={"nodes": range(5), "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0], [1, 4]]})
    )
    labels = karp.same_vertices

    def construct(self, source: ThreeColouring) -> ChromaticNumber:
        return ChromaticNumber(graph=source.graph, k=3)

    def forward(self, source: ThreeColouring, solution: Sequence[int]) -> Sequence[int]:
        return solution

    def backward(self, source: ThreeColouring, solution: Sequence[int]) -> Sequence[int]:
        return solution
