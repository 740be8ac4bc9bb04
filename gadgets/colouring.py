"""Gadgets that make a 3-colouring stand for a truth assignment."""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations, product

from gadgets.brute_force import colourings, sequences
from gadgets.gadget import Gadget
from gadgets.graphs import Edge, Vertex
from gadgets.lemmas import states

PALETTE = Gadget(
    "palette", "Three joined vertices fix which colour means true, which false, and which is neutral."
).shaped((0, 0), (2, 0), (1, 1))
LITERAL_PAIRS = Gadget(
    "literal pairs", "A literal and its negation form a triangle with the neutral vertex: one is true and one false."
)
OR_GATES = Gadget(
    "or-gates",
    "A triangle with two corners wired to inputs. If both inputs are false, so is the third corner; otherwise it can "
    "be true. Two gates serve a clause, and the last corner is wired so that it must be true.",
).shaped((0, 0), (1, 0), (0.5, 0.9), (0.5, 1.8), (1.9, 1.8), (1.2, 2.7))
TRUE, FALSE, NEUTRAL = 0, 1, 2
COLOURS = ("true", "false", "neutral")
CORNERS = ("a", "b", "a or b", "c", "d", "out")


def truth_triangles(variables: Iterable[int]) -> list[Sequence[Vertex]]:
    """The palette, and then a triangle for each pair of literals."""
    return [COLOURS, *((x, -x, "neutral") for x in variables)]


def or_gates(j: int, clause: Sequence[int]) -> tuple[list[tuple[int, str]], list[Sequence[Vertex]], list[Edge]]:
    """The six corners of clause j's two gates, their triangles, and their wires. A missing input is wired to false."""
    a, b, first, c, d, out = corners = [(j, corner) for corner in CORNERS]
    wires: list[Edge] = [(first, c), ("false", out), ("neutral", out)]
    wires += [(clause[i] if i < len(clause) else "false", corner) for i, corner in enumerate((a, b, d))]
    return corners, [(a, b, first), (c, d, out)], wires


def sides_of(triangles: Iterable[Sequence[Vertex]]) -> list[Edge]:
    return [pair for triangle in triangles for pair in combinations(triangle, 2)]


def or_gate_colours(first: bool, second: bool) -> list[int]:
    """Colours for the two wired corners and the output, which is true if an input is."""
    if first:
        return [FALSE, NEUTRAL, TRUE]
    return [NEUTRAL, FALSE, TRUE] if second else [TRUE, NEUTRAL, FALSE]


_PAINTED: dict[Vertex, int] = {"true": TRUE, "false": FALSE, "neutral": NEUTRAL}


@states(PALETTE, lambda: zip(range(3)))
def _its_three_vertices_take_three_colours(variables: int) -> bool:
    found = colourings(sides_of(truth_triangles(range(1, variables + 1))), {})
    return {tuple(colour[vertex] for vertex in COLOURS) for colour in found} == set(permutations(range(3)))


@states(LITERAL_PAIRS, lambda: zip(range(1, 4)))
def _one_literal_of_each_pair_is_true_and_the_other_false(variables: int) -> bool:
    numbers = range(1, variables + 1)
    found = colourings(sides_of(truth_triangles(numbers)), _PAINTED)
    pairs = {tuple((colour[x], colour[-x]) for x in numbers) for colour in found}
    return pairs == set(product([(TRUE, FALSE), (FALSE, TRUE)], repeat=variables))


@states(OR_GATES, lambda: sequences((False, True), longest=3))
def _the_gates_can_be_coloured_just_if_an_input_is_true(*inputs: bool) -> bool:
    corners, triangles, wires = or_gates(0, range(1, len(inputs) + 1))
    given = _PAINTED | {x: TRUE if value else FALSE for x, value in enumerate(inputs, 1)}
    found = [[colour[corner] for corner in corners] for colour in colourings(sides_of(triangles) + wires, given)]
    p, q, r = (*inputs, False, False, False)[:3]
    return or_gate_colours(p, q) + or_gate_colours(p or q, r) in found if any(inputs) else not found
