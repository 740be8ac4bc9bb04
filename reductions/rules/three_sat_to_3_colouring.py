from collections.abc import Sequence
from itertools import combinations
from typing import Any

from gadgets import either, graph_of, if_else, subset
from gadgets.clauses import FALSE, LITERAL_PAIRS, NEUTRAL, OR_GATES, PALETTE, TRUE, or_gate_colours
from reductions.problems import ThreeColouring, ThreeSat
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction

COLOURS = ("true", "false", "neutral")
CORNERS = ("a", "b", "a or b", "c", "d", "out")


class ThreeSatToThreeColouring(Reduction[ThreeSat, ThreeColouring]):
    """Two of the colours are truth values, and each clause is a circuit whose output must be true.

    Forward: colour the literals of the {variables} variables by their truth values. Each clause has a true literal,
    so its two gates can pass "true" on to the output.

    Backward: a variable is true if it has the colour of the palette's "true". Three false inputs would force a
    false output, which the wiring forbids. A short clause's missing inputs are wired to "false".
    """

    citation = "Garey, Johnson and Stockmeyer 1976"
    size = {"vertices": "3 + 2*variables + 6*clauses", "edges": "3 + 3*variables + 12*clauses"}
    example = ThreeSat(variables=2, clauses=[[1, -2]])

    def construct(self, source: ThreeSat) -> ThreeColouring:
        literals = [sign * x for x in source.variable_numbers for sign in (1, -1)]
        triangles: list[Sequence[Any]] = [COLOURS, *((x, -x, "neutral") for x in source.variable_numbers)]
        wires: dict[tuple[Any, Any], bool] = {}
        for j, clause in enumerate(source.clauses):
            a, b, first, c, d, out = ((j, corner) for corner in CORNERS)
            triangles += [(a, b, first), (c, d, out)]
            wires |= {(first, c): True, ("false", out): True, ("neutral", out): True}
            for i, corner in enumerate((a, b, d)):
                wires |= (
                    {(x, corner): clause[i] == x for x in literals} if i < len(clause) else {("false", corner): True}
                )
        vertices = [*COLOURS, *literals, *((j, corner) for j in range(len(source.clauses)) for corner in CORNERS)]
        sides = {pair: True for triangle in triangles for pair in combinations(triangle, 2)}
        return ThreeColouring(graph=graph_of(vertices, sides | wires))

    def forward(self, source: ThreeSat, solution: frozenset[int]) -> list[int]:
        colours = [TRUE, FALSE, NEUTRAL]
        colours += [
            if_else(source.is_true(s * x, solution), TRUE, FALSE) for x in source.variable_numbers for s in (1, -1)
        ]
        for clause in source.clauses:
            p, q, r = [*(source.is_true(literal, solution) for literal in clause), False, False, False][:3]
            colours += or_gate_colours(p, q) + or_gate_colours(either(p, q), r)
        return colours

    def backward(self, source: ThreeSat, solution: Sequence[int]) -> frozenset[int]:
        return subset({x: solution[2 * x + 1] == solution[0] for x in source.variable_numbers})

    def labels(self, source: ThreeSat) -> Labels:
        literals = [
            Part(sign + x.name, x.origin, LITERAL_PAIRS) for x in source.parts("variables") for sign in ("", "¬")
        ]
        gates = [Part(f"{c.name}: {corner}", c.origin, OR_GATES) for c in source.parts("clauses") for corner in CORNERS]
        return {"vertices": [Part(colour, gadget=PALETTE) for colour in COLOURS] + literals + gates}
