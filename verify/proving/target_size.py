"""A polynomial bound on the target's size, from the ranges of the loops that build it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from reductions.polynomial import Polynomial, constant
from reductions.problems import Problem
from verify.symbolic.all_sizes import Record, SymbolicDict
from verify.symbolic.logic import terms
from verify.symbolic.terms import (
    Apply,
    FirstIndex,
    FloorDivision,
    IfThenElse,
    Int,
    Maximum,
    PolynomialSum,
    SumOver,
    Term,
)

_MEASURES = {"clauses.length": "width", "values.width": "alternatives", "multiplicities": "population"}


class _Unbounded(Exception):
    pass


def _larger(first: Polynomial, second: Polynomial) -> Polynomial:
    return Polynomial({m: max(first.terms.get(m, 0), second.terms.get(m, 0)) for m in first.terms | second.terms})


def ceiling(number: Int) -> Polynomial:
    """A polynomial in the source's measures, with no negative factor, that the number never passes."""
    if not isinstance(number, Term) or (number.high is not None and not isinstance(number, PolynomialSum)):
        return constant(max(terms.high_of(number) or 0, 0))
    match number:
        case PolynomialSum(monomials):
            rising = [(atoms, c) for atoms, c in monomials if c > 0 or not all(map(terms.is_natural, atoms))]
            return sum((math.prod(map(_magnitude, atoms), start=constant(abs(c))) for atoms, c in rising), constant(0))
        case IfThenElse(_, one, other) | Maximum(one, other):
            return _larger(ceiling(one), ceiling(other))
        case SumOver(_, Apply(function) as count) if function.name == "multiplicities":
            return ceiling(count)
        case SumOver(_, body):
            return ceiling(number.length) * ceiling(body)
        case FloorDivision(dividend, _):
            return ceiling(dividend)
        case FirstIndex():
            return ceiling(number.length)
        case _ if number.stop is not None:
            return ceiling(number.stop)
        case Apply(function) if measure := function.dimension or _MEASURES.get(function.name):
            return Polynomial({(measure,): 1})
        case Apply(function) if function.position_in:
            return ceiling(function.position_in.ranking.length)
    raise _Unbounded


def _magnitude(atom: Term) -> Polynomial:
    match atom:
        case _ if terms.is_natural(atom):
            return ceiling(atom)
        case IfThenElse(_, one, other) | Maximum(one, other):
            return _larger(ceiling(atom), _larger(*(ceiling(terms.multiply(-1, side)) for side in (one, other))))
    raise _Unbounded


def size_bound(extents: Sequence[Int], targets: Sequence[Record]) -> dict[str, str] | None:
    """None if some range or exponent depends on the source's numbers, and so may be exponential in their length."""
    bounds: dict[str, Polynomial] = {}
    try:
        for extent in extents:
            ceiling(extent)
        for target in targets:
            sizes = target.attributes["_sizes"]
            assert isinstance(sizes, SymbolicDict) and issubclass(target.cls, Problem)
            for name, size in (block.value for block in sizes.assigned):
                if isinstance(name, str) and name in target.cls.dimensions() and isinstance(size, Term | int):
                    bounds[name] = _larger(bounds.get(name, constant(0)), ceiling(size))
    except _Unbounded:
        return None
    return {name: str(bound) for name, bound in bounds.items()}
