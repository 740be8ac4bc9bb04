"""What is done with terms in the same way at one size and for all sizes: negation, bounds, and evaluating one step.

negation(negation(p))                       is  p
computed(<the term x + 2>, lambda x: 5)     is  7
"""

from __future__ import annotations

import math
from collections.abc import Callable

from verify.symbolic.terms.nodes import (
    And,
    AtMostZero,
    Bool,
    CaseTable,
    FloorDivision,
    IfThenElse,
    Int,
    IsZero,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Maximum,
    Multiplication,
    Not,
    PolynomialSum,
    Term,
)
from verify.symbolic.terms.store import interned


def negation(claim: Bool) -> Bool:
    if not isinstance(claim, Term):
        return not claim
    return claim.operand if type(claim) is Not else interned(Not, claim)


def is_truth(term: Int) -> bool:
    return term.is_truth if isinstance(term, Term) else type(term) is bool


def low_of(number: Int) -> int | None:
    return number.low if isinstance(number, Term) else number


def high_of(number: Int) -> int | None:
    return number.high if isinstance(number, Term) else number


def bounds(number: Int) -> tuple[int | None, int | None]:
    return (number.low, number.high) if isinstance(number, Term) else (number, number)


def bounds_of_either(first: Int, second: Int) -> tuple[int | None, int | None]:
    """Bounds on a number that is one of these two."""
    (low, high), (other_low, other_high) = bounds(first), bounds(second)
    return (
        None if low is None or other_low is None else min(low, other_low),
        None if high is None or other_high is None else max(high, other_high),
    )


def computed(term: Term, value: Callable[[Int], int]) -> int:
    """A term's value, given a function for the values of its parts. It must be no unknown, index or binder."""
    match term:
        case Not():
            return not value(term.operand)
        case And():
            return all(map(value, term.operands))
        case AtMostZero():
            return value(term.number) <= 0
        case IsZero():
            return value(term.number) == 0
        case PolynomialSum():
            return sum([factor * math.prod(map(value, atoms)) for atoms, factor in term.monomials])
        case IfThenElse():
            return value(term.then if value(term.condition) else term.otherwise)
        case LinearSum():
            return sum([factor * value(atom) for atom, factor in term.addends]) + term.constant
        case LinearAtMost():
            return sum([factor * value(atom) for atom, factor in term.addends]) <= term.constant
        case LinearEquals():
            return sum([factor * value(atom) for atom, factor in term.addends]) == term.constant
        case CaseTable(rows):
            return next((number for number, condition in rows if value(condition)), rows[-1][0])
        case Maximum(left, right):
            return max(value(left), value(right))
        case Multiplication(left, right):
            return value(left) * value(right)
        case FloorDivision(dividend, divisor):
            return value(dividend) // value(divisor) if value(divisor) > 0 else 0
    raise TypeError(f"a {type(term).__name__} has no value of its own")
