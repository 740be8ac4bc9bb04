"""Running a function once for every feasible way through its branches.

A run follows a model, so it needs no solver. Each branch that it did not take is queued, and z3 is asked later
whether any values lead there. The reader forks like this only where it cannot merge two branches. For an unknown x:

    10 // x         one path with x = 0, which raises, and one with x > 0, which returns a term
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn, Protocol

from verify.runtime import OutOfTime, OwnFault, Unfollowable
from verify.symbolic.smt import Bool, Model, Session, terms
from verify.symbolic.terms import Not, Term

if TYPE_CHECKING:
    from verify.symbolic.fixed_size.problems.layouts import Digits, Layout

Question = Callable[[], Any]
"""Code to run on unknowns. It gets them from its closure."""
SMALL_BOUND = 3
_UNREPEATABLE = "the code does not run the same way twice; does it use chance, or keep state between calls?"
_FEW_VALUES, _LONGEST_PATH, _WORK_PER_RUN, _WORK_PER_BRANCH = 64, 400, 300, 3
_TURNS_WORTH_ONE_QUERY = 4


class NeedsBound(Unfollowable):
    """The code can be followed if the instance's numbers are at most `bound`."""

    def __init__(self, what: str, place: str | None, bound: int) -> None:
        super().__init__(what, place)
        self.bound = bound


class GuessSource(Protocol):
    """Supplies the cases to try in a quantifier that is too large to write out."""

    prefix: str
    """For the names of new unknowns."""

    def rows_for(self, layout: Layout) -> list[Digits]: ...


@dataclass(frozen=True)
class Decision:
    subject: Term
    value: int
    """True if the subject is a condition."""
    holds: bool
    """Whether `subject == value`."""

    @property
    def condition(self) -> Bool:
        equal = self.subject if self.value is True else terms.is_zero(terms.difference(self.subject, self.value))
        return equal if self.holds else terms.negation(equal)


class Path:
    """One way through a function, and what it returned or raised."""

    def __init__(self, explorer: Explorer, given: Sequence[Bool], script: Sequence[Decision], model: Model) -> None:
        self._explorer, self._script, self.model = explorer, script, model
        self.given = list(given)
        self.decisions: list[Decision] = []
        self.known: dict[Term, bool] = {}
        for condition in given:
            self._learn(condition)
        self.place: Callable[[], str | None] = lambda: None
        """Where in a user's code the run is."""
        self.fork: str | None = None
        """Where it last had to choose."""
        self.result: Any = None
        self.error: BaseException | None = None
        self.lost: BaseException | None = None
        """Why the path could not be followed. It is kept here too, in case the user's code swallows it."""

    @property
    def own_conditions(self) -> list[Bool]:
        return [decision.condition for decision in self.decisions]

    @property
    def conditions(self) -> list[Bool]:
        return self.given + self.own_conditions

    def _learn(self, condition: Bool) -> None:
        if isinstance(condition, Term):
            atom, value = terms.signed(condition)
            self.known[atom] = value

    def _decide(self, subject: Term, propose: Callable[[], tuple[int, bool]]) -> Decision:
        depth = len(self.decisions)
        if depth < len(self._script):
            decision = self._script[depth]
            if decision.subject is not subject:
                if not self._asks_the_same(decision, Decision(subject, *propose())):
                    self.give_up(Unfollowable(_UNREPEATABLE, self.place()))
                decision = Decision(subject, decision.value, decision.holds)
        else:
            if depth >= _LONGEST_PATH:
                self.need_bound(f"the code makes over {_LONGEST_PATH} choices that depend on unknowns", SMALL_BOUND)
            decision = Decision(subject, *propose())
        self.decisions.append(decision)
        self.fork = self.place()
        self._learn(decision.condition)
        return decision

    def _asks_the_same(self, earlier: Decision, now: Decision) -> bool:
        """A later run may build one value in another form, because terms remember what was worked out about them."""
        if (earlier.value is True) != (now.value is True):
            return False
        one, other = earlier.subject, now.subject
        differ = (
            terms.disjunction(terms.conjunction([a, terms.negation(b)]) for a, b in ((one, other), (other, one)))
            if now.value is True
            else terms.negation(terms.is_zero(terms.difference(one, other)))
        )
        try:
            return self._explorer.session.model_of([*self.conditions, differ]) is None
        except OutOfTime as stop:
            self.give_up(stop)

    @property
    def guesses(self) -> GuessSource | None:
        return self._explorer.guesses

    def charge(self, work: float) -> None:
        try:
            self._explorer.session.charge(work)
        except OutOfTime as stop:
            self.give_up(stop)

    def truth(self, condition: Term) -> bool:
        if isinstance(condition, Not):
            return not self.truth(condition.operand)
        self.charge(_WORK_PER_BRANCH)
        if condition not in self.known:
            self._decide(condition, lambda: (True, self.model.holds(condition)))
        return self.known[condition]

    def value(self, number: Term, why: str) -> int:
        """The number's value on this path; every other value gets a path of its own."""
        value = self.model.value(number)
        equal = terms.is_zero(terms.difference(number, value))
        if not isinstance(equal, Term) or terms.signed(equal)[0] in self.known:
            return value
        if len(self.decisions) >= len(self._script) and self._may_be_large(number):
            self.need_bound(why, SMALL_BOUND)
        while not (decision := self._decide(number, lambda: (value, True))).holds:
            pass
        return decision.value

    def _may_be_large(self, number: Term) -> bool:
        if self._explorer.bound is not None and self._explorer.bound <= SMALL_BOUND:
            return False
        if terms.cases_of(number):
            return False
        outside = [terms.at_most_zero(terms.combination([(_FEW_VALUES, 1), (sign, number)])) for sign in (1, -1)]
        try:
            return self._explorer.session.model_of([*self.conditions, terms.disjunction(outside)]) is not None
        except OutOfTime as stop:
            self.give_up(stop)

    def need_bound(self, why: str, bound: int) -> NoReturn:
        current = self._explorer.bound
        if current is not None and current <= SMALL_BOUND:
            self.give_up(Unfollowable(why, self.place()))
        self.give_up(NeedsBound(why, self.place(), bound if current is None or bound < current else SMALL_BOUND))

    def aside(self, function: Question) -> Path:
        """Run something on the values of this path's model. Its choices are not added to this path."""
        return self._explorer.run(function, self.conditions, [], self.model)

    def give_up(self, reason: BaseException) -> NoReturn:
        self.lost = self.lost or reason
        raise reason


class _CurrentPath(threading.local):
    path: Path | None = None


_current = _CurrentPath()


def current_path() -> Path:
    if _current.path is None:
        raise Unfollowable("an unknown was kept and used after its run had ended")
    return _current.path


class Explorer:
    def __init__(self, session: Session, bound: int | None = None) -> None:
        self.session, self.bound = session, bound
        self.path_count = 0
        self.guesses: GuessSource | None = None
        """Set while a solver refines its guesses at the witnesses of quantifiers."""

    def run(self, function: Question, given: Sequence[Bool], script: Sequence[Decision], model: Model) -> Path:
        self.session.charge(_WORK_PER_RUN)
        path, outer = Path(self, given, script, model), _current.path
        _current.path = path
        try:
            path.result = function()
        except OwnFault:
            raise
        except (Exception, SystemExit) as error:
            path.error = error
        except Unfollowable as reason:
            path.lost = path.lost or reason
        finally:
            _current.path = outer
        if isinstance(path.lost, OutOfTime):
            raise path.lost
        if len(path.decisions) < len(script):
            path.lost = path.lost or Unfollowable(_UNREPEATABLE)
        return path

    def paths(self, function: Question, given: Sequence[Bool] = ()) -> Iterator[Path]:
        """Every feasible path under `given`. The caller must heed `lost`."""
        waiting: list[list[Decision]] = [[]]
        while waiting:
            script = waiting.pop()
            conditions = [*given, *(decision.condition for decision in script)]
            model = self.session.model_of(conditions) if conditions else Model()
            if model is None:
                continue
            path = self.run(function, given, script, model)
            self.path_count += 1
            # Past a loop that has no bound, further paths would never end.
            if (path.lost is None or len(path.decisions) < _LONGEST_PATH) and self._has_others(path, len(script)):
                for depth in range(len(script), len(path.decisions)):
                    taken = path.decisions[depth]
                    waiting.append([*path.decisions[:depth], Decision(taken.subject, taken.value, not taken.holds)])
            yield path

    def _has_others(self, path: Path, fixed: int) -> bool:
        """Whether any branch that the path passed over is feasible. One query often rules them all out."""
        own = path.own_conditions
        if len(own) - fixed < _TURNS_WORTH_ONE_QUERY:
            return True
        elsewhere = terms.negation(terms.conjunction(own[fixed:]))
        return self.session.model_of([*path.given, *own[:fixed], elsewhere]) is not None

    def all_paths(self, function: Question, within: Path, assuming: Bool = True) -> list[Path]:
        """The paths of a function that is called on another path. They cover every case in which `assuming` holds."""
        straight = self.run(function, within.conditions, [], within.model)
        # A first run that left something behind, such as a cache, would hide its branches from the later ones.
        if straight.decisions and (
            lost := self.run(function, within.conditions, straight.decisions, within.model).lost
        ):
            raise lost
        found = []
        for path in self.paths(function, [*within.conditions, assuming]) if straight.decisions else [straight]:
            if path.lost:
                raise path.lost
            found.append(path)
        return found
