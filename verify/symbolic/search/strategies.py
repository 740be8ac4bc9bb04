"""Finding a proof of one claim, by a few searches that each see it in another form.

"At most k vertices are chosen" may be tried as it stands, then term by term, then by the pigeonhole argument, then with
fewer assumptions. Each try gets a little work at first, and more in a second pass.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import cache

from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.symbolic.logic import assuming, terms
from verify.symbolic.proofs import Fact, Proof, digits, facts
from verify.symbolic.search import counting_arguments
from verify.symbolic.search.counting_arguments import CountingArgument
from verify.symbolic.search.goals import ProofGoal
from verify.symbolic.search.searching import FactSearch
from verify.symbolic.search.sum_bounds import Examples
from verify.symbolic.smt import borrowed_z3
from verify.symbolic.terms import Apply, AtMostZero, Bool, ForAll, IsZero, in_order, term_count

_HUNCH, _QUICK_TRY, _SECOND_TRY, _LONG_TRY = 25_000, 100_000, 400_000, 1_700_000
"""Amounts of work."""
_WORK_PER_TERM, _SHARE_FOR_ONE_CLAIM, _MOST_TRIED_ALONE = 40, 0.3, 4
_SMALL_SIZE = 10
Sequent = tuple[frozenset[Bool], Bool]
"""Assumptions, and a claim."""


class Allowance(Deadline):
    """A deadline that also ends when an amount of work is used up. Making terms is most of the work of reading."""

    def __init__(self, deadline: Deadline, work: float) -> None:
        super().__init__(deadline.left)
        self.work = work

    @property
    def work_left(self) -> float:
        return self.work - _WORK_PER_TERM * term_count()

    def check(self) -> None:
        super().check()
        if self.work_left <= 0:
            raise OutOfTime("the budget was used up; raise --effort")


def _narrower(goal: ProofGoal) -> Iterator[ProofGoal]:
    """Other forms of a goal. Fewer assumptions distract less."""
    with_sums, plain = goal.with_sums(), goal.with_sums(False)
    yield goal.knowing(counting_arguments.turned(goal.claim)).with_known_sums()
    yield goal.of(goal.given[-1:], goal.claim)
    yield goal.counted(1)
    for chosen in reversed(with_sums) if len(with_sums) <= _MOST_TRIED_ALONE else ():
        yield goal.of([*plain, chosen], goal.claim)
        if totals := [*counting_arguments.summed_up(chosen), *counting_arguments.summed_up(goal.claim)]:
            others = [claim for claim in with_sums if not counting_arguments.summed_up(claim)]
            yield goal.knowing(totals, [*plain, *others, chosen])


def _first(proofs: Iterable[Proof | None]) -> Proof | None:
    return next(filter(None, proofs), None)


def _each(proofs: Iterable[Proof | None]) -> list[Proof] | None:
    """All the proofs, or None as soon as one is missing."""
    found = []
    for proof in proofs:
        if proof is None:
            return None
        found.append(proof)
    return found


class ProofFinder:
    """It remembers what it has proved and tried, so one finder serves all the obligations of a statement."""

    def __init__(self, stack: ExitStack, allowance: Allowance) -> None:
        self._allowance = allowance
        self._process = stack.enter_context(borrowed_z3())
        self._second = cache(lambda: stack.enter_context(borrowed_z3()))
        self._found: dict[Bool, list[Proof]] = {}
        self._searches: dict[Sequent, FactSearch] = {}
        self._spent: dict[Sequent, float] = {}
        """The work of each search so far, or infinity if it has nothing left to try."""
        self._most_for_one = _SHARE_FOR_ONE_CLAIM * allowance.work
        self._latest_failure: FactSearch | None = None
        self._process.ask("(push)", allowance.left)

    def is_plain_to_see(self, given: Sequence[Bool], claim: Bool) -> bool:
        """Whether a very short search proves it. `proof` then gives that proof at once."""
        return bool(self._searched(ProofGoal(tuple(given), claim, Examples()), _HUNCH * (10 if claim is False else 1)))

    def proof(self, given: Sequence[Bool], claim: Bool, examples: Examples) -> Proof | None:
        """A proof of the claim from some of the assumptions. The examples only guide the search."""
        goal = ProofGoal(tuple(given), claim, examples)
        if known := self._searched(goal, 0):
            return known
        changed, lemmas = self._by_digits(goal)
        return (found := self._by_parts(changed)) and goal.by(changed, *lemmas, found)

    def least_failing_sizes(self, given: Sequence[Bool], claim: Bool, examples: Examples) -> dict[str, int]:
        """After `proof` found none: the least sizes at which z3 saw a way for the claim to fail."""
        self._process.ask("(pop)(push)", self._allowance.left)
        sizes = self._latest_failure.least_sizes() if self._latest_failure else {}
        for dimension, most, is_within in _caps_in(claim):
            *narrowed, rest = (assuming(one, {is_within: True}) for one in (*given, claim))
            goal = ProofGoal((), claim, examples).of([*narrowed, is_within], rest)
            if most >= sizes.get(dimension, 0) and self._searched(goal, _QUICK_TRY):
                sizes[dimension] = most + 1
        return sizes

    def _searched(self, goal: ProofGoal, work: float) -> Proof | None:
        """One search, which goes on from where it last stopped until it has had this much work."""
        key = given, claim = frozenset(goal.given), goal.claim
        if claim is True or claim in given:
            return Proof(() if claim is True else (claim,), claim)
        if known := _first(proof for proof in self._found.get(claim, ()) if given.issuperset(proof.given)):
            return known
        if work <= (before := self._spent.get(key, 0)):
            return None
        self._allowance.check()
        if any(map(terms.free_in, (*given, claim))):
            raise Unfollowable("a value is kept beyond its round of a loop")
        self._process.ask("(pop)(push)", self._allowance.left)
        if key not in self._searches:
            self._searches[key] = FactSearch(goal, self._process, self._second, self._allowance)
        search = self._searches[key]
        proof = search.run(min(work, before + self._allowance.work_left))
        self._allowance.work -= search.work - before
        self._spent[key] = search.work if search.work >= work else math.inf
        if proof:
            self._found.setdefault(claim, []).append(proof)
        return proof

    def _searched_as(self, goal: ProofGoal, changed: ProofGoal, work: float) -> Proof | None:
        return (proof := self._searched(changed, work)) and goal.by(changed, proof)

    def _carried_out(self, goal: ProofGoal, argument: CountingArgument, work: float) -> list[Proof] | None:
        """Proofs of the argument's steps and conclusions."""
        general = [claim for claim in goal.given if claim not in goal.with_sums() or isinstance(claim, ForAll)]
        steps = [goal.of(general, step) for step in argument.steps]
        if any(step.is_false_of_an_example() for step in steps):
            return None
        rest = goal.knowing(argument.facts, [*(claim for claim in goal.given if claim not in general), *argument.steps])
        early = _each(self._searched_as(step, step.counted(1), work) or self._searched(step, work) for step in steps)
        if early is None:
            return None
        late = _each(self._searched(rest.of(rest.given, claim), _QUICK_TRY) for claim in argument.conclusions)
        return None if late is None else [*early, *late]

    def _by_any_means(self, goal: ProofGoal, work: float) -> Proof | None:
        """No one search gets more than about this much work."""
        if proof := self._searched(goal, work):
            return proof
        for argument in counting_arguments.term_by_term(goal.given, goal.claim):
            if lemmas := self._carried_out(goal, argument, work):
                return Proof(goal.given, goal.claim, tuple(argument.facts), tuple(lemmas))
        for claim in goal.with_sums():
            for argument in counting_arguments.pigeonholes(claim):
                given = [*(other for other in goal.given if other is not claim), *argument.conclusions]
                if lemmas := self._carried_out(goal, argument, work):
                    rest = goal.of(given, goal.claim, argument.facts).counted(1)
                    if proof := self._searched(rest, 2 * work):
                        return goal.by(rest, *lemmas, proof)
        return _first(self._searched_as(goal, form, work) for form in _narrower(goal))

    def _by_parts(self, whole: ProofGoal) -> Proof | None:
        parts = (whole.of(whole.given, claim) for claim in terms.conjuncts(whole.claim) if claim not in whole.given)
        lemmas = _each(map(self._with_rising_work, parts))
        return None if lemmas is None else Proof(whole.given, whole.claim, (), tuple(lemmas))

    def _with_rising_work(self, original: ProofGoal) -> Proof | None:
        goal = original.with_known_sums()
        if proof := self._searched_as(original, goal, _QUICK_TRY):
            return proof
        self._latest_failure = self._searches[frozenset(goal.given), goal.claim]
        forms = goal.counted(0).in_boxes(), goal.counted(0)

        def in_other_forms(work: float) -> Proof | None:
            return _first((found := self._by_any_means(form, work)) and original.by(form, found) for form in forms)

        return (
            in_other_forms(_QUICK_TRY)
            or self._searched_as(original, goal, min(_LONG_TRY, self._most_for_one * 0.7))
            or in_other_forms(_SECOND_TRY)
            or self._searched_as(original, goal, self._most_for_one)
        )

    def _by_digits(self, goal: ProofGoal) -> tuple[ProofGoal, list[Proof]]:
        """The goal, with equations between sums of powers taken place by place; and the proofs that none carries."""
        radices = {
            c: radix for c in (*goal.given, goal.claim) if isinstance(c, IsZero) and (radix := digits.radix_in(c))
        }
        given, claim = [claim for claim in goal.given if claim not in radices], goal.claim
        used: list[Fact] = []
        lemmas: list[Proof] = []
        for equation, radix in radices.items():
            number, fits = equation.number, facts.has_few_digits(equation.number, radix)
            if equation is goal.claim:
                claim, used = digits.are_all_zero(number, radix), [*used, fits, facts.zero_by_digits(number, radix)]
            elif proof := self._by_parts(goal.of(given, digits.none_carries(number, radix))):
                given += [fits.formula, digits.are_all_zero(number, radix)]
                used, lemmas = [*used, fits, facts.digits_of_zero(number, radix)], [*lemmas, proof]
            else:
                given.append(equation)
        return goal.of(given, claim, used), lemmas


def _caps_in(claim: Bool) -> Iterator[tuple[str, int, Bool]]:
    """Each test of whether a size is at most a large constant: the dimension, the constant, and the test."""
    for test in in_order([claim]):
        match list(terms.expanded(test.number).items()) if isinstance(test, AtMostZero) else None:
            case [((), constant), ((Apply(function),), 1)] if function.dimension and -constant > _SMALL_SIZE:
                yield function.dimension, -constant, test
