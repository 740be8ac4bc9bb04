"""For each fact that a proof uses, a Lean lemma that states its formula.

The lemma applies the library's theorem of the same name. Its other hints cover the difference between that theorem's
words and the simplified formula, so each function here rebuilds the formula as its namesake in `proofs.facts` does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from verify.lean.rewriting import Rewriter, added
from verify.lean.syntax import Unsupported
from verify.lean.theory import Hints, instance_of, raw, unfolded, using
from verify.symbolic.logic import terms
from verify.symbolic.logic.terms import add, at_most, choose, disjunction, equal, multiply, negation, within
from verify.symbolic.proofs import Fact
from verify.symbolic.proofs.facts import witness_of as first_failure
from verify.symbolic.proofs.sums import Summand
from verify.symbolic.terms import (
    FirstIndex,
    FloorDivision,
    ForAll,
    Int,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
)

Hinting = Callable[..., Hints]
HINTS_FOR: dict[str, Hinting] = {}


def hints_for(function: Hinting) -> Hinting:
    HINTS_FOR[function.__name__] = function
    return function


def lemma_for(fact: Fact, rewriter: Rewriter) -> str:
    if fact.name not in HINTS_FOR:
        raise Unsupported(f"the proof uses the fact `{fact.name}`, which is not yet written out in Lean")
    theory, stated = rewriter.theory, Fact(fact.name, fact.arguments).formula
    lemma = theory.lemma(theory.holds(stated), using(HINTS_FOR[fact.name](rewriter, *fact.arguments)))
    if stated is fact.formula:
        return lemma
    _, proof = rewriter.generalised(fact.indices, terms.implication(fact.guard, stated), [lemma])
    return proof


@hints_for
def instance(rewriter: Rewriter, claim: ForAll, point: Int) -> Hints:
    rewriter.at(claim, point, hints := Hints())
    return [instance_of(rewriter.text(claim), rewriter.text(point)), *hints]


@hints_for
def counterexample(rewriter: Rewriter, claim: ForAll) -> Hints:
    point, text, renaming = first_failure(claim), rewriter.text, Hints()
    rewriter.renamed(claim.index, negation(claim.body), point, renaming)
    rewriter.at(claim, point, hints := Hints())
    bodies = f"fun {rewriter.theory.index(claim.index)} _ _ => by {using(renaming)}"
    return [f"counterexample {unfolded(text(claim))} {unfolded(text(point))} rfl {bodies}", *hints]


@hints_for
def least(rewriter: Rewriter, found: FirstIndex, point: Int) -> Hints:
    hints = [f"least {unfolded(rewriter.text(found))} {rewriter.text(point)}"]
    for place in (point, found):
        rewriter.at(found, place, hints)
    return hints


def term_at(rewriter: Rewriter, summands: Sequence[Summand], point: Int, hints: Hints) -> Int:
    return add(
        *(
            choose(within(point, i.length), multiply(c, rewriter.substitute(n, {i: point}, hints)), 0)
            for c, i, n in summands
        )
    )


@hints_for
def sum_is_at_least(
    rewriter: Rewriter, summands: tuple[Summand, ...], points: tuple[Int, ...], exceptions: tuple[Int, ...]
) -> Hints:
    text, each, outer = rewriter.text, Hints(), Hints()
    i = terms.index(reduce(terms.maximum, (summand.variable.length for summand in summands)))
    is_fine = disjunction([at_most(0, term_at(rewriter, summands, i, each)), *(equal(i, e) for e in exceptions)])
    _, premise = rewriter.for_all(i, is_fine, outer)
    named, parts, wholes = [*exceptions, *points], [], []
    for place, point in enumerate(named):
        repeats = disjunction(equal(point, other) for other in named[:place])
        parts.append(f"(Adds.point {text(point)} {text(choose(repeats, 0, term_at(rewriter, summands, point, each)))})")
    for factor, index, body in summands:
        rewriter.simplified(plain := raw(SumOver, index, body), outer)
        wholes.append(rewriter.scaled(rewriter.adds_of(plain), factor))
    name = rewriter.theory.index(i)
    termwise = f"by intro {name}; {using([instance_of(premise, name), *each])}"
    return [f"fun _ : {premise} = true => sum_is_at_least {added(parts)} {added(wholes)} ({termwise})", *outer]


def _factor_at(rewriter: Rewriter, product: ProductOver | None, point: Int, hints: Hints) -> Int:
    return 1 if product is None else choose(within(point, product.length), rewriter.at(product, point, hints), 1)


@hints_for
def product_with_a_zero(rewriter: Rewriter, product: ProductOver, point: Int) -> Hints:
    _factor_at(rewriter, product, point, hints := Hints())
    return [f"product_with_a_zero {unfolded(rewriter.text(product))} {rewriter.text(point)}", *hints]


@hints_for
def product_is_at_most(rewriter: Rewriter, smaller: ProductOver | None, larger: ProductOver | None) -> Hints:
    lengths, each, outer = [side.length for side in (smaller, larger) if side is not None], Hints(), Hints()
    i = terms.index(terms.maximum(lengths[0], lengths[-1]))
    low, high = (_factor_at(rewriter, side, i, each) for side in (smaller, larger))
    _, premise = rewriter.for_all(i, terms.conjunction([at_most(0, low), at_most(low, high)]), outer)
    sides = " ".join(
        "Multiplies.one" if side is None else f"(Multiplies.product {unfolded(rewriter.text(side))})"
        for side in (smaller, larger)
    )
    name = rewriter.theory.index(i)
    termwise = f"fun {name} _ => by {using([instance_of(premise, name), *each])}"
    return [f"fun _ : {premise} = true => product_is_at_most {sides} {termwise}", *outer]


@hints_for
def known_factor(rewriter: Rewriter, monomial: PolynomialSum, factor: Term, value: int) -> Hints:
    others = list(monomial.parts)
    others.remove(factor)
    return [f"known_factor {' '.join(map(rewriter.text, (factor, multiply(*others), value)))}"]


@hints_for
def remainder(rewriter: Rewriter, quotient: FloorDivision) -> Hints:
    return [f"remainder {rewriter.text(quotient.dividend)} {rewriter.text(quotient.divisor)}"]
