"""Substituting plain values into a symbolic run must give the plain run."""

import itertools
import math
import operator
import random
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, strategies as st

import reductions
from gadgets import count, if_else, maximum, pick
from reductions import HypothesisError
from reductions.problems import BUILT_IN
from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import draw, shapes_with
from verify.generation.drawing import random_dimensions
from verify.runtime.clock import Deadline
from verify.symbolic.fixed_size import Layout, SymbolicChooser, follow, under
from verify.symbolic.fixed_size.code.calls import within_run
from verify.symbolic.fixed_size.paths import Explorer
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import number_term, wrap
from verify.symbolic.smt import counting, products, terms
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.session import Limits, open_session
from verify.symbolic.terms import fresh_store


@pytest.fixture(scope="module")
def explorer():
    with open_session(Limits(Deadline())) as session:
        yield Explorer(session, bound=3)


BINARY = [
    *(operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod, operator.and_, operator.xor),
    *(operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge, max, min, math.gcd),
    lambda a, b: abs(a) ** 2 + (b >> 1) - (a << 2),
    lambda a, b: sorted([a, b, 2])[1],
    lambda a, b: a in (b, 3),
    lambda a, b: (True is (a > b)) + (type(a) is int) + 2 * (type(b) is bool),
    lambda a, b: if_else(a > b, a, 0) + if_else(a == b, 2, b),
    lambda a, b: maximum([abs(a), abs(b)]),
    lambda a, b: pick([a, 5, b, 0], count([a > 0, b > 1, a < b])),
    lambda a, b: pick([7, 5, 7, 0], count([a > 0, b > 1, a < b])),
    lambda a, b: (a > 0) * 3 - 2 * (b > 0) - (a > b) <= 0,
    lambda a, b: (a < b) ^ (b != 0) | (a == 1),
    lambda a, b: len({a, b}) + (a + b).bit_length(),
    lambda a, b: (a <= Fraction(3, 2)) + divmod(b, 3)[1],
    lambda a, b: isinstance(a, bool) + 2 * isinstance(b, int),
]
leaves = st.one_of(st.sampled_from("abcd"), st.integers(-4, 6))
programs = st.recursive(leaves, lambda inner: st.tuples(st.integers(0, len(BINARY) - 1), inner, inner), max_leaves=7)


def run(program, names):
    if isinstance(program, tuple):
        return BINARY[program[0]](run(program[1], names), run(program[2], names))
    return names.get(program, program)


def outcome(function):
    try:
        return function()
    except ZeroDivisionError:
        return "division by zero"


def divides(program):
    is_call = isinstance(program, tuple)
    return is_call and (BINARY[program[0]] in (operator.floordiv, operator.mod) or any(map(divides, program[1:])))


def is_not(value, number):
    return isinstance(value, str) or terms.negation(terms.is_zero(terms.difference(number_term(value), int(number))))


@given(st.lists(programs, min_size=8, max_size=8), st.tuples(*[st.integers(0, 3)] * 2), st.tuples(*[st.booleans()] * 2))
def test_any_expression_agrees_with_python_and_with_z3(explorer, batch, numbers, flags):
    unknowns = [terms.integer("a", 0, 1000), terms.integer("b", 0, 3), terms.boolean("c"), terms.boolean("d")]
    choice = wrap(terms.table([(-2, unknowns[3]), (5, terms.negation(unknowns[3]))]))
    symbolic = dict(zip("abcd", [*map(wrap, unknowns[:3]), choice]))
    model = Model(dict(zip(unknowns, numbers + flags)))
    plain = under(model, list(symbolic.values()))
    pinned = [terms.is_zero(terms.difference(number_term(s), int(p))) for s, p in zip(symbolic.values(), plain)]
    for program in batch:
        question = partial(follow, lambda program=program: outcome(lambda: run(program, symbolic)))
        path = explorer.run(question, [], [], model)
        expected = outcome(lambda program=program: run(program, dict(zip("abcd", plain))))
        if "in bits" in str(path.lost) and divides(program):
            continue  # A quotient by an unknown has no known bound, so `bit_length` rightly gives up.
        assert (path.error, path.lost) == (None, None)
        assert under(model, path.result) == expected
        assert all(map(model.value, path.conditions))
        if not isinstance(expected, str):
            cases = path.result.cases if isinstance(path.result, OneOf) else [(True, path.result)]
            differs = terms.disjunction(terms.conjunction([when, is_not(value, expected)]) for when, value in cases)
            wrong = terms.disjunction([differs, terms.negation(terms.conjunction(path.conditions))])
            assert explorer.session.model_of([*pinned, wrong]) is None


def test_the_paths_partition_the_inputs(explorer):
    variables = [terms.integer(name, 0, 3) for name in "pqr"]

    def function(a, b, c):
        return sorted([a, b, c])[1] if a % 2 else len({b, c}) + sum(range(a)) + math.comb(b, c)

    unknowns = tuple(map(wrap, variables))
    paths = list(explorer.paths(lambda: follow(lambda: function(*unknowns))))
    assert len(paths) > 1
    for values in itertools.product(range(4), repeat=3):
        model = Model(dict(zip(variables, values)))
        (taken,) = [path for path in paths if all(map(model.value, path.conditions))]
        assert under(model, taken.result) == function(*values)


def test_every_fact_about_products_is_true():
    with fresh_store():
        variables = [terms.integer(name, -100, 100) for name in "abcd"]
        first, second = terms.product(*variables[:2]), terms.product(*variables[2:])
        facts = [products.order(first, second), products.ceiling(first, 2, 4), products.tangent(first, 2, -1)]
        for values in itertools.product(range(-2, 6), repeat=4):
            assert all(map(Model(dict(zip(variables, values))).value, facts)), values


@pytest.mark.parametrize("seed", range(20))
def test_every_fact_about_counts_is_true(seed):
    rng = random.Random(seed)
    with fresh_store():
        flags = [terms.boolean(f"x{i}") for i in range(10)]
        pairs = [rng.sample(flags, 2) for _ in range(12)]
        ties = [terms.disjunction(pair) if seed % 2 else terms.negation(terms.conjunction(pair)) for pair in pairs]
        bound = terms.at_most(terms.count(flags), 4) if seed % 2 else terms.at_most(5, terms.count(flags))
        facts = counting.counting_facts([*ties, bound], lambda work: None)
        assert facts
        for values in itertools.product((False, True), repeat=len(flags)):
            assert all(map(Model(dict(zip(flags, values))).value, facts))


def any_solution(instance, chooser):
    layout = follow(lambda: instance.space(), Layout)
    return within_run(lambda: layout.solution(layout.unknown_digits(chooser)))


def runs_on_random_values(explorer, problem, function, how_many, thresholds=False):
    """`function(instance)` on unknowns, along the path of a random model, and with that model's values."""
    rng = random.Random(problem.id)
    while how_many:
        shape = rng.choice(shapes_with(problem, random_dimensions(problem, rng, 3)))
        shape |= {"threshold": 1} if thresholds and problem.has_objective and rng.random() < 0.5 else {}
        given = {terms.boolean(f"{name}{i}"): rng.random() < 0.5 for name in "vx" for i in range(120)}
        given |= {terms.integer(f"v{i}", 0, 255): rng.randint(0, 3) for i in range(120)}
        model, chooser = Model(given), SymbolicChooser("v", 255)
        drawn = partial(follow, lambda shape=shape, chooser=chooser: draw(problem, shape, chooser))
        path = explorer.run(lambda drawn=drawn: function(drawn()), [], [], model)
        if not isinstance(path.error, OutsideShape | HypothesisError):
            assert (path.error, path.lost) == (None, None)
            how_many -= 1
            yield under(model, path.result)


@pytest.mark.parametrize("problem", BUILT_IN.values())
def test_definitions_agree_on_unknowns_and_plain_values(explorer, problem):
    def judge(instance):
        chooser = SymbolicChooser("x")
        x, y = any_solution(instance, chooser), any_solution(instance, chooser)
        no_worse = problem.has_objective and follow(lambda: instance.objective(x) >= instance.objective(y))
        return instance, x, y, follow(lambda: instance.accepts(x)), no_worse

    for instance, x, y, accepted, no_worse in runs_on_random_values(explorer, problem, judge, 40, thresholds=True):
        assert accepted == instance.accepts(x)
        assert no_worse == (problem.has_objective and instance.objective(x) >= instance.objective(y))


@pytest.mark.parametrize("rule", reductions.all_rules(), ids=lambda rule: rule.id)
def test_rules_agree_on_unknowns_and_plain_values(explorer, rule):
    def apply(source):
        target, chooser = follow(lambda: rule.construct(source)), SymbolicChooser("x")
        x, y = any_solution(source, chooser), any_solution(target, chooser)
        return source, target, x, y, *follow(lambda: (image(rule.forward, source, x), image(rule.backward, source, y)))

    for source, target, x, y, there, back in runs_on_random_values(explorer, rule.source, apply, 25):
        assert target == rule.construct(source)
        assert (there, back) == (image(rule.forward, source, x), image(rule.backward, source, y))


def image(mapping, source, solution):
    """A map may fail on what is no certificate."""
    try:
        return mapping(source, solution)
    except (IndexError, ValueError, StopIteration):
        return "fails"
