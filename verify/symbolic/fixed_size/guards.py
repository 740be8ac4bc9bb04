"""The guard: the condition under which a line of code runs.

Both sides of a branch are run, one after the other, each under its guard, and a write takes effect only where the guard
holds. A value is looked at only where the guard under which it was made holds; elsewhere it may be anything.
What cannot be done under a guard asks the path whether the guard holds, and so forks.

    total = 0
    if p:               # the guard is now p
        total = 5       # total is 5 if p else 0
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NoReturn

from verify.runtime import Unfollowable, describe_place
from verify.symbolic.fixed_size.conditions import facts_of
from verify.symbolic.fixed_size.paths import Path
from verify.symbolic.smt import Bool, Int, terms
from verify.symbolic.terms import Term

if TYPE_CHECKING:
    from verify.symbolic.fixed_size.code.scopes import Scope

_STEPS_PER_CHARGE, _WORK_PER_STEP = 50, 14


class Dead(BaseException):
    """The guard is false on this path, so the rest of its branch is skipped."""


class Unmergeable(BaseException):
    """Merging could change the result here. The function is run again, forking at every branch."""


class Exhausted(Exception):
    """Stands for StopIteration, which cannot pass through the generators that code is read with."""


STOPS = (Exception, SystemExit, Dead)
"""What ends a branch. `Run.absorb` decides whether it ends more."""


class Guard:
    """A chain of conditions. `is_certain` says that the path has decided that they hold."""

    __slots__ = ("_above", "_term", "condition", "depth", "facts", "is_certain", "parent")

    def __init__(self, parent: Guard | None, condition: Bool, facts: Mapping[Term, bool]) -> None:
        self.parent, self.condition, self.facts = parent or self, condition, facts
        self.depth: int = parent.depth + 1 if parent else 0
        self.is_certain = parent is None
        self._above: Guard | None = None
        self._term: Bool = True

    def given(self, other: Guard) -> Bool:
        """The condition for this guard, where `other` is known to hold."""
        if self is other or self.is_certain:
            return True
        chain, guard, shared = [], self, other
        whole: Bool = True
        while not guard.is_certain:
            if guard._above is other:
                whole = guard._term
                break
            while shared.depth > guard.depth:
                shared = shared.parent
            if shared is guard:
                break
            chain.append(guard)
            guard = guard.parent
        for guard in reversed(chain):
            whole = terms.conjunction((whole, guard.condition))
            guard._above, guard._term = other, whole
        return whole

    def implies(self, other: Guard) -> bool:
        guard = self
        while guard.depth > other.depth:
            guard = guard.parent
        return guard is other or other.is_certain


class AnyOrder:
    """A loop over items whose order is not known, as in a set. It may only do what comes out the same in any order."""

    def __init__(self) -> None:
        self.began = 0
        """The stamp of the current round. Anything younger belongs to that round alone."""
        self.uses: dict[Hashable, str] = {}
        """How each older variable or collection was used: "read" or "add". The two do not mix."""
        self.temporaries: set[tuple[Scope, str]] = set()
        """Variables that each round sets before it reads them."""

    def end_round(self) -> None:
        for scope, name in self.temporaries:
            scope.forget(name)
        self.temporaries.clear()

    def note(self, thing: Hashable, use: str) -> None:
        if thing not in self.temporaries and (use == "overwrite" or self.uses.setdefault(thing, use) != use):
            raise Unmergeable("the result may depend on the order of a set")


class Effects:
    """Watches for a change to anything that was made before the stamp `since`."""

    def __init__(self, since: int) -> None:
        self.since, self.seen = since, False

    def note(self, stamp: int) -> None:
        self.seen |= stamp < self.since


class Run:
    """One call of a function on unknowns."""

    def __init__(self, path: Path, merges: bool, call: Callable[..., Any]) -> None:
        self.path, self.merges, self.call = path, merges, call
        self.root = self.guard = Guard(None, True, {})
        self.provisos: list[tuple[Guard, Guard, int]] = []
        """For each running generator: the guard of the code that consumes it, the guard of its making, its stamp."""
        self.loops: list[AnyOrder] = []
        self.watching: list[Effects] = []
        self.consuming: list[object] = []
        """The collections whose methods are now reading an iterator."""
        self.objects: dict[int, tuple[Any, Guard, int]] = {}
        """The instances of classes that this run made, with the guard and stamp of their making."""
        self.cache: dict[Hashable, Any] = {}
        self.where: tuple[str, int] | None = None
        self.makers = [0]
        """For each stamp, that of the generator inside which it was given out, or 0."""
        self.commits = 0
        """How often something was done that cannot be guarded."""
        self._steps = 0

    @property
    def place(self) -> str | None:
        return self.where and describe_place(*self.where)

    def stamp(self) -> int:
        """A time stamp for a new variable or collection. Those made later get higher ones."""
        self.makers.append(self.provisos[-1][2] if self.provisos else 0)
        return len(self.makers) - 1

    def step(self, how_many: int = 1) -> None:
        self._steps += how_many
        if self._steps >= _STEPS_PER_CHARGE:
            steps, self._steps = self._steps, 0
            self.path.charge(steps * _WORK_PER_STEP)

    def refuse(self, what: str) -> NoReturn:
        """Give up with this reason, if the current line is reached on this path."""
        self.require_reached()
        self.path.give_up(Unfollowable(what, self.place))

    def known(self, condition: Bool, *also: Bool) -> Bool:
        """A condition, or its value if the guard and `also` plainly settle it."""
        if not isinstance(condition, Term):
            return condition
        atom, wanted = terms.signed(condition)
        value = self.guard.facts.get(atom)
        if value is None:
            value = self.path.known.get(atom)
        for other in also if value is None else ():
            if other is not True and (value := facts_of(other).get(atom)) is not None:
                break
        return condition if value is None else value == wanted

    def range_of(self, number: Int, *also: Bool) -> tuple[int | None, int | None]:
        """Bounds on a number where the guard and `also` hold."""
        facts = self.guard.facts
        for other in also:
            facts = facts if other is True else {**facts, **facts_of(other)}
        return terms.bounds_given(number, facts)

    def narrowed(self, condition: Bool, base: Guard | None = None, learns: bool = True) -> Guard | None:
        """The guard with one more condition, or None where that cannot hold."""
        self.guard = base = base or self.guard
        condition = self.known(condition)
        if not isinstance(condition, Term):
            return base if condition else None
        if not self.merges:
            return base if self.path.truth(condition) else None
        return Guard(base, condition, {**base.facts, **facts_of(condition)} if learns else base.facts)

    def _whole(self) -> Bool:
        readers = (reader.given(own) for reader, own, _ in self.provisos)
        return terms.conjunction([self.guard.given(self.root), *readers])

    def holds(self, condition: Bool = True) -> bool:
        """Whether the code is reached, and a condition true, on this path. The other answer gets a path of its own."""
        whole = terms.conjunction([self._whole(), self.known(condition)])
        if not (self.path.truth(whole) if isinstance(whole, Term) else whole):
            return False
        for guard in (self.guard, *(reader for reader, _, _ in self.provisos)):
            while not guard.is_certain:
                guard.is_certain, guard = True, guard.parent
        return True

    def require_reached(self) -> None:
        """Go on only if this path reaches the current line. The path on which it does not is queued."""
        if not (self.guard.is_certain and not self.provisos) and not self.holds():
            raise Dead

    def commit(self) -> None:
        """Call this before an effect that cannot be guarded or undone. It forks on the guard."""
        self.require_reached()
        self.commits += 1
        for effects in self.watching:
            effects.note(0)
        if self.loops:
            raise Unmergeable("the result may depend on the order of a set")

    def fail_if(self, condition: Bool, error: type[Exception], *arguments: str) -> None:
        """Raise the error on a path where the condition holds, and go on along one where it does not."""
        if self.known(condition) is True or (self.known(condition) is not False and self.holds(condition)):
            failure = error(*arguments)
            vars(failure)["is_foreseen"] = True
            raise failure

    def absorb(self, stop: BaseException) -> None:
        """Let a branch end quietly, unless it raised an error on this very path."""
        if not isinstance(stop, Dead) and self.holds():
            self.commit()
            raise stop

    def guard_for(self, stamp: int) -> Guard:
        """The guard of a write to something with this stamp. A generator runs only as far as it is read."""
        guard = self.guard
        for effects in self.watching:
            effects.note(stamp)
        for reader, own, generator in reversed(self.provisos):
            if generator == self.makers[stamp]:
                break
            if (condition := reader.given(own)) is not True:
                guard = Guard(guard, condition, guard.facts)
        return guard

    def note(self, thing: Hashable, stamp: int, use: str) -> bool:
        """Record a use in each loop of unknown order whose round began after `stamp`. True if there is such a loop."""
        older = [loop for loop in self.loops if stamp < loop.began]
        for loop in older:
            loop.note(thing, use)
        return bool(older)

    def without(self, base: Guard, left: Iterable[Guard], learns: bool = True) -> Guard | None:
        """`base`, without the cases that have jumped elsewhere. `learns` is as for `narrowed`."""
        return self.narrowed(terms.negation(terms.disjunction([guard.given(base) for guard in left])), base, learns)


class _CurrentRun(threading.local):
    run: Run | None = None


state = _CurrentRun()


def current() -> Run:
    run = state.run
    if run is None:
        raise Unfollowable("an unknown was kept and used after its run had ended")
    return run
