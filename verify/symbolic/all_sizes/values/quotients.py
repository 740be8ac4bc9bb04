"""Fractions, as a top over a positive bottom. They are never reduced.

    Fraction(a, 2) + Fraction(b, 3)       (3a + 2b) over 6
    Fraction(a, 2) < Fraction(b, 3)       3a < 2b

As the bottoms are positive, a comparison of fractions is one of whole numbers.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, summed
from verify.symbolic.all_sizes.values.containers import number
from verify.symbolic.all_sizes.values.kinds import Either, ItemBlock, SymbolicFraction, Value, free_in
from verify.symbolic.logic import Int, terms
from verify.symbolic.syntax.operators import Operator


def as_quotient(value: Value) -> SymbolicFraction:
    """A whole number or a fraction, as a fraction."""
    if isinstance(value, Either):
        (then, otherwise), bottom = over_one_bottom([value.then, value.otherwise])
        return SymbolicFraction(terms.choose(value.condition, then, otherwise), bottom)
    return value if isinstance(value, SymbolicFraction) else SymbolicFraction(number(value), 1)


def over_one_bottom(values: Sequence[Value]) -> tuple[list[Int], Int]:
    """The numerators of the values over a common denominator, and that denominator."""
    parts = list(map(as_quotient, values))
    known = math.lcm(*(part.bottom for part in parts if isinstance(part.bottom, int)))
    unknown = list(dict.fromkeys(part.bottom for part in parts if not isinstance(part.bottom, int)))

    def widened(part: SymbolicFraction) -> Int:
        factor = known // part.bottom if isinstance(part.bottom, int) else known
        return terms.multiply(part.top, factor, *(other for other in unknown if other is not part.bottom))

    return list(map(widened, parts)), terms.multiply(known, *unknown)


def combined(op: Operator, left: Value, right: Value) -> SymbolicFraction:
    """`left + right`, `left - right` or `left * right`."""
    if op is Operator.MUL:
        a, b = as_quotient(left), as_quotient(right)
        return SymbolicFraction(terms.multiply(a.top, b.top), terms.multiply(a.bottom, b.bottom))
    if op not in (Operator.ADD, Operator.SUB):
        now().refuse("this operator on fractions is not read; `Fraction(a, b)` divides")
    tops, bottom = over_one_bottom([left, right])
    return SymbolicFraction(terms.add(*tops) if op is Operator.ADD else terms.subtract(*tops), bottom)


def divided(top: Value, bottom: Value) -> SymbolicFraction:
    """`Fraction(top, bottom)`, with the obligation that the bottom is positive."""
    (numerator, denominator), _ = over_one_bottom([top, bottom])
    now().require(terms.below(0, denominator), "the denominator is positive")
    if isinstance(denominator, int) and denominator <= 0:
        now().refuse("a denominator that is not positive is not read")
    # The denominator is known to be positive only in this branch, but a sum or a merge uses it in the others too.
    return SymbolicFraction(numerator, terms.maximum(denominator, 1) if now().guard or now().indices else denominator)


def total_of(blocks: Sequence[ItemBlock], start: Value) -> SymbolicFraction:
    """`sum(items, start)`, where the items of each block have one denominator."""
    fractions = each(blocks, as_quotient)
    if any(not free_in(block.value.bottom).isdisjoint(block.indices) for block in fractions):
        now().refuse("a sum of fractions whose denominators vary is not read")
    (first, *tops), bottom = over_one_bottom([start, *(block.value for block in fractions)])
    numerators = [block.with_value(top) for block, top in zip(fractions, tops)]
    return SymbolicFraction(terms.add(first, summed(numerators, lambda block: block.value)), bottom)
