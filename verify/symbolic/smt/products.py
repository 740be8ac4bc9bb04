"""Linear facts about products.

z3 is far quicker when a product of two unknowns is just another variable. That can only add models, so
"unsatisfiable" still stands. A model that multiplies wrongly is ruled out by one of these facts, all of which are
true of real multiplication. If a model has a = 2, b = 3 and ab = 7, then `tangent(ab, 2, 3)` says, among other things:

    a ≥ 2 and b ≤ 3   implies   ab ≤ 3a + 2b − 6
"""

from collections.abc import Iterator, Sequence
from itertools import permutations

from verify.symbolic.smt.model import Model
from verify.symbolic.smt.terms import at_most, at_most_zero, below, combination, conjunction, disjunction, negation
from verify.symbolic.terms import Bool, Multiplication


def _rule(premises: Sequence[Bool], conclusion: Bool) -> Bool:
    return disjunction([negation(conjunction(premises)), conclusion])


def tangent(product: Multiplication, p: int, q: int) -> Bool:
    """(a − p)(b − q) has the sign that its factors give it."""
    a, b = product.left, product.right
    excess = combination([(1, product), (-q, a), (-p, b), (p * q, 1)])
    over, under = at_most(0, excess), at_most(excess, 0)
    return conjunction(
        [
            _rule([at_most(p, a), at_most(q, b)], over),
            _rule([at_most(a, p), at_most(b, q)], over),
            _rule([at_most(p, a), at_most(b, q)], under),
            _rule([at_most(a, p), at_most(q, b)], under),
        ]
    )


def ceiling(product: Multiplication, p: int, q: int) -> Bool:
    """0 ≤ a ≤ p and 0 ≤ b ≤ q imply ab ≤ pq."""
    a, b = product.left, product.right
    return _rule([at_most(0, a), at_most(0, b), at_most(a, p), at_most(b, q)], at_most(product, p * q))


def order(smaller: Multiplication, larger: Multiplication) -> Bool:
    """Larger factors give a larger product; so do more even ones with at least the same sum."""
    (a, b), facts = (smaller.left, smaller.right), []
    natural = [at_most(0, a), at_most(0, b)]
    gap = combination([(1, a), (1, b), *((-1, factor) for factor in (larger.left, larger.right))])
    for c, d in permutations((larger.left, larger.right)):
        facts.append(_rule([*natural, at_most(a, c), at_most(b, d)], at_most(smaller, larger)))
        for least in (a, b):
            facts.append(_rule([*natural, at_most_zero(gap), below(least, c), below(least, d)], below(smaller, larger)))
        strictly = [*natural, at_most(a, c), at_most(b, d), below(gap, 0), below(0, c), below(0, d)]
        facts.append(_rule(strictly, below(smaller, larger)))
    return conjunction(facts)


def general_facts(model: Model, products: Sequence[Multiplication]) -> list[Bool]:
    """Facts that the model breaks, of which there are only finitely many for bounded numbers."""
    return [fact for fact in _candidates(model, products) if not model.value(fact)]


def _candidates(model: Model, products: Sequence[Multiplication]) -> Iterator[Bool]:
    factors = {product: (model.value(product.left), model.value(product.right)) for product in products}
    true_value = {product: a * b for product, (a, b) in factors.items()}
    for product, (a, b) in factors.items():
        if model.value(product) != true_value[product]:
            yield from (tangent(product, 0, 0), tangent(product, 1, 1))
            if product.high is not None:
                yield ceiling(product, 1 << a.bit_length(), 1 << b.bit_length())
    for first, second in permutations(products, 2):
        gap, true_gap = model.value(second) - model.value(first), true_value[second] - true_value[first]
        if true_gap >= 0 and gap < min(true_gap, 1):
            yield order(first, second)


def local_facts(model: Model, products: Sequence[Multiplication]) -> list[Bool]:
    """For each product that the model gets wrong, the tangent at the model's own factors."""
    facts = (tangent(product, model.value(product.left), model.value(product.right)) for product in products)
    return [fact for fact in facts if not model.value(fact)]
