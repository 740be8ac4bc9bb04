"""Fractions that hold unknowns. They are never reduced, so that sums and comparisons stay linear.

Fraction(x, 2) + Fraction(y, 3)         (3x + 2y) over 6
Fraction(x, 2) <= 1                     x ≤ 2
"""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, Cases, Compound, Convert, NotModelled
from verify.symbolic.fixed_size.values.merging import MERGERS, OneOf, alternatives, either, merged
from verify.symbolic.fixed_size.values.numbers import (
    WHOLE_NUMBERS,
    SymbolicInt,
    Whole,
    at_most,
    number_term,
    same_number,
    wrap,
)
from verify.symbolic.smt import Bool, Int, Model, terms
from verify.symbolic.syntax.operators import Operator

_WHY = "a fraction is needed in its lowest terms"
_ORDERS = (Operator.LT, Operator.LE, Operator.GT, Operator.GE)


class Ratio(Compound):
    """`top` over `factor` × `base`, both of which are positive. `base` is 1 unless the denominator is unknown."""

    kind = Fraction

    def __init__(self, top: Int, factor: int = 1, base: Int = 1) -> None:
        self.top, self.factor, self.base = top, factor, base

    def truth(self) -> Bool:
        return terms.negation(same_number(self.top, 0))

    def equals(self, other: Any) -> Bool | NotModelled:
        if not is_rational(other):
            return NOT_MODELLED
        mine, theirs = over_one_denominator([self, other])[0]
        return same_number(mine, theirs)

    def plain(self, convert: Convert) -> Fraction:
        top, base = (
            part if isinstance(part, int) else SymbolicInt(part).settled(_WHY) for part in (self.top, self.base)
        )
        return Fraction(top, self.factor * base)

    def under(self, model: Model, convert: Convert) -> Fraction:
        return Fraction(model.value(self.top), self.factor * model.value(self.base))


Rational: TypeAlias = "Whole | Fraction | Ratio | OneOf"
"""A value that passes `is_rational`."""


def is_rational(value: Any) -> bool:
    if isinstance(value, OneOf):
        return all(is_rational(case) for _, case in value.cases)
    return type(value) in WHOLE_NUMBERS or type(value) in (Fraction, Ratio)


def as_ratio(value: Rational) -> Ratio:
    if isinstance(value, OneOf):
        return as_ratio(_one_of([(condition, as_ratio(case)) for condition, case in value.cases]))
    if type(value) is Fraction:
        return Ratio(value.numerator, value.denominator)
    return value if isinstance(value, Ratio) else Ratio(number_term(value))


def _product(factors: Sequence[Int]) -> Int:
    result: Int = 1
    for factor in factors:
        result = terms.product(result, factor)
    return result


def over_one_denominator(values: Sequence[Rational]) -> tuple[list[Int], int, Int]:
    """The numerators over a common denominator, and that denominator's `factor` and `base`."""
    ratios = list(map(as_ratio, values))
    factor, bases = math.lcm(*(r.factor for r in ratios)), list(dict.fromkeys(r.base for r in ratios))
    tops = [_product([r.top, factor // r.factor, *(base for base in bases if base is not r.base)]) for r in ratios]
    return tops, factor, _product(bases)


def _made(top: Int, factor: int, base: Int) -> Fraction | Ratio:
    return Fraction(top, factor * base) if isinstance(top, int) and isinstance(base, int) else Ratio(top, factor, base)


def _one_of(cases: Cases) -> Fraction | Ratio:
    tops, factor, base = over_one_denominator([value for _, value in cases])
    return _made(number_term(merged([(c, wrap(top)) for (c, _), top in zip(cases, tops)])), factor, base)


MERGERS[Fraction] = _one_of


def quotient(left: Rational, right: Rational) -> Fraction | Ratio:
    (top, bottom), _, _ = over_one_denominator([left, right])
    current().fail_if(same_number(bottom, 0), ZeroDivisionError, "a fraction's denominator is 0")
    if current().holds(at_most(bottom, -1)):
        top, bottom = terms.difference(0, top), terms.difference(0, bottom)
    if isinstance(bottom, int):
        return _made(top, abs(bottom), 1)
    # A common denominator also serves the other branches, so this one must be positive there too.
    is_sure = current().guard.is_certain and not current().provisos
    return Ratio(top, 1, bottom if is_sure else terms.choose(terms.at_most(1, bottom), bottom, 1))


def on_fractions(op: Operator, left: Rational, right: Rational) -> Any:
    """An operator on two numbers, of which one is a fraction."""
    if op is Operator.TRUEDIV:
        return quotient(left, right)
    if op is Operator.MUL:
        a, b = as_ratio(left), as_ratio(right)
        return _made(terms.product(a.top, b.top), a.factor * b.factor, terms.product(a.base, b.base))
    if op not in (Operator.ADD, Operator.SUB, *_ORDERS):
        return NOT_MODELLED
    tops, factor, base = over_one_denominator([left, right])
    result = getattr(operator, op)(*map(wrap, tops))
    return result if op in _ORDERS else _made(number_term(result), factor, base)


def on_a_fraction(op: Operator, value: Ratio) -> Fraction | Ratio:
    return _made(number_term(getattr(operator, op)(wrap(value.top))), value.factor, value.base)


def total(items: Cases) -> Any:
    """The sum of the items that are there. As in Python, it is a whole number if all of them are."""
    cases = [(terms.conjunction([there, own]), case) for there, item in items for own, case in (alternatives(item))]
    tops, factor, base = over_one_denominator([case for _, case in cases])
    whole = terms.weighted_sum((c, number_term(case)) for c, case in cases if type(case) in WHOLE_NUMBERS)
    has_a_fraction = terms.disjunction(c for c, case in cases if type(case) not in WHOLE_NUMBERS)
    everything = _made(terms.weighted_sum((c, top) for (c, _), top in zip(cases, tops)), factor, base)
    return either(has_a_fraction, everything, wrap(whole))
