"""Which points are worth trying for an index: those that stand where it stands, as arguments of the same function."""

from __future__ import annotations

from typing import Any

from verify.symbolic.logic.binders import BINDERS, linear_in
from verify.symbolic.logic.terms import Int, Term, expanded, free_in, multiply, quotient, subtract
from verify.symbolic.smt import notes

Occurrence = tuple[Any, Int]
"""A slot, and the number that stands in it."""


def own_occurrences(term: Term) -> list[Occurrence]:
    if term.op == "app":
        function, arguments = term.args
        found: list[Occurrence] = [
            ((function.name, 0 if function.is_symmetric else place), number) for place, number in enumerate(arguments)
        ]
        return [*found, ((function.name, "value"), term)] if function.is_index else found
    if term.op not in ("le", "eq"):
        return [(("range", term.args[0].stop), term)] if term.op == "first" else []
    return [
        ((atoms[0].args[0].name, "value"), subtract(atoms[0], multiply(factor, term.args)))
        for atoms, factor in expanded(term.args).items()
        if len(atoms) == 1 and abs(factor) == 1 and atoms[0].op == "app" and atoms[0].args[0].is_index
        if term.op == "eq" or atoms[0].args[0].ranking
    ]


def occurrences(term: Any) -> dict[Occurrence, None]:
    """Those anywhere inside a term, but for those of indices that are bound there."""
    if not isinstance(term, Term) or term.op == "index":
        return {}
    known = notes("occurrences")
    if term not in known:
        found = dict.fromkeys(own_occurrences(term))
        for part in term.parts if term.op != "first" or term.free else ():
            found |= occurrences(part)
        known[term] = {key: None for key in found if term.op not in BINDERS or term.args[0] not in free_in(key[1])}
    return known[term]  # type: ignore[no-any-return]


def patterns(binder: Term) -> list[tuple[Any, int, Int]]:
    """Each slot that holds c × index + r, with c and r."""
    known, (index, body) = notes("patterns"), binder.args
    if binder not in known:
        lines = [(slot, linear_in(index, number)) for slot, number in occurrences(body) if free_in(number) == {index}]
        known[binder] = [(("range", index.stop), 1, 0), *((slot, *line) for slot, line in lines if line)]
    return known[binder]  # type: ignore[no-any-return]


def point_for(number: Int, factor: int, rest: Int) -> Int:
    if factor == 1 and rest == 0:
        return number
    return quotient(multiply(1 if factor > 0 else -1, subtract(number, rest)), abs(factor))
