"""What a model already says of a quantifier's body at a point, before any term is made for it.

If the model has a(p) = 0 and p = 3, then the body of ∀ i: a(i) ≥ 1 is seen to be false at 3. That instance goes to z3
first, and one that is seen to be true need not go at all.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from verify.symbolic.logic import Function, Point
from verify.symbolic.search.conversation import GroundModel
from verify.symbolic.terms import And, Apply, Binder, Bool, ForAll, IndexVariable, Int, Not, Term, computed


class _NotKnown(Exception):
    pass


def _entry(term: Apply, arguments: Iterable[int]) -> tuple[Function | int, ...]:
    return term.function, *(sorted(arguments) if term.function.is_symmetric else arguments)


class Glance:
    def __init__(self, model: GroundModel, points_for: Callable[[ForAll], Iterable[int]]) -> None:
        self._model, self._points_for = model, points_for
        self._known: dict[tuple[Int, ...], bool | None] = {}
        applied = [(term, value) for term, value in model.values.items() if isinstance(term, Apply)]
        self._functions = {_entry(term, map(model.value, term.arguments)): value for term, value in applied}

    @property
    def work(self) -> int:
        return len(self._known)

    def truth(self, claim: Bool, at: Point, is_wanted: bool = True) -> bool | None:
        """None if the model does not say. A wanted quantifier counts as true if it is at the points worth trying."""
        if not isinstance(claim, Term):
            return claim
        if isinstance(claim, Not):
            found = self.truth(claim.operand, at, not is_wanted)
            return found if found is None else not found
        key: tuple[Int, ...] = (claim, is_wanted, *[at[index] for index in claim.free])
        if key not in self._known:
            self._known[key] = self._truth(claim, at, is_wanted)
        return self._known[key]

    def _truth(self, claim: Term, at: Point, is_wanted: bool) -> bool | None:
        try:
            if isinstance(claim, And):
                return _all(self.truth(part, at, is_wanted) for part in claim.operands)
            if not isinstance(claim, ForAll):
                return bool(self._value(claim, at))
            if (stop := self._value(claim.length, at)) <= 0:
                return True
            points = [point for point in self._points_for(claim) if point < stop]
            found = _all(self.truth(claim.body, {**at, claim.index: point}, is_wanted) for point in points)
            return found if found is False or (is_wanted and points) else None
        except _NotKnown:
            return None

    def _value(self, term: Int, at: Point) -> int:
        if not isinstance(term, Term):
            return term
        if isinstance(term, IndexVariable):
            return at[term]
        if term in self._model.values:
            return self._model.values[term]
        found: int | None = None
        if isinstance(term, And | Not):
            found = self.truth(term, at)
        elif isinstance(term, Apply):
            found = self._functions.get(_entry(term, [self._value(part, at) for part in term.arguments]))
        elif not isinstance(term, Binder):
            found = computed(term, lambda part: self._value(part, at))
        if found is None:
            raise _NotKnown
        return found


def _all(truths: Iterable[bool | None]) -> bool | None:
    found: bool | None = True
    for truth in truths:
        if truth is False:
            return False
        found = found and truth
    return found
