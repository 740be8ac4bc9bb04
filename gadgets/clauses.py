"""Gadgets that stand for the clauses of a formula."""

from collections.abc import Sequence
from itertools import combinations, product

from gadgets.brute_force import is_true, sequences, subsets
from gadgets.gadget import Gadget
from gadgets.lemmas import states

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
REFERENCE = Gadget("reference variable", "One new variable stands for false. Flipping all variables changes nothing.")

Place = tuple[int, int]
"""A clause, and a position in it."""


def linked_pieces(clause: Sequence[int], first_link: int) -> list[list[int]]:
    """Clauses of three literals, which use `len(clause) - 3` links. A short clause stays as it is."""
    if len(clause) <= 3:
        return [list(clause)]
    middle = [[-(first_link + i), literal, first_link + i + 1] for i, literal in enumerate(clause[2:-2])]
    return [[*clause[:2], first_link], *middle, [-(first_link + len(middle)), *clause[-2:]]]


def occurrences(clauses: Sequence[Sequence[int]]) -> dict[Place, int]:
    """Each literal, by its clause and its position there."""
    return {(j, i): literal for j, clause in enumerate(clauses) for i, literal in enumerate(clause)}


def clashes(at: dict[Place, int]) -> list[tuple[Place, Place]]:
    """The clause triangles and the conflict edges between the occurrences."""
    return [(p, q) for p, q in combinations(at, 2) if p[0] == q[0] or at[p] == -at[q]]


def not_all_equal_halves(clause: Sequence[int], link: int, reference: int) -> list[tuple[int, int, int]]:
    """Two not-all-equal clauses for a clause of up to three literals. A short one is filled up with the reference."""
    a, b, c = (clause[place] if place < len(clause) else reference for place in range(3))
    return [(a, b, link), (-link, c, reference)]


def _clauses(longest: int) -> list[list[int]]:
    """Clauses over the variables 1, 2 and so on, with all signs."""
    return [[sign * x for x, sign in enumerate(signs, 1)] for signs in sequences((1, -1), longest)]


@states(LINK_VARIABLES, lambda: product(_clauses(6), [(), (1, 2, 3, 4, 5, 6)]))
def _the_links_satisfy_all_pieces_just_if_a_literal_is_true(clause: Sequence[int], true: Sequence[int]) -> bool:
    pieces, settings = linked_pieces(clause, 7), subsets(range(7, 7 + len(clause) - 3))
    can_hold = any(all(any(is_true(x, [*true, *links]) for x in piece) for piece in pieces) for links in settings)
    return max(map(len, pieces)) <= 3 and can_hold == any(is_true(literal, true) for literal in clause)


@states(CLAUSE_TRIANGLES, lambda: product(_clauses(3), repeat=2))
def _an_independent_set_has_at_most_one_literal_of_each_clause(*clauses: Sequence[int]) -> bool:
    at = occurrences(clauses)
    edges = clashes(at)
    independent = [chosen for chosen in subsets(at) if not any(p in chosen and q in chosen for p, q in edges)]
    return all(len({j for j, _ in chosen}) == len(chosen) for chosen in independent)


@states(CONFLICT_EDGES, lambda: product(_clauses(2), repeat=3))
def _one_literal_of_each_clause_is_independent_just_if_all_can_be_true(*clauses: Sequence[int]) -> bool:
    at = occurrences(clauses)
    edges = clashes(at)
    return all(
        any(p in chosen and q in chosen for p, q in edges)
        != any(all(is_true(at[place], true) for place in chosen) for true in subsets((1, 2)))
        for chosen in product(*([(j, i) for i in range(len(clause))] for j, clause in enumerate(clauses)))
    )


@states(REFERENCE, lambda: product(_clauses(3), subsets((1, 2, 3, 4))))
def _both_halves_can_hold_just_if_a_literal_differs_from_it(clause: Sequence[int], true: Sequence[int]) -> bool:
    halves = not_all_equal_halves(clause, link=5, reference=4)
    can_hold = any(all(len({is_true(x, [*true, *link]) for x in half}) == 2 for half in halves) for link in ((), (5,)))
    return can_hold == any(is_true(literal, true) != is_true(4, true) for literal in clause)
