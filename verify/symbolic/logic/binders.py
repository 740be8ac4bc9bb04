"""Building quantifiers, sums and products over an index, and substituting for an index.

    all(a[i] > 0 for i in range(n))              becomes   ∀ i < n: a(i) ≥ 1
    any(i == p and a[i] > 0 for i in range(n))   becomes   0 ≤ p < n and a(p) ≥ 1
    sum(2 * a[i] + 1 for i in range(n))          becomes   2 × (Σ i < n: a(i)) + n

An index that an equation fixes is removed, a short range is written out, and a sum is split into sums of one product
each. So two ways to write the same thing mostly become one term.

`verify.lean.rewriting` takes the same steps, and proves each in Lean. A new step here needs its twin there.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain, combinations
from typing import TypeVar, overload

from verify.symbolic.logic import terms
from verify.symbolic.logic.terms import (
    add,
    as_truth,
    at_most,
    below,
    choose,
    conjunction,
    expanded,
    free_in,
    literals,
    multiply,
    negation,
    subtract,
)
from verify.symbolic.terms import (
    And,
    Apply,
    AtMostZero,
    Binder,
    Bool,
    FirstIndex,
    FloorDivision,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    IsZero,
    Maximum,
    Memo,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    interned,
    writes_out,
)

Values = Mapping[IndexVariable, Int]
"""What to put in place of some indices."""
Body = TypeVar("Body")
Bound = TypeVar("Bound", bound=Binder)
_WRITTEN_OUT, _WRITTEN_OUT_IF_FIXED = 4, 12
_bodies = Memo[tuple[Binder, Int], Int]()
_depths = Memo[tuple[Term, IndexVariable], int]()


@overload
def substitute(term: Bool, values: Values, done: dict[Term, Int] | None = None) -> Bool: ...
@overload
def substitute(term: Int, values: Values, done: dict[Term, Int] | None = None) -> Int: ...
def substitute(term: Int, values: Values, done: dict[Term, Int] | None = None) -> Int:
    """The result means something only where each value lies in its index's range."""
    if not isinstance(term, Term) or term.free.isdisjoint(values):
        return term
    done = {} if done is None else done
    if term not in done:
        done[term] = _substituted(term, values, done)
    return done[term]


def _substituted(term: Term, values: Values, done: dict[Term, Int]) -> Int:
    if isinstance(term, IndexVariable):
        return values[term]
    if not isinstance(term, Binder):
        return with_parts(term, lambda part: substitute(part, values, done))
    own, length = term.index, substitute(term.length, values, done)
    inner = {index: value for index, value in values.items() if index in term.free}
    if length is not term.length or any(own in free_in(value) for value in inner.values()):
        inner[term.index] = own = terms.index(length)
    return rebound(type(term), own, substitute(term.body, inner))


def rebound(kind: type[Binder], index: IndexVariable, body: Int) -> Int:
    """The simplified binder of this kind."""
    if kind in (ForAll, FirstIndex):
        return (for_all if kind is ForAll else first)(index, as_truth(body))
    return (total if kind is SumOver else product)(index, body)


def with_parts(term: Term, new: Callable[[Int], Int]) -> Int:
    """The term with each part replaced, and simplified again. A binder keeps its index."""
    match term:
        case PolynomialSum():
            return terms.combination(
                [(c, new(atoms[0]) if len(atoms) == 1 else multiply(*map(new, atoms))) for atoms, c in term.monomials]
            )
        case Apply():
            return terms.apply(term.function, *map(new, term.arguments))
        case Not():
            return negation(as_truth(new(term.operand)))
        case And():
            return conjunction([as_truth(new(operand)) for operand in term.operands])
        case AtMostZero():
            return at_most(new(term.number), 0)
        case IsZero():
            return terms.equal(new(term.number), 0)
        case IfThenElse():
            return choose(as_truth(new(term.condition)), new(term.then), new(term.otherwise))
        case Binder():
            return rebound(type(term), term.index, new(term.body))
        case Maximum():
            return terms.maximum(new(term.left), new(term.right))
        case FloorDivision():
            return terms.quotient(new(term.dividend), new(term.divisor))
    return term


@overload
def at(binder: ForAll | FirstIndex, point: Int) -> Bool: ...
@overload
def at(binder: Binder, point: Int) -> Int: ...
def at(binder: Binder, point: Int) -> Int:
    """A binder's body at one value of its index."""
    known = _bodies()
    if (binder, point) not in known:
        known[binder, point] = substitute(binder.body, {binder.index: point})
    return known[binder, point]


def opened(indices: Sequence[IndexVariable], values: Values | None = None) -> dict[IndexVariable, Int]:
    """`values`, and a new index for each of these. A later one's range may depend on the earlier ones."""
    found = dict(values or {})
    for index in indices:
        found[index] = terms.index(substitute(index.length, found))
    return found


def _depth(term: Term, index: IndexVariable) -> int:
    """How deeply binders are nested around an index."""
    known = _depths()
    if (term, index) not in known:
        inner = max((_depth(part, index) for part in term.parts if index in part.free), default=0)
        own = term.index.name if isinstance(term, Binder) else None
        known[term, index] = max(inner, own + 1) if isinstance(own, int) else inner
    return known[term, index]


def bound(
    kind: type[Bound],
    index: IndexVariable,
    body: Int,
    low: int | None = None,
    high: int | None = None,
    stop: Int | None = None,
) -> Bound:
    """The index is renamed by its depth, so that terms that differ only in such names are one."""
    name, taken = _depth(body, index) if isinstance(body, Term) else 0, (free_in(body) | index.free) - {index}
    while any(other.name == name for other in taken):
        name += 1
    named = terms.index(index.stop, name)
    body = body if named is index else substitute(body, {index: named})
    return interned(kind, named, body, low, high, stop)


def few_values(index: IndexVariable) -> range | None:
    most = terms.high_of(index.length)
    longest = _WRITTEN_OUT_IF_FIXED if isinstance(index.stop, int) else _WRITTEN_OUT if writes_out() else 0
    is_few = most is not None and most <= longest
    return range(most or 0) if is_few else None


def linear_in(index: IndexVariable, number: Int) -> tuple[int, Int] | None:
    """c and r, if the number is c × index + r."""
    factor = expanded(number).get((index,), 0)
    rest = subtract(number, multiply(factor, index)) if factor else number
    return (factor, rest) if factor and index not in free_in(rest) else None


def solved(index: IndexVariable, condition: Bool) -> tuple[Int, Bool] | None:
    """The one value that an equation leaves to an index, and the condition that it is whole and in range."""
    if isinstance(condition, AtMostZero) and condition.number is index:
        return 0, below(0, index.length)
    if not (isinstance(condition, IsZero) and (line := linear_in(index, condition.number))):
        return None
    step, multiple = abs(line[0]), multiply(-1 if line[0] > 0 else 1, line[1])
    value = terms.quotient(multiple, step)
    return value, conjunction(
        [terms.within(multiple, multiply(step, index.length)), terms.equal(multiply(step, value), multiple)]
    )


def _limit(index: IndexVariable, literal: Term) -> tuple[bool, Int] | None:
    """(True, n) if a literal says index < n, and (False, n) if it says index ≥ n."""
    atom = literal.operand if isinstance(literal, Not) else literal
    line = linear_in(index, atom.number) if isinstance(atom, AtMostZero) else None
    if line is None:
        return None
    factor, rest = line
    if factor > 0:
        return atom is literal, add(terms.quotient(multiply(-1, rest), factor), 1)
    return atom is not literal, terms.quotient(add(rest, -factor - 1), -factor)


def span_of(index: IndexVariable, conditions: Sequence[Term]) -> tuple[Int, Int, list[Term]]:
    """Where the limits among some conditions start and stop an index, and the other conditions."""
    limits = [_limit(index, literal) for literal in conditions]
    start = reduce(terms.maximum, [0, *(limit[1] for limit in limits if limit and not limit[0])])
    stop = reduce(terms.minimum, (limit[1] for limit in limits if limit and limit[0]), index.length)
    return start, stop, [literal for literal, limit in zip(conditions, limits) if not limit]


def _atoms_in(condition: Term) -> Iterator[Term]:
    if isinstance(condition, And | Not):
        for part in condition.parts:
            yield from _atoms_in(part)
    else:
        yield condition


def assuming(condition: Bool, known: Mapping[Bool, bool]) -> Bool:
    """A condition, simplified by the known truth values of some of its parts."""
    if not isinstance(condition, Term):
        return condition
    if condition in known:
        return known[condition]
    if isinstance(condition, Not):
        return negation(assuming(condition.operand, known))
    if isinstance(condition, And):
        return conjunction([assuming(operand, known) for operand in condition.operands])
    return condition


def for_all(index: IndexVariable, body: Bool) -> Bool:
    return negation(exists(index, negation(body)))


def fixes(index: IndexVariable, claim: Bool) -> bool:
    """Whether an equation in a claim, perhaps inside `exists`, leaves one value to an index."""
    if index not in free_in(claim):
        return False
    match claim:
        case Not(ForAll(other) as denied):
            found = negation(denied.body)
            is_inner = index not in other.free and not any(solved(other, part) for part in terms.conjuncts(found))
            return is_inner and fixes(index, found)
        case And(operands):
            return any(fixes(index, operand) for operand in operands)
    return bool(solved(index, claim))


def differences(claims: Sequence[Term]) -> Iterator[Bool]:
    """Two equations that hold one quotient of an index may give one that holds none."""
    for left, right in combinations([claim.number for claim in claims if isinstance(claim, IsZero)], 2):
        for atom, factor in terms.lone_atoms(left):
            if isinstance(atom, FloorDivision) and (other := expanded(right).get((atom,))):
                yield terms.equal(multiply(other, left), multiply(factor, right))


def is_worth_splitting(index: IndexVariable, conditions: Sequence[Term], denied: And) -> bool:
    """Whether a disjunction among the conditions of an `exists` has a side that is simpler when it stands alone."""
    is_simpler = len(conditions) == 1 and any(index not in o.free or _limit(index, o) for o in denied.operands)
    return is_simpler or any(fixes(index, negation(option)) for option in denied.operands)


def exists(index: IndexVariable, body: Bool) -> Bool:
    if body is False:
        return False
    outer = [part for part in literals(body) if index not in part.free]
    inner = [part for part in literals(body) if index in part.free]
    for claim in chain(inner, differences(inner)):
        if found := solved(index, claim):
            return found[1] and conjunction([found[1], substitute(body, {index: found[0]})])
    if inner and (values := few_values(index)) is not None:
        cases = (conjunction([below(v, index.length), substitute(conjunction(inner), {index: v})]) for v in values)
        return conjunction([*outer, terms.disjunction(cases)])
    denials = [(part, part.operand) for part in inner if isinstance(part, Not)]
    for part, denied in denials:
        if isinstance(denied, ForAll) and fixes(index, part):  # The two change places, and then this one is solved.
            other = terms.index(denied.length)
            rest = [negation(at(denied, other)), *(claim for claim in inner if claim is not part)]
            return conjunction([*outer, exists(other, exists(index, conjunction(rest)))])
    for part, denied in denials:
        if isinstance(denied, And) and is_worth_splitting(index, inner, denied):
            rest = [other for other in inner if other is not part]
            options = (exists(index, conjunction([*rest, negation(option)])) for option in denied.operands)
            return conjunction([*outer, terms.disjunction(options)])
    start, stop, others = span_of(index, inner)
    if not others:
        return conjunction([*outer, below(start, stop)])
    return conjunction([*outer, negation(bound(ForAll, index, negation(conjunction(inner))))])


def any_of(claims: Iterable[Bool]) -> Bool:
    """A disjunction, in which those that say `exists` over one range share the index, and so the witness."""
    by_range: dict[Int, list[ForAll]] = {}
    found: list[Bool] = []
    for denied in terms.conjuncts(negation(terms.disjunction(claims))):
        if isinstance(denied, ForAll):
            by_range.setdefault(denied.length, []).append(denied)
        else:
            found.append(denied)
    for stop, parts in by_range.items():
        index = terms.index(stop)
        found.append(parts[0] if len(parts) == 1 else for_all(index, conjunction(at(part, index) for part in parts)))
    return negation(conjunction(found))


def first(index: IndexVariable, body: Bool) -> FirstIndex:
    is_inhabited = terms.is_natural(index.length, 1)
    return bound(FirstIndex, index, body, 0, index.high, index.stop if is_inhabited else None)


def total(index: IndexVariable, body: Int) -> Int:
    return _total(index, True, body)


def _total(index: IndexVariable, guard: Bool, body: Int) -> Int:
    """The sum of the body where the guard holds, as sums of one product each. A choice becomes part of the guard."""
    if guard is False:
        return 0
    pieces = []
    for atoms, factor in expanded(body).items():
        inner = [atom for atom in atoms if index in atom.free]
        outer = [atom for atom in atoms if index not in atom.free]
        choices = (atom for atom in atoms if isinstance(atom, IfThenElse))
        if choice := next((c for c in choices if c in inner or len(c.parts) == 1), None):
            (inner if choice in inner else outer).remove(choice)
            sides = ((choice.condition, choice.then), (negation(choice.condition), choice.otherwise))
            piece = add(*(_total(index, conjunction([guard, c]), multiply(side, *inner)) for c, side in sides if side))
        else:
            piece = _guarded_total(index, guard, multiply(*inner))
        pieces.append(multiply(factor, piece, *outer))
    return add(*pieces)


def denied_bound(conditions: Sequence[Term]) -> AtMostZero | None:
    """c, if the conditions are just `not c` for a comparison c. Such a count is written as n less the count of c."""
    match conditions:
        case [Not(AtMostZero() as comparison)]:
            return comparison
    return None


def _guarded_total(index: IndexVariable, guard: Bool, body: Int) -> Int:
    if guard is False:
        return 0
    inner = [part for part in literals(guard) if index in part.free]
    if outer := [part for part in literals(guard) if index not in part.free]:
        whole, condition = _guarded_total(index, conjunction(inner), body), conjunction(outer)
        if (comparison := denied_bound(outer)) and not inner and body == 1:
            return subtract(whole, choose(comparison, whole, 0))
        return choose(condition, whole, 0)
    for part in inner:
        if found := solved(index, part):
            return choose(found[1], substitute(choose(guard, body, 0), {index: found[0]}), 0)
    start, stop, others = span_of(index, inner)
    if not others and index not in free_in(body):
        return multiply(body, terms.maximum(subtract(stop, start), 0))
    if (values := few_values(index)) is not None:
        return add(*(choose(below(v, index.length), substitute(choose(guard, body, 0), {index: v}), 0) for v in values))
    if guards := split_guard(index, guard, body):
        return terms.combination([(sign, _total(index, one, body)) for sign, one in guards])
    if body == 1 and len(inner) == 1 and (comparison := denied_bound(others)):
        return subtract(terms.maximum(index.length, 0), _guarded_total(index, comparison, 1))
    amount = choose(conjunction(others), body, 0)
    if len(others) < len(inner) and (start == 0 or is_argument(amount, subtract(index, start))):
        shifted = terms.index(subtract(stop, start))
        return total(shifted, substitute(amount, {index: add(shifted, start)}))
    return plain_total(index, choose(guard, body, 0))


def plain_total(index: IndexVariable, body: Int) -> SumOver:
    low = (terms.low_of(body) or 0) * max(terms.low_of(index.length) or 0, 0) if terms.is_natural(body) else None
    return bound(SumOver, index, body, low)


def split_guard(index: IndexVariable, guard: Bool, body: Int) -> list[tuple[int, Bool]]:
    """Two guards with the signs of their sums, if this one leaves out an index, or has a limit inside an `or`."""
    inner = literals(guard)
    is_a_count = index not in free_in(body) and all(_limit(index, p) or solved(index, negation(p)) for p in inner)
    for part in inner:
        if solved(index, negation(part)) and is_a_count:
            rest = conjunction(other for other in inner if other is not part)
            return [(1, rest), (-1, conjunction([rest, negation(part)]))]
        for atom in _atoms_in(part) if isinstance(part, Not) and isinstance(part.operand, And) else ():
            if solved(index, atom) or _limit(index, atom):
                sides = ((atom, True), (negation(atom), False))
                return [(1, conjunction([c, assuming(guard, {atom: v})])) for c, v in sides]
    return []


def is_argument(term: Int, number: Int) -> bool:
    """Whether some function inside the term is applied to this number."""
    if not isinstance(term, Term) or term.free.isdisjoint(free_in(number)):
        return False
    return (isinstance(term, Apply) and number in term.arguments) or any(is_argument(p, number) for p in term.parts)


def product(index: IndexVariable, body: Int) -> Int:
    if (values := few_values(index)) is not None:
        return multiply(*(choose(below(v, index.length), substitute(body, {index: v}), 1) for v in values))
    if body == 1:
        return 1
    return bound(ProductOver, index, body, min(terms.low_of(body) or 0, 1) if terms.is_natural(body) else None)


def power(base: Int, exponent: Int) -> Int:
    """A negative exponent counts as 0."""
    return product(terms.index(exponent), base)


def over(binder: Callable[[IndexVariable, Body], Body], indices: Sequence[IndexVariable], body: Body) -> Body:
    """One binder for each index, the first outermost: `over(exists, [i, j], p)` is ∃ i: ∃ j: p."""
    for index in reversed(indices):
        body = binder(index, body)
    return body
