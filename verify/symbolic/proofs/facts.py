"""All the facts that a proof for all sizes may use.

    instance(∀ i < n: a(i) ≥ 1,  3).formula   is   (∀ i < n: a(i) ≥ 1) ∧ 3 < n → a(3) ≥ 1

Each `@fact` states something that is true of any arguments that pass its own checks, and raises `BadFact` on others.
The reader and the search only choose which to use, so a wrong choice can lose a proof, but cannot make one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import any_of, at, exists, first, for_all, opened, over, power, substitute, total
from verify.symbolic.logic.cycles import ArcFamilies, Arcs
from verify.symbolic.logic.functions import Function, PositionIn, Role, position_in
from verify.symbolic.logic.rankings import ItemFamily, Ranking, precedes, some_item
from verify.symbolic.logic.terms import (
    add,
    at_most,
    below,
    choose,
    conjunction,
    disjunction,
    equal,
    equivalence,
    free_in,
    implication,
    multiply,
    negation,
    within,
)
from verify.symbolic.proofs import counts, digits, ranges, sums
from verify.symbolic.proofs.records import BadFact, fact
from verify.symbolic.terms import (
    Apply,
    Bool,
    FirstIndex,
    FloorDivision,
    ForAll,
    IndexVariable,
    Int,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    in_order,
)

Checked = TypeVar("Checked")


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise BadFact(f"a fact was used, although it is not so that {what}")


def _require_kind(kind: type[Term], *arguments: Int) -> None:
    _require(all(isinstance(argument, kind) for argument in arguments), f"its argument is a {kind.__name__}")


def _present(found: Checked | None, what: str) -> Checked:
    _require(found is not None, what)
    assert found is not None
    return found


# Quantifiers


@fact
def instance(claim: ForAll, point: Int) -> Bool:
    """What holds for all, holds at a point."""
    _require_kind(ForAll, claim)
    return implication(conjunction([claim, within(point, claim.length)]), at(claim, point))


def witness_of(claim: ForAll) -> FirstIndex:
    return first(claim.index, negation(claim.body))


@fact
def counterexample(claim: ForAll) -> Bool:
    """What does not hold for all, fails at a first point."""
    _require_kind(ForAll, claim)
    point = witness_of(claim)
    return disjunction([claim, conjunction([within(point, claim.length), negation(at(claim, point))])])


@fact
def least(found: FirstIndex, point: Int) -> Bool:
    """If a point meets the condition, so does the first, and it is no later."""
    _require_kind(FirstIndex, found)
    is_met = conjunction([within(point, found.length), at(found, point)])
    return implication(is_met, conjunction([at_most(found, point), at(found, found)]))


# The first of finitely many


@fact
def extreme_exists(families: tuple[ItemFamily, ...], is_last: bool) -> Bool:
    """If there are any items, then one has no other before it; or with `is_last`, after it."""

    def is_unbeaten(item: ItemFamily) -> Bool:
        return negation(some_item(families, lambda other: precedes(*(other.key, item.key)[:: -1 if is_last else 1])))

    return implication(some_item(families), disjunction(some_item([family], is_unbeaten) for family in families))


@fact
def first_mention_exists(family: ItemFamily, twins: tuple[ItemFamily, ...]) -> Bool:
    """Among the twins, which include this family, each of its labels has a first item that bears it."""
    _require(family in twins, "the family is among its twins")
    _require(len({len(twin.label) for twin in twins}) == 1, "the labels are equally long")

    def is_alike(one: ItemFamily, other: ItemFamily) -> Bool:
        return conjunction(map(equal, one.label, other.label))

    def is_first(item: ItemFamily) -> Bool:
        return negation(some_item(twins, lambda o: conjunction([is_alike(o, item), precedes(o.key, item.key)])))

    def lacks_a_first(item: ItemFamily) -> Bool:
        return negation(some_item(twins, lambda twin: conjunction([is_first(twin), is_alike(twin, item)])))

    return negation(some_item([family], lacks_a_first))


@fact
def names_differ(rank: Function, count: Int) -> Bool:
    """Different vertices have different places among the sorted names."""
    _require(rank.role is Role.NAME_RANK, "the function ranks the names of vertices")
    u, v = terms.index(count), terms.index(count)
    return over(for_all, (u, v), implication(equal(terms.apply(rank, u), terms.apply(rank, v)), equal(u, v)))


@fact
def ranked_or_cyclic(graph: ArcFamilies) -> Bool:
    """Without a cycle, each arc leads up in rank. With one, some arc is on it, and each such arc leads to another."""
    for arcs in graph.families:
        parts = arcs.guard, *arcs.tail.numbers, *arcs.head.numbers, *arcs.indices
        _require(all(free_in(part) <= set(arcs.indices) for part in parts), "the graph depends on no outer index")

    def renamed(arcs: Arcs) -> Arcs:
        values = opened(arcs.indices)
        indices = tuple(index for index in values.values() if isinstance(index, IndexVariable))
        return Arcs(indices, substitute(arcs.guard, values), arcs.tail.at(values), arcs.head.at(values))

    def some_arc(test: Callable[[Arcs], Bool]) -> Bool:
        return any_of(over(exists, a.indices, conjunction([a.guard, test(a)])) for a in map(renamed, graph.families))

    def is_on(arc: Arcs) -> Bool:
        return conjunction([graph.about("on", arc.tail), graph.about("on", arc.head)])

    def is_dead_end(arc: Arcs) -> Bool:
        return conjunction([is_on(arc), negation(some_arc(lambda o: conjunction([o.tail.equals(arc.head), is_on(o)])))])

    leads_down = some_arc(lambda arc: at_most(graph.about("rank", arc.head), graph.about("rank", arc.tail)))
    is_cyclic = conjunction([some_arc(is_on), negation(some_arc(is_dead_end))])
    return terms.choose_truth(graph.is_acyclic, negation(leads_down), is_cyclic)


# Sums


@fact
def sum_is_at_least(summands: tuple[sums.Summand, ...], points: tuple[Int, ...], exceptions: tuple[Int, ...]) -> Bool:
    """If g is nowhere negative, bar some exceptions, then Σg is at least its terms at those and at any other points."""
    _require(all(index not in free_in(factor) for factor, index, _ in summands), "no factor holds its sum's index")
    premise = sums.is_nowhere_negative(summands, exceptions)
    named = [*exceptions, *points]
    repeats = [disjunction(equal(point, other) for other in named[:place]) for place, point in enumerate(named)]
    part = add(*(choose(repeat, 0, sums.summed_at(summands, point)) for point, repeat in zip(named, repeats)))
    return implication(premise, at_most(part, add(*(multiply(c, total(index, n)) for c, index, n in summands))))


@fact
def double_sum_is_at_most(smaller: SumOver, larger: SumOver) -> Bool:
    """Of two sums of sums, the one whose terms are no larger is no larger."""
    _require_kind(SumOver, smaller, larger)
    low, high = (_present(sums.inner_sum_of(side), "each sum is a sum of sums") for side in (smaller, larger))
    i, j = (terms.index(terms.maximum(a.length, b.length)) for a, b in ((smaller, larger), (low, high)))
    is_no_larger = at_most(sums.double_sum_at(smaller, low, i, j), sums.double_sum_at(larger, high, i, j))
    return implication(over(for_all, (i, j), is_no_larger), at_most(smaller, larger))


@fact
def exchange(outer: IndexVariable, factor: Int, inner: SumOver) -> Bool:
    """Two sums may change places: Σi (factor × Σj f) = Σj Σi (factor × f)."""
    _require_kind(SumOver, inner)
    _require(outer not in free_in(inner.length), "the inner range is the same for each outer index")
    i, j = terms.index(outer.length), terms.index(inner.length)
    body = substitute(multiply(factor, at(inner, j)), {outer: i})
    return equal(total(outer, multiply(factor, inner)), total(j, total(i, body)))


# Products, powers and division


def _factor_at(product: ProductOver | None, point: Int) -> Int:
    return 1 if product is None else choose(within(point, product.length), at(product, point), 1)


@fact
def product_with_a_zero(product: ProductOver, point: Int) -> Bool:
    """A product with a factor 0 is 0."""
    _require_kind(ProductOver, product)
    return implication(equal(_factor_at(product, point), 0), equal(product, 0))


@fact
def product_is_at_most(smaller: ProductOver | None, larger: ProductOver | None) -> Bool:
    """Factors that are no larger, and not negative, have a product that is no larger. None is the empty product."""
    products = [side for side in (smaller, larger) if side is not None]
    _require_kind(ProductOver, *products)
    _require(bool(products), "there is a product")
    i = terms.index(terms.maximum(products[0].length, products[-1].length))
    low, high = _factor_at(smaller, i), _factor_at(larger, i)
    premise = for_all(i, conjunction([at_most(0, low), at_most(low, high)]))
    return implication(premise, at_most(smaller or 1, larger or 1))


@fact
def balance(product: ProductOver, level: Int, above: Int) -> Bool:
    """Lemma 19: whole numbers with at most a given sum have the greatest product just where they differ by at most 1.

    The sum is that of numbers of which `above` are level + 1, and the rest are level.
    """
    _require_kind(ProductOver, product)
    i = terms.index(count := product.length)
    factor, even = at(product, i), multiply(power(add(level, 1), above), power(level, terms.subtract(count, above)))
    whole, most = total(i, factor), add(multiply(level, count), above)
    is_even = conjunction([equal(whole, most), for_all(i, within(terms.subtract(factor, level), 2))])
    given = [at_most(1, level), within(above, add(count, 1)), for_all(i, at_most(0, factor)), at_most(whole, most)]
    return implication(conjunction(given), terms.choose_truth(is_even, equal(product, even), below(product, even)))


@fact
def known_factor(monomial: PolynomialSum, factor: Term, value: int) -> Bool:
    """A product of unknowns may be written with the value of one factor in its place."""
    _require(terms.is_monomial(monomial) and factor in monomial.parts, "the term is a product with this factor")
    place = monomial.parts.index(factor)
    others = monomial.parts[:place] + monomial.parts[place + 1 :]
    return implication(equal(factor, value), equal(monomial, multiply(value, *others)))


@fact
def bit_length_suffices(number: Int) -> Bool:
    """A number that is not negative is below 2 to the power of its `bit_length`."""
    return implication(at_most(0, number), below(number, power(2, digits.bit_length(number))))


@fact
def remainder(quotient: FloorDivision) -> Bool:
    """Division leaves less than the divisor."""
    _require_kind(FloorDivision, quotient)
    rest = terms.subtract(quotient.dividend, multiply(quotient.divisor, quotient))
    return implication(below(0, quotient.divisor), within(rest, quotient.divisor))


# Digits


@fact
def has_few_digits(number: Int, radix: digits.Radix) -> Bool:
    """A number has no digit past `digits.places()`, since that stands for a count that is large enough."""
    _require(digits.places() not in in_order([number, *radix]), "the number is stated without the count of places")
    _require(not any(map(free_in, (number, *radix))), "the number depends on no index")
    return digits.fits(number, radix, digits.places())


@fact
def zero_by_digits(number: Int, radix: digits.Radix) -> Bool:
    """A number that has only zeros for digits is 0."""
    given = digits.fits(number, radix, digits.places()), digits.are_all_zero(number, radix)
    return implication(conjunction(given), equal(number, 0))


@fact
def digits_of_zero(number: Int, radix: digits.Radix) -> Bool:
    """If 0 is written with digits of which none carries, then they are all zeros."""
    given = digits.fits(number, radix, digits.places()), equal(number, 0), digits.none_carries(number, radix)
    return implication(conjunction(given), digits.are_all_zero(number, radix))


# Positions in a list that is built with conditions


def _list_of(position: Apply) -> PositionIn:
    return _present(position_in(position), "the term is a position")


def _end(position: Apply) -> Int:
    ranking, family = _list_of(position)
    return add(position, ranking.width(family, position.arguments))


@fact
def position_is_inside(position: Apply) -> Bool:
    """An item ends within the length of its list."""
    ranking, family = _list_of(position)
    is_item, _ = ranking.item(family, position.arguments)
    return implication(is_item, at_most(_end(position), ranking.length_at(position.arguments)))


@fact
def positions_are_in_order(early: Apply, late: Apply) -> Bool:
    """Of two items of one list, the one that comes first ends before the other starts."""
    (ranking, family), (other, later_family) = _list_of(early), _list_of(late)
    _require(ranking is other, "the two positions are in one list")
    (is_item, key), (is_too, later_key) = (
        ranking.item(family, early.arguments),
        ranking.item(later_family, late.arguments),
    )
    same_list = [equal(*pair) for pair, _ in zip(zip(early.arguments, late.arguments), ranking.outer)]
    return implication(conjunction([*same_list, is_item, is_too, precedes(key, later_key)]), at_most(_end(early), late))


def _items(ranking: Ranking, outer: Sequence[Int]) -> list[tuple[tuple[IndexVariable, ...], Bool, Apply]]:
    """For each family: new indices, the condition that they name an item, and its position."""
    own = [family.renamed(dict(zip(ranking.outer, outer))).indices for family in ranking.families]
    return [(i, ranking.item(n, [*outer, *i])[0], ranking.position(n, *outer, *i)) for n, i in enumerate(own)]


def _is_a_strict_order(ranking: Ranking, outer: Sequence[Int]) -> Bool:
    """That the values of the outer indices are in range, and that no two items of that list tie."""
    _require(len(outer) == len(ranking.outer), "each outer index has a value")
    values = dict(zip(ranking.outer, outer))
    inside = [i.stop is None or within(value, substitute(i.stop, values)) for i, value in values.items()]
    return conjunction([*inside, substitute(ranking.has_no_ties, values)])


@fact
def position_is_taken(ranking: Ranking, outer: tuple[Int, ...], position: Int) -> Bool:
    """Every position below the length has an item."""

    def holds(start: Apply) -> Bool:
        if ranking.is_a_list:
            return equal(start, position)
        return conjunction([at_most(start, position), below(position, _end(start))])

    taken = (over(exists, indices, conjunction([guard, holds(p)])) for indices, guard, p in _items(ranking, outer))
    is_inside = conjunction([_is_a_strict_order(ranking, outer), within(position, ranking.length_at(outer))])
    return implication(is_inside, disjunction(taken))


@fact
def positions_below(ranking: Ranking, outer: tuple[Int, ...], limit: Int) -> Bool:
    """As many items have a position below a limit as there are such positions."""
    _require(ranking.is_a_list, "each item takes one place")
    items = _items(ranking, outer)
    found = [over(total, i, choose(conjunction([guard, below(p, limit)]), 1, 0)) for i, guard, p in items]
    expected = terms.maximum(terms.minimum(limit, ranking.length_at(outer)), 0)
    return implication(_is_a_strict_order(ranking, outer), equal(add(*found), expected))


# Saying the same in another way


@fact
def known_sum_replaced(equation: ForAll, known: SumOver, claim: Bool) -> Bool:
    """If a sum has a certain value at each index, that value may be put in its place."""
    _require(known in sums.known_sums(equation), "the equation gives the sum's value at each index")
    return implication(equation, equivalence(claim, sums.with_sum_replaced(equation, known, claim)))


@fact
def count_as_quantifiers(claim: Bool, most: int) -> Bool:
    """That a count is at most 0 or 1 may be said with quantifiers."""
    _require(most in (0, 1), "the count is compared with 0 or 1")
    return equivalence(claim, counts.with_quantifiers(claim, most))


@fact
def range_as_boxes(claim: Bool, layout: ranges.Layout) -> Bool:
    """A range of length 3n + m may be gone through as n triples, and then m single items."""
    _require(all(terms.is_natural(side) and not free_in(side) for box in layout for side in box), "no side is negative")
    return equivalence(claim, ranges.regrouped(claim, layout))
