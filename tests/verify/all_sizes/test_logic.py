"""Terms mean what Python would compute, however they are simplified, and are printed as they mean."""

import itertools

import pytest

from reductions.problems.welfare import Leximin, Nash
from tests.verify.all_sizes.random_terms import Maker, f, size
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.logic import World, binders, terms, text_of
from verify.symbolic.proofs import counts, digits, ranges
from verify.symbolic.terms import fresh_store


@pytest.fixture(autouse=True)
def store():
    with fresh_store():
        yield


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


def test_bit_length_is_pythons():
    bits = digits.bit_length(size("n"))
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


def test_formulas_are_printed_as_people_write_them():
    i, j = terms.index(size("n")), terms.index(size("n"))
    rising = terms.implication(terms.below(i, j), terms.below(f(i), f(j)))
    assert text_of(binders.over(binders.for_all, (i, j), rising)) == "∀ i < n: ∀ j < n: i < j → f(i) < f(j)"
    assert text_of(binders.exists(i, terms.equal(f(i), 3))) == "∃ i < n: f(i) = 3"
    assert text_of(binders.total(i, terms.add(terms.multiply(2, f(i)), 1))) == "n + 2·(Σ i < n: f(i))"
    assert text_of(terms.at_most(binders.power(2, size("n")), terms.quotient(f(0), 3))) == "2^n ≤ ⌊f(0) / 3⌋"
