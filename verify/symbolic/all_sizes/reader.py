"""Where the reading is: inside which loops, under which conditions, and what must be proved so far."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn

from verify.runtime import Deadline, OwnFault, Unfollowable
from verify.symbolic.logic import Bool, Key, Term, assuming, for_all, over, terms

Oracle = Callable[[Sequence[Bool], Bool], bool]
"""Whether a goal is quickly proved from some assumptions."""


class Dead(Exception):
    """Nothing runs past this point. Only `Reader.fail` raises it, after asking for a proof that no run gets there."""


class Outside(Exception):
    """The instances on this path break a hypothesis."""


class Duty(NamedTuple):
    assumptions: tuple[Bool, ...]
    goal: Bool
    text: str
    step: int
    """How many steps of the script came before."""


@dataclass
class Watch:
    """What was read and written of the collections that are older than `stamp`."""

    stamp: int
    reads: set[Any] = field(default_factory=set)
    writes: set[Any] = field(default_factory=set)


def _literals(claims: Sequence[Term]) -> dict[Any, bool]:
    return dict.fromkeys(claims, True) | dict.fromkeys(map(terms.negation, claims), False)


class Reader:
    def __init__(self, decided: dict[Term, bool], oracle: Oracle, deadline: Deadline, call: Callable[..., Any]) -> None:
        self.decided, self._oracle, self.deadline, self.call = dict(decided), oracle, deadline, call
        self.forks: list[Term] = []
        """The conditions that this run was the first to decide."""
        self.assumptions: list[Bool] = []
        self.supposed: set[Bool] = set()
        """The assumptions that a script chose to make about its solutions. The others follow from the code."""
        self.duties: list[Duty] = []
        self.branches: list[Any] = []
        self.demands: list[str] = []
        """The duties in words, with those of the guarantee that were plain to see."""
        self.provisos: dict[str, None] = {}
        self.indices: tuple[Term, ...] = ()
        self.guard: tuple[Term, ...] = ()
        self.once: tuple[Term, ...] = ()
        """Conditions that only skip repeated items."""
        self.key: Key = ()
        self.watches: list[Watch] = []
        self.trail: list[tuple[list[Any], Any]] = []
        """Everything that was added to a list, with the list, so that a loop can be read again."""
        self.spans: dict[Any, Any] = {}
        """For some lengths, the list that has it. `range` of such a length follows that list's layout."""
        self.extents: list[Any] = []
        """The length of each range, and each exponent."""
        self.results: dict[Any, Any] = {}
        self.place: str | None = None
        self.ruled_out_by: tuple[type, ...] = ()
        """The errors that here mean that an instance is none, or is outside the hypotheses."""
        self.may_refuse: Sequence[tuple[Any, Any]] | None = None
        """The rules and sources for which a broken hypothesis is no fault. None stands for all."""
        self.is_finished = False
        self._known: dict[Any, bool] = {}
        self._clock = self.depth = self.step = self.ruled_out = 0

    def tick(self) -> int:
        self._clock += 1
        return self._clock

    def log(self, entries: list[Any], entry: Any) -> None:
        entries.append(entry)
        self.trail.append((entries, entry))

    def undo_to(self, mark: int) -> None:
        while len(self.trail) > mark:
            self.trail.pop()[0].pop()

    @contextmanager
    def inside(self, guard: Bool, indices: tuple[Term, ...] = (), key: Key = (), once: Bool = True) -> Iterator[None]:
        before = self.guard, self.indices, self.key, self.once
        self.narrow(guard)
        self.indices, self.key, self.once = self.indices + indices, self.key + key, self.once + terms.conjuncts(once)
        try:
            yield
        finally:
            self.guard, self.indices, self.key, self.once = before

    def narrow(self, condition: Bool) -> None:
        assert condition is not False
        self.guard += tuple(part for part in terms.conjuncts(condition) if part not in self.guard)

    def simplified(self, condition: Bool) -> Bool:
        if not isinstance(condition, Term):
            return condition
        return assuming(condition, self._known | _literals(self.guard))

    def add_assumption(self, claim: Bool) -> None:
        if claim is False:
            raise Outside
        news = [part for part in terms.conjuncts(claim) if part not in self._known or not self._known[part]]
        self.assumptions += news
        self._known |= _literals(news)

    def everywhere(self, claim: Bool) -> Bool:
        """That a claim holds whenever the code gets here."""
        return over(for_all, self.indices, terms.implication(terms.conjunction(self.guard), claim))  # type: ignore[no-any-return]

    def require(self, claim: Bool, text: str, with_place: bool = True) -> None:
        is_open = (claim := self.simplified(claim)) is not True and (goal := self.everywhere(claim)) is not True
        if is_open or not with_place:
            self.log(self.demands, text)
        if is_open:
            where = f" ({self.place})" if self.place and with_place else ""
            self.log(self.duties, Duty(tuple(self.assumptions), goal, text + where, self.step))

    def fail(self, text: str) -> NoReturn:
        self.require(False, text)
        raise Dead

    def assume(self, claim: Bool) -> None:
        if terms.free_in(claim := self.everywhere(claim)):
            self.refuse("an assumption depends on an earlier round of a loop")
        self.add_assumption(claim)

    def suppose(self, claim: Bool) -> None:
        """As `assume`, for a premise of what is being proved, such as that a solution is a certificate."""
        self.supposed.update(terms.conjuncts(claim))
        self.assume(claim)

    def note_fact(self, fact: Bool) -> None:
        """Something that is true anyway, and may be left out."""
        if (fact := self.everywhere(fact)) is False:
            raise OwnFault("the reader took something false for a fact")
        if not terms.free_in(fact):
            self.add_assumption(fact)

    def is_known(self, claim: Bool) -> bool:
        """Whether it is quickly proved without the conditions here."""
        return claim is True or (not terms.free_in(claim) and self._oracle(self.assumptions, claim))

    def can_prove(self, claim: Bool) -> bool:
        goal = self.everywhere(self.simplified(claim))
        return goal is True or (not terms.free_in(goal) and self._oracle(self.assumptions, goal))

    def settled(self, condition: Bool) -> Bool:
        """A condition that depends on no index is true on one path and false on another."""
        condition = self.simplified(condition)
        if not isinstance(condition, Term) or condition.free:
            return condition
        if condition.op == "not":
            return not self.settled(condition.args)
        if condition not in self.decided:
            implied = (
                v for v in (True, False) if self._oracle(self.assumptions, terms.choose_truth(condition, v, not v))
            )
            if (value := next(implied, None)) is None:
                self.forks.append(condition)
            self.decided[condition] = value is not False
        self.add_assumption(condition if self.decided[condition] else terms.negation(condition))
        return self.decided[condition]

    def refuse(self, what: str) -> NoReturn:
        raise Unfollowable(what, self.place)

    def note(self, kind: str, stamp: int, what: Any) -> None:
        for watch in self.watches:
            if stamp < watch.stamp:
                getattr(watch, kind).add(what)

    @contextmanager
    def watching(self, stamp: int = 0) -> Iterator[Watch]:
        self.watches.append(watch := Watch(stamp or self.tick()))
        try:
            yield watch
        finally:
            self.watches.pop()


class _State(threading.local):
    reader: Reader


state = _State()


def now() -> Reader:
    return state.reader
