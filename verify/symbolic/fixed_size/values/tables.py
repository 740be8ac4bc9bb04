"""Dicts and sets whose keys are there under conditions."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from verify.symbolic.fixed_size.conditions import exclusive, joined
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.changeable import Changeable, unaliased
from verify.symbolic.fixed_size.values.kinds import (
    ATOMS,
    Cases,
    Compound,
    Entry,
    OneOf,
    by_cases,
    decided,
    distributed,
    either,
    entries,
    equal,
    for_each,
    is_iterator,
    is_unknown,
    like,
    merged,
    spread,
    when,
)
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, SymbolicInt, number_term, wrap
from verify.symbolic.fixed_size.values.sequences import Items, counted
from verify.symbolic.smt import Bool, Int, Model, terms

_ABSENT = object()


def key_cases(key: Any, widely: bool = False) -> Cases:
    """A key as plain values under conditions. Only numbers with many values stay unknown, unless `widely`."""
    if type(key) in ATOMS:
        return [(True, key)]
    if not current().merges:
        return [(True, settled(key))]
    if isinstance(key, OneOf):
        cases = [(terms.conjunction([c, own]), k) for c, value in key.cases for own, k in key_cases(value, widely)]
        try:
            hash(tuple(_token(case) for _, case in cases))
        except TypeError:  # CPython raises this on some paths only, so they must be followed apart.
            raise Unmergeable("a key may be unhashable") from None
        return cases
    key = _hashable(key)
    return spread(key, widely) or [(True, settled(key) if widely else key)]


def _hashable(key: Any) -> Any:
    if isinstance(key, tuple):
        return like(key, map(_hashable, key))
    if type(key) in ATOMS or isinstance(key, SymbolicInt) or (isinstance(key, Compound) and spread(key)):
        return key
    return settled(key)


def _token(key: Any) -> Any:
    """Hashing an unknown would settle it, so its term stands in."""
    if isinstance(key, SymbolicInt):
        return key.node
    if isinstance(key, Compound):
        return _ABSENT, id(key)
    return tuple(map(_token, key)) if isinstance(key, tuple) else key


class Blank(NamedTuple):
    """An empty collection written in place, which therefore has no other name."""

    kind: type


class Slot:
    __slots__ = ("is_blank", "key", "places", "there", "value")

    def __init__(self, key: Any) -> None:
        self.key = key
        self.there: Bool = False
        self.value: Any = _ABSENT
        self.places = 0
        self.is_blank = False
        """Whether the value is still the default wherever the key is not there."""


class Keys:
    """Keys that differ wherever they are there together, in the order of their arrival."""

    def __init__(self) -> None:
        self.slots: dict[Any, Slot] = {}
        self.vague: list[Slot] = []
        """Those whose keys hold unknowns."""
        self.order: list[tuple[Bool, Slot]] = []
        """A key has an entry for each place at which it may have arrived."""
        self.is_loose, self.changes = False, 0

    def matches(self, key: Any, also: Bool = True) -> list[tuple[Bool, Slot]]:
        """The slots that may hold a key from `key_cases`, each with the condition that it does."""
        run, is_vague = current(), is_unknown(key)
        own = self.slots.get(_token(key) if is_vague else key)
        found = [] if own is None else [(run.known(own.there, also), own)]
        if found and found[0][0] is True:
            return found
        for slot in self.slots.values() if is_vague else self.vague:
            if slot is not own and (same := equal(key, slot.key, slot.there, also)) is not False:
                found.append((terms.conjunction([run.known(slot.there), same]), slot))
        return [match for match in found if match[0] is not False]

    def has(self, key: Any, also: Bool = True) -> Bool:
        cases = ((c, terms.disjunction(m for m, _ in self.matches(case, also))) for c, case in key_cases(key))
        return terms.disjunction(map(terms.conjunction, cases))

    def slot(self, key: Any) -> Slot:
        is_vague = is_unknown(key)
        token = _token(key) if is_vague else key
        if (slot := self.slots.get(token)) is None:
            slot = self.slots[token] = Slot(key)
            self.vague += [slot] * is_vague
        elif type(slot.key) is not type(key) and slot.there is not True:
            raise Unmergeable("equal keys have different types")
        return slot

    def put(self, key: Any, condition: Bool, loose: bool = False) -> list[tuple[Bool, Slot]]:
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

    def drop(self, key: Any, condition: Bool) -> None:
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


class Table(Changeable):
    """A dict, defaultdict or Counter."""

    methods = frozenset({"get", "items", "keys", "values", "setdefault", "update", "copy", "pop", "__delitem__"})

    def __init__(self, kind: type = dict, factory: Any = None) -> None:
        super().__init__()
        self.kind, self.factory, self.held = kind, factory, Keys()

    def entries(self) -> Iterator[Entry]:
        return View(self, "keys").entries()

    def length(self) -> Int:
        self.reading()
        return self.held.length()

    def contains(self, item: Any) -> Bool:
        self.reading()
        return self.held.has(item)

    def _found(self, key: Any) -> tuple[Cases, Bool]:
        cases = [(terms.conjunction([c, m]), s.value) for c, case in key_cases(key) for m, s in self.held.matches(case)]
        return cases, terms.negation(terms.disjunction(condition for condition, _ in cases))

    def get(self, key: Any, default: Any = None) -> Any:
        self.reading()
        cases, missing = self._found(key)
        return merged([*cases, (missing, default)] if missing is not False else cases)

    def item(self, key: Any) -> Any:
        if self.kind is Counter:
            return self.get(key, 0)
        if self.factory is not None:
            is_blank = self.factory in (list, set, int, dict)
            return self._with_default(key, lambda: current().call(self.factory, (), {}), is_blank)
        self.reading()
        cases, missing = self._found(key)
        current().fail_if(missing, KeyError, "a key is missing")
        return merged(cases)

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if isinstance(default, Blank):
            return self._with_default(key, lambda: current().call(default.kind, (), {}), True)
        return self._with_default(key, lambda: default, False)

    def _with_default(self, key: Any, make: Callable[[], Any], is_blank: bool) -> Any:
        def look_up(case: Any) -> Any:
            if is_blank and not self.held.vague and not is_unknown(case):
                # One empty collection serves, whenever the key arrives.
                slot, blank = self.held.slot(case), make()
                if slot.value is _ABSENT:
                    slot.value, slot.is_blank = self._adopted(blank), True
                if slot.is_blank and type(slot.value) is type(blank):
                    self.held.put(case, *self.writing("add"))
                    return slot.value
            when(self._found(case)[1], lambda: self.set_item(case, make()))
            return self.get(case)

        return by_cases(key_cases(key), look_up)

    def _adopted(self, blank: Any) -> Any:
        if isinstance(blank, Changeable):
            blank.born, blank.stamp = self.born, self.stamp
        return blank

    def set_item(self, key: Any, value: Any) -> None:
        for own, case in key_cases(key):
            is_new = self.held.slots.get(_token(case)) is None and not self.held.vague and not is_unknown(case)
            condition, loose = self.writing("add" if is_new else "overwrite")
            for here, slot in self.held.put(case, terms.conjunction([condition, own]), loose):
                slot.value = value if slot.value is _ABSENT else either(here, value, slot.value)
                slot.is_blank &= not is_new

    def update(self, other: Any = (), /, **named: Any) -> Any:
        cases = [case for _, case in other.cases] if isinstance(other, OneOf) else [other]
        if not all(map(_can_fill_a_table, cases)):
            return NotImplemented
        if any(isinstance(unaliased(case), Table | dict) for case in cases):
            distributed(other, self._take_in)
        else:
            self._take_in(other)
        return self._take_in(named) if named else None

    def _take_in(self, other: Any) -> None:
        other = unaliased(other)
        if not isinstance(other, Table | dict):
            add = self._count if self.kind is Counter else lambda pair: self.set_item(*unpacked(pair, 2))
            return for_each(other, add)
        put = self._count if self.kind is Counter else self.set_item
        for_each(other.items() if isinstance(other, Table) else list(other.items()), lambda pair: put(*pair))

    def _count(self, key: Any, amount: Any = 1) -> None:
        if type(amount) not in (int, SymbolicInt):
            raise Unmergeable("a counter holds more than counts")
        for own, case in key_cases(key):
            condition, loose = self.writing("add")
            for here, slot in self.held.put(case, terms.conjunction([condition, own]), loose):
                if slot.value is _ABSENT:
                    slot.value, slot.is_blank = 0, True
                if not slot.is_blank or type(slot.value) not in WHOLE_NUMBERS:
                    raise Unmergeable("a counter holds more than counts")
                slot.value += wrap(terms.weighted_sum([(here, number_term(amount))]))

    def pop(self, key: Any, default: Any = _ABSENT) -> Any:
        if default is _ABSENT:
            current().fail_if(terms.negation(self.contains(key)), KeyError, "a key is missing")
        value = merged(self._found(key)[0]) if default is _ABSENT else self.get(key, default)
        self.held.drop(key, self.writing()[0])
        return value

    def __delitem__(self, key: Any) -> None:
        self.pop(key, *[None] * (self.kind is Counter))

    def copy(self) -> Table:
        twin = Table(dict, self.factory)
        twin.update(self)
        twin.kind = self.kind
        return twin

    def keys(self) -> View:
        return View(self, "keys")

    def values(self) -> View:
        return View(self, "values")

    def items(self) -> View:
        return View(self, "items")

    def _made(self, is_there: Callable[[Bool], bool], convert: Callable[[Any], Any]) -> Any:
        found = {convert(slot.key): convert(slot.value) for condition, slot in self.held.order if is_there(condition)}
        return defaultdict(convert(self.factory), found) if self.kind is defaultdict else self.kind(found)

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        self.reading()
        if self.held.is_loose:
            raise Unmergeable("the result may depend on the order of a set")
        return self._made(decided, convert)

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        return self._made(model.value, convert)


def _can_fill_a_table(other: Any) -> bool:
    """A dict, or what is no mapping at all."""
    other = unaliased(other)
    is_mapping = hasattr(other.kind if isinstance(other, Compound) else other, "keys")
    return isinstance(other, Table | dict) or not (is_mapping or other is None)


class View(Compound):
    """A dict's keys, values or items."""

    def __init__(self, table: Table, part: str) -> None:
        self.table, self.part, self.kind = table, part, type(getattr({}, part)())

    def entries(self) -> Iterator[Entry]:
        if not isinstance(self.table, Table):
            yield from entries(getattr(unaliased(self.table), self.part)())
            return
        self.table.reading()
        held = self.table.held
        for condition, slot in held.arrivals():
            item = slot.key if self.part == "keys" else slot.value if self.part == "values" else (slot.key, slot.value)
            yield condition, item, held.is_loose
            if not isinstance(self.table, Table):
                raise Unmergeable("a dict is handed over while it is gone through")

    def version(self) -> Any:
        return self.table.version()

    def contains(self, item: Any) -> Bool:
        is_key = self.part == "keys" and isinstance(self.table, Table)
        return self.table.contains(item) if is_key else super().contains(item)

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        return getattr(convert(self.table), self.part)()


def as_table(mapping: dict[Any, Any]) -> Table:
    """For reading only."""
    table = Table()
    table.update(mapping)
    table.kind, table.is_frozen = Counter if type(mapping) is Counter else dict, True
    return table


def _at_most(count: int, iterator: Any) -> Iterator[Entry]:
    """Python takes only one item too many before it complains."""
    conditions = []
    for entry in entries(iterator):
        conditions.append(entry[0])
        if len(conditions) > count:
            current().fail_if(terms.below(count, terms.count(conditions)), ValueError, "too many values to unpack")
        yield entry


def unpacked(value: Any, count: int) -> Iterable[Any]:
    """The items of a value that must have exactly `count`."""
    if type(value) is tuple and len(value) == count:
        return value
    if isinstance(value, OneOf) and not is_iterator(value):
        parts = (by_cases(value.cases, lambda case, i=i: list(unpacked(case, count))[i]) for i in range(count))  # type: ignore[misc]
        return list(parts)
    items = Items(_at_most(count, value) if is_iterator(value) else entries(value), tuple)
    current().fail_if(
        terms.negation(equal(wrap(items.length()), count)), ValueError, "wrong number of values to unpack"
    )
    items.positions()
    return [items.at(index) for index in range(count)]
