from collections.abc import Sequence
from itertools import product
from typing import Any

from gadgets.edges import colour_sets, colour_slots, spare_sets
from reductions.labels import classics
from reductions.problems import ExactCover, ThreeColouring
from reductions.reduction import Reduction, on_first_use


class ThreeColouringToExactCover(Reduction[ThreeColouring, ExactCover]):
    """A set gives one vertex one colour, and uses up that colour's slot on each of the vertex's edges.

    Forward: take each of the {vertices} vertices with its colour. The ends of an edge use two different slots, and
    a spare set covers the third.

    Backward: each vertex is covered once, so it has one colour. No slot is covered twice, so neighbours differ.
    """

    citation = "Karp 1972"
    size = {"elements": "vertices + 3*edges", "sets": "3*vertices + 3*edges", "occurrences": "3*vertices + 9*edges"}
    example = on_first_use(lambda: ThreeColouring(graph={"nodes": range(3), "edges": [[0, 1], [1, 2]]}))
    labels = classics.three_colouring_to_exact_cover

    def construct(self, source: ThreeColouring) -> ExactCover:
        slots = colour_slots(source.graph.edges)
        sets = [*colour_sets(source.vertices, slots), *spare_sets(source.vertices, slots)]
        return ExactCover(elements=len(source.vertices) + len(slots), sets=sets)

    def forward(self, source: ThreeColouring, solution: Sequence[int]) -> frozenset[int]:
        of: dict[Any, int] = dict(zip(source.vertices, solution))
        coloured = [of[vertex] == colour for vertex, colour in product(source.vertices, range(3))]
        spare = [of[u] != colour and of[v] != colour for (u, v), colour in product(source.graph.edges, range(3))]
        return frozenset(j for j, is_taken in enumerate(coloured + spare) if is_taken)

    def backward(self, source: ThreeColouring, solution: frozenset[int]) -> list[int]:
        firsts = range(0, 3 * len(source.vertices), 3)
        return [0 if first in solution else 1 if first + 1 in solution else 2 for first in firsts]
