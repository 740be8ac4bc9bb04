"""What a lower bound on a product forces, when the product can be no larger than that bound.

If T ≤ s² − d² and s² ≤ T, then d = 0. The record of such a proof only says that z3 found no real solution, so here
a few simple equations are tried, and those are kept that z3 shows to be forced.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.proof_writing.arguments.inferences import NoSlack
from verify.proof_writing.notation.comparisons import sides_of
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.polynomials import Squares, as_squares, atoms_in, degree, factors_of
from verify.symbolic.logic import terms
from verify.symbolic.proofs.real_arithmetic import is_a_comparison
from verify.symbolic.terms import AtMostZero, Bool, Int, IsZero, Not

_MOST_GUESSES = 8


def bounded_product(claim: Bool, notation: Notation) -> tuple[Int, Squares] | None:
    """T and the product, if the claim says that T is at most a product of two factors that trade off."""
    match claim:
        case AtMostZero(gap):
            bound, product = sides_of(gap, notation)
        case Not(AtMostZero(gap)):
            bound, product = sides_of(terms.subtract(1, gap), notation)
        case _:
            return None
    return (bound, squares) if (squares := as_squares(product)) else None


def _guesses(given: Sequence[Bool], claim: Bool, squares: Squares) -> Iterator[Int]:
    """Numbers that may have to be 0: the slack of a linear inequality, and the claim's with one unknown exchanged."""
    for one in given:
        if isinstance(one, AtMostZero | Not) and degree(gap := _slack_of(one)) == 1:
            yield gap
    own = atoms_in(squares.half_gap)
    if isinstance(claim, IsZero):
        for atom, factor in terms.lone_atoms(claim.number):
            for other in own if atom not in own else ():
                yield terms.add(claim.number, terms.multiply(factor, terms.subtract(other, atom)))


def _slack_of(comparison: AtMostZero | Not) -> Int:
    inner = comparison.operand if isinstance(comparison, Not) else comparison
    assert isinstance(inner, AtMostZero)
    return terms.subtract(inner.number, inner is not comparison)


def without_slack(assumptions: Sequence[Bool], claim: Bool, notation: Notation) -> Iterator[NoSlack]:
    given = [one for one in assumptions if is_a_comparison(one)]
    for one in given:
        if (found := bounded_product(one, notation)) is None:
            continue
        bound, squares = found
        positive = [terms.at_most(1, atom) for atom in atoms_in(factors_of(bound)[0])]
        around = [part for part in (*given, *positive) if part is not True]
        if not all(map(is_a_comparison, around)):
            continue

        def is_zero(number: Int, around: Sequence[Bool] = around) -> bool:
            ways = [way for way in (terms.below(number, 0), terms.below(0, number)) if way is not False]
            return all(is_a_comparison(way) and notation.reasoner.have_no_real_solution([*around, way]) for way in ways)

        is_larger = terms.below(bound, terms.multiply(squares.mean, squares.mean))
        if is_a_comparison(is_larger) and notation.reasoner.have_no_real_solution([*around, is_larger]):
            forced = list(filter(is_zero, list(_guesses(given, claim, squares))[:_MOST_GUESSES]))
            equations = [terms.equal(number, 0) for number in (squares.half_gap, *forced)]
            yield NoSlack(
                terms.conjunction(around), terms.conjunction(equations), one, tuple(positive), (squares.mean, bound)
            )
