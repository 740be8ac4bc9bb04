"""Sets whose members are there under conditions.

Python's order for a set depends on its history. Where that order is not known, the entries are loose, and whatever
could depend on it is run again without merging.

    chosen = {v for v, flag in enumerate([p, q]) if flag}       # 0 under p, 1 under q
    chosen <= {1, 2}                                            # not p
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.changeable import Changeable, Stream, unaliased
from verify.symbolic.fixed_size.values.iteration import for_each, holds_for_each
from verify.symbolic.fixed_size.values.keys import Keys, Slot, key_cases
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Cases,
    Compound,
    Convert,
    Entry,
    IterableValue,
    NotModelled,
    all_true,
    decided,
    entries,
    is_iterator,
    is_unknown,
)
from verify.symbolic.fixed_size.values.merging import alternatives
from verify.symbolic.fixed_size.values.numbers import Whole, wrap
from verify.symbolic.smt import Bool, Int, Model, terms

Operands = tuple[IterableValue, ...]
_SMALLEST_TABLE = 8
"""Whole numbers below this never collide in a set, and so come out in order."""
_COMBINING = ("union", "intersection", "difference", "symmetric_difference")


class Members(Changeable):
    methods = frozenset(
        {*_COMBINING, "add", "update", "discard", "remove", "copy", "issubset", "issuperset", "isdisjoint"}
        | {f"{name}_update" for name in _COMBINING[1:]}
    )

    def __init__(self, kind: type = set) -> None:
        super().__init__()
        self.kind, self.is_frozen, self.held = kind, kind is frozenset, Keys()
        self.twin: Any = set()
        """Python's own set after the same steps, for as long as nothing is unknown."""
        self.history: Cases | None = []
        """What was added, if nothing else happened and the order of adding is known."""
        self.is_sorted = False
        """Whether Python builds it from its members in ascending order, as it does a field of an instance."""
        self._has_holes = self._is_displaced = False

    @classmethod
    def of(cls, found: Iterable[Entry], kind: type = frozenset) -> Members:
        members = cls(kind)
        for entry in found:
            members._put(*entry)
        return members

    def _put(self, condition: Bool, member: Hashable, loose: bool) -> None:
        if condition is False:
            return
        cases = key_cases(member)
        for own, case in cases:
            self.held.put(case, terms.conjunction([condition, own]))
        if (
            condition is True
            and not loose
            and self.twin is not None
            and len(cases) == 1
            and not is_unknown(cases[0][1])
        ):
            self.twin.add(cases[0][1])
        else:
            self.twin = None
        if loose:
            self.history = None
        elif self.history is not None:
            self.history.append((condition, member))
        self._is_displaced |= self._has_holes

    def _sorted_slots(self) -> list[Slot] | None:
        slots = [slot for slot in self.held.slots.values() if slot.there is not False]
        is_small = all(type(slot.key) is int and 0 <= slot.key < _SMALLEST_TABLE for slot in slots)
        if len(slots) < 2 or (is_small and not self._is_displaced and len(slots) == len(self.held.slots)):
            return sorted(slots, key=lambda slot: slot.key if type(slot.key) is int else 0)
        return None

    def entries(self) -> Iterator[Entry]:
        self.reading()
        if self.twin is not None or not current().merges:
            found: list[Entry] = [(True, member, False) for member in self.plain(lambda member: member)]
        elif (slots := self._sorted_slots()) is not None:
            found = [(slot.there, slot.key, False) for slot in slots]
        else:
            found = [(slot.there, slot.key, True) for slot in self.held.slots.values() if slot.there is not False]
        held, changes = self.held, self.held.changes
        for entry in found:
            yield entry
            if type(self) is not Members or self.held is not held or held.changes != changes:
                raise Unmergeable("a set changes while it is gone through")

    def possible(self) -> Cases:
        """The members with their conditions, for a use in which their order plays no part."""
        self.reading()
        return [(slot.there, slot.key) for slot in self.held.slots.values() if slot.there is not False]

    def truth(self) -> Bool:
        return terms.disjunction(condition for condition, _ in self.possible())

    def length(self) -> Int:
        return terms.count(condition for condition, _ in self.possible())

    def contains(self, item: Hashable) -> Bool:
        self.reading()
        return self.held.has(item)

    def equals(self, other: Any) -> Bool | NotModelled:
        return self.same_members(other) if is_set(other) else NOT_MODELLED

    def same_members(self, other: IterableValue) -> Bool:
        return terms.conjunction([self._within(other), as_members(other)._within(self)])

    def add(self, member: Hashable) -> None:
        condition, loose = self.writing("add")
        self._put(condition, member, loose)

    def update(self, *others: IterableValue) -> None:
        for other in map(unaliased, others):
            if isinstance(other, Stream):  # It may look at this set as it grows.
                for_each(other, self.add)
                continue
            cases = alternatives(other)
            from_table = any(is_set(case) or getattr(case, "kind", type(case)) is dict for _, case in cases)
            found = [(c, m, False) for c, m in other.possible()] if isinstance(other, Members) else list(entries(other))
            condition, loose = self.writing("add")
            # Python copies from a set or dict in a way of its own, which the twin follows.
            twin, source = self.twin, _twin_of(other) if from_table else None
            self.twin = None if from_table else twin
            for own, member, its_own in found:
                self._put(terms.conjunction([condition, own]), member, loose or its_own)
            if from_table:
                self.history = None
                if twin is not None and source is not None and condition is True and not loose:
                    self.twin = twin
                    twin.update(source)

    def _drop(self, member: Hashable, condition: Bool) -> None:
        self.held.drop(member, condition)
        self.history, self._has_holes = None, True

    def discard(self, member: Hashable) -> None:
        condition, _ = self.writing()
        self._drop(member, condition)
        if self.twin is not None and condition is True and not is_unknown(member):
            self.twin.discard(member)
        else:
            self.twin = None

    def remove(self, member: Hashable) -> None:
        current().fail_if(terms.negation(self.contains(member)), KeyError, "a member is missing")
        self.discard(member)

    def _combined(self, name: str, others: Operands) -> Members:
        others = _operands(name, others)
        twins = [_twin_of(value) for value in (self, *others)]
        found = self.possible()
        for other in map(as_members, others):
            inside = [(c, member, other.contains(member)) for c, member in found] if name != "union" else []
            wanted = [
                (terms.conjunction([c, has if name == "intersection" else terms.negation(has)]), m)
                for c, m, has in inside
            ]
            if name == "symmetric_difference":
                wanted += [(terms.conjunction([c, terms.negation(self.contains(m))]), m) for c, m in other.possible()]
            found = [*found, *other.possible()] if name == "union" else wanted
        result = Members.of(((condition, member, True) for condition, member in found), self.kind)
        result.history, result._has_holes = None, "difference" in name
        result.twin = None if any(twin is None for twin in twins) else getattr(twins[0], name)(*twins[1:])
        return result

    def union(self, *others: IterableValue) -> Members:
        return self._combined("union", others)

    def intersection(self, *others: IterableValue) -> Members:
        return self._combined("intersection", others)

    def difference(self, *others: IterableValue) -> Members:
        return self._combined("difference", others)

    def symmetric_difference(self, other: IterableValue) -> Members:
        return self._combined("symmetric_difference", (other,))

    def _replace_by(self, name: str, others: Operands) -> None:
        others = _operands(name, others)
        twins = [_twin_of(value) for value in (self, *others)]
        result, old = self._combined(name, others), self.possible()
        condition, _ = self.writing()
        self.held, self.twin, self.history = Keys(), None, None
        for own, member in old:
            self._put(terms.conjunction([terms.negation(condition), own]), member, True)
        for own, member in result.possible():
            self._put(terms.conjunction([condition, own]), member, True)
        self._has_holes, self._is_displaced = True, self._is_displaced or name == "symmetric_difference"
        if condition is True and all(twin is not None for twin in twins):
            self.twin = twins[0]
            getattr(self.twin, f"{name}_update")(*twins[1:])

    def intersection_update(self, *others: IterableValue) -> None:
        self._replace_by("intersection", others)

    def difference_update(self, *others: IterableValue) -> None:
        self._replace_by("difference", others)

    def symmetric_difference_update(self, other: IterableValue) -> None:
        self._replace_by("symmetric_difference", (other,))

    def copy(self) -> IterableValue:
        return self if self.is_frozen else new_set(set, self)

    def _within(self, other: IterableValue) -> Bool:
        other = as_members(other)
        return all_true(terms.implication(condition, other.contains(member)) for condition, member in self.possible())

    def issubset(self, other: IterableValue) -> Whole:
        return wrap(self._within(other))

    def issuperset(self, other: IterableValue) -> Whole:
        if is_iterator(other):
            return wrap(holds_for_each(other, self.contains))
        return wrap(as_members(other)._within(self))

    def isdisjoint(self, other: IterableValue) -> Whole:
        if is_iterator(other):
            return wrap(holds_for_each(other, lambda item: terms.negation(self.contains(item))))
        shared = (terms.conjunction([c, self.contains(member)]) for c, member in as_members(other).possible())
        return wrap(terms.negation(terms.disjunction(shared)))

    def plain(self, convert: Convert) -> Any:
        self.reading()
        if self.twin is not None:
            return self.twin if type(self.twin) is self.kind else self._frozen_twin()
        if self.is_sorted:
            return self.kind(sorted(convert(member) for condition, member in self.possible() if decided(condition)))
        if self.history is not None:
            return self.kind([convert(member) for condition, member in self.history if decided(condition)])
        if (slots := self._sorted_slots()) is None:
            raise Unmergeable("the result may depend on the order of a set")
        return self.kind([slot.key for slot in slots if decided(slot.there)])

    def _frozen_twin(self) -> frozenset[Hashable]:
        self.twin = frozen = frozenset(self.twin if self.history is None else [member for _, member in self.history])
        return frozen

    def under(self, model: Model, convert: Convert) -> Any:
        found = self.history or [(slot.there, slot.key) for slot in self.held.slots.values()]
        return self.kind([convert(member) for condition, member in found if model.value(condition)])


def is_set(value: Any) -> bool:
    return isinstance(value, Members) or type(unaliased(value)) in (set, frozenset)


def _operands(name: str, others: Operands) -> Operands:
    if name == "intersection" and any(map(is_iterator, others)):
        raise Unmergeable("an intersection may leave a part of an iterator unread")
    return tuple(other if is_set(other) else _listed(other) for other in others)


def _listed(iterable: IterableValue) -> list[Hashable] | Members:
    found = list(entries(iterable))
    if all(condition is True and not loose and not is_unknown(item) for condition, item, loose in found):
        return [item for _, item, _ in found]
    return Members.of(((condition, item, True) for condition, item, _ in found), frozenset)


def _twin_of(value: Any) -> Any:
    """Python's own collection for a value, or None if anything in it is unknown."""
    if isinstance(value, Members):
        return None if value.twin is None else value.plain(lambda member: member)
    return None if isinstance(unaliased(value), Compound) else unaliased(value)


def as_members(iterable: IterableValue) -> Members:
    """The items as a `Members`, which may be the argument itself. The caller must not change it."""
    if isinstance(iterable, Members):
        return iterable
    members = Members.of(entries(iterable))
    if is_set(iterable):
        members.twin, members.history, members.kind = unaliased(iterable), None, type(unaliased(iterable))
    return members


def new_set(kind: type, iterable: IterableValue = ()) -> IterableValue:
    """`set(iterable)` or `frozenset(iterable)`."""
    if kind is frozenset and getattr(iterable, "kind", type(iterable)) is frozenset:
        return iterable
    source = _twin_of(iterable) if is_set(iterable) else None
    members = Members(kind)
    members.update(iterable)
    if source is not None:
        members.twin = kind(source)
    return members.plain(lambda member: member) if kind is frozenset and members.twin is not None else members
