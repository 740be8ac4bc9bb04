"""What a term means: its value, given the unknown functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from verify.runtime import OutOfTime
from verify.symbolic.logic.terms import Term

_LONGEST_RANGE, _MOST_VALUES = 10_000, 1_000_000


def computed(term: Term, value: Callable[[Any], Any]) -> Any:
    """The value of a term that is no index, function or binder, from those of its parts."""
    op, args = term.op, term.args
    if op == "poly":
        return sum([factor * math.prod(map(value, atoms)) for atoms, factor in args])
    if op == "and":
        return all(map(value, args))
    if op in ("not", "le", "eq"):
        return value(args) <= 0 if op == "le" else not value(args)
    if op == "ite":
        return value(args[1] if value(args[0]) else args[2])
    left, right = map(value, args)
    return max(left, right) if op == "max" else left // right if right > 0 else 0


class World:
    def __init__(self, function_named: Callable[[str], Callable[..., Any]]) -> None:
        self._function_named = function_named
        self._known: dict[Any, Any] = {}

    def value(self, term: Any, indices: Mapping[Term, int] | None = None) -> Any:
        if not isinstance(term, Term):
            return term
        indices = indices or {}
        if term.op == "index":
            return indices[term]
        key = (term, *[indices[name] for name in term.free])
        if key not in self._known:
            if len(self._known) > _MOST_VALUES:
                raise OutOfTime("there are too many values to work out")
            self._known[key] = self._computed(term, indices)
        return self._known[key]

    def values_of(self, index: Term, indices: Mapping[Term, int]) -> range:
        if (stop := self.value(index.stop, indices)) > _LONGEST_RANGE:
            raise OutOfTime("a range is too long to go through")
        return range(stop)

    def _computed(self, term: Term, indices: Mapping[Term, int]) -> Any:
        if term.op == "app":
            function, arguments = term.args[0], [self.value(argument, indices) for argument in term.args[1]]
            if function.ranking is None:
                return self._function_named(function.name)(*arguments)
            ranking, run = function.ranking[0], function.ranking[0].runs[function.ranking[1]]
            return max(self.value(run.position, dict(zip((*ranking.outer, *run.indices), arguments))), 0)
        if term.op not in ("all", "sum", "product", "first"):
            return computed(term, lambda part: self.value(part, indices))
        index, body = term.args
        found = (self.value(body, {**indices, index: point}) for point in self.values_of(index, indices))
        if term.op == "first":
            return next((point for point, is_met in enumerate(found) if is_met), 0)
        return all(found) if term.op == "all" else sum(found) if term.op == "sum" else math.prod(found)
