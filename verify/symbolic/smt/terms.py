"""Building the terms of one fixed size, in a normal form. Equal terms are one object.

Sums are flat, and a comparison is divided by its common factor. A number with few possible values is a table of cases,
so products with it stay linear and comparisons of it become Boolean. The table of a truth value, 1 if it holds and
else 0, is called its indicator. With unknown numbers x and y and unknown truth values p and q:

    at_most(product(2, x), product(4, y))       x − 2y ≤ 0
    at_most(1, count([p, q]))                   p or q
    product(indicator(p), x)                    x if p else 0
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from verify.symbolic.terms import (
    Addends,
    And,
    Bool,
    BoolVariable,
    CaseTable,
    FloorDivision,
    IfThenElse,
    Int,
    IntVariable,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Multiplication,
    Not,
    Term,
    bounds,
    bounds_of_either,
    interned,
    is_truth as is_truth,
    low_of,
    negation as negation,
)

Rows = list[tuple[int, Bool]]
"""The values that a number may take, each with its condition."""
FEW_VALUES = 48
_FEW_PAIRS = 300


def boolean(name: str) -> BoolVariable:
    return interned(BoolVariable, name)


def integer(name: str, low: int, high: int | None) -> Int:
    return low if low == high else interned(IntVariable, name, low, high)


def signed(condition: Term) -> tuple[Term, bool]:
    """A condition as a term that is no negation, and the value that the condition says it has."""
    return (condition.operand, False) if type(condition) is Not else (condition, True)


def conjunction(terms: Iterable[Bool]) -> Bool:
    parts: set[Term] = set()
    for term in terms:
        if isinstance(term, Term):
            parts.add(term)
        elif not term:
            return False
    if len(parts) < 2:
        return parts.pop() if parts else True
    if any(type(part) is Not and part.operand in parts for part in parts):
        return False
    ordered = tuple(sorted(parts, key=lambda part: part.id))
    return interned(And, ordered)


def disjunction(terms: Iterable[Bool]) -> Bool:
    return negation(conjunction([negation(term) for term in terms]))


def implication(premise: Bool, conclusion: Bool) -> Bool:
    return negation(conjunction([premise, negation(conclusion)]))


def choose_truth(condition: Bool, then: Bool, otherwise: Bool) -> Bool:
    """`then if condition else otherwise`, for truth values."""
    if then is otherwise:
        return then
    if type(then) is bool:
        return disjunction([condition, otherwise]) if then else conjunction([negation(condition), otherwise])
    if type(otherwise) is bool:
        return choose_truth(negation(condition), otherwise, then)
    return disjunction([conjunction([condition, then]), conjunction([negation(condition), otherwise])])


def linear(term: Int) -> tuple[Addends, int]:
    """A number as addends and a constant."""
    if not isinstance(term, Term):
        return (), term
    return (term.addends, term.constant) if type(term) is LinearSum else (((term, 1),), 0)


def _range(parts: Iterable[tuple[Term, int]], constant: int) -> tuple[int | None, int | None]:
    low: int | None = constant
    high: int | None = constant
    for atom, factor in parts:
        least, most = (atom.low, atom.high) if factor > 0 else (atom.high, atom.low)
        low = None if low is None or least is None else low + factor * least
        high = None if high is None or most is None else high + factor * most
    return low, high


def is_indicator(atom: Term) -> bool:
    return type(atom) is CaseTable and len(atom.rows) == 2


def condition_of(indicator: Term, is_one: bool = True) -> Term:
    """The condition under which an indicator is 1, or that under which it is 0."""
    return indicator.parts[is_one]


def bounds_given(term: Int, facts: Mapping[Term, bool]) -> tuple[int | None, int | None]:
    """Bounds on a term where some conditions have known values."""
    if not facts or not isinstance(term, Term):
        return bounds(term)
    parts, constant = linear(term)
    unsettled = []
    for part in parts:
        value = facts.get(condition_of(part[0])) if is_indicator(part[0]) else None
        if value is None:
            unsettled.append(part)
        else:
            constant += part[1] * value
    return bounds(term) if len(unsettled) == len(parts) else _range(unsettled, constant)


def combination(weighted: Iterable[tuple[int, Int]]) -> Int:
    """The sum of factor × term."""
    factors: dict[Term, int] = {}
    constant = 0
    for weight, term in weighted:
        parts, offset = linear(term)
        constant += weight * offset
        for atom, factor in parts:
            factors[atom] = factors.get(atom, 0) + weight * factor
    parts = tuple(sorted([item for item in factors.items() if item[1]], key=lambda item: item[0].id))
    if not parts:
        return constant
    if constant == 0 and len(parts) == 1 and parts[0][1] == 1:
        return parts[0][0]
    return interned(LinearSum, parts, constant, *_range(parts, constant))


def difference(left: Int, right: Int) -> Int:
    return combination([(1, left), (-1, right)])


def table(cases: Iterable[tuple[int, Bool]]) -> Int:
    """The number that has each value under its condition. Exactly one condition must hold, always."""
    grouped: dict[int, list[Bool]] = defaultdict(list)
    for value, condition in cases:
        if condition is True:
            return value
        if condition is not False:
            grouped[value].append(condition)
    rows: list[tuple[int, Term]] = []
    for value, condition in [(value, disjunction(grouped[value])) for value in sorted(grouped)]:
        if not isinstance(condition, Term) or len(grouped) == 1:  # A disjunction of terms is never the constant False.
            return value
        rows.append((value, condition))
    if len(rows) == 2:
        return combination([(rows[0][0], 1), (rows[1][0] - rows[0][0], indicator(rows[1][1]))])
    return interned(CaseTable, tuple(rows))


def indicator(condition: Bool) -> Int:
    """1 if the condition holds, and else 0."""
    if not isinstance(condition, Term):
        return int(condition)
    if type(condition) is Not:
        return difference(1, indicator(condition.operand))
    return interned(CaseTable, ((0, interned(Not, condition)), (1, condition)))


def own_cases(term: Int) -> Rows | None:
    """The cases of a term that is a multiple of one table, plus a constant."""
    parts, constant = linear(term)
    if len(parts) != 1 or not isinstance(atom := parts[0][0], CaseTable):
        return None
    return [(parts[0][1] * value + constant, condition) for value, condition in atom.rows]


def cases_of(term: Int) -> Rows | None:
    """Each value that the term may take, with its condition; None if there are many."""
    if own := own_cases(term):
        return own
    low, high = bounds(term)
    step = math.gcd(*(factor for _, factor in linear(term)[0])) or 1
    if low is None or high is None or (high - low) // step >= FEW_VALUES:
        return None
    return [(value, is_zero(difference(term, value))) for value in range(low, high + 1, step)]


def one_of(cases: Sequence[tuple[int, Bool]], wanted: Sequence[bool]) -> Bool:
    """That one of the wanted cases holds. The smaller side is written, so a set and its complement share a term."""
    inside = [condition for (_, condition), keep in zip(cases, wanted) if keep]
    outside = [condition for (_, condition), keep in zip(cases, wanted) if not keep]
    if (len(inside), not wanted[0]) < (len(outside), wanted[0]):
        return disjunction(inside)
    return negation(disjunction(outside))


def at_most_zero(term: Int) -> Bool:
    low, high = bounds(term)
    if high is not None and high <= 0:
        return True
    if low is not None and low > 0:
        return False
    if cases := own_cases(term):
        return one_of(cases, [value <= 0 for value, _ in cases])
    parts, constant = linear(term)
    if parts[0][1] < 0:
        return negation(at_most_zero(difference(1, term)))
    common = math.gcd(*(factor for _, factor in parts))
    reduced = tuple([(atom, factor // common) for atom, factor in parts])
    limit = -constant // common
    if all(is_indicator(atom) for atom, _ in parts):
        # A sum of indicators at either end of its range is a plain clause.
        least, most = _range(reduced, 0)
        assert least is not None and most is not None
        step = min(abs(factor) for _, factor in reduced)
        if limit < least + step:
            return conjunction(condition_of(atom, factor < 0) for atom, factor in reduced)
        if limit >= most - step:
            return disjunction(condition_of(atom, factor < 0) for atom, factor in reduced)
    return interned(LinearAtMost, reduced, limit)


def _counts_by_case(term: Int) -> list[tuple[Bool, Int]] | None:
    """`(a if p else b) + 1` as [(p, a + 1), (not p, b + 1)], if a and b are counts. They are simpler to compare so."""
    parts, constant = linear(term)
    if len(parts) != 1 or parts[0][1] != 1 or type(parts[0][0]) is not IfThenElse:
        return None
    rest: Int = parts[0][0]
    none_yet: Bool = True
    branches = []
    while isinstance(rest, IfThenElse):
        condition, then, rest = rest.condition, rest.then, rest.otherwise
        branches.append((conjunction([none_yet, condition]), then))
        none_yet = conjunction([none_yet, negation(condition)])
    branches.append((none_yet, rest))
    if not all(is_indicator(atom) for _, count in branches for atom, _ in linear(count)[0]):
        return None
    return [(condition, difference(count, -constant)) for condition, count in branches]


def is_zero(term: Int) -> Bool:
    low, high = bounds(term)
    if (high is not None and high < 0) or (low is not None and low > 0):
        return False
    if (branches := _counts_by_case(term)) is not None:
        return disjunction(conjunction([condition, is_zero(count)]) for condition, count in branches)
    if low == 0:
        return at_most_zero(term)
    if high == 0:
        return at_most_zero(difference(0, term))
    if cases := own_cases(term):
        return one_of(cases, [value == 0 for value, _ in cases])
    parts, constant = linear(term)
    common = math.gcd(*(factor for _, factor in parts)) * (1 if parts[0][1] > 0 else -1)
    if constant % common:
        return False
    match parts:
        case (CaseTable() as first, a), (CaseTable() as second, b):
            matching = {-b * value - constant: condition for value, condition in second.rows}
            return disjunction(conjunction([c, matching.get(a * value, False)]) for value, c in first.rows)
    reduced = tuple([(atom, factor // common) for atom, factor in parts])
    return interned(LinearEquals, reduced, -constant // common)


def choose(condition: Bool, then: Int, otherwise: Int) -> Int:
    """`then if condition else otherwise`, for numbers."""
    if not isinstance(condition, Term):
        return then if condition else otherwise
    gap = difference(then, otherwise)
    if not isinstance(gap, Term):
        return combination([(1, otherwise), (gap, indicator(condition))])
    if not isinstance(then, Term):
        return choose(negation(condition), otherwise, then)
    if otherwise == 0:
        if cases := own_cases(then):
            return table([(0, negation(condition)), *((value, conjunction([condition, c])) for value, c in cases)])
        parts, constant = linear(then)
        common = math.gcd(constant, *(factor for _, factor in parts))
        if common > 1:
            part = combination([(constant // common, 1), *((factor // common, atom) for atom, factor in parts)])
            return combination([(common, choose(condition, part, 0))])
    low, high = bounds_of_either(then, otherwise)
    if low is not None and condition is at_most_zero(difference(0, gap)):
        low = max(end for end in (then.low, low_of(otherwise)) if end is not None)  # It is the larger of the two.
    return interned(IfThenElse, condition, then, otherwise, low, high)


def weighted_sum(weighted: Iterable[tuple[Bool, Int]]) -> Int:
    """The sum of the numbers whose conditions hold."""
    return combination(
        (1, choose(condition, number, 0)) if isinstance(number, Term) else (number, indicator(condition))
        for condition, number in weighted
        if number != 0
    )


def count(conditions: Iterable[Bool]) -> Int:
    return combination([(1, indicator(condition)) for condition in conditions])


def at_most(left: Int, right: Int) -> Bool:
    return at_most_zero(difference(left, right))


def below(left: Int, right: Int) -> Bool:
    return negation(at_most(right, left))


def product(left: Int, right: Int) -> Int:
    if not isinstance(left, Term):
        return combination([(left, right)])
    if not isinstance(right, Term):
        return combination([(right, left)])
    first, second = cases_of(left), cases_of(right)
    if first and second and len(first) * len(second) <= _FEW_PAIRS:
        return table((a * b, conjunction([c, d])) for a, c in first for b, d in second)
    if first and (not second or len(first) < len(second)):
        second, left = first, right
    if second:
        result = product(second[-1][0], left)
        for value, condition in reversed(second[:-1]):
            result = choose(condition, product(value, left), result)
        return result
    low = high = None
    if left.low is not None and right.low is not None and left.low >= 0 and right.low >= 0:
        low, high = left.low * right.low, None if left.high is None or right.high is None else left.high * right.high
    return interned(Multiplication, left, right, low, high)


def quotient(dividend: Int, divisor: Int) -> Int:
    """Floor division by a divisor that the path has shown to be positive."""
    if isinstance(divisor, Term):
        return interned(FloorDivision, dividend, divisor)
    parts, constant = linear(dividend)
    if all(factor % divisor == 0 for _, factor in parts):
        return combination([(constant // divisor, 1), *((factor // divisor, atom) for atom, factor in parts)])
    if cases := own_cases(dividend):
        return table((value // divisor, condition) for value, condition in cases)
    low, high = (None if end is None else end // divisor for end in bounds(dividend))
    if low is not None and low == high:
        return low
    return interned(FloorDivision, dividend, divisor, low, high)
