"""A model gives each variable a value, and so gives every term one.

Model({x: 5, p: True}).value(choose(p, x, 0))       is  5
"""

from __future__ import annotations

from collections.abc import Mapping

from verify.symbolic.terms import Bool, BoolVariable, Int, IntVariable, Term, computed, in_order


class _Values(dict[Int, int]):
    def __missing__(self, constant: int) -> int:
        return constant


class Model:
    """A variable that is not given is false, or as small as it may be."""

    def __init__(self, given: Mapping[Term, int] | None = None) -> None:
        self.given = given or {}
        self._values = _Values(self.given.items())

    def value(self, term: Int) -> int:
        """That of a condition is a `bool`."""
        if not isinstance(term, Term):
            return term
        values = self._values
        for part in in_order([term], values):
            if isinstance(part, BoolVariable):
                values[part] = False
            else:
                values[part] = part.low if isinstance(part, IntVariable) else computed(part, values.__getitem__)
        return values[term]

    def holds(self, condition: Bool) -> bool:
        return bool(self.value(condition))
