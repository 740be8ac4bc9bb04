"""Terms without binders, in a normal form. Equal terms are one object, and constants are plain Python values.

Truths: not, and, le, eq. Numbers: poly, ite, max, div, index. Either: app. The binders are in `binders`.
An index lies in range(its stop), and a term that holds one is simplified on that understanding.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from verify.symbolic.logic.functions import Function as Function
from verify.symbolic.terms import (
    And,
    Apply,
    AtMostZero,
    Bool as Bool,
    FloorDivision,
    IfThenElse,
    IndexVariable,
    Int as Int,
    IsZero,
    Maximum,
    Not,
    PolynomialSum,
    Term as Term,
    interned,
    notes,
    term_count,
)

_NO_INDEX: frozenset[Term] = frozenset()
_MOST_REPLACEMENTS = 4


Polynomial = dict[tuple[Term, ...], int]


def free_in(term: Any) -> frozenset[Term]:
    return term.free if isinstance(term, Term) else _NO_INDEX


def is_truth(term: Any) -> bool:
    return term.is_truth if isinstance(term, Term) else type(term) is bool


def low_of(term: Int) -> int | None:
    return term.low if isinstance(term, Term) else term


def high_of(term: Int) -> int | None:
    return term.high if isinstance(term, Term) else term


def is_natural(term: Int, least: int = 0) -> bool:
    low = low_of(term)
    return low is not None and low >= least


def index(stop: Int | None, name: Any = None) -> Term:
    """A fresh index, unless it is named. Without a stop it is any whole number."""
    name = ("fresh", term_count()) if name is None else name
    high = None if stop is None else high_of(stop)
    return interned(IndexVariable, name, stop, None if stop is None else 0, high and max(high - 1, 0))


def apply(function: Function, *arguments: Int) -> Term:
    if function.is_symmetric:
        arguments = tuple(sorted(arguments, key=lambda a: (0, a) if isinstance(a, int) else (1, a.id)))
    return interned(Apply, function, arguments)


def negation(term: Bool) -> Bool:
    if not isinstance(term, Term):
        return not term
    return term.parts[0] if term.op == "not" else interned(Not, term)


def conjuncts(term: Bool) -> tuple[Any, ...]:
    return term.parts if isinstance(term, Term) and term.op == "and" else () if term is True else (term,)


def conjunction(terms: Iterable[Bool]) -> Bool:
    parts: set[Term] = set()
    for term in terms:
        if term is False:
            return False
        parts.update(conjuncts(term))
    for part in list(parts):
        if part.op == "not" and len(parts) > 1:
            inner = conjuncts(part.args)
            if any(negation(other) in parts and negation(other) is not part for other in inner):
                parts.remove(part)
            elif len(rest := [other for other in inner if other not in parts]) < len(inner):
                return conjunction([*(parts - {part}), negation(conjunction(rest))])
    if len(parts) < 2:
        return parts.pop() if parts else True
    ordered = tuple(sorted(parts, key=lambda part: part.id))
    return interned(And, ordered)


def disjunction(terms: Iterable[Bool]) -> Bool:
    return negation(conjunction(map(negation, terms)))


def implication(premise: Bool, conclusion: Bool) -> Bool:
    return negation(conjunction([premise, negation(conclusion)]))


def choose_truth(condition: Bool, then: Bool, otherwise: Bool) -> Bool:
    if then is otherwise:
        return then
    return disjunction([conjunction([condition, then]), conjunction([negation(condition), otherwise])])


def expanded(term: Int) -> Polynomial:
    if not isinstance(term, Term):
        return {(): term} if term else {}
    return dict(term.args) if term.op == "poly" else {(term,): 1}


def _range_of(polynomial: Polynomial) -> tuple[int | None, int | None]:
    low: Any = 0
    high: Any = 0
    for atoms, factor in polynomial.items():
        ends: list[Any] = [None, None]
        if len(atoms) == 1:
            ends = [atoms[0].low, atoms[0].high]
        elif all(map(is_natural, atoms)):
            highs: list[Any] = [atom.high for atom in atoms]
            ends = [math.prod(atom.low or 0 for atom in atoms), None if None in highs else math.prod(highs)]
        least, most = ends if factor > 0 else ends[::-1]
        low = None if low is None or least is None else low + factor * least
        high = None if high is None or most is None else high + factor * most
    return low, high


def _ordered(polynomial: Polynomial) -> tuple[tuple[tuple[Term, ...], int], ...]:
    return tuple(sorted([item for item in polynomial.items() if item[1]], key=lambda item: [a.id for a in item[0]]))


def collected(polynomial: Polynomial) -> Int:
    items = _ordered(polynomial)
    if not items or not items[-1][0]:
        return items[0][1] if items else 0
    if len(items) == 1 and len(items[0][0]) == 1 and items[0][1] == 1:
        return items[0][0][0]
    return interned(PolynomialSum, items, *_range_of(dict(items)))


def combination(weighted: Iterable[tuple[int, Int]]) -> Int:
    result: Polynomial = {}
    for weight, term in weighted:
        for atoms, factor in expanded(term).items():
            result[atoms] = result.get(atoms, 0) + weight * factor
    return collected(result)


def add(*terms: Int) -> Int:
    return combination((1, term) for term in terms)


def subtract(left: Int, right: Int) -> Int:
    return combination([(1, left), (-1, right)])


def multiply(*terms: Int) -> Int:
    result: Polynomial = {(): 1}
    for term in terms:
        before, result = result, {}
        for atoms, factor in expanded(term).items():
            for others, weight in before.items():
                both = tuple(sorted(atoms + others, key=lambda atom: atom.id)) if others else atoms
                result[both] = result.get(both, 0) + factor * weight
    return collected(result)


def is_never_positive(term: Int, stop_of: Any = lambda atom: atom.stop) -> bool:
    """Whether the bounds of its atoms show it. An atom is replaced by its greatest value, the latest made first."""
    for _ in range(_MOST_REPLACEMENTS):
        if (high := high_of(term)) is not None and high <= 0:
            return True
        rising = [atoms for atoms, factor in expanded(term).items() if factor > 0 and all(map(is_natural, atoms))]
        bounded = [(atom.id, atom, atoms) for atoms in rising for atom in atoms if stop_of(atom) is not None]
        if not bounded:
            break
        _, atom, atoms = max(bounded, key=lambda found: found[0])
        others = atoms[: atoms.index(atom)] + atoms[atoms.index(atom) + 1 :]
        term = add(term, multiply(expanded(term)[atoms], add(stop_of(atom), -1, multiply(-1, atom)), *others))
    return (high := high_of(term)) is not None and high <= 0


def at_most(left: Int, right: Int) -> Bool:
    gap = subtract(left, right)
    if not isinstance(gap, Term):
        return gap <= 0
    if (known := notes("comparisons").get(gap)) is None:
        known = notes("comparisons")[gap] = _at_most_zero(gap)
    return known


def _at_most_zero(gap: Term) -> Bool:
    if is_never_positive(gap) or is_never_positive(subtract(1, gap)):
        return is_never_positive(gap)
    if (split := _by_sign(gap, at_most)) is not None:
        return split
    items = _ordered(expanded(gap))
    # Indices get renamed, so they decide which way round a comparison stands only if nothing else does.
    if max(items, key=lambda item: any(atom.op != "index" for atom in item[0]) + bool(item[0]))[1] < 0:
        return negation(at_most(1, gap))
    common = math.gcd(*(factor for atoms, factor in items if atoms))
    reduced = collected({atoms: -(-factor // common) for atoms, factor in items})
    return interned(AtMostZero, reduced)


def is_signed(atom: Term) -> bool:
    """Whether it is a choice between a positive and a negative number, as a literal is."""
    if atom.op != "ite":
        return False
    return any(is_natural(a, 1) and is_natural(multiply(-1, b), 1) for a, b in (atom.args[1:], atom.args[:0:-1]))


def _by_sign(gap: Term, relation: Any) -> Bool | None:
    """A comparison of literals is one of their signs and their variables."""
    items = expanded(gap)
    signed = [atoms[0] for atoms in items if len(atoms) == 1 and is_signed(atoms[0])]
    if not 0 < len(signed) <= 2:
        return None
    choice, factor = signed[0], items[signed[0],]
    cases = [relation(combination([(1, gap), (factor, side), (-factor, choice)]), 0) for side in choice.args[1:]]
    return choose_truth(choice.args[0], *cases)


def below(left: Int, right: Int) -> Bool:
    return negation(at_most(right, left))


def within(number: Int, stop: Int) -> Bool:
    return conjunction([at_most(0, number), below(number, stop)])


def equal(left: Int, right: Int) -> Bool:
    gap = subtract(left, right)
    if not isinstance(gap, Term):
        return gap == 0
    if (split := _by_sign(gap, equal)) is not None:
        return split
    sides = at_most(gap, 0), at_most(0, gap)
    if not all(isinstance(side, Term) for side in sides) and not _is_an_index_plus_something(gap, sides):
        return conjunction(sides)
    items = _ordered(expanded(gap))
    common = math.gcd(*(factor for atoms, factor in items if atoms)) * (1 if items[-1][1] > 0 else -1)
    if any(factor % common for _, factor in items):
        return False
    gap = collected({atoms: factor // common for atoms, factor in items})
    # Two digits in one base are equal only if each is.
    bases: list[Int] = [atom for atoms, _ in items if len(atoms) > 1 for atom in atoms]
    for base in [*bases, _largest_factor(gap)]:
        high, low = _digits(gap, base)
        if isinstance(high, Term) and low != 0 and all(below(multiply(sign, low), base) is True for sign in (1, -1)):
            return conjunction([equal(high, 0), equal(low, 0)])
    return interned(IsZero, gap)


def _is_an_index_plus_something(gap: Term, sides: tuple[Bool, Bool]) -> bool:
    """An equation that could fix an index stays one."""
    return all(side is not False for side in sides) and any(a.op == "index" for atoms in expanded(gap) for a in atoms)


def _largest_factor(term: Int) -> int:
    return max(abs(factor) for atoms, factor in expanded(term).items() if atoms)


def _digits(term: Int, base: Int) -> tuple[Int, Int]:
    """q and r such that the term is q × base + r."""
    high: Polynomial = {}
    for atoms, factor in expanded(term).items():
        if isinstance(base, int):
            high[atoms] = factor // base if not atoms or factor % base == 0 else 0
        elif base in atoms:
            high[atoms[: atoms.index(base)] + atoms[atoms.index(base) + 1 :]] = factor
    return collected(high), subtract(term, multiply(collected(high), base))


def choose(condition: Bool, then: Int, otherwise: Int) -> Int:
    if not isinstance(condition, Term) or then == otherwise:
        return then if condition else otherwise
    if condition.op == "not":
        return choose(condition.args, otherwise, then)
    lows: list[Any] = [low_of(then), low_of(otherwise)]
    highs: list[Any] = [high_of(then), high_of(otherwise)]
    ends = None if None in lows else min(lows), None if None in highs else max(highs)
    stops = [side.stop for side in (then, otherwise) if isinstance(side, Term) and side.stop is not None]
    stop = next((s for s in stops if below(then, s) is True and below(otherwise, s) is True), None)
    return interned(IfThenElse, condition, then, otherwise, *ends, stop)


def magnitude(number: Int) -> Int:
    items = expanded(number)
    if len(items) == 1 and len(atoms := next(iter(items))) == 1 and is_signed(atoms[0]):
        return choose(atoms[0].args[0], *(magnitude(multiply(items[atoms], side)) for side in atoms[0].args[1:]))
    return maximum(number, multiply(-1, number))


def maximum(left: Int, right: Int) -> Int:
    for smaller, larger in ((left, right), (right, left)):
        if at_most(smaller, larger) is True:
            return larger
    lows = [low for low in (low_of(left), low_of(right), 0 if add(left, right) == 0 else None) if low is not None]
    highs: list[Any] = [high_of(left), high_of(right)]
    both = tuple(sorted((left, right), key=lambda side: side.id if isinstance(side, Term) else 0))
    return interned(Maximum, *both, max(lows, default=None), None if None in highs else max(highs))


def minimum(left: Int, right: Int) -> Int:
    for smaller, larger in ((left, right), (right, left)):
        if at_most(smaller, larger) is True:
            return smaller
    return choose(at_most(left, right), left, right)


def quotient(dividend: Int, divisor: Int) -> Int:
    """Floor division, or 0 if the divisor is not positive."""
    if isinstance(divisor, int) and divisor <= 0:
        return 0
    whole, rest = _digits(dividend, divisor) if is_natural(divisor, 1) else (0, dividend)
    if within(rest, divisor) is True:
        return whole
    ends: Any = (0 if is_natural(rest) else None, None)
    if isinstance(divisor, int):
        ends = [None if end is None else end // divisor for end in (low_of(rest), high_of(rest))]
    return add(whole, interned(FloorDivision, rest, divisor, *ends))
