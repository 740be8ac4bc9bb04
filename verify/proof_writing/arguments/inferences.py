"""The facts of a proof, each as a premise and a conclusion.

instance(∀ i < n: a(i) ≥ 1,  p)   has the premise   (∀ i < n: a(i) ≥ 1) ∧ 0 ≤ p < n   and the conclusion   a(p) ≥ 1
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from verify.proof_writing.notation.scopes import point
from verify.symbolic.logic import assuming, for_all, terms
from verify.symbolic.logic.binders import at
from verify.symbolic.proofs import Fact, counts, digits, facts, sums
from verify.symbolic.terms import Bool, FirstIndex, ForAll, Int, SumOver, Term, in_order

_ANY_INDEX = "any"


@dataclass(frozen=True, eq=False)
class Inference:
    """The base of all inferences. Each is true: where its premise holds, so does its conclusion."""

    premise: Bool
    conclusion: Bool

    @property
    def test(self) -> Bool:
        """What must follow from the known claims for the premise to be plain to see."""
        return self.premise


@dataclass(frozen=True, eq=False)
class Witness(Inference):
    """A claim about all indices fails, so let `index` be the least at which it does."""

    claim: ForAll
    index: FirstIndex
    earlier: Bool
    """That the claim holds below that index, if the proof speaks of this. Otherwise True."""


@dataclass(frozen=True, eq=False)
class Instance(Inference):
    claim: ForAll
    index: Int


@dataclass(frozen=True, eq=False)
class Summing(Inference):
    """An inequality between terms is summed. The fields are the arguments of the fact `sum_is_at_least`."""

    summands: tuple[sums.Summand, ...]
    points: tuple[Int, ...]
    exceptions: tuple[Int, ...]

    @property
    def test(self) -> Bool:
        """It is enough that the inequality holds at an index of which nothing is known."""
        index = point(_ANY_INDEX)

        def at_any(part: Bool) -> Bool:
            if not isinstance(part, ForAll):
                return part
            return terms.disjunction([part, terms.implication(terms.within(index, part.length), at(part, index))])

        return terms.conjunction(map(at_any, terms.conjuncts(self.premise)))


@dataclass(frozen=True, eq=False)
class Restating(Inference):
    """The conclusion says the same as the premise."""


@dataclass(frozen=True, eq=False)
class Citing(Inference):
    """Any other fact."""

    name: str


@dataclass(frozen=True, eq=False)
class NoSlack(Inference):
    """A lower bound on a product can only just be met, which forces some equations."""

    bound: Bool
    positive: tuple[Bool, ...]
    """The part of the premise which says that the factors of the bound are not 0."""
    most: tuple[Int, Int]
    """A number whose square the product cannot pass, and the bound, which that square cannot pass."""


def _witness(claim: ForAll, mentioned: set[Term]) -> Witness:
    index = facts.witness_of(claim)
    below = terms.index(index)
    earlier = for_all(below, at(claim, below))
    earlier = earlier if earlier in mentioned else True
    found = terms.conjunction([terms.within(index, claim.length), terms.negation(at(claim, index)), earlier])
    return Witness(terms.negation(claim), found, claim, index, earlier)


def _inferences_of(fact: Fact, mentioned: set[Term]) -> Iterator[Inference]:
    is_plain = not fact.indices and fact.guard is True
    match fact.name if is_plain else None, fact.arguments:
        case "counterexample", (ForAll() as claim,):
            yield _witness(claim, mentioned)
        case "instance", (ForAll() as claim, Term() | int() as index):
            premise = terms.conjunction([claim, terms.within(index, claim.length)])
            yield Instance(premise, at(claim, index), claim, index)
        case "sum_is_at_least", (tuple(summands), tuple(points), tuple(exceptions)):
            premise = sums.is_nowhere_negative(summands, exceptions)
            if points and not exceptions and len(summands) > 1:  # The plain sum is often all that is needed.
                yield from _inferences_of(facts.sum_is_at_least(summands, (), ()), mentioned)
            conclusion = assuming(fact.formula, _as_known(premise))
            yield Summing(premise, conclusion, summands, points, exceptions)
        case "count_as_quantifiers", (Term() as claim, int(most)):
            other = counts.with_quantifiers(claim, most)
            for one, two in ((claim, other), (other, claim)):
                yield from (Restating(one, two), Restating(terms.negation(one), terms.negation(two)))
        case "known_sum_replaced", (ForAll() as equation, SumOver() as known, Term() as claim):
            other = sums.with_sum_replaced(equation, known, claim)
            for one, two in ((claim, other), (terms.negation(claim), terms.negation(other))):
                yield Citing(terms.conjunction([equation, one]), two, fact.name)
            yield Citing(equation, terms.equivalence(claim, other), fact.name)
        case name, _ if name and (last := _conclusion_of(fact)) is not None:
            demands = terms.conjuncts(terms.negation(fact.formula))
            premise = terms.conjunction(one for one in demands if one not in terms.conjuncts(terms.negation(last)))
            yield Citing(premise, assuming(fact.formula, _as_known(premise)), name)
        case _:
            yield Citing(True, fact.formula, fact.name)


def _conclusion_of(fact: Fact) -> Bool | None:
    """For a fact whose premises take an argument of their own, what it concludes from them."""
    match fact.name, fact.arguments:
        case "zero_by_digits", (Term() as number, _):
            return terms.equal(number, 0)
        case "digits_of_zero", (Term() as number, digits.Radix() as radix):
            return digits.are_all_zero(number, radix)
        case "product_is_at_most" | "double_sum_is_at_most", (Term() | None as smaller, Term() | None as larger):
            return terms.at_most(smaller or 1, larger or 1)
    return None


def _as_known(claim: Bool) -> dict[Bool, bool]:
    parts = [claim, *terms.conjuncts(claim)]
    return dict.fromkeys(parts, True) | dict.fromkeys(map(terms.negation, parts), False)


def inferences_of(used: Iterable[Fact]) -> list[Inference]:
    used = list(dict.fromkeys(used))
    mentioned = set(in_order(fact.formula for fact in used))
    return [inference for fact in used for inference in _inferences_of(fact, mentioned)]


def with_ranges_left_open(inference: Inference) -> Inference:
    """The same, except that an instance at a computed index says "if that is in range", and so needs no cases."""
    if not isinstance(inference, Instance) or isinstance(inference.index, FirstIndex):
        return inference
    is_inside = terms.within(inference.index, inference.claim.length)
    return replace(inference, premise=inference.claim, conclusion=terms.implication(is_inside, inference.conclusion))


def witnesses_in(claims: Sequence[Int]) -> frozenset[Term]:
    return frozenset(term for term in in_order(claims) if isinstance(term, FirstIndex) and not term.free)
