"""Putting back the brackets that the normal form of a polynomial multiplied out.

    n·a + n·S   becomes   n·(a + S)

The store still holds every polynomial that the code computed on its way. Those are the divisors that are tried.
"""

from __future__ import annotations

import math
from collections import Counter
from functools import reduce
from typing import NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.terms import Int, PolynomialSum, Term, all_terms, memoised

_MOST_MONOMIALS, _MOST_DIVISORS = 40, 200


def degree(number: Int) -> int:
    return max(map(len, terms.expanded(number)), default=0)


def atoms_in(number: Int) -> list[Term]:
    return list(dict.fromkeys(atom for atoms in terms.expanded(number) for atom in atoms))


def _leading(number: Int) -> tuple[tuple[Term, ...], int]:
    return max(terms.expanded(number).items(), key=lambda item: (len(item[0]), [a.id for a in reversed(item[0])]))


def divided(number: Int, divisor: Int) -> Int | None:
    """The quotient, if the division leaves no remainder."""
    quotient: Int = 0
    lead, lead_factor = _leading(divisor)
    while number != 0:
        atoms, factor = _leading(number)
        if factor % lead_factor or Counter(lead) - Counter(atoms):
            return None
        step = terms.multiply(factor // lead_factor, *(Counter(atoms) - Counter(lead)).elements())
        quotient, number = terms.add(quotient, step), terms.subtract(number, terms.multiply(step, divisor))
    return quotient


def _common_part(number: Int) -> Int:
    monomials = terms.expanded(number)
    shared = reduce(Counter.__and__, map(Counter[Term], monomials))
    return terms.multiply(math.gcd(*monomials.values()), *shared.elements())


def _without_common_part(number: Int) -> Int:
    rest = divided(number, _common_part(number))
    assert rest is not None
    return rest


@memoised
def factors_of(number: Int) -> tuple[Int, ...]:
    """Numbers whose product is this one. The first is a single monomial, perhaps 1, and the others are not."""
    if len(terms.expanded(number)) < 2 or degree(number) < 2:
        return (number,) if len(terms.expanded(number)) < 2 else (1, number)
    common, rest = _common_part(number), _without_common_part(number)
    atoms, most = set(atoms_in(rest)), degree(rest)
    if most > 1 and 2 < len(terms.expanded(rest)) <= _MOST_MONOMIALS:
        met = (t for t in all_terms() if isinstance(t, PolynomialSum) and t.monomials[1:] and atoms.issuperset(t.parts))
        tried = [terms.add(atom, 1) for atom in atoms_in(rest)] + list(met)[:_MOST_DIVISORS]
        for divisor in dict.fromkeys(map(_without_common_part, tried)):
            if degree(divisor) < most and (quotient := divided(rest, divisor)) is not None:
                (one, *first), (other, *second) = factors_of(divisor), factors_of(quotient)
                return terms.multiply(common, one, other), *first, *second
    return common, rest


class Squares(NamedTuple):
    """A product u·v, which is mean² − half_gap² where the mean is (u + v) / 2 and the half gap is (u − v) / 2."""

    mean: Int
    half_gap: Int


def as_squares(number: Int) -> Squares | None:
    """The number as a difference of squares, if it has two factors from whose sum some unknown drops out."""
    common, *others = factors_of(number)
    if len(others) != 2:
        return None
    for one, other in (others, others[::-1]):
        one = terms.multiply(common, one)
        mean, half_gap = divided(terms.add(one, other), 2), divided(terms.subtract(one, other), 2)
        if mean is not None and half_gap is not None and set(atoms_in(half_gap)) - set(atoms_in(mean)):
            return Squares(mean, half_gap)
    return None
