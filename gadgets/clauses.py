"""Gadgets that stand for the clauses of a formula."""

from collections.abc import Sequence

from gadgets.gadget import Gadget

LINK_VARIABLES = Gadget(
    "link variables",
    "A long clause is cut into pieces, each joined to the next by a new variable that is positive in one and negative "
    "in the other. The links can satisfy all pieces but one, so some piece needs a true literal of its own.",
)
CLAUSE_TRIANGLES = Gadget(
    "clause triangles",
    "The literals of a clause are joined to each other, so an independent set holds at most one from each clause.",
)
CONFLICT_EDGES = Gadget(
    "conflict edges", "A literal is joined to every occurrence of its negation, so chosen literals can all be true."
)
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


def linked_pieces(clause: Sequence[int], first_link: int) -> list[list[int]]:
    """Clauses of three literals, which use `len(clause) - 3` links. A short clause stays as it is."""
    if len(clause) <= 3:
        return [list(clause)]
    middle = [[-(first_link + i), literal, first_link + i + 1] for i, literal in enumerate(clause[2:-2])]
    return [[*clause[:2], first_link], *middle, [-(first_link + len(middle)), *clause[-2:]]]


def or_gate_colours(first: bool, second: bool) -> list[int]:
    """Colours for the two wired corners and the output, which is true if an input is."""
    if first:
        return [FALSE, NEUTRAL, TRUE]
    return [NEUTRAL, FALSE, TRUE] if second else [TRUE, NEUTRAL, FALSE]


def occurrences(clauses: Sequence[Sequence[int]]) -> dict[tuple[int, int], int]:
    """Each literal, by its clause and its position there."""
    return {(j, i): literal for j, clause in enumerate(clauses) for i, literal in enumerate(clause)}


REFERENCE = Gadget("reference variable", "One new variable stands for false. Flipping all variables changes nothing.")
