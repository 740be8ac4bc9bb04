"""Quantifiers, sums and products over an index, and substitution.

all(i, p), sum(i, n) and product(i, n) are as in Python. first(i, p) is the least i with p, or 0 if there is none.
Building one takes out whatever does not depend on the index, and removes an index that an equation fixes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain, combinations
from typing import Any

from verify.symbolic.logic import terms
from verify.symbolic.logic.terms import (
    Bool,
    Int,
    Term,
    add,
    at_most,
    below,
    choose,
    conjunction,
    conjuncts,
    expanded,
    free_in,
    multiply,
    negation,
    subtract,
)
from verify.symbolic.terms import FirstIndex, ForAll, ProductOver, SumOver, interned, notes

BINDERS = ("all", "sum", "product", "first")
_WRITTEN_OUT, _WRITTEN_OUT_IF_FIXED = 4, 12


def substitute(term: Any, values: Mapping[Term, Int], done: dict[Term, Any] | None = None) -> Any:
    """The result means something only where each value lies in its index's range."""
    if not isinstance(term, Term) or term.free.isdisjoint(values):
        return term
    done = {} if done is None else done
    if term not in done:
        done[term] = _rebuilt(term, values, done)
    return done[term]


def _rebuilt(term: Term, values: Mapping[Term, Int], done: dict[Term, Any]) -> Any:
    def new(part: Any) -> Any:
        return substitute(part, values, done)

    if term.op == "index":
        return values[term]
    if term.op not in BINDERS:
        return with_parts(term, new)
    old, inner = term.args[0], {name: value for name, value in values.items() if name in term.free}
    if new(old.stop) is not old.stop or any(old in free_in(value) for value in inner.values()):
        inner[old] = terms.index(new(old.stop))
    return _BUILDERS[term.op](inner.get(old, old), substitute(term.args[1], inner))


def with_parts(term: Term, new: Callable[[Any], Any]) -> Any:
    """The term with each part replaced. A binder keeps its index."""
    op, args = term.op, term.args
    if op == "poly":
        return terms.combination(
            (c, new(atoms[0]) if len(atoms) == 1 else multiply(*map(new, atoms))) for atoms, c in args
        )
    if op == "app":
        return terms.apply(args[0], *map(new, args[1]))
    if op in BINDERS:
        return _BUILDERS[op](args[0], new(args[1]))
    return term if op == "index" else _BUILDERS[op](*map(new, args if op in ("ite", "max", "div") else term.parts))


def at(binder: Term, point: Int) -> Any:
    """A binder's body at one value of its index."""
    known = notes("bodies")
    if (binder, point) not in known:
        known[binder, point] = substitute(binder.args[1], {binder.args[0]: point})
    return known[binder, point]


def _depth(term: Term, index: Term) -> int:
    """How deeply binders are nested around an index."""
    known = notes("depths")
    if (term, index) not in known:
        inner = max((_depth(part, index) for part in term.parts if index in part.free), default=0)
        known[term, index] = max(inner, term.args[0].args[0] + 1) if term.op in BINDERS else inner
    return int(known[term, index])


def _bound(op: str, index: Term, body: Any, *bounds: Any) -> Term:
    """The index is renamed by its depth, so that terms that differ only in such names are one."""
    name, taken = _depth(body, index) if isinstance(body, Term) else 0, (free_in(body) | index.free) - {index}
    while any(other.args[0] == name for other in taken):
        name += 1
    named = terms.index(index.stop, name)
    body = body if named is index else substitute(body, {index: named})
    return interned(
        {"all": ForAll, "sum": SumOver, "product": ProductOver, "first": FirstIndex}[op], named, body, *bounds
    )


def _few_values(index: Term) -> range | None:
    most = terms.high_of(index.stop)
    is_few = most is not None and most <= (_WRITTEN_OUT_IF_FIXED if isinstance(index.stop, int) else _WRITTEN_OUT)
    return range(most or 0) if is_few else None


def linear_in(index: Term, number: Int) -> tuple[int, Int] | None:
    """c and r, if the number is c × index + r."""
    factor = expanded(number).get((index,), 0)
    rest = subtract(number, multiply(factor, index)) if factor else number
    return (factor, rest) if factor and index not in free_in(rest) else None


def solved(index: Term, condition: Any) -> tuple[Int, Bool] | None:
    """The one value that an equation leaves to an index, and the condition that it is whole and in range."""
    if isinstance(condition, Term) and condition.op == "le" and condition.args is index:
        return 0, below(0, index.stop)
    if not (isinstance(condition, Term) and condition.op == "eq" and (line := linear_in(index, condition.args))):
        return None
    step, multiple = abs(line[0]), multiply(-1 if line[0] > 0 else 1, line[1])
    value = terms.quotient(multiple, step)
    return value, conjunction(
        [terms.within(multiple, multiply(step, index.stop)), terms.equal(multiply(step, value), multiple)]
    )


def _limit(index: Term, literal: Term) -> tuple[bool, Int] | None:
    """(True, n) if a literal says index < n, and (False, n) if it says index ≥ n."""
    atom = literal.args if literal.op == "not" else literal
    line = linear_in(index, atom.args) if atom.op == "le" else None
    if line is None:
        return None
    factor, rest = line
    edge = add(terms.quotient(multiply(-1, rest), factor), 1) if factor > 0 else None
    edge = terms.quotient(add(rest, -factor - 1), -factor) if edge is None else edge
    return (factor > 0) == (atom is literal), edge


def _span(index: Term, literals: Sequence[Term]) -> tuple[Int, Int, list[Term]]:
    """Where the limits among some literals start and stop an index, and the other literals."""
    limits = [_limit(index, literal) for literal in literals]
    start = reduce(terms.maximum, [0, *(limit[1] for limit in limits if limit and not limit[0])])
    stop = reduce(terms.minimum, (limit[1] for limit in limits if limit and limit[0]), index.stop)
    return start, stop, [literal for literal, limit in zip(literals, limits) if not limit]


def _atoms_in(condition: Term) -> Iterator[Term]:
    if condition.op in ("and", "not"):
        for part in condition.parts:
            yield from _atoms_in(part)
    else:
        yield condition


def assuming(condition: Bool, known: Mapping[Term, bool]) -> Bool:
    if not isinstance(condition, Term) or condition in known:
        return known[condition] if isinstance(condition, Term) else condition
    if condition.op not in ("and", "not"):
        return condition
    return _BUILDERS[condition.op](*(assuming(part, known) for part in condition.parts))  # type: ignore[no-any-return]


def for_all(index: Term, body: Bool) -> Bool:
    return negation(exists(index, negation(body)))


def _fixes(index: Term, claim: Any) -> bool:
    """Whether an equation in a claim, perhaps inside `exists`, leaves one value to an index."""
    if index not in free_in(claim):
        return False
    if claim.op == "not" and claim.args.op == "all":
        other, body = claim.args.args
        is_inner = index not in other.free and not any(solved(other, part) for part in conjuncts(negation(body)))
        return is_inner and _fixes(index, negation(body))
    return any(_fixes(index, part) for part in claim.parts) if claim.op == "and" else bool(solved(index, claim))


def _differences(claims: Sequence[Term]) -> Iterator[Bool]:
    """Two equations that hold one quotient of an index may give one that holds none."""
    for left, right in combinations([claim.args for claim in claims if claim.op == "eq"], 2):
        for atoms, factor in expanded(left).items():
            if len(atoms) == 1 and atoms[0].op == "div" and (other := expanded(right).get(atoms)):
                yield terms.equal(multiply(other, left), multiply(factor, right))


def exists(index: Term, body: Bool) -> Bool:
    if body is False:
        return False
    outer = [part for part in conjuncts(body) if index not in part.free]
    inner = [part for part in conjuncts(body) if index in part.free]
    for part in chain(inner, _differences(inner)):
        if found := solved(index, part):
            return found[1] and conjunction([found[1], substitute(body, {index: found[0]})])
    if inner and (values := _few_values(index)) is not None:
        cases = (conjunction([below(v, index.stop), substitute(conjunction(inner), {index: v})]) for v in values)
        return conjunction([*outer, terms.disjunction(cases)])
    for part in (part for part in inner if part.op == "not" and part.args.op == "all" and _fixes(index, part)):
        other = terms.index(part.args.args[0].stop)
        rest = [negation(at(part.args, other)), *(claim for claim in inner if claim is not part)]
        return conjunction([*outer, exists(other, exists(index, conjunction(rest)))])
    for part in (part for part in inner if part.op == "not" and part.args.op == "and"):
        is_simpler = len(inner) == 1 and any(index not in o.free or _limit(index, o) for o in part.args.parts)
        if is_simpler or any(_fixes(index, negation(option)) for option in part.args.parts):
            rest = [other for other in inner if other is not part]
            options = (exists(index, conjunction([*rest, negation(option)])) for option in part.args.parts)
            return conjunction([*outer, terms.disjunction(options)])
    start, stop, others = _span(index, inner)
    if not others:
        return conjunction([*outer, below(start, stop)])
    return conjunction([*outer, negation(_bound("all", index, negation(conjunction(inner))))])


def any_of(claims: Iterable[Bool]) -> Bool:
    """A disjunction, in which those that say `exists` over one range share the index, and so the witness."""
    by_range: dict[Any, list[Any]] = {}
    for denied in conjuncts(negation(terms.disjunction(claims))):
        by_range.setdefault(denied.args[0].stop if getattr(denied, "op", "") == "all" else None, []).append(denied)
    found = by_range.pop(None, [])
    for stop, parts in by_range.items():
        index = terms.index(stop)
        found.append(parts[0] if len(parts) == 1 else for_all(index, conjunction(at(part, index) for part in parts)))
    return negation(conjunction(found))


def first(index: Term, body: Bool) -> Term:
    is_inhabited = terms.is_natural(index.stop, 1)
    return _bound("first", index, body, 0, index.high, index.stop if is_inhabited else None)


def total(index: Term, body: Int) -> Int:
    return _total(index, True, body)


def _total(index: Term, guard: Bool, body: Int) -> Int:
    """A sum of sums, each of one guarded product."""
    if guard is False:
        return 0
    pieces = []
    for atoms, factor in expanded(body).items():
        inner = [atom for atom in atoms if index in atom.free]
        outer = [atom for atom in atoms if index not in atom.free]
        if branch := next((atom for atom in atoms if atom.op == "ite" and (atom in inner or _is_a_switch(atom))), None):
            (inner if branch in inner else outer).remove(branch)
            condition, then, otherwise = branch.args
            sides = ((condition, then), (negation(condition), otherwise))
            piece = add(*(_total(index, conjunction([guard, c]), multiply(side, *inner)) for c, side in sides if side))
        else:
            piece = _guarded_total(index, guard, multiply(*inner))
        pieces.append(multiply(factor, piece, *outer))
    return add(*pieces)


def _is_a_switch(choice: Term) -> bool:
    return not any(isinstance(side, Term) for side in choice.args[1:])


def _guarded_total(index: Term, guard: Bool, body: Int) -> Int:
    inner = [part for part in conjuncts(guard) if index in part.free]
    if outer := [part for part in conjuncts(guard) if index not in part.free]:
        whole, condition = _guarded_total(index, conjunction(inner), body), conjunction(outer)
        if len(outer) == 1 and outer[0].op == "not" and outer[0].args.op == "le" and not inner and body == 1:
            return subtract(whole, choose(outer[0].args, whole, 0))
        return choose(condition, whole, 0)
    for part in inner:
        if found := solved(index, part):
            return choose(found[1], substitute(choose(guard, body, 0), {index: found[0]}), 0)
    start, stop, others = _span(index, inner)
    if not others and index not in free_in(body):
        return multiply(body, terms.maximum(subtract(stop, start), 0))
    if (values := _few_values(index)) is not None:
        return add(*(choose(below(v, index.stop), substitute(choose(guard, body, 0), {index: v}), 0) for v in values))
    is_a_count = index not in free_in(body) and all(_limit(index, p) or solved(index, negation(p)) for p in inner)
    for part in inner:
        if solved(index, negation(part)) and is_a_count:
            rest = conjunction(other for other in inner if other is not part)
            return subtract(_total(index, rest, body), _total(index, conjunction([rest, negation(part)]), body))
        for atom in _atoms_in(part) if part.op == "not" and part.args.op == "and" else ():
            if solved(index, atom) or _limit(index, atom):
                sides = ((atom, True), (negation(atom), False))
                return add(*(_total(index, conjunction([c, assuming(guard, {atom: v})]), body) for c, v in sides))
    if body == 1 and len(inner) == len(others) == 1 and others[0].op == "not" and others[0].args.op == "le":
        return subtract(terms.maximum(index.stop, 0), _guarded_total(index, others[0].args, 1))
    amount = choose(conjunction(others), body, 0)
    if len(others) < len(inner) and (start == 0 or _is_argument(amount, subtract(index, start))):
        shifted = terms.index(subtract(stop, start))
        return total(shifted, substitute(amount, {index: add(shifted, start)}))
    body = choose(guard, body, 0)
    low = (terms.low_of(body) or 0) * max(terms.low_of(index.stop) or 0, 0) if terms.is_natural(body) else None
    return _bound("sum", index, body, low)


def _is_argument(term: Any, number: Int) -> bool:
    if not isinstance(term, Term) or term.free.isdisjoint(free_in(number)):
        return False
    return (term.op == "app" and number in term.args[1]) or any(_is_argument(part, number) for part in term.parts)


def product(index: Term, body: Int) -> Int:
    if (values := _few_values(index)) is not None:
        return multiply(*(choose(below(v, index.stop), substitute(body, {index: v}), 1) for v in values))
    if body == 1:
        return 1
    return _bound("product", index, body, min(terms.low_of(body) or 0, 1) if terms.is_natural(body) else None)


def power(base: Int, exponent: Int) -> Int:
    """A negative exponent counts as 0."""
    return product(terms.index(exponent), base)


def over(binder: Callable[[Term, Any], Any], indices: Sequence[Term], body: Any) -> Any:
    for index in reversed(indices):
        body = binder(index, body)
    return body


_BUILDERS: dict[str, Callable[..., Any]] = {
    "not": negation,
    "and": lambda *parts: conjunction(parts),
    "le": lambda gap: at_most(gap, 0),
    "eq": lambda gap: terms.equal(gap, 0),
    "ite": choose,
    "max": terms.maximum,
    "div": terms.quotient,
    "all": for_all,
    "sum": total,
    "product": product,
    "first": first,
}
