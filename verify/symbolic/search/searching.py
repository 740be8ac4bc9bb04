"""The search for a proof. z3 sees no quantifier: each of its models is answered with facts that it breaks."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from verify.runtime import Deadline
from verify.symbolic.logic.binders import power
from verify.symbolic.logic.terms import Bool, Int, Term, add, at_most, expanded, free_in, negation, subtract
from verify.symbolic.proofs import facts, nonlinear
from verify.symbolic.proofs.ground import Ground, Model, TooHard, is_monomial
from verify.symbolic.search.sum_bounds import ANY_DOUBT, Examples, SumFacts, has_a_sum
from verify.symbolic.search.survey import Lesson, Lessons, Survey, term_at
from verify.symbolic.smt import Z3Process, notes
from verify.symbolic.terms import term_count

_FIRST_DEPTH, _DEPTH_OF_LAST_RESORT, _INSTANCES_PER_ROUND = 2, 4, 60
_WORK_PER_ROUND, _WORK_FOR_AN_ASIDE, _MOST_DOUBLE_SUMS = 500, 120_000, 3


@dataclass
class Attempt:
    is_proved: bool = False
    text: str = ""
    """What z3 found unsatisfiable."""
    side_texts: list[str] = field(default_factory=list)
    """The same for each fact about products of unknowns."""
    facts: list[Bool] = field(default_factory=list)
    work: float = 0
    title: str = "a step of the reading"


class Search:
    def __init__(
        self, process: Z3Process, second: Callable[[], Z3Process], deadline: Deadline, examples: Examples
    ) -> None:
        self._ground, self._second, self._deadline = Ground(process, deadline), second, deadline
        self._lessons: Lessons = defaultdict(list)
        self._taught: set[Any] = set()
        self._made: dict[Any, Bool] = {}
        self._tried: dict[Term, dict[Int, Any]] = {}
        self._skolemised: set[tuple[Term, bool]] = set()
        self._sums = SumFacts(self._teach, examples)
        self._attempt = Attempt()
        self._assumptions: Sequence[Bool] = ()
        self._most_work = 0.0
        self._asides: dict[Term, bool] = {}
        self._depths: dict[Bool, int] = defaultdict(lambda: _FIRST_DEPTH)

    def prove(self, assumptions: Sequence[Bool], goal: Bool, most_work: float) -> Attempt:
        """z3 must hold nothing. A second call with the same goal goes on from where the first stopped."""
        self._ground.start_over()
        self._assumptions, self._most_work = assumptions, most_work
        given = [*((claim, "an assumption") for claim in assumptions), (negation(goal), "the goal, denied")]
        for claim, remark in () if self._attempt.work else given:
            self._ground.require(claim, remark)
            self._skolemise(claim, True)
        with suppress(TooHard):
            if self._refutes([*assumptions, negation(goal)], True, most_work):
                self._attempt.is_proved, self._attempt.text = True, self._ground.text
        return self._attempt

    def _refutes(self, roots: Sequence[Bool], assuming: Bool, most_work: float) -> bool:
        attempt, is_aside = self._attempt, assuming is not True
        while (model := self._ground.model(assuming)) is not None:
            while True:
                if attempt.work >= most_work:
                    return False
                terms_before, depth = term_count(), self._depths[assuming]
                survey = Survey(model, roots, self._lessons, self._tried, depth)
                is_answered = self._answer(survey, depth, is_aside)
                attempt.work += self._ground.work_since_asked() + _WORK_PER_ROUND + 6 * len(self._ground)
                attempt.work += 15 * len(survey.layers) + 4 * survey.work + 20 * (term_count() - terms_before)
                if is_answered:
                    break
                if depth > _FIRST_DEPTH if is_aside else depth >= _DEPTH_OF_LAST_RESORT and not survey.is_cut_off:
                    return False
                self._depths[assuming] += 1
        return True

    def _is_provable(self, claim: Bool) -> bool:
        """A search on the side, which looks only at the claim and at the assumptions that hold for all."""
        if isinstance(claim, Term) and claim not in self._asides:
            if self._attempt.work >= self._most_work:
                raise TooHard
            self._skolemise(claim, False)
            general = [a for a in self._assumptions if getattr(a, "op", "") == "all" or not has_a_sum(a, is_open=False)]
            most_work = self._attempt.work + min(_WORK_FOR_AN_ASIDE, self._most_work)
            self._asides[claim] = self._refutes([*general, negation(claim)], negation(claim), most_work)
        return self._asides[claim] if isinstance(claim, Term) else claim

    def least_sizes(self) -> dict[str, int]:
        """After a search that failed. z3 must hold nothing."""
        self._ground.start_over()
        with suppress(TooHard):
            return self._least_sizes()
        return {}

    def _least_sizes(self) -> dict[str, int]:
        model = self._ground.model()
        sizes = [t for t in (model.values if model else ()) if t.op == "app" and t.args[0].name.startswith("size.")]
        for size in sizes:
            low = 0
            while model and low < (high := model.value(size)):
                middle = min((low + high) // 2, 4 * low + 8)
                smaller = self._ground.model(assuming=at_most(size, middle))
                model, low = (smaller, low) if smaller else (model, middle + 1)
            self._ground.require(at_most(size, low))
        return {size.args[0].name.removeprefix("size."): model.value(size) for size in sizes if model}

    def _require(self, fact: Bool, remark: str) -> None:
        self._attempt.facts.append(fact)
        self._ground.require(fact, remark)
        self._skolemise(fact, True)

    def _teach(
        self, make: Callable[..., Bool], arguments: tuple[Any, ...], *subjects: Term, deeper: bool = False
    ) -> bool:
        """Give z3 a fact, and say whether it is new."""
        if (make, arguments, subjects) in self._taught:
            return False
        self._taught.add((make, arguments, subjects))
        fact = make(*arguments)
        for subject in subjects:
            self._lessons[subject].append(Lesson(fact, frozenset(subjects), deeper))
        self._require(fact, make.__name__.replace("_", " "))
        return True

    def _teach_if_broken(self, make: Callable[..., Bool], model: Model, *subjects: Term) -> bool:
        if (make, subjects) not in self._made:
            self._made[make, subjects] = make(*subjects)
        with suppress(KeyError):
            if model.value(self._made[make, subjects]):
                return False
        return self._teach(make, subjects, *subjects)

    def _witness(self, claim: Term) -> bool:
        notes("witnesses")[facts.witness_of(claim)] = None
        return self._teach(facts.counterexample, (claim,), claim)

    def _skolemise(self, term: Any, is_wanted: bool) -> None:
        """A claim that must fail gets its witness at once, which saves a round."""
        if isinstance(term, Term) and (term, is_wanted) not in self._skolemised:
            self._skolemised.add((term, is_wanted))
            if term.op in ("and", "not"):
                for part in term.parts:
                    self._skolemise(part, is_wanted == (term.op == "and"))
            elif term.op == "all" and not is_wanted:
                self._witness(term)

    def _answer(self, survey: Survey, depth: int, is_aside: bool) -> bool:
        """Give z3 something new about its model, the cheapest kind first."""
        is_answered = any(list(self._basic_facts(survey, depth)))
        for binder, point in (survey.broken or survey.missing)[:_INSTANCES_PER_ROUND]:
            self._instantiate(binder, point)
        if is_answered or survey.missing or any(list(self._sums.structure(survey, depth))):
            return True

        def bounds(most_doubt: int) -> bool:
            """After a search on the side, the model lacks the terms that it brought in."""
            asides = len(self._asides)
            is_taught = self._sums.bounds(survey, most_doubt, (lambda _: True) if is_aside else self._is_provable)
            return is_taught or len(self._asides) > asides

        if bounds(1) or self._multiply(survey) or (depth > _FIRST_DEPTH and bounds(2 + is_aside)):
            return True
        return depth >= _DEPTH_OF_LAST_RESORT and (bounds(ANY_DOUBT) or self._fix_products(survey))

    def _instantiate(self, binder: Term, point: Int) -> None:
        self._tried.setdefault(binder, {})[point] = found = term_at(binder, point)
        self._ground.mention(point)
        self._ground.mention(found)
        if binder.op in ("all", "first"):
            self._skolemised.add((binder, False))
            self._require(found, "instance" if binder.op == "all" else "least")
        elif binder.op == "product":
            self._require(facts.product_with_a_zero(binder, point), "product with a zero")

    def _basic_facts(self, survey: Survey, depth: int) -> Iterator[bool]:
        value, teach = survey.model.value, self._teach
        products = [term for term in survey.layers if term.op == "product"]
        positions = [term for term in survey.layers if term.op == "app" and term.args[0].ranking]
        for term in survey.layers:
            if term.op == "all" and not value(term):
                yield self._witness(term)
            elif term.op == "div" and isinstance(term.args[1], Term):
                yield teach(facts.remainder, (term,), term)
        for sides in permutations([None, *products], 2):
            if value(sides[0] or 1) > value(sides[1] or 1):
                yield teach(facts.product_is_at_most, sides, *filter(None, sides))
        powers = [term for term in products if not free_in(term.args[1])]
        for product, low in ((one, other) for one in products if one not in powers for other in powers):
            above = subtract(product.args[0].stop, low.args[0].stop)
            if above == 0 or power(add(low.args[1], 1), above) in powers:
                yield teach(facts.balance, (product, low.args[1], above), product)
        doubles = [t for t, layer in survey.layers.items() if layer == 0 and t.op == "sum" and facts.inner_sum_of(t)]
        for pair in permutations(doubles if len(doubles) <= _MOST_DOUBLE_SUMS else (), 2):
            if value(pair[0]) > value(pair[1]):
                yield teach(facts.double_sum_is_at_most, pair, *pair)
        for position in positions:
            yield teach(facts.position_is_inside, (position,), position)
        for early, late in permutations(positions, 2):
            is_due = value(early) == value(late) or (value(early) > value(late) and depth >= _DEPTH_OF_LAST_RESORT)
            is_due |= not early.args[0].ranking[0].is_a_list
            if is_due and early.args[0].ranking[0] is late.args[0].ranking[0]:
                yield self._teach_if_broken(facts.positions_are_in_order, survey.model, early, late)

    def _multiply(self, survey: Survey) -> bool:
        literals = _wrong_products(survey) and nonlinear.literals_of(
            survey.layers, survey.model, self._sums.likely(survey)
        )
        if not literals or (nonlinear, frozenset(literals)) in self._taught:
            return False
        self._taught.add((nonlinear, frozenset(literals)))
        self._attempt.work += 20_000
        if found := nonlinear.contradiction(literals, self._second(), self._deadline):
            self._attempt.side_texts.append(nonlinear.query(found))
        return bool(found) and self._teach(nonlinear.ruled_out, (tuple(found or ()),))

    def _fix_products(self, survey: Survey) -> bool:
        """This moves z3 on to other values, of which the sums may have more to say."""
        factors = [(term, term.args[0][0][0]) for term in _wrong_products(survey)]
        return sum(self._teach(facts.known_factor, (*pair, survey.model.value(pair[1]))) for pair in factors) > 0


def rewritten(claims: list[Bool]) -> list[Bool]:
    """Sums that are known at every index are replaced, which often makes two sides alike."""
    for place in range(len(claims) - 1):
        claim = claims[place]
        if isinstance(claim, Term) and claim.op == "all" and getattr(claim.args[1], "op", "") == "eq":
            atoms = [atoms[0] for atoms, c in expanded(claim.args[1].args).items() if len(atoms) == abs(c) == 1]
            if sums := [atom for atom in atoms if atom.op == "sum" and atom.free]:
                later = (facts.equals_replaced(claim, sums[0], other) for other in claims[place + 1 :])
                claims = [*claims[: place + 1], *later]
    return claims


def _wrong_products(survey: Survey) -> list[Term]:
    value = survey.model.value
    return [term for term in survey.layers if is_monomial(term) and value(term) != math.prod(map(value, term.parts))]
