"""Dicts whose keys are there under conditions.

sizes = {"a": 1}
if p:
    sizes["b"] = x
sizes.get("b", 0)       # x if p else 0
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.changeable import Changeable, unaliased
from verify.symbolic.fixed_size.values.iteration import for_each
from verify.symbolic.fixed_size.values.keys import ABSENT, Keys, key_cases, token_of
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Cases,
    Compound,
    Convert,
    Entry,
    IterableValue,
    NotModelled,
    Version,
    decided,
    entries,
    is_unknown,
)
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, distributed, either, merged, when
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, SymbolicInt, Whole, number_term, wrap
from verify.symbolic.fixed_size.values.unpacking import unpacked
from verify.symbolic.smt import Bool, Int, Model, terms

Empty = TypeVar("Empty")


class Blank(NamedTuple):
    """The default in `setdefault(key, [])`. It is written in place, so nothing else refers to it."""

    kind: type


class Table(Changeable):
    """A dict, defaultdict or Counter."""

    methods = frozenset({"get", "items", "keys", "values", "setdefault", "update", "copy", "pop", "__delitem__"})

    def __init__(self, kind: type = dict, factory: Callable[[], Any] | None = None) -> None:
        super().__init__()
        self.kind, self.factory, self.held = kind, factory, Keys()

    def entries(self) -> Iterator[Entry]:
        return View(self, "keys").entries()

    def length(self) -> Int:
        self.reading()
        return self.held.length()

    def contains(self, item: Hashable) -> Bool:
        self.reading()
        return self.held.has(item)

    def _found(self, key: Hashable) -> tuple[Cases, Bool]:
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
        def look_up(case: Hashable) -> Any:
            if is_blank and not self.held.vague and not is_unknown(case):
                # One empty collection serves, whenever the key arrives.
                slot, blank = self.held.slot(case), make()
                if slot.value is ABSENT:
                    slot.value, slot.is_blank = self._adopted(blank), True
                if slot.is_blank and type(slot.value) is type(blank):
                    self.held.put(case, *self.writing("add"))
                    return slot.value
            when(self._found(case)[1], lambda: self.set_item(case, make()))
            return self.get(case)

        return by_cases(key_cases(key), look_up)

    def _adopted(self, blank: Empty) -> Empty:
        if isinstance(blank, Changeable):
            blank.born, blank.stamp = self.born, self.stamp
        return blank

    def set_item(self, key: Hashable, value: Any) -> None:
        for own, case in key_cases(key):
            is_new = self.held.slots.get(token_of(case)) is None and not self.held.vague and not is_unknown(case)
            condition, loose = self.writing("add" if is_new else "overwrite")
            for here, slot in self.held.put(case, terms.conjunction([condition, own]), loose):
                slot.value = value if slot.value is ABSENT else either(here, value, slot.value)
                slot.is_blank &= not is_new

    def update(self, other: Any = (), /, **named: Any) -> NotModelled | None:
        cases = [case for _, case in other.cases] if isinstance(other, OneOf) else [other]
        if not all(map(_can_fill_a_table, cases)):
            return NOT_MODELLED
        if any(isinstance(unaliased(case), Table | dict) for case in cases):
            distributed(other, self._take_in)
        else:
            self._take_in(other)
        if named:
            self._take_in(named)
        return None

    def _take_in(self, other: IterableValue) -> None:
        other = unaliased(other)
        if not isinstance(other, Table | dict):
            add = self._count if self.kind is Counter else lambda pair: self.set_item(*unpacked(pair, 2))
            return for_each(other, add)
        put = self._count if self.kind is Counter else self.set_item
        for_each(other.items() if isinstance(other, Table) else list(other.items()), lambda pair: put(*pair))

    def _count(self, key: Hashable, amount: Whole = 1) -> None:
        if type(amount) not in (int, SymbolicInt):
            raise Unmergeable("a counter holds more than counts")
        for own, case in key_cases(key):
            condition, loose = self.writing("add")
            for here, slot in self.held.put(case, terms.conjunction([condition, own]), loose):
                if slot.value is ABSENT:
                    slot.value, slot.is_blank = 0, True
                if not slot.is_blank or type(slot.value) not in WHOLE_NUMBERS:
                    raise Unmergeable("a counter holds more than counts")
                slot.value += wrap(terms.weighted_sum([(here, number_term(amount))]))

    def pop(self, key: Any, default: Any = ABSENT) -> Any:
        if default is ABSENT:
            current().fail_if(terms.negation(self.contains(key)), KeyError, "a key is missing")
        value = merged(self._found(key)[0]) if default is ABSENT else self.get(key, default)
        self.held.drop(key, self.writing()[0])
        return value

    def __delitem__(self, key: Hashable) -> None:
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

    def _made(self, is_there: Callable[[Bool], bool], convert: Convert) -> Any:
        found = {convert(slot.key): convert(slot.value) for condition, slot in self.held.order if is_there(condition)}
        return defaultdict(convert(self.factory), found) if self.kind is defaultdict else self.kind(found)

    def plain(self, convert: Convert) -> Any:
        self.reading()
        if self.held.is_loose:
            raise Unmergeable("the result may depend on the order of a set")
        return self._made(decided, convert)

    def under(self, model: Model, convert: Convert) -> Any:
        return self._made(model.holds, convert)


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

    def version(self) -> Version:
        return self.table.version()

    def contains(self, item: Any) -> Bool:
        if self.part == "keys" and isinstance(self.table, Table):
            return self.table.contains(item)
        if self.part != "values":
            distributed(item, self._hash_key)
        return super().contains(item)

    def _hash_key(self, item: Any) -> None:
        """Python looks the key up, and so raises if it is unhashable."""
        if self.part == "keys":
            Keys().has(item)
        elif isinstance(item, Compound) and getattr(item, "kind", None) is tuple:
            raise Unmergeable("a tuple of unknown length is looked for among the items of a dict")
        elif isinstance(item, tuple) and len(item) == 2:
            Keys().has(item[0])

    def plain(self, convert: Convert) -> Any:
        return getattr(convert(self.table), self.part)()


def as_table(mapping: Mapping[Hashable, Any]) -> Table:
    """One of Python's own dicts as a frozen `Table`, so that it can be asked for an unknown key."""
    table = Table()
    table.update(mapping)
    table.kind, table.is_frozen = Counter if type(mapping) is Counter else dict, True
    return table
