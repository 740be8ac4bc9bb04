"""Proving one duty for all sizes, by a few searches that each see it in another form."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import cache

from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.symbolic.all_sizes import Duty
from verify.symbolic.logic import (
    Attempt,
    Bool,
    Examples,
    Search,
    Term,
    assuming,
    has_a_sum,
    in_boxes,
    rewritten,
    terms,
    with_quantifiers,
)
from verify.symbolic.proofs import digits, facts
from verify.symbolic.search import counting_arguments as arguments
from verify.symbolic.smt import borrowed_z3
from verify.symbolic.terms import term_count

_HUNCH, _QUICK_TRY, _SECOND_TRY, _LONG_TRY = 25_000, 100_000, 400_000, 1_700_000
"""Amounts of work."""
_WORK_PER_TERM, _SHARE_FOR_ONE_DUTY, _MOST_TRIED_ALONE = 40, 0.3, 4
_SMALL_SIZE = 10


class Allowance(Deadline):
    """Making terms is most of the work of reading."""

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


@dataclass(frozen=True)
class _Goal:
    given: tuple[Bool, ...]
    claim: Bool
    examples: Examples
    title: str

    def of(self, given: Iterable[Bool], claim: Bool) -> _Goal:
        return replace(self, given=tuple(dict.fromkeys(p for one in given for p in terms.conjuncts(one))), claim=claim)

    def changed(self, change: Callable[[list[Bool]], Iterable[Bool]]) -> _Goal:
        *given, claim = change([*self.given, self.claim])
        return self.of(given, claim)

    def counted(self, most: int) -> _Goal:
        return self.changed(lambda claims: (with_quantifiers(claim, most) for claim in claims))

    def with_sums(self, is_wanted: bool = True) -> list[Bool]:
        return [claim for claim in self.given if has_a_sum(claim, is_open=False) == is_wanted]

    def is_false_of_an_example(self) -> bool:
        with suppress(OutOfTime, KeyError):
            return not all(world.value(self.claim) for world in self.examples.fitting)
        return False


def _narrower(goal: _Goal) -> Iterator[_Goal]:
    """Other forms of a goal. Fewer assumptions distract less."""
    with_sums, plain = goal.with_sums(), goal.with_sums(False)
    yield goal.of([*goal.given, *arguments.turned(goal.claim)], goal.claim).changed(rewritten)
    yield goal.of(goal.given[-1:], goal.claim)
    yield goal.counted(1)
    for chosen in reversed(with_sums) if len(with_sums) <= _MOST_TRIED_ALONE else ():
        yield goal.of([*plain, chosen], goal.claim)
        if totals := [*arguments.summed_up(chosen), *arguments.summed_up(goal.claim)]:
            others = [claim for claim in with_sums if not arguments.summed_up(claim)]
            yield goal.of([*plain, *others, chosen, *totals], goal.claim)


class DutyProver:
    def __init__(self, stack: ExitStack, deadline: Allowance) -> None:
        self._deadline = deadline
        self._process = stack.enter_context(borrowed_z3())
        self._second = cache(lambda: stack.enter_context(borrowed_z3()))
        self.attempts: dict[tuple[frozenset[Bool], Bool], Attempt] = {}
        """Those that succeeded."""
        self._spent: dict[tuple[frozenset[Bool], Bool], float] = {}
        """The work of each search so far, or infinity if it has nothing left to try."""
        self._most_for_one = _SHARE_FOR_ONE_DUTY * deadline.work
        self._searches: dict[tuple[frozenset[Bool], Bool], Search] = {}
        self._open: Search | None = None
        self._process.ask("(push)", deadline.left)

    def _finds(self, goal: _Goal, work: float) -> bool:
        key = given, claim = frozenset(goal.given), goal.claim
        if claim is True or claim in given or any(claim is other and known <= given for known, other in self.attempts):
            return True
        if work <= self._spent.get(key, 0):
            return False
        self._deadline.check()
        if any(map(terms.free_in, (*given, claim))):
            raise Unfollowable("a value is kept beyond its round of a loop")
        self._process.ask("(pop)(push)", self._deadline.left)
        if key not in self._searches:
            self._searches[key] = Search(self._process, self._second, self._deadline, goal.examples)
        before = self._spent.get(key, 0)
        attempt = self._searches[key].prove(goal.given, claim, min(work, before + self._deadline.work_left))
        self._deadline.work -= attempt.work - before
        self._spent[key] = attempt.work if attempt.work >= work else math.inf
        if attempt.is_proved:
            self.attempts[key], attempt.title = attempt, goal.title
        return attempt.is_proved

    def is_plain_to_see(self, assumptions: Sequence[Bool], claim: Bool) -> bool:
        goal = _Goal(tuple(assumptions), claim, Examples(), "a step of the reading")
        return self._finds(goal, _HUNCH * (10 if claim is False else 1))

    def _follows(self, goal: _Goal, argument: arguments.Argument, work: float) -> bool:
        general = [claim for claim in goal.given if claim not in goal.with_sums() or getattr(claim, "op", "") == "all"]
        steps = [goal.of(general, step) for step in argument.steps]
        if any(step.is_false_of_an_example() for step in steps):
            return False
        given = [*(claim for claim in goal.given if claim not in general), *argument.steps, *argument.facts]
        return all(self._finds(step.counted(1), work) or self._finds(step, work) for step in steps) and all(
            self._finds(goal.of(given, conclusion), _QUICK_TRY) for conclusion in argument.conclusions
        )

    def _is_reached(self, goal: _Goal, work: float) -> bool:
        """No one search gets more than about this much work."""
        if self._finds(goal, work):
            return True
        if any(self._follows(goal, argument, work) for argument in arguments.term_by_term(goal.given, goal.claim)):
            return True
        for claim, argument in ((one, found) for one in goal.with_sums() for found in arguments.pigeonholes(one)):
            given = [*(other for other in goal.given if other is not claim), *argument.conclusions]
            if self._follows(goal, argument, work) and self._finds(goal.of(given, goal.claim).counted(1), 2 * work):
                return True
        return any(self._finds(form, work) for form in _narrower(goal))

    def _proves(self, whole: _Goal) -> bool:
        return all(
            claim in whole.given or self._proves_one(whole.of(whole.given, claim))
            for claim in terms.conjuncts(whole.claim)
        )

    def _proves_one(self, goal: _Goal) -> bool:
        goal = goal.changed(rewritten)
        if self._finds(goal, _QUICK_TRY):
            return True
        self._open = self._searches[frozenset(goal.given), goal.claim]
        forms = goal.counted(0).changed(in_boxes), goal.counted(0)
        return (
            any(self._is_reached(form, _QUICK_TRY) for form in forms)
            or self._finds(goal, min(_LONG_TRY, self._most_for_one * 0.7))
            or any(self._is_reached(form, _SECOND_TRY) for form in forms)
            or self._finds(goal, self._most_for_one)
        )

    def _by_digits(self, goal: _Goal) -> _Goal:
        """Equations between sums of powers are taken place by place."""
        given, places = [claim for claim in goal.given if not digits.radix_in(claim)], digits.enough_places()
        for claim in goal.given:
            if isinstance(claim, Term) and (radix := digits.radix_in(claim)):
                premise, conclusion = facts.digits_of_zero(claim.args, radix, places)
                no_carry = replace(goal.of(given, assuming(premise, {claim: True})), title="no digit carries")
                given += [digits.fits(claim.args, radix, places), conclusion] if self._proves(no_carry) else [claim]
        if isinstance(goal.claim, Term) and (radix := digits.radix_in(goal.claim)):
            return goal.of(given, facts.zero_by_digits(goal.claim.args, radix, places)[0])
        return goal.of(given, goal.claim)

    def discharge(self, duty: Duty, examples: Examples) -> dict[str, int] | None:
        """None if it is proved; otherwise the least sizes at which it may fail."""
        goal = _Goal(duty.assumptions, duty.goal, examples, duty.text)
        if duty.goal in duty.assumptions or self._proves(self._by_digits(goal)):
            return None
        self._process.ask("(pop)(push)", self._deadline.left)
        sizes = self._open.least_sizes() if self._open else {}
        for name, most, is_within in _caps_in(goal.claim):
            narrowed = goal.changed(lambda claims, cap=is_within: (assuming(claim, {cap: True}) for claim in claims))  # type: ignore[misc]
            if most >= sizes.get(name, 0) and self._finds(
                narrowed.of([*narrowed.given, is_within], narrowed.claim), _QUICK_TRY
            ):
                sizes[name] = most + 1
        return sizes


def _caps_in(claim: Bool) -> Iterator[tuple[str, int, Bool]]:
    """Each test of whether a size is at most a large constant."""
    waiting, seen = [claim], set()
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term not in seen:
            seen.add(term)
            waiting += term.parts
            factors = dict(terms.expanded(term.args)) if term.op == "le" else {}
            most = -factors.pop((), 0)
            if [*factors.values()] == [1] and most > _SMALL_SIZE and (size := next(iter(factors))[0]).op == "app":
                yield from [(size.args[0].name[5:], most, term)] * size.args[0].name.startswith("size.")
