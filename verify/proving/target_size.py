"""A polynomial bound on the target's size, from the ranges of the loops that build it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from reductions.polynomial import Polynomial, constant
from verify.symbolic.logic import Term, terms

_MEASURES = {"clauses.length": "width", "values.width": "alternatives", "multiplicities": "population"}


class _Unbounded(Exception):
    pass


def _larger(first: Polynomial, second: Polynomial) -> Polynomial:
    return Polynomial({m: max(first.terms.get(m, 0), second.terms.get(m, 0)) for m in first.terms | second.terms})


def ceiling(number: Any) -> Polynomial:
    """A polynomial in the source's measures, with no negative factor, that the number never passes."""
    if not isinstance(number, Term) or (number.high is not None and number.op != "poly"):
        return constant(max(terms.high_of(number) or 0, 0))
    op, args = number.op, number.args
    if op == "poly":
        signs = [(atoms, factor, all(map(terms.is_natural, atoms))) for atoms, factor in args]
        rising = (
            math.prod(map(_magnitude, atoms), start=constant(abs(c)))
            for atoms, c, natural in signs
            if c > 0 or not natural
        )
        return sum(rising, constant(0))
    if op in ("ite", "max"):
        return _larger(*map(ceiling, args[-2:]))
    if op == "sum":
        is_population = getattr(args[1], "op", "") == "app" and args[1].args[0].name == "multiplicities"
        return ceiling(args[1]) if is_population else ceiling(args[0].stop) * ceiling(args[1])
    if op in ("div", "first") or number.stop is not None:
        return ceiling(args[0] if op == "div" else args[0].stop if op == "first" else number.stop)
    name = args[0].name if op == "app" else ""
    if name.startswith("size.") or name in _MEASURES:
        return Polynomial({(_MEASURES.get(name, name.removeprefix("size.")),): 1})
    if op == "app" and args[0].ranking:
        return ceiling(args[0].ranking[0].length)
    raise _Unbounded


def _magnitude(atom: Term) -> Polynomial:
    if terms.is_natural(atom):
        return ceiling(atom)
    if atom.op not in ("ite", "max"):
        raise _Unbounded
    return _larger(ceiling(atom), _larger(*(ceiling(terms.multiply(-1, side)) for side in atom.args[-2:])))


def size_bound(extents: Sequence[Any], targets: Sequence[Any]) -> dict[str, str] | None:
    """None if some range or exponent depends on the source's numbers, and so may be exponential in their length."""
    bounds: dict[str, Polynomial] = {}
    try:
        for extent in extents:
            ceiling(extent)
        for target in targets:
            for name, size in (block.value for block in target.attributes["_sizes"].assigned):
                if name in target.cls.dimensions() and isinstance(size, Term | int):
                    bounds[name] = _larger(bounds.get(name, constant(0)), ceiling(size))
    except _Unbounded:
        return None
    return {name: str(bound) for name, bound in bounds.items()}
