"""Ruling a model out by multiplying its linear inequalities in pairs.

The model's literals are polynomials of degree 2. With each monomial as an unknown of its own, they and the products of
the linear ones may have no real solution. That finds arguments such as "sum the inequality for each good".
For example, x ≥ 2 and y ≥ 3 give (x − 2)(y − 3) ≥ 0. So they rule out xy ≤ 5, even with xy as one unknown.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement

from verify.symbolic.smt import terms
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.session import Session
from verify.symbolic.smt.z3_process import borrowed_z3
from verify.symbolic.terms import (
    And,
    Bool,
    CaseTable,
    IfThenElse,
    Int,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Multiplication,
    Not,
    Term,
    in_order,
)
from verify.symbolic.terms.smtlib import constant

Polynomial = dict[tuple[Term, ...], int]
_MOST_LINEAR, _WORK_PER_PRODUCT, _WORK_PER_QUERY = 60, 12, 3_000


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Counter[tuple[Term, ...]] = Counter()
    for mine, a in left.items():
        for theirs, b in right.items():
            product[tuple(sorted(mine + theirs, key=lambda atom: atom.id))] += a * b
    return {monomial: factor for monomial, factor in product.items() if factor}


def _has_a_product(claim: Term) -> bool:
    return any(isinstance(part, Multiplication) for part in in_order([claim]))


def _branches(number: Term) -> Sequence[tuple[Int, Bool]]:
    if isinstance(number, IfThenElse):
        return [(number.then, number.condition), (number.otherwise, terms.negation(number.condition))]
    return number.rows if isinstance(number, CaseTable) else ()


class _Literals:
    """Polynomials that are not negative under a model, each with the conditions that make it so."""

    def __init__(self, model: Model) -> None:
        self._model, self._seen = model, set[Term]()
        self._expanded: dict[Term, tuple[Polynomial, frozenset[Bool]]] = {}
        self.found: list[tuple[Polynomial, frozenset[Bool]]] = []

    def _as_it_is(self, condition: Bool) -> Bool:
        self.add(condition)
        return condition if self._model.value(condition) else terms.negation(condition)

    def add(self, claim: Bool) -> None:
        if not isinstance(claim, Term) or claim in self._seen:
            return
        self._seen.add(claim)
        is_true = self._model.value(claim)
        if isinstance(claim, Not):
            self.add(claim.operand)
        elif isinstance(claim, And):
            # Of several reasons, one with products says the most.
            false = [part for part in claim.operands if not self._model.value(part)]
            for part in claim.operands if is_true else [max(false, key=_has_a_product)]:
                self.add(part)
        elif isinstance(claim, LinearAtMost | LinearEquals):
            gap = terms.combination([*((factor, atom) for atom, factor in claim.addends), (-claim.constant, 1)])
            value = self._model.value(gap)
            if is_true:
                sides = [(-1, 0)] * (value <= 0) + [(1, 0)] * isinstance(claim, LinearEquals)
            else:
                sides = [(1 if value > 0 else -1, -1)]
            for sign, shift in sides:
                self._note(terms.combination([(sign, gap), (shift, 1)]))

    def _note(self, number: Int) -> None:
        polynomial, conditions = self._expand(number)
        if any(polynomial):
            self.found.append((polynomial, conditions | {terms.at_most(0, number)}))

    def _expand(self, number: Int) -> tuple[Polynomial, frozenset[Bool]]:
        if not isinstance(number, Term):
            return {(): number}, frozenset()
        if number not in self._expanded:
            self._expanded[number] = self._expansion(number)
        return self._expanded[number]

    def _expansion(self, number: Term) -> tuple[Polynomial, frozenset[Bool]]:
        for value, condition in _branches(number):
            if self._model.value(condition):
                polynomial, conditions = self._expand(value)
                return polynomial, conditions | {self._as_it_is(condition)}
        if isinstance(number, Multiplication):
            (left, mine), (right, theirs) = map(self._expand, (number.left, number.right))
            return _times(left, right), mine | theirs
        if not isinstance(number, LinearSum):
            self.found += [({(number,): 1, (): -number.low}, frozenset())] if number.low is not None else []
            return {(number,): 1}, frozenset()
        total, needed = Counter[tuple[Term, ...]]({(): number.constant}), frozenset[Bool]()
        for atom, factor in number.addends:
            polynomial, conditions = self._expand(atom)
            total.update({monomial: factor * own for monomial, own in polynomial.items()})
            needed |= conditions
        return {monomial: factor for monomial, factor in total.items() if factor}, needed


def _not_negative(polynomial: Polynomial, names: dict[tuple[Term, ...], str]) -> str:
    parts = (
        f"(* {constant(c)} {names.setdefault(m, f'm{len(names)}')})" if m else constant(c)
        for m, c in polynomial.items()
    )
    return f"(>= (+ 0 0 {' '.join(parts)}) 0)"


def contradiction(session: Session, model: Model, asserted: Sequence[Bool]) -> Bool | None:
    """A true statement that the model breaks, if this finds one. `model` gives each product a value of its own."""
    literals = _Literals(model)
    for claim in asserted:
        literals.add(claim)
    found = list({frozenset(polynomial.items()): (polynomial, why) for polynomial, why in literals.found}.values())
    degrees = [max(map(len, polynomial)) for polynomial, _ in found]
    linear = [place for place, degree in enumerate(degrees) if degree == 1]
    if max(degrees, default=0) != 2 or len(linear) > _MOST_LINEAR:
        return None
    names: dict[tuple[Term, ...], str] = {}
    facts = [f"(assert (=> l{i} {_not_negative(polynomial, names)}))" for i, (polynomial, _) in enumerate(found)]
    for i, j in combinations_with_replacement(linear, 2):
        if min(len(found[i][0]), len(found[j][0])) <= 2:
            facts.append(f"(assert (=> (and l{i} l{j}) {_not_negative(_times(found[i][0], found[j][0]), names)}))")
    session.charge(_WORK_PER_QUERY + _WORK_PER_PRODUCT * len(facts))
    switches = [f"l{i}" for i in range(len(found))]
    declared = [
        *(f"(declare-const {name} Real)" for name in names.values()),
        *(f"(declare-const {s} Bool)" for s in switches),
    ]
    query = [
        "(reset)(set-option :produce-unsat-cores true)",
        *declared,
        *facts,
        f"(check-sat-assuming ({' '.join(switches)}))",
    ]
    with borrowed_z3() as z3:
        if z3.ask("\n".join(query), session.limits.deadline.left).strip() != "unsat":
            return None
        core = re.findall(r"l(\d+)", z3.ask("(get-unsat-core)", session.limits.deadline.left))
    return terms.negation(terms.conjunction(why for place in core for why in found[int(place)][1]))
