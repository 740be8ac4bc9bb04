"""A polynomial bound on the target's size, from the ranges of the loops that build it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial

from reductions.polynomial import Polynomial, constant
from reductions.problems import Clauses, Problem
from reductions.problems.allocation import Allocation
from reductions.problems.allocation_fields import DecisionValues, Multiplicities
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

Measures = Mapping[str, str]
"""For the name of an unknown function, the source's measure that none of its values passes."""
_POPULATION = "population"


class _Unbounded(Exception):
    pass


def _larger(first: Polynomial, second: Polynomial) -> Polynomial:
    return Polynomial({m: max(first.terms.get(m, 0), second.terms.get(m, 0)) for m in first.terms | second.terms})


def ceiling(number: Int, measures: Measures) -> Polynomial:
    """A polynomial in the source's measures, with no negative factor, that the number never passes."""
    if not isinstance(number, Term) or (number.high is not None and not isinstance(number, PolynomialSum)):
        return constant(max(terms.high_of(number) or 0, 0))
    match number:
        case PolynomialSum(monomials):
            rising = [(atoms, c) for atoms, c in monomials if c > 0 or not all(map(terms.is_natural, atoms))]
            magnitude = partial(_magnitude, measures=measures)
            return sum((math.prod(map(magnitude, atoms), start=constant(abs(c))) for atoms, c in rising), constant(0))
        case IfThenElse(_, one, other) | Maximum(one, other):
            return _larger(ceiling(one, measures), ceiling(other, measures))
        case SumOver(index, Apply(function, [agent])) if agent is index and measures.get(function.name) == _POPULATION:
            return Polynomial({(_POPULATION,): 1})
        case SumOver(_, body):
            return ceiling(number.length, measures) * ceiling(body, measures)
        case FloorDivision(dividend, _):
            return ceiling(dividend, measures)
        case FirstIndex():
            return ceiling(number.length, measures)
        case _ if number.stop is not None:
            return ceiling(number.stop, measures)
        case Apply(function) if measure := function.dimension or measures.get(function.name):
            return Polynomial({(measure,): 1})
        case Apply(function) if function.position_in:
            return ceiling(function.position_in.ranking.length, measures)
    raise _Unbounded


def _magnitude(atom: Term, measures: Measures) -> Polynomial:
    match atom:
        case _ if terms.is_natural(atom):
            return ceiling(atom, measures)
        case IfThenElse(_, one, other) | Maximum(one, other):
            return _larger(
                ceiling(atom, measures),
                _larger(*(ceiling(terms.multiply(-1, side), measures) for side in (one, other))),
            )
    raise _Unbounded


def _measures_of(source: type[Problem]) -> Measures:
    """By the kind of each field. A list of numbers that is merely named `multiplicities` is bounded by no measure."""
    found = {}
    for name, field in source.fields.items():
        if isinstance(field, Clauses):
            found[f"{name}.length"] = field.width
        elif isinstance(field, DecisionValues):
            found[f"{name}.width"] = "alternatives"
        elif isinstance(field, Multiplicities) and issubclass(source, Allocation):
            found[name] = _POPULATION
    return found


def size_bound(source: type[Problem], extents: Sequence[Int], targets: Sequence[Record]) -> dict[str, str] | None:
    """None if some range or exponent depends on the source's numbers, and so may be exponential in their length."""
    bounds: dict[str, Polynomial] = {}
    measures = _measures_of(source)
    try:
        for extent in extents:
            ceiling(extent, measures)
        for target in targets:
            sizes = target.attributes["_sizes"]
            assert isinstance(sizes, SymbolicDict) and issubclass(target.cls, Problem)
            for name, size in (block.value for block in sizes.assigned):
                if isinstance(name, str) and name in target.cls.dimensions() and isinstance(size, Term | int):
                    bounds[name] = _larger(bounds.get(name, constant(0)), ceiling(size, measures))
    except _Unbounded:
        return None
    return {name: str(bound) for name, bound in bounds.items()}
