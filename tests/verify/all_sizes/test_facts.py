"""Each fact is true of small cases, and refuses arguments of which it need not be."""

import ast
import re

import pytest

from tests.verify.all_sizes.random_terms import Maker, f, size
from verify.symbolic.logic import Function, ItemFamily, Role, binders, ranking_of, terms
from verify.symbolic.logic.cycles import ArcFamilies, Arcs, VertexName
from verify.symbolic.proofs import BadFact, Fact, digits, facts, ranges, sums
from verify.symbolic.proofs.records import FACTS
from verify.symbolic.proofs.sums import Summand
from verify.symbolic.terms import FloorDivision, ForAll, IsZero, ProductOver, SumOver, fresh_store


@pytest.fixture(autouse=True)
def store():
    with fresh_store():
        yield


def of_kind(kind, make):
    """Most random binders are simplified away."""
    return next(term for term in iter(make, None) if isinstance(term, kind))


def point(maker):
    return maker.number(0)[0]


def a_claim(maker):
    index = terms.index(size("n"))
    return of_kind(ForAll, lambda: binders.for_all(index, maker.truth(1, (index,))[0]))


def a_product(maker):
    return of_kind(ProductOver, lambda: binders.product(*maker.summand()))


def a_sum_inside(maker, outer):
    inner = terms.index(size("positive"))

    def make():
        return binders.total(
            inner, f(terms.add(terms.multiply(maker.rng.randint(1, 3), outer), f(inner), point(maker)))
        )

    return of_kind(SumOver, make)


def a_double_sum(maker):
    outer = terms.index(size("n"))
    inner = terms.choose(terms.at_most(f(outer), maker.rng.randint(0, 2)), a_sum_inside(maker, outer), 0)
    return binders.total(outer, inner)


def some_families(maker, outer=0, may_be_wide=False):
    """Two families that take turns, or whose keys are arbitrary, with ties and different lengths."""
    found, most, is_orderly = [], maker.rng.randint(0, 3), maker.rng.random() < 0.6
    for side in (0, 1):
        index = terms.index(size("n"))
        key = (index, side) if is_orderly else tuple(maker.number(1, (index,))[0] for _ in range(side + 1))
        width = f(index) if may_be_wide and maker.rng.random() < 0.5 else 1
        guard = terms.at_most(f(terms.add(index, outer, side)), most)
        found.append(ItemFamily((index,), guard, key, width, label=(f(terms.add(index, side)),)))
    return tuple(found)


def a_ranking(maker, is_a_list=False):
    outer = terms.index(size("positive"))
    return ranking_of([outer], some_families(maker, outer, may_be_wide=not is_a_list))


def a_position(maker, ranking):
    return ranking.position(maker.rng.randrange(2), maker.rng.randint(0, 1), point(maker))


def bound_on_sums(maker):
    summands = tuple(Summand(maker.rng.choice((1, 1, -1, 2)), *maker.summand()) for _ in range(maker.rng.randint(1, 3)))
    points, exceptions = (tuple(point(maker) for _ in range(maker.rng.randint(0, 2))) for _ in range(2))
    return facts.sum_is_at_least(summands, points, exceptions)


def exchanged(maker):
    outer = terms.index(size("n"))
    return facts.exchange(outer, maker.number(1, (outer,))[0], a_sum_inside(maker, outer))


def replaced(maker):
    outer, other = terms.index(size("n")), terms.index(size("n"))
    total = a_sum_inside(maker, outer)
    equation = of_kind(ForAll, lambda: binders.for_all(outer, terms.equal(total, maker.number(0, (outer,))[0])))
    claim = terms.at_most(binders.total(other, f(binders.substitute(total, {outer: other}))), point(maker))
    return (known := sums.known_sums(equation)) and facts.known_sum_replaced(equation, known[0], claim)


def in_order(maker):
    ranking = a_ranking(maker)
    return facts.positions_are_in_order(a_position(maker, ranking), a_position(maker, ranking))


def by_digits(fact, maker):
    """Two sums of powers, which are often equal without being so place by place."""
    base, stride = maker.rng.choice([2, 3, size("positive"), size("n")]), maker.rng.choice([1, 1, 2])
    sides = []
    for _ in range(2):
        index = terms.index(size("positive"))
        place = maker.rng.choice([index, f(index), terms.add(index, f(index))])
        power = binders.power(base, terms.multiply(stride, place))
        sides.append(binders.total(index, terms.multiply(maker.number(0, (index,))[0], power)))
    equation = terms.equal(*sides)
    return isinstance(equation, IsZero) and (radix := digits.radix_in(equation)) and fact(equation.number, radix)


def balanced(maker):
    product = binders.product(index := terms.index(size("positive")), f(terms.add(index, point(maker))))
    return facts.balance(product, maker.rng.randint(0, 2), point(maker))


def first_mention(maker):
    families = some_families(maker)
    return facts.first_mention_exists(maker.rng.choice(families), families)


def a_digraph(maker):
    i, patterns = terms.index(size("n")), maker.rng.choice(["aa", "ab"])
    guard = terms.at_most(f(terms.add(i, 1)), maker.rng.randint(0, 3))
    out = Arcs((i,), guard, VertexName(patterns[0], (i,)), VertexName(patterns[1], (f(i),)))
    back = Arcs(
        (i,), maker.truth(0, (i,))[0], VertexName(patterns[1], (i,)), VertexName(patterns[0], (terms.add(i, 1),))
    )
    return ArcFamilies("cycles:0", (out, back))


def a_count(maker, stop):
    i, j = terms.index(stop), terms.index(size("n"))
    count = binders.total(i, terms.choose(maker.truth(1, (i, j))[0], 1, 0))
    return binders.for_all(j, terms.at_most(count, maker.rng.randint(0, 1)))


def in_boxes(maker):
    stop = terms.add(terms.multiply(2, size("n")), size("positive"))
    return facts.range_as_boxes(a_count(maker, stop), maker.rng.choice(list(ranges.layouts(stop))))


CASES = {
    "instance": lambda m: facts.instance(a_claim(m), point(m)),
    "counterexample": lambda m: facts.counterexample(a_claim(m)),
    "least": lambda m: facts.least(facts.witness_of(a_claim(m)), point(m)),
    "extreme_exists": lambda m: facts.extreme_exists(some_families(m), m.rng.random() < 0.5),
    "first_mention_exists": first_mention,
    "names_differ": lambda m: facts.names_differ(Function("rank", Role.NAME_RANK), point(m)),
    "ranked_or_cyclic": lambda m: facts.ranked_or_cyclic(a_digraph(m)),
    "sum_is_at_least": bound_on_sums,
    "double_sum_is_at_most": lambda m: facts.double_sum_is_at_most(a_double_sum(m), a_double_sum(m)),
    "exchange": exchanged,
    "product_with_a_zero": lambda m: facts.product_with_a_zero(a_product(m), point(m)),
    "product_is_at_most": lambda m: facts.product_is_at_most(*m.rng.sample([a_product(m), a_product(m), None], 2)),
    "balance": balanced,
    "known_factor": lambda m: facts.known_factor(
        terms.multiply(size("n"), f(point(m))), size("n"), m.rng.randint(0, 3)
    ),
    "bit_length_suffices": lambda m: facts.bit_length_suffices(m.number(1)[0]),
    "remainder": lambda m: facts.remainder(of_kind(FloorDivision, lambda: terms.quotient(m.number(1)[0], size("n")))),
    "has_few_digits": lambda m: by_digits(facts.has_few_digits, m),
    "zero_by_digits": lambda m: by_digits(facts.zero_by_digits, m),
    "digits_of_zero": lambda m: by_digits(facts.digits_of_zero, m),
    "position_is_inside": lambda m: facts.position_is_inside(a_position(m, a_ranking(m))),
    "positions_are_in_order": in_order,
    "position_is_taken": lambda m: facts.position_is_taken(a_ranking(m), (point(m),), point(m)),
    "positions_below": lambda m: facts.positions_below(a_ranking(m, is_a_list=True), (point(m),), point(m)),
    "known_sum_replaced": replaced,
    "count_as_quantifiers": lambda m: facts.count_as_quantifiers(a_count(m, size("positive")), m.rng.randint(0, 1)),
    "range_as_boxes": in_boxes,
}
"""For each fact, a function that makes a random one from a `Maker`. It may give something false to skip a seed."""


def test_every_fact_has_a_case():
    assert set(FACTS) == set(CASES)


@pytest.mark.parametrize("name", CASES)
def test_a_fact_is_true_of_small_cases(name):
    said = 0
    for maker in map(Maker, range(300)):
        if fact := CASES[name](maker):
            assert fact.name == name
            said += fact.formula is not True
            assert all(world.value(fact.formula) for world, _ in maker.worlds())
    assert said > 20


def misuses():
    maker, i = Maker(0), terms.index(size("n"))
    total, product, claim = binders.total(i, f(i)), a_product(maker), a_claim(maker)
    triangle = binders.total(j := terms.index(i), f(j))
    one, other = a_ranking(maker), ranking_of([], [ItemFamily((i,), terms.at_most(f(i), 1), (i,), f(i))])
    yield facts.instance(total, 0)
    yield facts.counterexample(total)
    yield facts.least(claim, 0)
    yield facts.first_mention_exists(ItemFamily((i,), True, (i,), label=(i,)), some_families(maker))
    yield facts.names_differ(Function("f"), 3)
    yield facts.ranked_or_cyclic(
        ArcFamilies("cycles:0", (Arcs((), True, VertexName("a", (i,)), VertexName("a", (0,))),))
    )
    yield facts.sum_is_at_least((Summand(i, i, 1),), (), ())
    yield facts.double_sum_is_at_most(total, total)
    yield facts.exchange(i, 1, triangle)
    yield facts.exchange(i, 1, product)
    yield facts.product_with_a_zero(total, 0)
    yield facts.product_is_at_most(total, product)
    yield facts.balance(total, 1, 0)
    yield facts.known_factor(terms.add(size("n"), f(0)), size("n"), 0)
    yield facts.remainder(total)
    yield facts.has_few_digits(binders.power(2, digits.places()), digits.Radix(2, 1))
    yield facts.position_is_inside(f(0))
    yield facts.positions_are_in_order(one.position(0, 0, 0), other.position(0, 0))
    yield facts.position_is_taken(one, (), 0)
    yield facts.positions_below(other, (), 1)
    yield facts.known_sum_replaced(claim, total, True)
    yield facts.count_as_quantifiers(claim, 2)
    yield facts.range_as_boxes(claim, ((-1, size("n")),))


def test_a_fact_refuses_arguments_that_do_not_fit():
    for fact in misuses():
        with pytest.raises(BadFact):
            _ = fact.formula


def test_facts_stand_in_one_file(root):
    for path in (root / "verify").rglob("*.py"):
        decorators = (
            d for node in ast.walk(ast.parse(path.read_text("utf-8"))) for d in getattr(node, "decorator_list", ())
        )
        assert path.name == "facts.py" or "fact" not in map(ast.unparse, decorators), path
    with pytest.raises(KeyError):
        _ = Fact("anything", (False,)).formula


def test_the_manual_names_every_fact(root):
    assert set(FACTS) <= set(re.findall(r"`(\w+)`", (root / "docs" / "all-sizes.md").read_text("utf-8")))
