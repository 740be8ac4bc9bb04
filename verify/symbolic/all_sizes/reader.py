"""Where the reading is: inside which loops, under which conditions, what is assumed, and what must be proved.

While `for i in range(n): if a[i] > 0: b[i + 1]` is read, `indices` is (i,) and `guard` is (a(i) ≥ 1,). The lookup in b
calls `require`, which records the proof obligation ∀ i < n: a(i) ≥ 1 → i + 1 < |b|.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, NoReturn, TypeVar

from verify.runtime import Deadline, OwnFault, Unfollowable
from verify.symbolic.logic import assuming, for_all, over, terms
from verify.symbolic.logic.rankings import Key
from verify.symbolic.proofs import Fact
from verify.symbolic.terms import Bool, IndexVariable, Int, Not, Term

if TYPE_CHECKING:
    from verify.symbolic.all_sizes.branching import Branch
    from verify.symbolic.all_sizes.values.kinds import Record, SymbolicSequence, Value

Entry = TypeVar("Entry")
Oracle = Callable[[Sequence[Bool], Bool], bool]
"""Whether a claim is quickly proved from some assumptions."""
Call = Callable[["Value", tuple["Value", ...], Mapping[str, "Value"]], "Value"]


class Unreachable(Exception):
    """No run gets past this point. Only `Reader.fail` raises it, after recording the obligation to prove that."""


class Outside(Exception):
    """No instance meets the assumptions of this path."""


class Basis(Enum):
    """Why something may be assumed. The only other reason is a `Fact`."""

    VALIDITY = "the instance and its solutions are well formed"
    HYPOTHESIS = "a hypothesis"
    DEFINED = "the notions in a claim's conclusion are defined"
    BRANCH = "the code goes this way; another reading covers the other way"
    PREMISE = "a premise of the theorem"
    SHOWN = "an earlier obligation"


class ProofObligation(NamedTuple):
    assumptions: tuple[Bool, ...]
    goal: Bool
    text: str
    step: int
    """How many steps of the statement came before it."""


class RulingOut(NamedTuple):
    """An instance is left out if the guard holds at some of these indices."""

    indices: tuple[IndexVariable, ...]
    guard: Bool

    def is_avoided(self, fixed: Sequence[IndexVariable] = ()) -> Bool:
        """That it does not happen, in the current round of each loop whose indices are `fixed`."""
        return over(for_all, tuple(i for i in self.indices if i not in fixed), terms.negation(self.guard))


@dataclass
class Watch:
    """What was read and written of the variables and collections that are older than `stamp`."""

    stamp: int
    reads: set[tuple[Any, Hashable]] = field(default_factory=set)
    writes: set[tuple[Any, Hashable]] = field(default_factory=set)


def _as_known(claims: Sequence[Bool]) -> dict[Bool, bool]:
    return dict.fromkeys(claims, True) | dict.fromkeys(map(terms.negation, claims), False)


class Reader:
    """One run through the code. `decided` says which way it goes at the branches on the whole instance."""

    def __init__(self, decided: dict[Term, bool], oracle: Oracle, deadline: Deadline, call: Call) -> None:
        self.decided, self._oracle, self.deadline, self.call = dict(decided), oracle, deadline, call
        self.forks: list[Term] = []
        """The conditions that this run was the first to decide."""
        self.assumptions: list[Bool] = []
        self.reasons: dict[Bool, Basis | Fact] = {}
        self.obligations: list[ProofObligation] = []
        self.relied_on: list[ProofObligation] = []
        """What the oracle said was proved. The reading is right only if it is."""
        self.demands: list[str] = []
        """For the report: the text of each obligation, and of each part of the guarantee that simplified to true."""
        self.provisos: dict[str, None] = {}
        """What the report adds in brackets, such as that the names of vertices are totally ordered."""
        self.names_compared = 0
        """How often a text that holds a vertex's name was compared."""
        self.branches: list[Branch] = []
        self.fields_read: set[tuple[Record, str]] = set()
        self.is_finished = False

        self.indices: tuple[IndexVariable, ...] = ()
        self.guard: tuple[Term, ...] = ()
        self.once: tuple[Bool, ...] = ()
        """In a loop over a set: "no earlier item equals this one". A sum needs it, and `any` or `all` do not."""
        self.key: Key = ()
        """Where the current round stands among all rounds of the loops around it."""
        self.place: str | None = None
        self.watches: list[Watch] = []
        self.trail: list[tuple[list[Any], Any]] = []
        """Everything that was added to a list, with the list, so that a trial reading can be undone."""

        self.spans: dict[Int, SymbolicSequence] = {}
        """The list behind a length, so that `range(len(a + b))` can be split into blocks as `a + b` is."""
        self.vertex_counts: dict[str, Int] = {}
        """For each graph of the source."""
        self.extents: list[Int] = []
        """The length of each range, and each exponent."""
        self.results: dict[Hashable, tuple[tuple[Value, ...], Value]] = {}
        """The arguments and results of calls that need not be read again."""
        self.ruled_out_by: tuple[type[BaseException], ...] = ()
        """The errors that here mean that an instance is invalid, or is outside the hypotheses."""
        self.may_refuse: Sequence[tuple[Value, Value]] | None = None
        """The (rule, source) pairs that may raise HypothesisError, which leaves the source out. None means any."""
        self._waiting: list[RulingOut] = []
        """What the trial readings rule out. None of it is assumed until the outermost one is accepted."""
        self._trials: list[tuple[IndexVariable, ...]] = []
        """For each trial reading that is under way, the indices of the loops that it is in."""
        self._basis: Basis | None = None
        self._known: dict[Bool, bool] = {}
        self._clock = self.depth = self.step = self.ruled_out = 0

    # Loops and branches

    def tick(self) -> int:
        """A number that is larger each time. It tells which of two things was made first."""
        self._clock += 1
        return self._clock

    def log(self, entries: list[Entry], entry: Entry) -> None:
        entries.append(entry)
        self.trail.append((entries, entry))

    def undo_to(self, mark: int) -> None:
        while len(self.trail) > mark:
            self.trail.pop()[0].pop()

    @contextmanager
    def trial(self) -> Iterator[None]:
        """For reading code on a guess, or as if it were reached. Nothing that is read there ends the path.

        It leaves behind only what holds whatever the code does: facts, and decisions whose other side has a reading of
        its own. Everything else is on the trail, from which the caller takes what it accepts.
        """
        self._trials.append(self.indices)
        try:
            yield
        except (Unreachable, Outside):
            self.refuse("a loop fails in a way that is not read")
        finally:
            self._trials.pop()

    @contextmanager
    def inside(
        self, guard: Bool, indices: tuple[IndexVariable, ...] = (), key: Key = (), once: Bool = True
    ) -> Iterator[None]:
        before = self.guard, self.indices, self.key, self.once
        self.narrow(guard)
        self.indices, self.key = self.indices + indices, self.key + key
        self.once += terms.conjuncts(once)
        try:
            yield
        finally:
            self.guard, self.indices, self.key, self.once = before

    @contextmanager
    def ruling_nothing_out(self) -> Iterator[None]:
        """For code that is not read in the order in which Python runs it. It must be shown to raise no error."""
        before, self.ruled_out_by = self.ruled_out_by, ()
        try:
            yield
        finally:
            self.ruled_out_by = before

    def narrow(self, condition: Bool) -> None:
        self.guard += tuple(part for part in terms.literals(condition) if part not in self.guard)

    def simplified(self, condition: Bool) -> Bool:
        if not isinstance(condition, Term):
            return condition
        return assuming(condition, self._known | _as_known(self.guard))

    def everywhere(self, claim: Bool) -> Bool:
        """That a claim holds whenever the code gets here."""
        return over(for_all, self.indices, terms.implication(terms.conjunction(self.guard), claim))

    def settled(self, condition: Bool) -> Bool:
        """True or False for a condition that depends on no index. If both are possible, a later run takes False."""
        condition = self.simplified(condition)
        if not isinstance(condition, Term) or condition.free:
            return condition
        if isinstance(condition, Not):
            return not self.settled(condition.operand)
        if condition not in self.decided:
            implied = (v for v in (True, False) if self.is_known(terms.choose_truth(condition, v, not v)))
            if (value := next(implied, None)) is None:
                self.forks.append(condition)
            self.decided[condition] = value is not False
        self._add(condition if self.decided[condition] else terms.negation(condition), Basis.BRANCH)
        return self.decided[condition]

    def note(self, kind: Literal["reads", "writes"], stamp: int, what: tuple[Any, Hashable]) -> None:
        for watch in self.watches:
            if stamp < watch.stamp:
                (watch.reads if kind == "reads" else watch.writes).add(what)

    @contextmanager
    def watching(self, stamp: int = 0) -> Iterator[Watch]:
        self.watches.append(watch := Watch(stamp or self.tick()))
        try:
            yield watch
        finally:
            self.watches.pop()

    # What must be proved

    def require(self, claim: Bool, text: str, with_place: bool = True) -> None:
        if self._waiting:  # Only what this round has passed may be used: a later round comes too late.
            claim = terms.implication(terms.conjunction(one.is_avoided(self.indices) for one in self._waiting), claim)
        is_open = (claim := self.simplified(claim)) is not True and (goal := self.everywhere(claim)) is not True
        if is_open or not with_place:
            self.log(self.demands, text)
        if is_open:
            where = f" ({self.place})" if self.place and with_place else ""
            self.log(self.obligations, ProofObligation(tuple(self.assumptions), goal, text + where, self.step))

    def fail(self, text: str) -> NoReturn:
        self.require(False, text)
        raise Unreachable

    def refuse(self, what: str) -> NoReturn:
        raise Unfollowable(what, self.place)

    def is_known(self, claim: Bool) -> bool:
        """Whether it is quickly proved without the conditions here."""
        if claim is True or terms.free_in(claim) or not self._oracle(self.assumptions, claim):
            return claim is True
        self.relied_on.append(ProofObligation(tuple(self.assumptions), claim, "a step of the reading", self.step))
        return True

    def can_prove(self, claim: Bool) -> bool:
        return self.is_known(self.everywhere(self.simplified(claim)))

    # Assumptions. Each is stored with the basis or the fact that justifies it.

    def _add(self, claim: Bool, reason: Basis | Fact) -> None:
        if claim is False:
            self.reasons[False] = reason
            raise Outside
        news = [part for part in terms.conjuncts(claim) if not self._known.get(part)]
        self.assumptions += news
        self.reasons |= dict.fromkeys(news, reason)
        self._known |= _as_known(news)

    @contextmanager
    def restricting(self, basis: Basis, ruled_out_by: tuple[type[BaseException], ...] = ()) -> Iterator[None]:
        """For code that says which instances count. In it, `assume` is allowed, and these errors rule some out."""
        before = self._basis, self.ruled_out_by
        self._basis, self.ruled_out_by = basis, ruled_out_by
        try:
            yield
        finally:
            self._basis, self.ruled_out_by = before

    def assume(self, claim: Bool) -> None:
        if self._basis is None:
            raise OwnFault("the reader assumed something without a reason")
        if self._trials or terms.free_in(claim := self.everywhere(claim)):
            self.refuse("an assumption depends on an earlier round of a loop")
        self._add(claim, self._basis)

    def rule_out(self) -> None:
        """Leave out the instances that get here."""
        if self.indices != (self._trials[-1] if self._trials else ()):
            self.refuse("a function that is applied to each item rules instances out")
        self.ruled_out += 1
        self.log(self._waiting, RulingOut(self.indices, terms.conjunction(self.guard)))
        self.accept_rulings()

    def accept_rulings(self) -> None:
        """Assume that nothing which was ruled out happens, unless a trial reading is still under way."""
        if self._trials or not self._waiting:
            return
        if self.indices:
            self.refuse("a function that is applied to each item rules instances out")
        claims = [one.is_avoided() for one in self._waiting]
        self._waiting.clear()
        self.trail[:] = [made for made in self.trail if made[0] is not self._waiting]
        guard, self.guard = self.guard, ()  # Each claim holds its own guard.
        try:
            for claim in claims:
                self.assume(claim)
        finally:
            self.guard = guard

    def suppose(self, claim: Bool) -> None:
        """Assume a premise of the theorem, such as that a solution is a certificate."""
        with self.restricting(Basis.PREMISE):
            self.assume(claim)

    def establish(self, claim: Bool, text: str) -> None:
        """Require a conclusion of the theorem, and assume it from then on."""
        self.require(claim, text, with_place=False)
        with self.restricting(Basis.SHOWN):
            self.assume(claim)

    def note_fact(self, fact: Fact) -> None:
        """Offer a fact to the proof. One that depends on a guess about a loop's earlier rounds is left out."""
        if terms.free_in(fact.formula):
            fact = fact.everywhere(self.indices, terms.conjunction(self.guard))
        if fact.formula is False:
            raise OwnFault("a fact came out as false")
        if not terms.free_in(fact.formula):
            self._add(fact.formula, fact)


class _State(threading.local):
    reader: Reader


state = _State()


def now() -> Reader:
    return state.reader
