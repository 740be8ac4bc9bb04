"""Proving one duty for all sizes, by a few searches that each see it in another form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import cache

from verify.families import Duty
from verify.logic import (
    Attempt,
    Bool,
    Examples,
    Search,
    Term,
    assuming,
    digits,
    facts,
    has_a_sum,
    in_boxes,
    rewritten,
    summed_up,
    terms,
    termwise,
    with_quantifiers,
)
from verify.proving.reading_check import Path
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.smt import borrowed_z3, notes

_WORK_FOR_A_HUNCH, _WORK_FOR_A_QUICK_TRY, _WORK_FOR_A_SECOND_TRY = 25_000, 100_000, 400_000
_WORK_PER_TERM, _SHARE_FOR_ONE_DUTY, _MOST_TRIED_ALONE = 40, 0.3, 4


class Allowance(Deadline):
    """Making terms is most of the work of reading."""

    def __init__(self, deadline: Deadline, work: float) -> None:
        super().__init__(deadline.left)
        self.work = work

    @property
    def work_left(self) -> float:
        return self.work - _WORK_PER_TERM * len(notes("logic"))

    def check(self) -> None:
        super().check()
        if self.work_left <= 0:
            raise OutOfTime("the budget was used up; raise --effort")


def _forms(claims: list[Bool]) -> Iterator[tuple[list[Bool], float]]:
    """Assumptions and then the goal, with the work that each form is worth. Fewer assumptions distract less."""
    *given, goal = claims
    with_sums = [claim for claim in given if has_a_sum(claim, is_open=False)]
    plain = [claim for claim in given if claim not in with_sums]
    yield claims, _WORK_FOR_A_QUICK_TRY
    if len(given) > 2:
        yield claims[-2:], _WORK_FOR_A_QUICK_TRY
    for chosen in reversed(with_sums):
        if bounds := termwise(chosen, goal):
            yield [*plain, chosen, *bounds, goal], _WORK_FOR_A_QUICK_TRY
    if (counted := [with_quantifiers(claim, 1) for claim in claims]) != claims:
        yield counted, _WORK_FOR_A_SECOND_TRY
    for chosen in reversed(with_sums) if len(with_sums) <= _MOST_TRIED_ALONE else ():
        yield [*plain, chosen, goal], _WORK_FOR_A_QUICK_TRY
        if totals := [*summed_up(chosen), *summed_up(goal)]:
            others = [claim for claim in with_sums if not summed_up(claim) and claim is not chosen]
            yield [*plain, *others, chosen, *totals, goal], _WORK_FOR_A_QUICK_TRY


class Prover:
    def __init__(self, stack: ExitStack, deadline: Allowance) -> None:
        self._deadline = deadline
        self._process = stack.enter_context(borrowed_z3())
        self._second = cache(lambda: stack.enter_context(borrowed_z3()))
        self.attempts: dict[tuple[frozenset[Bool], Bool], Attempt] = {}
        self._most_for_one = _SHARE_FOR_ONE_DUTY * deadline.work
        self._search: Search | None = None
        self._hunches: dict[tuple[frozenset[Bool], Bool], bool] = {}

    def _attempt(self, assumptions: Sequence[Bool], goal: Bool, work: float, examples: Examples) -> Attempt:
        self._deadline.check()
        if any(map(terms.free_in, (*assumptions, goal))):
            raise Unfollowable("a value is kept beyond its round of a loop")
        self._process.ask("(pop)(push)" if self._search else "(push)", self._deadline.left)
        self._search = Search(self._process, self._second, self._deadline, examples)
        attempt = self._search.prove(assumptions, goal, min(work, self._deadline.work_left))
        self._deadline.work -= attempt.work
        return attempt

    def is_plain_to_see(self, assumptions: Sequence[Bool], goal: Bool) -> bool:
        if (key := (frozenset(assumptions), goal)) not in self._hunches:
            attempt = self._attempt(assumptions, goal, _WORK_FOR_A_HUNCH * (10 if goal is False else 1), Examples())
            self._hunches[key] = attempt.is_proved
            self.attempts |= {key: attempt} if attempt.is_proved else {}
        return self._hunches[key]

    def _searched(self, assumptions: Sequence[Bool], goal: Bool, examples: Examples) -> Attempt:
        claims = [with_quantifiers(claim, 0) for claim in rewritten([*assumptions, goal])]
        tried: set[Any] = set()

        def forms() -> Iterator[tuple[list[Bool], float]]:
            yield claims, _WORK_FOR_A_QUICK_TRY
            if (boxed := in_boxes(claims)) != claims:
                parts = [part for claim in boxed[:-1] for part in terms.conjuncts(claim)]
                yield from _forms([*parts, boxed[-1]])
                yield [*parts, boxed[-1]], _WORK_FOR_A_SECOND_TRY
            yield from _forms(claims)
            yield claims, self._most_for_one

        for (*given, wanted), work in forms():
            if (form := (*given, wanted, work)) not in tried:
                tried.add(form)
                if (attempt := self._attempt(given, wanted, work, examples)).is_proved:
                    break
        return attempt

    def _proves(self, assumptions: Sequence[Bool], claim: Bool, examples: Examples, title: str) -> bool:
        given = frozenset(assumptions)
        for goal in terms.conjuncts(claim):
            if goal not in given and not any(goal is other and known <= given for known, other in self.attempts):
                if not (attempt := self._searched(assumptions, goal, examples)).is_proved:
                    return False
                self.attempts[given, goal], attempt.title = attempt, title
        return True

    def _by_digits(self, duty: Duty, examples: Examples) -> tuple[list[Bool], Bool]:
        """The duty, with its equations between sums of powers taken place by place."""
        if duty.goal in duty.assumptions:
            return [], True
        assumptions, places = [c for c in duty.assumptions if not digits.radix_in(c)], digits.enough_places()
        for claim in duty.assumptions:
            if isinstance(claim, Term) and (radix := digits.radix_in(claim)):
                premise, conclusion = facts.digits_of_zero(claim.args, radix, places)
                given = [*assumptions, *terms.conjuncts(digits.fits(claim.args, radix, places))]
                is_apart = self._proves(assumptions, assuming(premise, {claim: True}), examples, "no digit carries")
                assumptions = [*given, *terms.conjuncts(conclusion)] if is_apart else [*assumptions, claim]
        if isinstance(duty.goal, Term) and (radix := digits.radix_in(duty.goal)):
            return assumptions, facts.zero_by_digits(duty.goal.args, radix, places)[0]
        return assumptions, duty.goal

    def discharge(self, duty: Duty, path: Path) -> dict[str, int] | None:
        """None if it is proved; otherwise the least sizes at which it may fail."""
        examples = path.examples_for(duty)
        if self._proves(*self._by_digits(duty, examples), examples, duty.text):
            return None
        return self._search.least_sizes() if self._search else {}
