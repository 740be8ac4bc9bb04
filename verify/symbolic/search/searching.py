"""The search for the facts that a proof needs. z3 sees no quantifier, so each of its models is answered with a fact.

To prove a(0) ≥ 1 from n ≥ 1 and ∀ i < n: a(i) ≥ 1, z3 first offers a(0) = 0 with the quantifier true. The search
answers with the fact `instance` at 0, and then z3 has no model left.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from verify.runtime import Deadline
from verify.symbolic.logic import Role, power
from verify.symbolic.logic.terms import add, at_most, conjunction, free_in, is_monomial, negation, subtract
from verify.symbolic.proofs import Fact, Proof, facts
from verify.symbolic.proofs.counts import holds_a_sum
from verify.symbolic.proofs.sums import inner_sum_of
from verify.symbolic.search import nonlinear
from verify.symbolic.search.conversation import Conversation, GroundModel, TooHard
from verify.symbolic.search.goals import ProofGoal
from verify.symbolic.search.sum_bounds import ANY_DOUBT, SumFacts
from verify.symbolic.search.survey import WITNESSES, GivenFact, GivenFacts, Survey, Tried, fact_at, term_at
from verify.symbolic.smt import Z3Process
from verify.symbolic.terms import (
    And,
    Apply,
    Binder,
    Bool,
    FloorDivision,
    ForAll,
    Int,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    term_count,
)

_FIRST_DEPTH, _DEPTH_OF_LAST_RESORT, _INSTANCES_PER_ROUND = 2, 4, 60
_WORK_PER_ROUND, _WORK_FOR_AN_ASIDE, _WORK_OVER_REALS, _MOST_DOUBLE_SUMS = 500, 120_000, 20_000, 3


class FactSearch:
    """`second` gives another z3, for queries over the reals."""

    def __init__(
        self, goal: ProofGoal, process: Z3Process, second: Callable[[], Z3Process], deadline: Deadline
    ) -> None:
        self._goal, self._z3, self._second, self._deadline = goal, Conversation(process, deadline), second, deadline
        self.work = self._most_work = 0.0
        self._facts: dict[Fact, None] = {}
        self._lemmas: list[Proof] = []
        self._by_subject: GivenFacts = defaultdict(list)
        self._taught: set[tuple[Fact, tuple[Term, ...]] | frozenset[Bool]] = set()
        self._orders: dict[tuple[Apply, Apply], Fact] = {}
        self._tried: Tried = {}
        self._skolemised: set[tuple[Term, bool]] = set()
        self._sums = SumFacts(self._teach, goal.examples)
        self._asides: dict[Term, bool] = {}
        self._depths: dict[Bool, int] = defaultdict(lambda: _FIRST_DEPTH)

    def run(self, most_work: float) -> Proof | None:
        """z3 must hold nothing. A second call goes on from where the first stopped."""
        self._z3.start_over()
        self._most_work, roots = most_work, [*self._goal.given, negation(self._goal.claim)]
        for claim in () if self.work else roots:
            self._require(claim)
        with suppress(TooHard):
            if self._refutes(roots, True, most_work):
                return Proof(self._goal.given, self._goal.claim, tuple(self._facts), tuple(self._lemmas))
        return None

    def _refutes(self, roots: Sequence[Bool], assuming: Bool, most_work: float) -> bool:
        """Answer models until there is none. A model that gets no answer is looked at again, more deeply."""
        is_aside = assuming is not True
        while (model := self._z3.model(assuming)) is not None:
            while True:
                if self.work >= most_work:
                    return False
                terms_before, depth = term_count(), self._depths[assuming]
                survey = Survey(model, roots, self._by_subject, self._tried, depth)
                is_answered = self._answer(survey, depth, is_aside)
                self.work += self._z3.work_since_asked() + _WORK_PER_ROUND + 6 * len(self._z3)
                self.work += 15 * len(survey.layers) + 4 * survey.work + 20 * (term_count() - terms_before)
                if is_answered:
                    break
                if depth > _FIRST_DEPTH if is_aside else depth >= _DEPTH_OF_LAST_RESORT and not survey.is_cut_off:
                    return False
                self._depths[assuming] += 1
        return True

    def _is_provable(self, claim: Bool) -> bool:
        """A search on the side, from the assumptions that are quantified or hold no sum. Its facts are kept."""
        if isinstance(claim, Term) and claim not in self._asides:
            if self.work >= self._most_work:
                raise TooHard
            self._skolemise(claim, False)
            general = [given for given in self._goal.given if isinstance(given, ForAll) or not holds_a_sum(given)]
            most_work = self.work + min(_WORK_FOR_AN_ASIDE, self._most_work)
            self._asides[claim] = self._refutes([*general, negation(claim)], negation(claim), most_work)
        return self._asides[claim] if isinstance(claim, Term) else claim

    def least_sizes(self) -> dict[str, int]:
        """After a search that failed, the sizes in its smallest model. z3 must hold nothing."""
        self._z3.start_over()
        with suppress(TooHard):
            return self._least_sizes()
        return {}

    def _least_sizes(self) -> dict[str, int]:
        model = self._z3.model()
        known = (term for term in (model.values if model else ()) if isinstance(term, Apply))
        sizes = {term.function.dimension: term for term in known if term.function.dimension}
        for size in sizes.values():
            low = 0
            while model and low < (high := model.value(size)):
                middle = min((low + high) // 2, 4 * low + 8)
                smaller = self._z3.model(assuming=at_most(size, middle))
                model, low = (smaller, low) if smaller else (model, middle + 1)
            self._z3.require(at_most(size, low))
        return {dimension: model.value(size) for dimension, size in sizes.items() if model}

    def _require(self, claim: Bool) -> None:
        self._z3.require(claim)
        self._skolemise(claim, True)

    def _use(self, fact: Fact) -> None:
        self._facts[fact] = None
        self._require(fact.formula)

    def _teach(self, fact: Fact, *subjects: Term, is_deeper: bool = False) -> bool:
        """Give z3 a fact about some terms, and say whether it is new."""
        if (fact, subjects) in self._taught:
            return False
        self._taught.add((fact, subjects))
        for subject in subjects:
            self._by_subject[subject].append(GivenFact(fact.formula, frozenset(subjects), is_deeper))
        self._use(fact)
        return True

    def _teach_order(self, model: GroundModel, early: Apply, late: Apply) -> bool:
        """There are many pairs of positions, so z3 gets the fact only for a pair on which its model breaks it."""
        fact = self._orders.setdefault((early, late), facts.positions_are_in_order(early, late))
        with suppress(KeyError):
            if model.value(fact.formula):
                return False
        return self._teach(fact, early, late)

    def _witness(self, claim: ForAll) -> bool:
        WITNESSES()[facts.witness_of(claim)] = None
        return self._teach(facts.counterexample(claim), claim)

    def _skolemise(self, claim: Bool, is_wanted: bool) -> None:
        """A quantifier that must fail gets its witness at once, which saves a round."""
        if isinstance(claim, Term) and (claim, is_wanted) not in self._skolemised:
            self._skolemised.add((claim, is_wanted))
            if isinstance(claim, And | Not):
                for part in claim.parts:
                    self._skolemise(part, is_wanted == isinstance(claim, And))
            elif isinstance(claim, ForAll) and not is_wanted:
                self._witness(claim)

    def _answer(self, survey: Survey, depth: int, is_aside: bool) -> bool:
        """Give z3 something new about its model, the cheapest kind first."""
        is_answered = any(list(self._basic_facts(survey, depth)))
        for binder, point in (survey.broken or survey.missing)[:_INSTANCES_PER_ROUND]:
            self._instantiate(binder, point)
        if is_answered or survey.missing or any(list(self._sums.structure(survey, depth))):
            return True

        def bounds(most_doubt: int) -> bool:
            """A search on the side counts as an answer, since the model lacks the terms that it brought in."""
            asides = len(self._asides)
            is_taught = self._sums.bounds(survey, most_doubt, (lambda _: True) if is_aside else self._is_provable)
            return is_taught or len(self._asides) > asides

        if bounds(1) or self._multiply(survey) or (depth > _FIRST_DEPTH and bounds(2 + is_aside)):
            return True
        return depth >= _DEPTH_OF_LAST_RESORT and (bounds(ANY_DOUBT) or self._fix_products(survey))

    def _instantiate(self, binder: Binder, point: Int) -> None:
        fact = fact_at(binder, point)
        is_its_term = fact is not None and not isinstance(binder, ProductOver)
        self._tried.setdefault(binder, {})[point] = found = (
            fact.formula if fact and is_its_term else term_at(binder, point)
        )
        self._z3.mention(point)
        self._z3.mention(found)
        if is_its_term:
            self._skolemised.add((binder, False))
        if fact:
            self._use(fact)

    def _basic_facts(self, survey: Survey, depth: int) -> Iterator[bool]:
        """For each fact that needs no choice of points and may matter to the model, whether it is new."""
        value, teach = survey.model.value, self._teach
        for term in survey.layers:
            if isinstance(term, ForAll) and not value(term):
                yield self._witness(term)
            elif isinstance(term, FloorDivision) and isinstance(term.divisor, Term):
                yield teach(facts.remainder(term), term)
        yield from self._facts_about_products(survey)
        sums = [term for term, layer in survey.layers.items() if layer == 0 and isinstance(term, SumOver)]
        doubles = list(filter(inner_sum_of, sums))
        for smaller, larger in permutations(doubles if len(doubles) <= _MOST_DOUBLE_SUMS else (), 2):
            if value(smaller) > value(larger):
                yield teach(facts.double_sum_is_at_most(smaller, larger), smaller, larger)
        applied = (term for term in survey.layers if isinstance(term, Apply) and term.function.role is Role.POSITION)
        positions = [(term, term.function.position_in.ranking) for term in applied if term.function.position_in]
        for position, _ in positions:
            yield teach(facts.position_is_inside(position), position)
        for (early, ranking), (late, other) in permutations(positions, 2):
            is_due = value(early) == value(late) or (value(early) > value(late) and depth >= _DEPTH_OF_LAST_RESORT)
            if ranking is other and (is_due or not ranking.is_a_list):
                yield self._teach_order(survey.model, early, late)

    def _facts_about_products(self, survey: Survey) -> Iterator[bool]:
        products = [term for term in survey.layers if isinstance(term, ProductOver)]
        for smaller, larger in permutations([None, *products], 2):
            if survey.model.value(smaller or 1) > survey.model.value(larger or 1):
                yield self._teach(facts.product_is_at_most(smaller, larger), *filter(None, (smaller, larger)))
        powers = [term for term in products if not free_in(term.body)]
        for product, low in ((one, other) for one in products if one not in powers for other in powers):
            above = subtract(product.length, low.length)
            if above == 0 or power(add(low.body, 1), above) in powers:
                yield self._teach(facts.balance(product, low.body, above), product)

    def _multiply(self, survey: Survey) -> bool:
        if not _wrong_products(survey):
            return False
        literals = nonlinear.literals_of(survey.layers, survey.model, self._sums.likely(survey))
        if not literals or frozenset(literals) in self._taught:
            return False
        self._taught.add(frozenset(literals))
        self.work += _WORK_OVER_REALS
        lemma = nonlinear.contradiction(literals, self._second(), self._deadline)
        if lemma is None or any(lemma.given == earlier.given for earlier in self._lemmas):
            return False
        self._lemmas.append(lemma)
        self._require(negation(conjunction(lemma.given)))
        return True

    def _fix_products(self, survey: Survey) -> bool:
        """This moves z3 on to other values, of which the facts about sums may have more to say."""
        factors = [(term, term.parts[0]) for term in _wrong_products(survey)]
        return sum(self._teach(facts.known_factor(term, one, survey.model.value(one))) for term, one in factors) > 0


def _wrong_products(survey: Survey) -> list[PolynomialSum]:
    """The products of unknowns whose value in the model is not the product of their factors' values."""
    value = survey.model.value
    products = (term for term in survey.layers if isinstance(term, PolynomialSum) and is_monomial(term))
    return [term for term in products if value(term) != math.prod(map(value, term.parts))]
