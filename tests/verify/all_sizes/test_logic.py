"""The trusted part: terms mean what Python would compute, and each fact is true of small cases."""

import itertools
import math
import operator
import random

import pytest

from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.logic import binders, terms
from verify.symbolic.logic.meaning import World
from verify.symbolic.logic.rankings import Run, ranking_of
from verify.symbolic.proofs import counts, digits, facts, ranges
from verify.symbolic.smt import fresh_store

SIZES = {"n": {"low": 0}, "short": {"low": 0, "high": 3}, "positive": {"low": 1}}
ARITHMETIC = [
    (terms.add, operator.add),
    (terms.subtract, operator.sub),
    (terms.multiply, operator.mul),
    (terms.maximum, max),
    (terms.minimum, min),
    (lambda a, _: terms.magnitude(a), lambda a, _: abs(a)),
    (terms.quotient, lambda a, b: a // b if b > 0 else 0),
]


@pytest.fixture(autouse=True)
def store():
    with fresh_store():
        yield


def size(name):
    return terms.apply(terms.Function(name, **SIZES[name]))


def f(number):
    return terms.apply(terms.Function("f", low=0), number)


class Maker:
    """Random terms, each with a plain function of the values of the sizes and indices."""

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def number(self, depth, indices=()):
        rng, kind = self.rng, self.rng.randrange(9 if depth else 3)
        if kind == 0:
            constant = rng.randint(-3, 5)
            return constant, lambda _: constant
        if kind < 3:
            name = rng.choice([*SIZES, *indices, *indices, *indices])
            return size(name) if name in SIZES else name, lambda values: values[name]
        if kind > 6:
            return self.folded(
                depth, indices, self.number, rng.choice([(binders.total, sum)] * 3 + [(binders.product, math.prod)])
            )
        (a, first), (b, second) = (self.number(depth - 1, indices) for _ in range(2))
        if kind == 3:
            return f(a), lambda values: values["f"](first(values))
        if kind == 4:
            condition, test = self.truth(depth - 1, indices)
            return terms.choose(condition, a, b), lambda values: (first if test(values) else second)(values)
        if rng.random() < 0.2:
            condition, test = self.truth(depth - 1, indices)
            literal = terms.choose(condition, terms.add(f(a), 1), terms.subtract(-1, f(a)))
            return literal, lambda values: (values["f"](first(values)) + 1) * (1 if test(values) else -1)
        make, compute = rng.choice(ARITHMETIC)
        return make(a, b), lambda values: compute(first(values), second(values))

    def truth(self, depth, indices=()):
        rng, kind = self.rng, self.rng.randrange(5 if depth else 2)
        if kind == 4:
            return self.folded(depth, indices, self.truth, rng.choice([(binders.for_all, all), (binders.exists, any)]))
        part = self.number if kind < 2 else self.truth
        (a, first), (b, second) = (
            part(max(depth - 1, int(kind < 2 and rng.random() < 0.5)), indices) for _ in range(2)
        )
        make, compute = [
            (terms.at_most, operator.le),
            (terms.equal, operator.eq),
            (terms.implication, operator.le),
            (lambda *both: terms.conjunction(both), operator.and_),
            (lambda *both: binders.any_of(both), operator.or_),
        ][kind + (kind == 3 and rng.random() < 0.4)]
        return make(a, b), lambda values: compute(first(values), second(values))

    def folded(self, depth, indices, part, pair):
        stop, length = self.number(0, indices)
        index = terms.index(stop)
        body, compute = part(depth - 1, (*indices, index))
        return pair[0](index, body), lambda values: pair[1](compute(values | {index: i}) for i in range(length(values)))

    def summand(self, depth=1):
        index = terms.index(self.rng.choice([size("n"), size("positive")]))
        return index, self.number(depth, (index,))[0]

    def worlds(self):
        for _ in range(6):
            table = [self.rng.randint(0, 3) for _ in range(7)]
            values = {"n": self.rng.randint(0, 5), "short": self.rng.randint(0, 3), "positive": self.rng.randint(1, 4)}
            functions = {name: lambda value=value: value for name, value in values.items()}
            yield (
                World((functions | {"f": lambda x, t=table: t[x % 7]}).__getitem__),
                values | {"f": lambda x, t=table: t[x % 7]},
            )


def test_terms_mean_what_python_computes():
    for seed in range(1500):
        maker = Maker(seed)
        term, compute = (maker.number if seed % 2 else maker.truth)(3)
        for world, values in maker.worlds():
            value = compute(values)
            assert world.value(term) == value, seed
            if not terms.is_truth(term):
                assert terms.low_of(term) is None or terms.low_of(term) <= value, seed
                assert terms.high_of(term) is None or value <= terms.high_of(term), seed


def test_an_index_that_equations_fix_is_removed_rightly():
    for maker in map(Maker, range(300)):
        i, j = (terms.index(terms.multiply(maker.rng.randint(1, 3), size("n"))) for _ in range(2))
        lines = [[maker.rng.randint(-1, 3) for _ in range(3)] for _ in range(2)]
        equations = [terms.equal(terms.combination(zip(line, (i, j, 1))), size("positive")) for line in lines]
        body = terms.conjunction([*equations[: maker.rng.randint(1, 2)], maker.truth(1, (i, j))[0]])
        claim = binders.exists(i, binders.exists(j, body))
        for world, _ in maker.worlds():
            points = itertools.product(world.values_of(i, {}), world.values_of(j, {}))
            assert world.value(claim) == any(world.value(body, {i: a, j: b}) for a, b in points)


def test_small_counts_and_boxes_say_the_same():
    changed = [0, 0]
    for maker in map(Maker, range(500)):
        stop = terms.add(terms.multiply(maker.rng.choice([2, size("short")]), size("n")), size("positive"))
        i, j = terms.index(stop), terms.index(size("n"))
        count = binders.total(i, terms.choose(maker.truth(1, (i, j))[0], maker.rng.choice([1, 1, 2, f(i)]), 0))
        compare = maker.rng.choice([terms.equal, terms.at_most])
        claim = binders.for_all(j, compare(terms.add(count, maker.rng.choice([0, f(j)])), maker.rng.randint(0, 1)))
        boxed = [ranges.regrouped(claim, layout) for layout in ranges.layouts(stop)]
        counted = [counts.with_quantifiers(claim, most) for most in (0, 1)]
        changed = [n + any(form is not claim for form in forms) for n, forms in zip(changed, (boxed, counted))]
        for world, _ in maker.worlds():
            assert {world.value(form) for form in [*boxed[:3], *counted]} == {world.value(claim)}
    assert min(changed) > 100


def of_kind(op, make):
    """Most random binders are simplified away."""
    return next(term for term in iter(make, None) if getattr(term, "op", "") == op)


def a_claim(maker):
    index = terms.index(size("n"))
    return of_kind("all", lambda: binders.for_all(index, maker.truth(1, (index,))[0]))


def a_product(maker):
    return of_kind("product", lambda: binders.product(*maker.summand()))


def a_sum_inside(maker, outer):
    inner = terms.index(size("positive"))

    def make():
        return binders.total(
            inner, f(terms.add(terms.multiply(maker.rng.randint(1, 3), outer), f(inner), point(maker)))
        )

    return of_kind("sum", make)


def a_double_sum(maker):
    outer = terms.index(size("n"))
    inner = terms.choose(terms.at_most(f(outer), maker.rng.randint(0, 3)), a_sum_inside(maker, outer), 0)
    return binders.total(outer, inner)


def point(maker):
    return maker.number(0)[0]


def a_ranking(maker, is_a_list=False):
    """Two runs that take turns, in a list that depends on an outer index."""
    outer, runs, most = terms.index(size("positive")), [], maker.rng.randint(0, 3)
    guards = [lambda i, side=side: terms.at_most(f(terms.add(i, outer, side)), most) for side in (0, 1)]
    widths = [f if not is_a_list and maker.rng.random() < 0.5 else lambda _: 1 for _ in guards]

    def count(before):
        indices = [terms.index(size("n")) for _ in guards]
        pairs = enumerate(zip(indices, guards))
        return terms.add(
            *(
                binders.total(i, terms.choose(terms.conjunction([g(i), before(i, s)]), widths[s](i), 0))
                for s, (i, g) in pairs
            )
        )

    for side, guard in enumerate(guards):
        index = terms.index(size("n"))
        position = count(lambda i, s, index=index, side=side: (terms.at_most if s < side else terms.below)(i, index))
        runs.append(Run((index,), guard(index), (index, side), position, widths[side](index)))
    return ranking_of([outer], runs, count(lambda *_: True))


def a_position(maker, ranking):
    return ranking.position(maker.rng.randrange(2), maker.rng.randint(0, 1), point(maker))


def bound_on_sums(maker):
    summands = [(maker.rng.choice((1, 1, -1, 2)), *maker.summand()) for _ in range(maker.rng.randint(1, 3))]
    return facts.sum_is_at_least(summands, *([point(maker) for _ in range(maker.rng.randint(0, 2))] for _ in range(2)))


def exchanged(maker):
    outer = terms.index(size("n"))
    return facts.exchange(outer, maker.number(1, (outer,))[0], a_sum_inside(maker, outer))


def replaced(maker):
    outer, other = terms.index(size("n")), terms.index(size("n"))
    total = a_sum_inside(maker, outer)
    claim = of_kind("all", lambda: binders.for_all(outer, terms.equal(total, maker.number(0, (outer,))[0])))
    statement = terms.at_most(binders.total(other, f(binders.substitute(total, {outer: other}))), point(maker))
    (inner,) = (part for part in (claim.args[1].args, *claim.args[1].args.parts) if part.op == "sum")
    if not inner.free or claim.args[1].op != "eq":
        return True
    changed = facts.equals_replaced(claim, inner, statement)
    return terms.implication(claim, terms.choose_truth(statement, changed, terms.negation(changed)))


def greatest(maker):
    i, j = terms.index(size("n")), terms.index(size("n"))
    return facts.greatest_exists(
        binders.exists(i, True), binders.exists(i, binders.for_all(j, terms.at_most(f(j), f(i))))
    )


def in_order(maker):
    ranking = a_ranking(maker)
    return facts.positions_are_in_order(a_position(maker, ranking), a_position(maker, ranking))


def by_digits(fact, maker):
    """Two sums of powers, which are often equal without being so place by place."""
    base, stride, places = maker.rng.choice([2, 3, size("positive"), size("n")]), maker.rng.choice([1, 1, 2]), 14
    sides = []
    for _ in range(2):
        index = terms.index(size("positive"))
        place = maker.rng.choice([index, f(index), terms.add(index, f(index))])
        power = binders.power(base, terms.multiply(stride, place))
        sides.append(binders.total(index, terms.multiply(maker.number(0, (index,))[0], power)))
    equation = terms.equal(*sides)
    if not (radix := digits.radix_in(equation)):
        return True
    premise, conclusion = fact(equation.args, radix, places)
    return terms.implication(terms.conjunction([digits.fits(equation.args, radix, places), premise]), conclusion)


def balanced(maker):
    product = binders.product(index := terms.index(size("positive")), f(terms.add(index, point(maker))))
    return facts.balance(product, maker.rng.randint(0, 2), point(maker))


FACTS = {
    "zero_by_digits": lambda m: by_digits(facts.zero_by_digits, m),
    "digits_of_zero": lambda m: by_digits(facts.digits_of_zero, m),
    "balance": balanced,
    "bit_length": lambda m: facts.bit_length(m.number(1)[0])[1],
    "instance": lambda m: facts.instance(a_claim(m), point(m)),
    "counterexample": lambda m: facts.counterexample(a_claim(m)),
    "least": lambda m: facts.least(facts.witness_of(a_claim(m)), point(m)),
    "greatest_exists": greatest,
    "sum_is_at_least": bound_on_sums,
    "double_sum_is_at_most": lambda m: facts.double_sum_is_at_most(a_double_sum(m), a_double_sum(m)),
    "exchange": exchanged,
    "equals_replaced": replaced,
    "product_with_a_zero": lambda m: facts.product_with_a_zero(a_product(m), point(m)),
    "product_is_at_most": lambda m: facts.product_is_at_most(*m.rng.sample([a_product(m), a_product(m), None], 2)),
    "known_factor": lambda m: facts.known_factor(
        terms.multiply(size("n"), f(point(m))), size("n"), m.rng.randint(0, 3)
    ),
    "remainder": lambda m: facts.remainder(of_kind("div", lambda: terms.quotient(m.number(1)[0], size("n")))),
    "position_is_inside": lambda m: facts.position_is_inside(a_position(m, a_ranking(m))),
    "positions_are_in_order": in_order,
    "position_is_taken": lambda m: facts.position_is_taken(a_ranking(m), [point(m)], point(m)),
    "positions_below": lambda m: facts.positions_below(a_ranking(m, is_a_list=True), [point(m)], point(m)),
}


def test_every_fact_has_a_test():
    own = {name for name, value in vars(facts).items() if getattr(value, "__module__", "") == facts.__name__}
    parts_of_facts = {"witness_of", "summed_at", "is_nowhere_negative", "inner_sum_of"}
    assert {name for name in own if not name.startswith("_")} - parts_of_facts == set(FACTS)


@pytest.mark.parametrize("name", FACTS)
def test_a_fact_is_true_of_small_cases(name):
    said = 0
    for maker in map(Maker, range(200)):
        fact = FACTS[name](maker)
        said += fact is not True
        assert all(world.value(fact) for world, _ in maker.worlds())
    assert said > 20


def test_bit_length_is_pythons():
    bits, _ = facts.bit_length(size("n"))
    assert all(World(lambda _, n=n: lambda: n).value(bits) == n.bit_length() for n in range(40))


def test_the_plain_welfare_orders_are_the_real_ones(monkeypatch):
    monkeypatch.setattr(plain, "levels", lambda: range(5))
    vectors = [list(vector) for vector in itertools.product(range(4), repeat=3)]
    for mine, theirs, weights in itertools.product(vectors, vectors, ([1, 1, 1], [2, 1, 3])):
        first, second = Nash(mine, weights), Nash(theirs, weights)
        assert plain.nash_at_least(first, second) == (first >= second)
        assert plain.nash_reaches(first, sum(theirs)) == (first >= sum(theirs))
        first, second = Leximin(mine, weights), Leximin(theirs, weights)
        assert plain.leximin_at_least(first, second) == (first >= second)
        threshold = sorted(utility for utility, weight in zip(theirs, weights) for _ in range(weight))
        assert plain.leximin_reaches(first, threshold) == (first >= threshold)
