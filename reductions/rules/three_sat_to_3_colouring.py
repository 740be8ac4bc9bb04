from collections.abc import Sequence
from itertools import combinations
from typing import Any

from gadgets.clauses import (
    COLOURS,
    CORNERS,
    FALSE,
    NEUTRAL,
    TRUE,
    or_gate_colours,
)
from gadgets.graphs import frozen_graph
from reductions.labels import classics
from reductions.problems import ThreeColouring, ThreeSat
from reductions.reduction import Reduction


class ThreeSatToThreeColouring(Reduction[ThreeSat, ThreeColouring]):
    """Two of the colours are truth values, and each clause is a circuit whose output must be true.

    Forward: colour the literals of the {variables} variables by their truth values. Each clause has a true literal,
    so its two gates can pass "true" on to the output.

    Backward: a variable is true if it has the colour of the palette's "true". Three false inputs would force a
    false output, which the wiring forbids. A short clause's missing inputs are wired to "false".
    """

    citation = "Garey, Johnson and Stockmeyer 1976"
    size = {"vertices": "3 + 2*variables + 6*clauses", "edges": "3 + 3*variables + 12*clauses"}
    example = ThreeSat(variables=3, clauses=[[-1, 2, -3], [1, 2, 3], [-1, -2, 3]])
    labels = classics.three_sat_to_3_colouring
    has_a_long_proof = True

    def construct(self, source: ThreeSat) -> ThreeColouring:
        vertices: list[Any] = [*COLOURS, *(sign * x for x in source.variable_numbers for sign in (1, -1))]
        triangles: list[Sequence[Any]] = [COLOURS, *((x, -x, "neutral") for x in source.variable_numbers)]
        wires: list[tuple[Any, Any]] = []
        for j, clause in enumerate(source.clauses):
            a, b, first, c, d, out = corners = [(j, corner) for corner in CORNERS]
            vertices += corners
            triangles += [(a, b, first), (c, d, out)]
            wires += [(first, c), ("false", out), ("neutral", out)]
            wires += [(clause[i] if i < len(clause) else "false", corner) for i, corner in enumerate((a, b, d))]
        sides = [pair for triangle in triangles for pair in combinations(triangle, 2)]
        return ThreeColouring(graph=frozen_graph(vertices, sides + wires))

    def forward(self, source: ThreeSat, solution: frozenset[int]) -> list[int]:
        colours = [TRUE, FALSE, NEUTRAL]
        colours += [
            TRUE if source.is_true(s * x, solution) else FALSE for x in source.variable_numbers for s in (1, -1)
        ]
        for clause in source.clauses:
            p, q, r = (i < len(clause) and source.is_true(clause[i], solution) for i in range(3))
            colours += or_gate_colours(p, q) + or_gate_colours(p or q, r)
        return colours

    def backward(self, source: ThreeSat, solution: Sequence[int]) -> frozenset[int]:
        return frozenset(x for x in source.variable_numbers if solution[2 * x + 1] == solution[0])
