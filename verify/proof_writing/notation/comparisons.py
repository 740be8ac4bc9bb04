"""Writing a comparison, whose normal form compares one number with 0, as one of two sides.

a − b + 1 ≤ 0   becomes   a < b
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from verify.proof_writing.document.formulas import Formula, relation
from verify.proof_writing.notation.polynomials import degree, factors_of
from verify.proof_writing.notation.scopes import IndexScope
from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import with_parts
from verify.symbolic.terms import And, AtMostZero, Bool, Comparison, IfThenElse, Int, Not, Term

if TYPE_CHECKING:
    from verify.proof_writing.notation.notation import Notation

_MOST_CHOICES = 4


def without_choices(claim: Bool) -> Bool:
    """A comparison of choices between constants, such as [p] + [q] ≥ 1, says something of their conditions: p or q."""
    if isinstance(claim, And | Not):
        return terms.as_truth(with_parts(claim, lambda part: without_choices(terms.as_truth(part))))
    if not isinstance(claim, Comparison) or degree(claim.number) > 1:
        return claim
    atoms = terms.lone_atoms(claim.number)
    choice, factor = atoms[0]
    if not isinstance(choice, IfThenElse) or sum(_count_of_choices(atom) for atom, _ in atoms) > _MOST_CHOICES:
        return claim
    compared = terms.at_most if isinstance(claim, AtMostZero) else terms.equal
    then, otherwise = (without_choices(compared(case, 0)) for case in terms.cases_in(claim.number, choice, factor))
    return terms.choose_truth(choice.condition, then, otherwise)


def _count_of_choices(number: Int) -> float:
    """It is infinite unless the number is made of choices between constants."""
    if isinstance(number, IfThenElse):
        return 1 + _count_of_choices(number.then) + _count_of_choices(number.otherwise)
    return math.inf if isinstance(number, Term) else 0


def sides_of(gap: Int, notation: Notation) -> tuple[Int, Int]:
    """Two numbers whose difference is the gap. A named polynomial stays whole, as does a product."""
    monomials = terms.expanded(gap)
    for named in (named for named in notation.amounts if len(terms.expanded(named)) > 1):
        for sign in (1, -1):
            if terms.expanded(terms.multiply(sign, named)).items() <= monomials.items():
                return (named, terms.subtract(named, gap)) if sign > 0 else (terms.add(gap, named), named)
    for atoms, factor in monomials.items() if degree(gap) > 1 else ():
        alone = terms.collected({atoms: abs(factor)})
        rest = terms.subtract(alone, gap) if factor > 0 else terms.add(gap, alone)
        if len(factors_of(rest)) > 2:
            return (alone, rest) if factor > 0 else (rest, alone)
    positive = terms.collected({atoms: factor for atoms, factor in monomials.items() if factor > 0})
    return positive, terms.subtract(positive, gap)


def comparison(claim: Comparison, is_denied: bool, notation: Notation, scope: IndexScope) -> Formula:
    gap = notation.numbers.plain(claim.number, scope)
    signs = ("≠", "≠") if is_denied else ("=", "=")
    if isinstance(claim, AtMostZero):
        gap = terms.subtract(1, gap) if is_denied else gap
        is_strict = terms.expanded(gap).get((), 0) == 1 and len(terms.expanded(gap)) > 2
        gap, signs = terms.subtract(gap, is_strict), ("<", ">") if is_strict else ("≤", "≥")
    left, right = sides_of(gap, notation)
    order = list[Int](scope.letters)
    is_late = left in order and right in order and order.index(left) > order.index(right) and signs[0] == signs[1]
    one, other = notation.numbers.each((left, right), scope)
    return relation(other, signs[1], one) if is_late or not isinstance(left, Term) else relation(one, signs[0], other)
