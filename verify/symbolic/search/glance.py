"""What a model already says of a claim at a point, before any term is made for it. This only guides the search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from verify.symbolic.logic.meaning import computed
from verify.symbolic.logic.terms import Term
from verify.symbolic.proofs.ground import Model


class _NotKnown(Exception):
    pass


def _arguments(term: Term, values: Iterable[int]) -> tuple[Any, ...]:
    return term.args[0], *(sorted(values) if term.args[0].is_symmetric else values)


class Glance:
    def __init__(self, model: Model, points_for: Callable[[Term], Iterable[int]]) -> None:
        self._model, self._points_for = model, points_for
        self._known: dict[Any, Any] = {}
        apps = [(term, value) for term, value in model.values.items() if term.op == "app"]
        self._functions = {_arguments(term, map(model.value, term.args[1])): value for term, value in apps}

    @property
    def work(self) -> int:
        return len(self._known)

    def truth(self, claim: Any, at: Mapping[Term, int], is_wanted: bool = True) -> bool | None:
        """A claim that is wanted counts as true of all, if it is at the points that are worth trying."""
        if not isinstance(claim, Term):
            return bool(claim)
        if claim.op == "not":
            found = self.truth(claim.args, at, not is_wanted)
            return found if found is None else not found
        key = (claim, is_wanted, *[at[index] for index in claim.free])
        if key not in self._known:
            self._known[key] = self._truth(claim, at, is_wanted)
        return self._known[key]  # type: ignore[no-any-return]

    def _truth(self, claim: Term, at: Mapping[Term, int], is_wanted: bool) -> bool | None:
        try:
            if claim.op == "and":
                return _all(self.truth(part, at, is_wanted) for part in claim.args)
            if claim.op != "all":
                return bool(self._value(claim, at))
            index, body = claim.args
            if (stop := self._value(index.stop, at)) <= 0:
                return True
            points = [point for point in self._points_for(claim) if point < stop]
            found = _all(self.truth(body, {**at, index: point}, is_wanted) for point in points)
            return found if found is False or (is_wanted and points) else None
        except _NotKnown:
            return None

    def _value(self, term: Any, at: Mapping[Term, int]) -> Any:
        if not isinstance(term, Term):
            return term
        if term.op == "index":
            return at[term]
        if term in self._model.values:
            return self._model.values[term]
        if term.op in ("and", "not", "all"):
            found = self.truth(term, at) if term.op != "all" else None
        elif term.op == "app":
            found = self._functions.get(_arguments(term, [self._value(part, at) for part in term.args[1]]))
        else:
            found = None if term.op in ("sum", "product", "first") else computed(term, lambda p: self._value(p, at))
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
