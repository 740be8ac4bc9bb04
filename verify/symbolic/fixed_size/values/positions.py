"""Lengths and positions in a list whose items are there under conditions. Below, [p] is 1 if p holds and else 0.

    positions([p, q, True])         0, [p], [p] + [q]
    counted([p, q, True])           [p] + [q] + 1

Both are remembered. So two positions in one list are known to differ, which lets a position serve as its item's name;
and `range(len(xs))` has its numbers under the same conditions as `xs` has its items.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence

from verify.symbolic.fixed_size.conditions import facts_of
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.numbers import PLACES, wrap
from verify.symbolic.smt import terms
from verify.symbolic.terms import Bool, Int, Memo, Term

_LONGEST_OPEN_RANGE = 64
_POSITIONS = Memo[tuple[Int, ...], list[Int]]()
_COUNTED = Memo[Term, list[Bool]]()


def positions(conditions: Sequence[Bool], start: Int = 0) -> list[Int]:
    """Where each item stands if it is there."""
    known, key = _POSITIONS(), (start, *conditions)
    if key not in known:
        found, place = [], start
        for condition in conditions:
            low, high = terms.bounds_given(place, facts_of(condition))
            found.append(low if low is not None and low == high else place)
            if isinstance(found[-1], Term):
                PLACES()[place] = key, condition
            place = terms.combination([(1, place), (1, terms.indicator(condition))])
        known[key] = found
    return known[key]


def counted(conditions: Sequence[Bool]) -> Int:
    """How many of the conditions hold. `slots_for` gives the same conditions back for that number."""
    total = terms.count(conditions)
    if isinstance(total, Term):
        _COUNTED()[total] = list(conditions)
    return total


def slots_for(count: Int) -> list[Bool]:
    """Conditions of which exactly `count` hold; none holds if it is negative."""
    if not isinstance(count, Term):
        return [True] * count
    if count in _COUNTED():
        return _COUNTED()[count]
    parts, _ = terms.linear(count)
    low, high = count.low, count.high
    if low is None or high is None or not current().merges:
        return [True] * operator.index(wrap(count))
    if low >= 0 and all(terms.is_indicator(atom) and abs(factor) <= _LONGEST_OPEN_RANGE for atom, factor in parts):
        ordered = sorted(parts, key=lambda part: terms.condition_of(part[0]).id)
        units = [terms.condition_of(atom, factor > 0) for atom, factor in ordered for _ in range(abs(factor))]
        return [*[True] * low, *units]
    if high - max(low, 0) > _LONGEST_OPEN_RANGE:
        return [True] * operator.index(wrap(count))
    slots: list[Bool] = []
    for index in range(high):
        slots.append(terms.conjunction([*slots[-1:], terms.below(index, count)]))
    return slots
