"""Which points are worth trying for an index: those that stand where it stands, as arguments of the same function.

In ∀ i < n: a(i + 1) ≥ 0, the first argument of a holds i + 1. So if a(p) occurs elsewhere, i = p − 1 is worth trying.
"""

from __future__ import annotations

from typing import Literal

from verify.symbolic.logic.binders import linear_in
from verify.symbolic.logic.terms import free_in, lone_atoms, multiply, quotient, subtract
from verify.symbolic.terms import Apply, Binder, Comparison, FirstIndex, IndexVariable, Int, IsZero, Term, memoised

Slot = tuple[str, int | Literal["value"]] | tuple[Literal["range"], Int]
"""One argument of a function, its value, or the place of an index in a range of some length."""
Occurrence = tuple[Slot, Int]
"""A slot, and the number that stands in it."""


def own_occurrences(term: Term) -> list[Occurrence]:
    """Those at the top of a term."""
    if isinstance(term, Apply):
        name, is_symmetric = term.function.name, term.function.is_symmetric
        found: list[Occurrence] = [((name, 0 if is_symmetric else n), part) for n, part in enumerate(term.arguments)]
        return [*found, ((name, "value"), term)] if term.function.is_index else found
    if not isinstance(term, Comparison):
        return [(("range", term.length), term)] if isinstance(term, FirstIndex) else []
    return [
        ((atom.function.name, "value"), subtract(atom, multiply(factor, term.number)))
        for atom, factor in lone_atoms(term.number)
        if abs(factor) == 1 and isinstance(atom, Apply) and atom.function.is_index
        if isinstance(term, IsZero) or atom.function.position_in
    ]


@memoised
def occurrences(term: Int) -> dict[Occurrence, None]:
    """Those anywhere inside a term, but for those of indices that are bound there."""
    if not isinstance(term, Term) or isinstance(term, IndexVariable):
        return {}
    found = dict.fromkeys(own_occurrences(term))
    for part in term.parts if not isinstance(term, FirstIndex) or term.free else ():
        found |= occurrences(part)
    return {key: None for key in found if not isinstance(term, Binder) or term.index not in free_in(key[1])}


@memoised
def patterns(binder: Binder) -> list[tuple[Slot, int, Int]]:
    """Each slot that holds c × index + r, with c and r."""
    own = [(slot, number) for slot, number in occurrences(binder.body) if free_in(number) == {binder.index}]
    lines = [(slot, linear_in(binder.index, number)) for slot, number in own]
    return [(("range", binder.length), 1, 0), *((slot, *line) for slot, line in lines if line)]


def point_for(number: Int, factor: int, rest: Int) -> Int:
    """The index at which factor × index + rest is the number, rounded down."""
    if factor == 1 and rest == 0:
        return number
    return quotient(multiply(1 if factor > 0 else -1, subtract(number, rest)), abs(factor))
