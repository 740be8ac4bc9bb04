"""An instance's space of solutions as a row of digits. A place in the row may be there under a condition.

subsets of (a, b)           the digits p, q stand for the set with a under p and b under q
a choice of 3 for 2 slots   the digits i, j, each from 0 to 2, stand for the tuple (i, j)
"""

from __future__ import annotations

import math
import operator
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from reductions.errors import InvalidSolution
from reductions.problems.coded_spaces import Coded
from reductions.problems.plain_parser import integer
from reductions.problems.spaces import EdgeSets, Space, Subsets
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.problems.choosing import SymbolicChooser
from verify.symbolic.fixed_size.values.boundary import settled, under
from verify.symbolic.fixed_size.values.iteration import in_order
from verify.symbolic.fixed_size.values.kinds import IterableValue, entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, distributed
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, at_most, number_term, same_number, wrap
from verify.symbolic.fixed_size.values.operators import kind_of, made
from verify.symbolic.fixed_size.values.sequences import Items, as_items, sequence
from verify.symbolic.fixed_size.values.sets import Members, as_members, is_set
from verify.symbolic.smt import Bool, Model, bounds, terms

WRITTEN_OUT = 256
"""A quantifier over at most this many rows of digits becomes one term for each."""
_MOST_LISTED_OPTIONS = 128
Digits = Sequence[Any]
"""For a subset, a condition for each item; otherwise a number for each slot."""


class Layout:
    """All its methods but `digits_under` must be called during a run of the reader."""

    def __init__(self, space: Space) -> None:
        space = space.chosen() if isinstance(space, OneOf) else space
        self.space, self.is_subset = space, isinstance(space, Subsets)
        if isinstance(space, Subsets):
            self.places = Items(entries(space.items), tuple)
            distinct = Members.of(self.places.entries()).possible() if not self.places.is_dense else []
            if 0 < len(distinct) < len(self.places.values):  # Some item may stand in one of several places.
                self.places = Items(((there, item, True) for there, item in distinct), tuple)
        else:
            self.places = Items(((c, radix + 0, False) for c, radix in in_order(space.radices)), tuple)

    @property
    def radices(self) -> list[int | None]:
        """The most options that each place may have."""
        return [2 if self.is_subset else bounds(number_term(radix))[1] for radix in self.places.values]

    def is_like(self, other: Layout) -> bool:
        return self.is_subset == other.is_subset and self.radices == other.radices

    def all_digits(self, most: int) -> Iterator[Digits] | None:
        """Every row of digits, if there are at most so many."""
        radices = [most + 1 if radix is None else max(radix, 1) for radix in self.radices]
        if math.prod(radices) > most:
            return None
        return product(*((False, True) if self.is_subset else range(radix) for radix in radices))

    def unknown_digits(self, chooser: SymbolicChooser) -> Digits:
        if self.is_subset:
            return [chooser.flag().term for _ in self.places.values]
        return [
            number_term(
                chooser.among(range(max(most, 1)))
                if most is not None and most <= _MOST_LISTED_OPTIONS
                else chooser.up_to(most and most - 1)
            )
            for most in self.radices
        ]

    def fits(self, digits: Digits) -> Bool:
        """That the digits are those of a solution."""
        if self.is_subset:
            return True
        inside = (
            terms.implication(there, terms.conjunction([at_most(0, digit), terms.below(digit, number_term(radix))]))
            for there, radix, digit in zip(self.places.conditions, self.places.values, digits)
        )
        return terms.conjunction([*inside, not isinstance(self.space, Coded) or truth(self._ask("allows", digits))])

    def _row(self, digits: Digits) -> IterableValue:
        return sequence(((there, wrap(digit), False) for there, digit in zip(self.places.conditions, digits)), tuple)

    def _ask(self, method: str, digits: Digits) -> Any:
        return current().call(getattr(self.space, method), (self._row(digits),), {})

    def solution(self, digits: Digits) -> Any:
        places = zip(self.places.conditions, self.places.values, digits)
        if not self.is_subset:
            return self._ask("from_digits", digits) if isinstance(self.space, Coded) else self._row(digits)
        loose = self.places.is_loose
        return made(Members.of((terms.conjunction([there, digit]), item, loose) for there, item, digit in places))

    def digits_of(self, value: Any) -> Digits:
        """As `Space.parse`: it raises unless the value has the form of a solution."""
        if isinstance(value, OneOf):
            rows = by_cases(value.cases, lambda case: list(map(wrap, self.digits_of(case))))
            columns = (distributed(rows, operator.itemgetter(i)) for i in range(len(self.places.values)))
            return list(map(truth if self.is_subset else number_term, columns))
        kind, space = kind_of(value), self.space
        if not self.is_subset and not isinstance(space, Coded) and issubclass(kind, Mapping):
            value = self._by_slots(value)
        elif (
            not hasattr(kind, "__iter__")
            or issubclass(kind, str | bytes | Mapping)
            or (is_set(value) and not self.is_subset)
        ):
            raise InvalidSolution("it is no list or set of the right kind")
        if isinstance(space, Coded | EdgeSets):
            value = current().call(space._parse, (value,), {})
            value = current().call(space.digits, (value,), {}) if isinstance(space, Coded) else value
        return self._members(value) if self.is_subset else self._choices(value)

    def _members(self, value: IterableValue) -> Digits:
        members, allowed = as_members(value), as_members(self.places)
        run = current()
        strangers = (terms.conjunction([c, terms.negation(allowed.held.has(m, c))]) for c, m in members.possible())
        run.fail_if(terms.disjunction(strangers), InvalidSolution, "a member is not one of the items")
        return [members.held.has(item, there) for there, item in zip(self.places.conditions, self.places.values)]

    def _by_slots(self, mapping: IterableValue) -> Items:
        slots = as_items(self.space.slots)  # type: ignore[union-attr]
        current().fail_if(
            terms.negation(as_members(mapping).same_members(as_members(slots))), InvalidSolution, "wrong keys"
        )
        return Items(entries(current().call(map, (current().call(getattr, (mapping, "get"), {}), slots), {})))

    def _choices(self, value: IterableValue) -> Digits:
        run, items = current(), Items(entries(value), tuple)
        run.fail_if(terms.negation(same_number(items.length(), self.places.length())), InvalidSolution, "wrong length")
        digits = [
            number_term(by_cases([(there, choice), (terms.negation(there), 0)], lambda case: distributed(case, _whole)))
            for there, choice in zip(self.places.conditions, items.beside(self.places))
        ]
        run.fail_if(terms.negation(self.fits(digits)), InvalidSolution, "a choice is out of range")
        return digits

    def digits_under(self, model: Model, plain: Space, solution: Hashable) -> Digits:
        """The plain digits that give a solution of the instance that a model makes, whose space is `plain`."""
        theres = list(map(model.value, self.places.conditions))
        if self.is_subset:
            assert isinstance(solution, Collection)
            return [there and under(model, item) in solution for there, item in zip(theres, self.places.values)]
        choices = iter(plain.digits(solution))
        return [next(choices) if there else 0 for there in theres]


def _whole(choice: Any) -> Any:
    return choice + 0 if type(choice) in WHOLE_NUMBERS else integer(settled(choice))
