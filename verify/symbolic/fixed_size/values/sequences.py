"""Lists and tuples whose items are there under conditions.

xs = [7]
if p:
    xs.append(x)        # xs always holds 7, and holds x under the condition p
xs[-1]                  # x if p else 7
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from verify.symbolic.fixed_size.conditions import exclusive, joined
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.changeable import Changeable, Stream
from verify.symbolic.fixed_size.values.iteration import for_each
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Compound,
    Convert,
    Entry,
    IterableValue,
    NotModelled,
    all_true,
    decided,
    entries,
    equal,
    is_unknown,
)
from verify.symbolic.fixed_size.values.merging import either, merged
from verify.symbolic.fixed_size.values.numbers import (
    WHOLE_NUMBERS,
    SymbolicInt,
    Whole,
    at_most,
    number_term,
    same_number,
    wrap,
)
from verify.symbolic.fixed_size.values.positions import counted, positions, slots_for
from verify.symbolic.smt import Bool, Int, Model, terms
from verify.symbolic.terms import Term


class Items(Changeable):
    """`is_dense`: every item is always there. `is_loose`: the order is not known, as the items came from a set."""

    methods = frozenset({"append", "extend", "copy", "count", "index", "insert", "pop", "remove", "reverse"})

    def __init__(self, found: Iterable[Entry] = (), kind: type = list) -> None:
        self.conditions: list[Bool] = []
        self.values: list[Any] = []
        self.is_dense, self.is_loose, self.changes = True, False, 0
        for entry in found:
            self._put(*entry)
        super().__init__()
        self.kind, self.is_frozen = kind, kind is not list

    @classmethod
    def of(cls, values: Iterable[Any], kind: type = list) -> Items:
        items = cls(kind=kind)
        items.values = list(values)
        items.conditions = [True] * len(items.values)
        return items

    def _put(self, condition: Bool, value: Any, loose: bool) -> None:
        if condition is not False:
            self.conditions.append(condition)
            self.values.append(value)
            self.is_dense &= condition is True
            self.is_loose |= loose

    def _put_beside(self, condition: Bool, value: Any, loose: bool) -> None:
        """Append an item. If it and the last one come from two sides of a branch, they merge into one entry."""
        place = len(self.values)
        while place and not loose and condition is not False and exclusive(self.conditions[place - 1], condition):
            place -= 1
        if place == len(self.values):
            return self._put(condition, value, loose)
        self.values[place] = either(condition, value, self.values[place])
        self.conditions[place] = joined(self.conditions[place], condition)
        self.is_dense = all(there is True for there in self.conditions)
        self.changes += 1

    def _require_order(self) -> None:
        self.reading()
        if self.is_loose and len(self.values) > 1:
            raise Unmergeable("the result may depend on the order of a set")

    def entries(self) -> Iterator[Entry]:
        self.reading()
        index, size, values, changes = 0, len(self.values), self.values, self.changes
        while index < len(values):
            yield self.conditions[index], values[index], self.is_loose
            is_same = type(self) is Items and self.values is values and self.changes == changes
            if not is_same or (len(values) != size and not self.is_dense):
                raise Unmergeable("a list changes while it is gone through")
            index += 1

    def backwards(self) -> Iterator[Entry]:
        """As `reversed` goes: it starts at what is now the end, and looks each item up only when it gets there."""
        self._require_order()
        conditions, values, changes = list(self.conditions), self.values, self.changes

        def found() -> Iterator[Entry]:
            for index in reversed(range(len(conditions))):
                is_same = type(self) is Items and self.values is values and self.changes == changes
                if not is_same or len(values) < len(conditions):
                    raise Unmergeable("a list changes while it is gone through")
                self.reading()
                yield conditions[index], values[index], False

        return found()

    def truth(self) -> Bool:
        self.reading()
        return terms.disjunction(self.conditions)

    def length(self) -> Int:
        self.reading()
        return len(self.values) if self.is_dense else counted(self.conditions)

    def positions(self) -> Sequence[Int]:
        self._require_order()
        return range(len(self.values)) if self.is_dense else positions(self.conditions)

    def equals(self, other: Any) -> Bool | NotModelled:
        if (other.kind if isinstance(other, Items) else type(other)) is not self.kind:
            return NOT_MODELLED
        other = as_items(other)
        if (same_length := same_number(self.length(), other.length())) is False:
            return False
        pairs = zip(self.conditions, self.values, other.beside(self))
        return terms.conjunction([same_length, all_true(terms.implication(c, equal(a, b, c)) for c, a, b in pairs)])

    def beside(self, leader: Items) -> list[Any]:
        """For each item of another list, the one at its position here, or anything if there is none."""
        places = leader.positions()
        self._require_order()
        if self.conditions == leader.conditions:
            return self.values
        return [self.at(place, condition) for place, condition in zip(places, leader.conditions)]

    def at(self, index: Int, also: Bool = True) -> Any:
        """The item at a position that is not negative, or anything if there is none."""
        if self.is_dense and not isinstance(index, Term):
            return self.values[index] if index < len(self.values) else None
        if self.is_dense and self.values and all(value is self.values[0] for value in self.values):
            return self.values[0]
        if self.is_dense and (table := terms.own_cases(index)):
            cases = [(condition, self.values[i]) for i, condition in table if 0 <= i < len(self.values)]
        else:
            cases = []
            for condition, place, value in zip(self.conditions, self.positions(), self.values):
                if (here := same_number(index, place, terms.conjunction([also, condition]))) is not False:
                    cases.append((terms.conjunction([current().known(condition, also), here]), value))
                    if cases[-1][0] is True:
                        return value
        return merged([case for case in cases if case[0] is not False] or [(True, None)])

    def _from_start(self, index: Whole) -> Int:
        """An index with a negative one counted from the end, as Python does."""
        number = number_term(index)
        is_natural = at_most(0, number)
        return number if is_natural is True else number_term(either(is_natural, index + 0, index + wrap(self.length())))

    def _checked(self, index: Whole) -> Int:
        self._require_order()
        number = self._from_start(index)
        outside = terms.disjunction([at_most(number, -1), at_most(self.length(), number)])
        current().fail_if(outside, IndexError, f"{self.kind.__name__} index out of range")
        return number

    def item(self, key: Any) -> Any:
        if type(key) is slice:
            return self._slice(key)
        if type(key) is int and self.is_dense:
            self._require_order()
            return self.values[key]
        return self.at(self._checked(key)) if type(key) in WHOLE_NUMBERS else NOT_MODELLED

    def _slice(self, key: slice) -> IterableValue | NotModelled:
        self._require_order()
        ends = key.start, key.stop
        if (self.is_dense and not is_unknown((*ends, key.step))) or (ends == (None, None) and key.step == -1):
            return sequence(((c, v, False) for c, v in zip(self.conditions[key], self.values[key])), self.kind)
        if key.step is not None or not all(end is None or type(end) in WHOLE_NUMBERS for end in ends):
            return NOT_MODELLED
        start, stop = (None if end is None else self._from_start(end) for end in ends)
        kept = []
        for condition, place, value in zip(self.conditions, self.positions(), self.values):
            after = start is None or at_most(start, place, condition)
            before = stop is None or terms.negation(at_most(stop, place, condition))
            kept.append((terms.conjunction([condition, after, before]), value, False))
        return sequence(kept, self.kind)

    def set_item(self, key: Any, value: Any) -> NotModelled | None:
        if type(key) not in WHOLE_NUMBERS or self.is_frozen:
            return NOT_MODELLED
        condition, _ = self.writing()
        if type(key) is int and self.is_dense:
            self._require_order()
            self.values[key] = either(condition, value, self.values[key])
            return None
        index = self._checked(key)
        for slot, (there, place) in enumerate(zip(self.conditions, self.positions())):
            here = terms.conjunction([condition, same_number(index, place, there)])
            self.values[slot] = either(here, value, self.values[slot])
        return None

    def append(self, value: Any) -> None:
        condition, loose = self.writing("add")
        self._put_beside(condition, value, loose)

    def collect(self, value: Any) -> None:
        """Append an item as an entry of its own, so that a comprehension keeps the conditions of its source."""
        condition, loose = self.writing("add")
        self._put(condition, value, loose)

    def extend(self, iterable: IterableValue) -> None:
        if isinstance(iterable, Stream):  # It may look at this list as it grows.
            return for_each(iterable, self.collect)
        found = list(entries(iterable))
        condition, loose = self.writing("add")
        for own, value, its_own in found:
            put = self._put_beside if own is True else self._put
            put(terms.conjunction([condition, own]), value, loose or its_own)

    def copy(self) -> Items:
        return Items(self.entries())

    def count(self, value: Any) -> Whole:
        return wrap(terms.count(terms.conjunction([c, equal(value, other, c)]) for c, other, _ in self.entries()))

    def _first(self, value: Any) -> list[Bool]:
        """For each item, whether it is the first that equals a value."""
        self._require_order()
        firsts: list[Bool] = []
        none_yet: Bool = True
        for condition, other in zip(self.conditions, self.values):
            match = none_yet is not False and terms.conjunction(
                [current().known(condition), equal(value, other, condition)]
            )
            firsts.append(terms.conjunction([none_yet, match]))
            none_yet = terms.conjunction([none_yet, terms.negation(match)])
        current().fail_if(none_yet, ValueError, "the item is not in the list")
        return firsts

    def index(self, value: Any) -> Any:
        return merged([(c, wrap(place)) for c, place in zip(self._first(value), self.positions()) if c is not False])

    def _rearranged(self, found: Iterable[tuple[Bool, Any]]) -> None:
        kept = [(condition, value) for condition, value in found if condition is not False]
        was_dense, self.is_dense = self.is_dense, all(condition is True for condition, _ in kept)
        self.conditions = [condition for condition, _ in kept]
        self.changes += not (was_dense and self.is_dense)
        if was_dense and self.is_dense:
            self.values[:] = [value for _, value in kept]
        else:
            self.values = [value for _, value in kept]

    def remove(self, value: Any) -> None:
        condition, _ = self.writing()
        gone = (terms.conjunction([condition, first]) for first in self._first(value))
        self._rearranged(
            zip([terms.conjunction([c, terms.negation(g)]) for c, g in zip(self.conditions, gone)], self.values)
        )

    def insert(self, index: Any, value: Any) -> NotModelled | None:
        if type(index) is not int or not (self.is_dense or index == 0):
            return NOT_MODELLED
        self._require_order()
        found = list(zip(self.conditions, self.values))
        found.insert(index, (self.writing()[0], value))
        self._rearranged(found)
        return None

    def pop(self, index: Any = -1) -> Any:
        if type(index) is not int or not self.is_dense:
            return NOT_MODELLED
        self._require_order()
        value, conditions = self.values[index], list(self.conditions)
        conditions[index] = terms.negation(self.writing()[0])
        self._rearranged(zip(conditions, self.values))
        return value

    def reverse(self) -> NotModelled | None:
        if self.writing()[0] is not True:
            return NOT_MODELLED
        self._rearranged(zip(self.conditions[::-1], self.values[::-1]))
        return None

    def become(self, other: Items) -> None:
        """Take over another list's items, where the guard holds."""
        condition, _ = self.writing()
        old = [(terms.conjunction([terms.negation(condition), c]), v) for c, v in zip(self.conditions, self.values)]
        self._rearranged(
            [*old, *((terms.conjunction([condition, c]), v) for c, v in zip(other.conditions, other.values))]
        )
        self.is_loose = other.is_loose or (self.is_loose and condition is not True)

    def _made(self, values: list[Any]) -> Any:
        return self.kind(values)

    def plain(self, convert: Convert) -> Any:
        self._require_order()
        return self._made(
            [convert(value) for condition, value in zip(self.conditions, self.values) if decided(condition)]
        )

    def under(self, model: Model, convert: Convert) -> Any:
        return self._made([convert(v) for condition, v in zip(self.conditions, self.values) if model.value(condition)])


def sequence(found: Iterable[Entry], kind: type) -> tuple[Any, ...] | Items:
    """A list or tuple of these entries. A tuple whose items are all there, in a known order, is Python's own."""
    items = Items(found, kind)
    return tuple(items.values) if kind is tuple and items.is_dense and not items.is_loose else items


def as_items(iterable: IterableValue) -> Items:
    """The items as an `Items`, which may be the argument itself. The caller must not change it."""
    if isinstance(iterable, Items):
        return iterable
    if not isinstance(iterable, Compound) and type(iterable) in (tuple, list, range):
        items = Items.of(iterable, tuple)
        items.kind = type(iterable) if type(iterable) is list else tuple
        return items
    return Items(entries(iterable), tuple)


def repeated(items: Items, times: Whole) -> IterableValue:
    slots = slots_for(number_term(times)) if isinstance(times, SymbolicInt) else [True] * times
    found = list(items.entries())
    return sequence(((terms.conjunction([slot, c]), v, loose) for slot in slots for c, v, loose in found), items.kind)
