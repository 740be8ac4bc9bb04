"""All that a proof for all sizes assumes. Each function returns a statement that is true of any values.

The search only chooses which of these to hand to z3, so a fault in it can lose a proof, but cannot make one.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import (
    BINDERS,
    at,
    exists,
    first,
    for_all,
    over,
    power,
    substitute,
    total,
    with_parts,
)
from verify.symbolic.logic.rankings import Ranking, ways_to_precede
from verify.symbolic.logic.terms import (
    Bool,
    Int,
    Term,
    add,
    at_most,
    below,
    choose,
    conjunction,
    disjunction,
    equal,
    implication,
    multiply,
    negation,
    within,
)
from verify.symbolic.proofs.digits import Radix, digit

Summand = tuple[Int, Term, Int]
"""A factor, an index, and a number that depends on the index."""


def instance(claim: Term, point: Int) -> Bool:
    """What holds for all, holds at a point."""
    return implication(conjunction([claim, within(point, claim.args[0].stop)]), at(claim, point))


def witness_of(claim: Term) -> Term:
    return first(claim.args[0], negation(claim.args[1]))


def counterexample(claim: Term) -> Bool:
    """What does not hold for all, fails at a first point."""
    point = witness_of(claim)
    return disjunction([claim, conjunction([within(point, claim.args[0].stop), negation(at(claim, point))])])


def least(found: Term, point: Int) -> Bool:
    """If a point meets the condition, so does the first, and it is no later."""
    is_met = conjunction([within(point, found.args[0].stop), at(found, point)])
    return implication(is_met, conjunction([at_most(found, point), at(found, found)]))


def greatest_exists(some: Bool, some_greatest: Bool) -> Bool:
    """Among finitely many numbers, if there are any, one is greatest and one is least."""
    return implication(some, some_greatest)


def equals_replaced(claim: Term, total: Term, statement: Bool) -> Bool:
    """Given a claim that a sum has a certain value at each index, this is the same as the statement."""
    index, equation = claim.args
    factor = terms.expanded(equation.args)[total,]
    assert (claim.op, equation.op, abs(factor)) == ("all", "eq", 1) and index in total.free
    value = terms.subtract(total, multiply(factor, equation.args))

    def replaced(term: Any, values: dict[Term, Int]) -> Any:
        if not isinstance(term, Term) or term in values:
            return values.get(term, term)
        if term.op in BINDERS and term.args[0].stop is index.stop:
            here = {index: term.args[0]}
            values = values | {substitute(total, here): substitute(value, here)}
        return with_parts(term, lambda part: replaced(part, values))

    return replaced(statement, {})  # type: ignore[no-any-return]


def summed_at(summands: Sequence[Summand], point: Int) -> Int:
    return add(*(choose(within(point, i.stop), multiply(c, substitute(n, {i: point})), 0) for c, i, n in summands))


def is_nowhere_negative(summands: Sequence[Summand], exceptions: Sequence[Int] = ()) -> Bool:
    i = terms.index(reduce(terms.maximum, (index.stop for _, index, _ in summands)))
    return for_all(i, disjunction([at_most(0, summed_at(summands, i)), *(equal(i, e) for e in exceptions)]))


def sum_is_at_least(summands: Sequence[Summand], points: Sequence[Int], exceptions: Sequence[Int] = ()) -> Bool:
    """If g is nowhere negative, bar some exceptions, then Σg is at least its terms at those and at any other points."""
    premise = is_nowhere_negative(summands, exceptions)
    named = [*exceptions, *points]
    repeats = [disjunction(equal(point, other) for other in named[:place]) for place, point in enumerate(named)]
    part = add(*(choose(repeat, 0, summed_at(summands, point)) for point, repeat in zip(named, repeats)))
    return implication(premise, at_most(part, add(*(multiply(c, total(index, n)) for c, index, n in summands))))


def _unfolded(outer: Term, i: Term, j: Term) -> Int:
    """The term at (i, j) of a sum of sums. Its body is an inner sum under a condition, or that sum alone."""
    body, inner = outer.args[1], inner_sum_of(outer)
    assert inner is not None
    term = summed_at([(1, inner.args[0], inner.args[1])], j)
    term = term if body is inner else choose(body.args[0], *(side and term for side in body.args[1:]))
    return summed_at([(1, outer.args[0], term)], i)


def inner_sum_of(outer: Term) -> Term | None:
    body = outer.args[1]
    body = body.args[1] or body.args[2] if getattr(body, "op", "") == "ite" and 0 in body.args[1:] else body
    is_fit = getattr(body, "op", "") == "sum" and outer.args[0] not in terms.free_in(body.args[0].stop)
    return body if is_fit else None


def double_sum_is_at_most(smaller: Term, larger: Term) -> Bool:
    """Terms that are no larger have a sum that is no larger."""
    inner: list[Any] = [inner_sum_of(smaller), inner_sum_of(larger)]
    i, j = (terms.index(terms.maximum(a.args[0].stop, b.args[0].stop)) for a, b in ((smaller, larger), inner))
    premise = over(for_all, (i, j), at_most(_unfolded(smaller, i, j), _unfolded(larger, i, j)))
    return implication(premise, at_most(smaller, larger))


def exchange(outer: Term, factor: Int, inner: Term) -> Bool:
    """Two sums may change places, if the inner one's range does not depend on the outer index."""
    assert outer not in terms.free_in(inner.args[0].stop)
    i, j = terms.index(outer.stop), terms.index(inner.args[0].stop)
    body = substitute(multiply(factor, at(inner, j)), {outer: i})
    return equal(total(outer, multiply(factor, inner)), total(j, total(i, body)))


def zero_by_digits(number: Int, radix: Radix, places: Int) -> tuple[Bool, Bool]:
    """If the number fits in so many places, the first implies the second: what has only zeros for digits is 0."""
    place = terms.index(places)
    return for_all(place, equal(digit(number, radix, place), 0)), equal(number, 0)


def digits_of_zero(number: Int, radix: Radix, places: Int) -> tuple[Bool, Bool]:
    """Likewise: if 0 is written with digits too small to carry, or with none above 0, then they are all zeros."""
    found = digit(number, radix, place := terms.index(places))
    is_small = for_all(place, conjunction([below(found, radix.base), below(multiply(-1, found), radix.base)]))
    is_one_sided = conjunction([at_most(1, radix.base), for_all(place, at_most(found, 0))])
    return conjunction([equal(number, 0), disjunction([is_small, is_one_sided])]), for_all(place, equal(found, 0))


def _factor_at(product: Term, point: Int) -> Int:
    return choose(within(point, product.args[0].stop), at(product, point), 1)


def product_with_a_zero(product: Term, point: Int) -> Bool:
    """A product with a factor 0 is 0."""
    return implication(equal(_factor_at(product, point), 0), equal(product, 0))


def product_is_at_most(smaller: Term | None, larger: Term | None) -> Bool:
    """Factors that are no larger, and not negative, have a product that is no larger. None is the empty product."""
    i = terms.index(reduce(terms.maximum, (side.args[0].stop for side in (smaller, larger) if side)))
    low, high = (1 if side is None else _factor_at(side, i) for side in (smaller, larger))
    return implication(
        for_all(i, conjunction([at_most(0, low), at_most(low, high)])), at_most(smaller or 1, larger or 1)
    )


def balance(product: Term, level: Int, above: Int) -> Bool:
    """Lemma 19: whole numbers with at most a given sum have the greatest product just where they differ by at most 1.

    The sum is that of numbers of which `above` are level + 1, and the rest are level.
    """
    i = terms.index(count := product.args[0].stop)
    factor, even = at(product, i), multiply(power(add(level, 1), above), power(level, terms.subtract(count, above)))
    whole, most = total(i, factor), add(multiply(level, count), above)
    is_even = conjunction([equal(whole, most), for_all(i, within(terms.subtract(factor, level), 2))])
    given = [at_most(1, level), within(above, add(count, 1)), for_all(i, at_most(0, factor)), at_most(whole, most)]
    return implication(conjunction(given), terms.choose_truth(is_even, equal(product, even), below(product, even)))


def known_factor(monomial: Term, factor: Term, value: int) -> Bool:
    """A product may be written with the value of a factor in its place."""
    place = monomial.parts.index(factor)
    others = monomial.parts[:place] + monomial.parts[place + 1 :]
    return implication(equal(factor, value), equal(monomial, multiply(value, *others)))


def bit_length(number: Int) -> tuple[Term, Bool]:
    """The least exponent at which 2 passes a number that is not negative, and that it does."""
    index = terms.index(add(number, 1))
    bits = first(index, below(number, power(2, index)))
    return bits, implication(at_most(0, number), below(number, power(2, bits)))


def remainder(quotient: Term) -> Bool:
    """Division leaves less than the divisor."""
    dividend, divisor = quotient.args
    return implication(below(0, divisor), within(terms.subtract(dividend, multiply(divisor, quotient)), divisor))


def _end(position: Term) -> Int:
    ranking, run = position.args[0].ranking
    return add(position, ranking.width(run, position.args[1]))


def position_is_inside(position: Term) -> Bool:
    """An item ends within the length of its list."""
    (ranking, run), arguments = position.args[0].ranking, position.args[1]
    return implication(ranking.item(run, arguments)[0], at_most(_end(position), ranking.length_at(arguments)))


def positions_are_in_order(early: Term, late: Term) -> Bool:
    """Of two items of one list, the one that comes first ends before the other starts."""
    (ranking, run), (other, later_run) = early.args[0].ranking, late.args[0].ranking
    assert ranking is other
    (is_item, key), (_, later_key) = ranking.item(run, early.args[1]), ranking.item(later_run, late.args[1])
    same_list = [equal(*pair) for pair, _ in zip(zip(early.args[1], late.args[1]), ranking.outer)]
    is_before = conjunction(
        [is_item, ranking.item(later_run, late.args[1])[0], disjunction(ways_to_precede(key, later_key))]
    )
    return implication(conjunction([*same_list, is_before]), at_most(_end(early), late))


def _items(ranking: Ranking, outer: Sequence[Int]) -> list[tuple[list[Term], Bool, Term]]:
    found = []
    for number, run in enumerate(ranking.runs):
        values: dict[Term, Int] = dict(zip(ranking.outer, outer))
        indices = []
        for name in run.indices:
            indices.append(terms.index(substitute(name.stop, values)))
            values[name] = indices[-1]
        found.append((indices, ranking.item(number, [*outer, *indices])[0], ranking.position(number, *outer, *indices)))
    return found


def _is_a_list(ranking: Ranking, outer: Sequence[Int]) -> Bool:
    values = dict(zip(ranking.outer, outer))
    return conjunction(i.stop is None or within(value, substitute(i.stop, values)) for i, value in values.items())


def position_is_taken(ranking: Ranking, outer: Sequence[Int], position: Int) -> Bool:
    """Every position below the length has an item."""

    def holds(start: Term) -> Bool:
        return (
            equal(start, position)
            if ranking.is_a_list
            else conjunction([at_most(start, position), below(position, _end(start))])
        )

    taken = (over(exists, indices, conjunction([guard, holds(p)])) for indices, guard, p in _items(ranking, outer))
    is_inside = conjunction([_is_a_list(ranking, outer), within(position, ranking.length_at(outer))])
    return implication(is_inside, disjunction(taken))


def positions_below(ranking: Ranking, outer: Sequence[Int], limit: Int) -> Bool:
    """As many items have a position below a limit as there are such positions."""
    assert ranking.is_a_list
    counts = (
        over(total, i, choose(conjunction([guard, below(p, limit)]), 1, 0)) for i, guard, p in _items(ranking, outer)
    )
    expected = terms.maximum(terms.minimum(limit, ranking.length_at(outer)), 0)
    return implication(_is_a_list(ranking, outer), equal(add(*counts), expected))
