"""The keys of a dict, the members of a set, or the vertices of a graph, each there under a condition.

A key with few possible values is split into plain keys. If i is 0 where p holds and else 1, adding i gives two slots:
0 is there under p, and 1 under not p. A key with many values, such as an unbounded x, stays one "vague" slot, and is
compared with every other key: after adding x, `has(5)` is x = 5.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

from verify.symbolic.fixed_size.conditions import exclusive, joined
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.kinds import ATOMS, Cases, Compound, equal, is_unknown, like, spread
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import SymbolicInt
from verify.symbolic.fixed_size.values.positions import counted
from verify.symbolic.smt import terms
from verify.symbolic.terms import Bool, Int

ABSENT = object()
"""Stands for a value that has not been set."""


def key_cases(key: Hashable, widely: bool = False) -> Cases:
    """A key as plain values under conditions. Only numbers with many values stay unknown, unless `widely`."""
    if type(key) in ATOMS:
        return [(True, key)]
    if not current().merges:
        return [(True, settled(key))]
    if isinstance(key, OneOf):
        cases = [(terms.conjunction([c, own]), k) for c, value in key.cases for own, k in key_cases(value, widely)]
        return _all_hashable(cases)
    key = _hashable(key)
    cases = spread(key, widely) or [(True, settled(key) if widely else key)]
    return _all_hashable(cases) if isinstance(key, tuple) and len(cases) > 1 else cases


def _all_hashable(cases: Cases) -> Cases:
    try:
        hash(tuple(token_of(case) for _, case in cases))
    except TypeError:  # CPython raises this on some paths only, so they must be followed apart.
        raise Unmergeable("a key may be unhashable") from None
    return cases


def _hashable(key: Any) -> Any:
    if isinstance(key, tuple):
        return like(key, map(_hashable, key))
    if type(key) in ATOMS or isinstance(key, SymbolicInt) or (isinstance(key, Compound) and spread(key)):
        return key
    return settled(key)


def token_of(key: Any) -> Any:
    """What to file a key under. Hashing an unknown would settle it, so its term is used instead."""
    if isinstance(key, SymbolicInt):
        return key.term
    if isinstance(key, Compound):
        return ABSENT, id(key)
    return tuple(map(token_of, key)) if isinstance(key, tuple) else key


class Slot:
    __slots__ = ("is_blank", "key", "places", "there", "value")

    def __init__(self, key: Hashable) -> None:
        self.key = key
        self.there: Bool = False
        self.value: Any = ABSENT
        self.places = 0
        self.is_blank = False
        """Whether the value is still the default wherever the key is not there."""


class Keys:
    """Wherever two slots are there together, their keys differ. `order` lists them as Python would."""

    def __init__(self) -> None:
        self.slots: dict[Hashable, Slot] = {}
        self.vague: list[Slot] = []
        """Those whose keys hold unknowns."""
        self.order: list[tuple[Bool, Slot]] = []
        """A key has an entry for each step that may have been the first to add it."""
        self.is_loose, self.changes = False, 0

    def matches(self, key: Hashable, also: Bool = True) -> list[tuple[Bool, Slot]]:
        """The slots that may hold a key from `key_cases`, each with the condition that it does."""
        run, is_vague = current(), is_unknown(key)
        own = self.slots.get(token_of(key) if is_vague else key)
        found = [] if own is None else [(run.known(own.there, also), own)]
        if found and found[0][0] is True:
            return found
        for slot in self.slots.values() if is_vague else self.vague:
            if slot is not own and (same := equal(key, slot.key, slot.there, also)) is not False:
                found.append((terms.conjunction([run.known(slot.there), same]), slot))
        return [match for match in found if match[0] is not False]

    def has(self, key: Hashable, also: Bool = True) -> Bool:
        cases = ((c, terms.disjunction(m for m, _ in self.matches(case, also))) for c, case in key_cases(key))
        return terms.disjunction(map(terms.conjunction, cases))

    def slot(self, key: Hashable) -> Slot:
        is_vague = is_unknown(key)
        token = token_of(key) if is_vague else key
        try:
            slot = self.slots.get(token)
        except TypeError:  # The key may be absent on this path, or CPython may stop before it.
            if current().merges:
                raise Unmergeable("a key may be unhashable") from None
            raise
        if slot is None:
            slot = self.slots[token] = Slot(key)
            self.vague += [slot] * is_vague
        elif type(slot.key) is not type(key) and slot.there is not True:
            raise Unmergeable("equal keys have different types")
        return slot

    def put(self, key: Hashable, condition: Bool, loose: bool = False) -> list[tuple[Bool, Slot]]:
        """Add a key from `key_cases`, and return the slots that hold it, each with the condition that it does."""
        slot, size = self.slot(key), len(self.order)
        others = [match for match in self.matches(key, condition) if match[1] is not slot] if self.vague else []
        here = terms.conjunction([condition, *(terms.negation(match) for match, _ in others)])
        missing = terms.negation(current().known(slot.there))
        if not exclusive(here, missing):
            arrives = here if exclusive(slot.there, here) else terms.conjunction([here, missing])
            if self.order and self.order[-1][1] is slot:
                arrives = joined(self.order[-1][0], arrives)
                self.order.pop()
            self.order.append((arrives, slot))
            self.is_loose, self.changes = self.is_loose or loose, self.changes + 1
            slot.places += len(self.order) - size
            slot.there = arrives if slot.places == 1 else joined(slot.there, here)
        return [(here, slot), *((terms.conjunction([condition, match]), other) for match, other in others)]

    def drop(self, key: Hashable, condition: Bool) -> None:
        for own, case in key_cases(key):
            for match, slot in self.matches(case):
                stays = terms.negation(terms.conjunction([condition, own, match]))
                slot.there, slot.is_blank = terms.conjunction([slot.there, stays]), False
                changed = ((terms.conjunction([c, stays]) if other is slot else c, other) for c, other in self.order)
                self.order = [entry for entry in changed if entry[0] is not False]
                slot.places, self.changes = sum(other is slot for _, other in self.order), self.changes + 1

    def arrivals(self) -> Iterator[tuple[Bool, Slot]]:
        changes = self.changes
        for entry in self.order:
            yield entry
            if self.changes != changes:
                raise Unmergeable("a dict, set or graph changes while it is gone through")

    def length(self) -> Int:
        total = terms.count(slot.there for slot in self.slots.values())
        return total if isinstance(total, int) else counted([condition for condition, _ in self.order])
