from collections.abc import Sequence
from typing import Any

from gadgets.colouring import COLOURS, FALSE, NEUTRAL, TRUE, or_gate_colours, or_gates, sides_of, truth_triangles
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
        triangles, wires = truth_triangles(source.variable_numbers), []
        for j, clause in enumerate(source.clauses):
            corners, gates, wiring = or_gates(j, clause)
            vertices += corners
            triangles += gates
            wires += wiring
        return ThreeColouring(graph=frozen_graph(vertices, sides_of(triangles) + wires))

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
