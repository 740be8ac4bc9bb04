from collections.abc import Sequence
from itertools import product
from typing import Any

from gadgets import both, has, if_else, subset
from gadgets.edges import COLOUR_SLOTS, SPARE_SETS
from reductions.problems import ExactCover, ThreeColouring
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction, on_first_use


class ThreeColouringToExactCover(Reduction[ThreeColouring, ExactCover]):
    """A set gives one vertex one colour, and uses up that colour's slot on each of the vertex's edges.

    Forward: take each of the {vertices} vertices with its colour. The ends of an edge use two different slots, and
    a spare set covers the third.

    Backward: each vertex is covered once, so it has one colour. No slot is covered twice, so neighbours differ.
    """

    citation = "Karp 1972"
    size = {"elements": "vertices + 3*edges", "sets": "3*vertices + 3*edges", "occurrences": "3*vertices + 9*edges"}
    example = on_first_use(lambda: ThreeColouring(graph={"nodes": range(3), "edges": [[0, 1], [1, 2]]}))

    def construct(self, source: ThreeColouring) -> ExactCover:
        n, slots = len(source.vertices), list(product(source.graph.edges, range(3)))
        sets = {(vertex, colour): [i] for i, vertex in enumerate(source.vertices) for colour in range(3)}
        for element, (edge, colour) in enumerate(slots, n):
            for end in edge:
                sets[end, colour].append(element)
        return ExactCover(elements=n + len(slots), sets=[*sets.values(), *([n + slot] for slot in range(len(slots)))])

    def forward(self, source: ThreeColouring, solution: Sequence[int]) -> frozenset[int]:
        of: dict[Any, int] = dict(zip(source.vertices, solution))
        coloured = [of[vertex] == colour for vertex, colour in product(source.vertices, range(3))]
        spare = [both(of[u] != colour, of[v] != colour) for (u, v), colour in product(source.graph.edges, range(3))]
        return subset(dict(enumerate(coloured + spare)))

    def backward(self, source: ThreeColouring, solution: frozenset[int]) -> list[int]:
        firsts = range(0, 3 * len(source.vertices), 3)
        return [if_else(has(solution, first), 0, if_else(has(solution, first + 1), 1, 2)) for first in firsts]

    def labels(self, source: ThreeColouring) -> Labels:
        def coloured(parts: list[Part]) -> list[Part]:
            return [part._replace(name=f"{part.name}, colour {colour}") for part in parts for colour in range(3)]

        vertices = source.parts("vertices")
        spare = [part._replace(name=f"spare: {part.name}") for part in coloured(source.edge_parts(SPARE_SETS))]
        return {"elements": vertices + coloured(source.edge_parts(COLOUR_SLOTS)), "sets": coloured(vertices) + spare}
