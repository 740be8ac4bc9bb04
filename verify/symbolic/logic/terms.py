"""Building terms for all sizes, in a normal form. Quantifiers and sums are built in `binders`.

    2 * (a + 1) <= b + b       becomes   a − b + 1 ≤ 0
    i < n, for i in range(n)   becomes   True

A number is a polynomial, multiplied out. Its *atoms* are the terms that are no polynomials themselves. A comparison is
one with 0, divided by its common factor, and is decided at once where the bounds of its atoms allow.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from verify.symbolic.logic.functions import Function
from verify.symbolic.terms import (
    And,
    Apply,
    AtMostZero,
    Bool,
    FloorDivision,
    IfThenElse,
    IndexName,
    IndexVariable,
    Int,
    IsZero,
    Maximum,
    Memo,
    Monomials,
    Not,
    PolynomialSum,
    Term,
    bounds,
    bounds_of_either,
    high_of as high_of,
    interned,
    is_truth as is_truth,
    low_of as low_of,
    negation as negation,
    term_count,
)

Factors = dict[tuple[Term, ...], int]
"""A polynomial being worked on: the factor of each product of atoms. The constant stands under `()`."""
_CLOSED: frozenset[IndexVariable] = frozenset()
_MOST_REPLACEMENTS = 4
_comparisons = Memo[Term, Bool]()
_polynomials = Memo[Monomials, PolynomialSum]()


def free_in(term: Int | None) -> frozenset[IndexVariable]:
    return term.free if isinstance(term, Term) else _CLOSED


def as_truth(term: Int) -> Bool:
    return term if isinstance(term, Term) else bool(term)


def is_natural(term: Int, least: int = 0) -> bool:
    """Whether its bounds show that it is at least 0, or at least `least`."""
    low = term.low if isinstance(term, Term) else term
    return low is not None and low >= least


def index(stop: Int | None, name: IndexName | None = None) -> IndexVariable:
    """A new index in `range(stop)`. Indices with one name and stop are the same. Without a stop it is any number."""
    name = ("fresh", term_count()) if name is None else name
    high = None if stop is None else high_of(stop)
    return interned(IndexVariable, name, stop, None if stop is None else 0, high and max(high - 1, 0))


def apply(function: Function, *arguments: Int) -> Apply:
    if function.is_symmetric:
        arguments = tuple(sorted(arguments, key=lambda a: (0, a) if isinstance(a, int) else (1, a.id)))
    return interned(Apply, function, arguments)


def _number_of(term: Term) -> int:
    return term.id


def conjuncts(claim: Bool) -> tuple[Bool, ...]:
    return claim.operands if isinstance(claim, And) else () if claim is True else (claim,)


def literals(claim: Bool) -> tuple[Term, ...]:
    """The conjuncts of a claim that is not False."""
    assert claim is not False
    return claim.operands if isinstance(claim, And) else (claim,) if isinstance(claim, Term) else ()


def conjunction(claims: Iterable[Bool]) -> Bool:
    """Nested conjunctions are flattened, and `a and not (a and b)` becomes `a and not b`."""
    parts: set[Term] = set()
    for claim in claims:
        if claim is False:
            return False
        parts.update(literals(claim))
    for part in list(parts):
        if type(part) is Not and len(parts) > 1:
            denied = literals(part.operand)
            if any(negation(other) in parts and negation(other) is not part for other in denied):
                parts.remove(part)
            elif len(rest := [other for other in denied if other not in parts]) < len(denied):
                return conjunction([*(parts - {part}), negation(conjunction(rest))])
    if len(parts) < 2:
        return parts.pop() if parts else True
    return interned(And, tuple(sorted(parts, key=_number_of)))


def disjunction(claims: Iterable[Bool]) -> Bool:
    return negation(conjunction(map(negation, claims)))


def implication(premise: Bool, conclusion: Bool) -> Bool:
    return negation(conjunction([premise, negation(conclusion)]))


def choose_truth(condition: Bool, then: Bool, otherwise: Bool) -> Bool:
    if then is otherwise:
        return then
    return disjunction([conjunction([condition, then]), conjunction([negation(condition), otherwise])])


def equivalence(left: Bool, right: Bool) -> Bool:
    return choose_truth(left, right, negation(right))


def expanded(number: Int) -> Factors:
    if not isinstance(number, Term):
        return {(): number} if number else {}
    return dict(number.monomials) if type(number) is PolynomialSum else {(number,): 1}


def is_monomial(term: Term) -> bool:
    """Whether it is a product of two or more atoms, and nothing else."""
    return type(term) is PolynomialSum and len(term.monomials) == 1 and term.monomials[0][1] == 1


def lone_atoms(number: Int) -> list[tuple[Term, int]]:
    """The atoms that are multiplied by no other, with their factors: in 2x + yz + 1, just (x, 2)."""
    return [(atoms[0], factor) for atoms, factor in expanded(number).items() if len(atoms) == 1]


def _range_of(monomials: Monomials) -> tuple[int | None, int | None]:
    low: int | None = 0
    high: int | None = 0
    for atoms, factor in monomials:
        least = most = None
        if len(atoms) == 1:
            least, most = atoms[0].low, atoms[0].high
        elif all(map(is_natural, atoms)):
            highs = [atom.high for atom in atoms if atom.high is not None]
            least = math.prod([atom.low or 0 for atom in atoms])
            most = math.prod(highs) if len(highs) == len(atoms) else None
        if factor < 0:
            least, most = most, least
        low = None if low is None or least is None else low + factor * least
        high = None if high is None or most is None else high + factor * most
    return low, high


def _ordered(polynomial: Factors) -> Monomials:
    return tuple(sorted([item for item in polynomial.items() if item[1]], key=lambda item: [a.id for a in item[0]]))


def collected(polynomial: Factors) -> Int:
    """The inverse of `expanded`."""
    items = _ordered(polynomial)
    if not items or not items[-1][0]:
        return items[0][1] if items else 0
    if len(items) == 1 and len(items[0][0]) == 1 and items[0][1] == 1:
        return items[0][0][0]
    if (known := _polynomials().get(items)) is None:
        known = _polynomials()[items] = interned(PolynomialSum, items, *_range_of(items))
    return known


def combination(weighted: Iterable[tuple[int, Int]]) -> Int:
    """The sum of weight × term."""
    result: Factors = {}
    for weight, term in weighted:
        if type(term) is PolynomialSum:
            for atoms, factor in term.monomials:
                result[atoms] = result.get(atoms, 0) + weight * factor
        elif isinstance(term, Term):
            result[term,] = result.get((term,), 0) + weight
        else:
            result[()] = result.get((), 0) + weight * term
    return collected(result)


def add(*terms: Int) -> Int:
    return combination([(1, term) for term in terms])


def subtract(left: Int, right: Int) -> Int:
    return combination([(1, left), (-1, right)])


def multiply(*terms: Int) -> Int:
    result: Factors = {(): 1}
    for term in terms:
        before, result = result, {}
        for atoms, factor in expanded(term).items():
            for others, weight in before.items():
                both = tuple(sorted(atoms + others, key=_number_of)) if others else atoms
                result[both] = result.get(both, 0) + factor * weight
    return collected(result)


def is_never_positive(number: Int, stop_of: Callable[[Term], Int | None] = lambda atom: atom.stop) -> bool:
    """Whether bounds show it. For `i − n + 1` with i in `range(n)`, i is replaced by n − 1, which leaves 0."""
    for _ in range(_MOST_REPLACEMENTS):
        if (high := high_of(number)) is not None and high <= 0:
            return True
        rising = [atoms for atoms, factor in expanded(number).items() if factor > 0 and all(map(is_natural, atoms))]
        bounded = [(atom, stop, atoms) for atoms in rising for atom in atoms if (stop := stop_of(atom)) is not None]
        if not bounded:
            break
        atom, stop, atoms = max(bounded, key=lambda found: found[0].id)  # A stop holds only older terms.
        others = atoms[: atoms.index(atom)] + atoms[atoms.index(atom) + 1 :]
        number = add(number, multiply(expanded(number)[atoms], add(stop, -1, multiply(-1, atom)), *others))
    return (high := high_of(number)) is not None and high <= 0


def at_most(left: Int, right: Int) -> Bool:
    gap = subtract(left, right)
    if not isinstance(gap, Term):
        return gap <= 0
    if (known := _comparisons().get(gap)) is None:
        known = _comparisons()[gap] = _at_most_zero(gap)
    return known


def _at_most_zero(gap: Term) -> Bool:
    if is_never_positive(gap) or is_never_positive(subtract(1, gap)):
        return is_never_positive(gap)
    if (split := _by_sign(gap, at_most)) is not None:
        return split
    items = _ordered(expanded(gap))
    # Indices get renamed, so they decide which way round a comparison stands only if nothing else does.
    if max(items, key=lambda item: any(type(atom) is not IndexVariable for atom in item[0]) + bool(item[0]))[1] < 0:
        return negation(at_most(1, gap))
    common = math.gcd(*(factor for atoms, factor in items if atoms))
    reduced = collected({atoms: -(-factor // common) for atoms, factor in items})
    return interned(AtMostZero, reduced) if isinstance(reduced, Term) else reduced <= 0


def _as_signed(atom: Term) -> IfThenElse | None:
    """The atom, if it is a choice between a positive and a negative number, as a literal of a formula is."""
    if isinstance(atom, IfThenElse):
        for one, other in ((atom.then, atom.otherwise), (atom.otherwise, atom.then)):
            if is_natural(one, 1) and is_natural(multiply(-1, other), 1):
                return atom
    return None


def _by_sign(gap: Term, relation: Callable[[Int, Int], Bool]) -> Bool | None:
    """A comparison of one or two literals, split by their signs into comparisons of their variables."""
    signed = [(choice, factor) for atom, factor in lone_atoms(gap) if (choice := _as_signed(atom))]
    if not 0 < len(signed) <= 2:
        return None
    choice, factor = signed[0]
    return choose_truth(choice.condition, *[relation(case, 0) for case in cases_in(gap, choice, factor)])


def cases_in(number: Int, choice: IfThenElse, factor: int) -> Iterable[Int]:
    """A number that holds factor × choice, with each side of the choice in its place in turn."""
    return (combination([(1, number), (factor, side), (-factor, choice)]) for side in (choice.then, choice.otherwise))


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
    if not all(isinstance(side, Term) for side in sides) and not _may_fix_an_index(gap, sides):
        return conjunction(sides)
    items = _ordered(expanded(gap))
    common = math.gcd(*(factor for atoms, factor in items if atoms)) * (1 if items[-1][1] > 0 else -1)
    if any(factor % common for _, factor in items):
        return False
    gap = collected({atoms: factor // common for atoms, factor in items})
    # n × i + j = n × u + v, with j and v below n, says that i = u and j = v.
    bases: list[Int] = [atom for atoms, _ in items if len(atoms) > 1 for atom in atoms]
    for base in [*bases, _largest_factor(gap)]:
        high, low = _divided(gap, base)
        if isinstance(high, Term) and low != 0 and all(below(multiply(sign, low), base) is True for sign in (1, -1)):
            return conjunction([equal(high, 0), equal(low, 0)])
    return interned(IsZero, gap) if isinstance(gap, Term) else gap == 0


def _may_fix_an_index(gap: Term, sides: tuple[Bool, Bool]) -> bool:
    """Such an equation stays one even if half of it is plain, so that `exists` can solve it."""
    has_an_index = any(isinstance(atom, IndexVariable) for atoms in expanded(gap) for atom in atoms)
    return has_an_index and all(side is not False for side in sides)


def _largest_factor(number: Int) -> int:
    return max(abs(factor) for atoms, factor in expanded(number).items() if atoms)


def _divided(number: Int, base: Int) -> tuple[Int, Int]:
    """q and r such that the number is q × base + r, where q takes the monomials that the base divides."""
    high: Factors = {}
    for atoms, factor in expanded(number).items():
        if isinstance(base, int):
            high[atoms] = factor // base if not atoms or factor % base == 0 else 0
        elif base in atoms:
            high[atoms[: atoms.index(base)] + atoms[atoms.index(base) + 1 :]] = factor
    return collected(high), subtract(number, multiply(collected(high), base))


def choose(condition: Bool, then: Int, otherwise: Int) -> Int:
    if not isinstance(condition, Term) or then == otherwise:
        return then if condition else otherwise
    if isinstance(condition, Not):
        return choose(condition.operand, otherwise, then)
    stops = [side.stop for side in (then, otherwise) if isinstance(side, Term) and side.stop is not None]
    stop = next((s for s in stops if below(then, s) is True and below(otherwise, s) is True), None)
    return interned(IfThenElse, condition, then, otherwise, *bounds_of_either(then, otherwise), stop)


def magnitude(number: Int) -> Int:
    match list(expanded(number).items()):
        case [((atom,), factor)] if choice := _as_signed(atom):
            then, otherwise = (magnitude(multiply(factor, side)) for side in (choice.then, choice.otherwise))
            return choose(choice.condition, then, otherwise)
    return maximum(number, multiply(-1, number))


def maximum(left: Int, right: Int) -> Int:
    for smaller, larger in ((left, right), (right, left)):
        if at_most(smaller, larger) is True:
            return larger
    lows = [low for low in (low_of(left), low_of(right), 0 if add(left, right) == 0 else None) if low is not None]
    first, second = sorted((left, right), key=lambda side: side.id if isinstance(side, Term) else 0)
    return interned(Maximum, first, second, max(lows, default=None), bounds_of_either(left, right)[1])


def minimum(left: Int, right: Int) -> Int:
    for smaller, larger in ((left, right), (right, left)):
        if at_most(smaller, larger) is True:
            return smaller
    return choose(at_most(left, right), left, right)


def quotient(dividend: Int, divisor: Int) -> Int:
    """Floor division, or 0 if the divisor is not positive."""
    if isinstance(divisor, int) and divisor <= 0:
        return 0
    whole, rest = _divided(dividend, divisor) if is_natural(divisor, 1) else (0, dividend)
    if within(rest, divisor) is True:
        return whole
    low, high = 0 if is_natural(rest) else None, None
    if isinstance(divisor, int):
        low, high = (None if end is None else end // divisor for end in bounds(rest))
    return add(whole, interned(FloorDivision, rest, divisor, low, high))
