"""A `range` with an unknown start or stop, as a sequence whose numbers are there under conditions.

For n between 0 and 2, `range(n)` holds 0 if n > 0, and 1 if n > 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from verify.symbolic.fixed_size.values.changeable import Method
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, Compound, Convert, Entry, NotModelled
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, Whole, at_most, number_term, wrap
from verify.symbolic.fixed_size.values.positions import positions, slots_for
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import Model, terms
from verify.symbolic.terms import Bool


class Range(Items):
    def __init__(self, start: Whole, stop: Whole, step: int) -> None:
        gap = number_term(stop - start if step > 0 else start - stop)
        slots = slots_for(gap if abs(step) == 1 else terms.quotient(terms.difference(gap, 1 - abs(step)), abs(step)))
        places = positions(slots, number_term(start)) if step == 1 else positions(slots)
        values = (wrap(place) if step == 1 else start + step * wrap(place) for place in places)
        super().__init__(((slot, value, False) for slot, value in zip(slots, values)), range)
        self.start, self.stop, self.step = start, stop, step

    def entries(self) -> Iterator[Entry]:
        return ((condition, value, False) for condition, value in zip(self.conditions, self.values))

    def contains(self, item: Any) -> Bool:
        if self.step != 1 or type(item) not in WHOLE_NUMBERS:
            return super().contains(item)
        number = number_term(item)
        return terms.conjunction(
            [at_most(number_term(self.start), number), terms.negation(at_most(number_term(self.stop), number))]
        )

    def attribute(self, name: str) -> Method | Compound | Whole | NotModelled:
        ends = {"start": self.start, "stop": self.stop, "step": self.step}
        return ends[name] if name in ends else super().attribute(name)

    def _slice(self, key: slice) -> NotModelled:
        return NOT_MODELLED

    def plain(self, convert: Convert) -> range:
        return range(self.start, self.stop, self.step)

    def under(self, model: Model, convert: Convert) -> range:
        return range(convert(self.start), convert(self.stop), self.step)
