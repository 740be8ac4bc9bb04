"""What lists, sets, dicts, graphs and generators have in common: they can change.

Each remembers the guard under which it was made. A change takes effect under the conditions that were added since:

    if p:
        xs = []
        if q:
            xs.append(1)        # 1 is there under q alone, since xs exists only where p holds
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from types import GeneratorType
from typing import Any, NoReturn

from verify.symbolic.fixed_size.guards import AnyOrder, Exhausted, Guard, Unmergeable, current
from verify.symbolic.fixed_size.values.iteration import holds_for_each, in_order
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Compound,
    Convert,
    Entry,
    IterableValue,
    NotModelled,
    Version,
    decided,
    entries,
    equal,
    version_of,
)
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import Whole
from verify.symbolic.smt import Bool, Model, terms


@dataclass(frozen=True, slots=True, eq=False)
class Method:
    """A method of a collection. One that is not modelled is called on the plain collection."""

    owner: IterableValue
    name: str


class Changeable(Compound):
    methods: frozenset[str] = frozenset()
    """Those of Python's methods that are modelled, under their own names."""
    is_frozen = False
    writes = 0

    def __init__(self) -> None:
        run = current()
        self.run, self.born, self.stamp = run, run.guard, run.stamp()

    def attribute(self, name: str) -> Method | Compound | Whole | NotModelled:
        return Method(self, name) if callable(getattr(self.kind, name, None)) else NOT_MODELLED

    def version(self) -> Version:
        return self.writes

    def reading(self) -> None:
        """Call this before looking at the contents, so that a loop of unknown order learns of the use."""
        run = current()
        if run.loops and not self.is_frozen:
            run.note(self, self.stamp, "read")

    def writing(self, use: str = "overwrite") -> tuple[Bool, bool]:
        """The condition of a change, and whether it comes at an unknown place among others.

        `use` is "add" for a change that commutes with others of its kind.
        """
        run = current()
        if run is not self.run:
            run.refuse("a collection is kept from one call to the next, and changed")
        self.writes += 1
        loose = bool(run.loops) and run.note(self, self.stamp, use)
        return run.guard_for(self.stamp).given(self.born), loose

    def hand_over(self, value: IterableValue) -> None:
        """From now on this is only another name for one of Python's own collections."""
        if any(self is other for other in current().consuming):
            raise Unmergeable("a collection is handed over while it is being filled")
        current().note(self, self.stamp, "overwrite")
        vars(self).clear()
        self.__class__ = Alias  # type: ignore[assignment]
        vars(self).update(value=value, kind=type(value))


class Alias(Compound):
    """A collection that other code has seen, and may change or keep."""

    value: IterableValue

    def plain(self, convert: Convert) -> Any:
        return convert(self.value)

    def under(self, model: Model, convert: Convert) -> Any:
        return convert(self.value)

    def entries(self) -> Iterator[Entry]:
        return entries(self.value)

    def version(self) -> Version:
        return Alias, version_of(self.value)


def unaliased(value: Any) -> Any:
    return value.value if type(value) is Alias else value


class Lazily(Compound):
    """Entries that can be gone through once."""

    def __init__(self, found: Iterator[Entry]) -> None:
        self._found = found

    def entries(self) -> Iterator[Entry]:
        return self._found


def opened(iterable: IterableValue) -> Lazily:
    """Start to go through a value, as `iter` does: fail now if it is not iterable, and later if it has changed."""
    found = entries(iterable)
    if not isinstance(iterable, Compound) or isinstance(iterable, Alias | OneOf) or iterable.is_iterator:
        return Lazily(found)
    if isinstance(iterable, Changeable) and iterable.kind is list:  # It may change, and is read as it is by then.
        return Lazily(entry for _ in [None] for entry in entries(iterable))
    version = iterable.version()

    def checked() -> Iterator[Entry]:
        if iterable.version() != version:
            raise Unmergeable("a set, dict or graph changes while an iterator over it waits")
        yield from found

    return Lazily(checked())


class Stream(Changeable):
    """A generator. The producer yields each item with the guard narrowed to it, as `each` does."""

    is_iterator = True

    def __init__(self, producer: Iterator[Any], kind: type = GeneratorType) -> None:
        super().__init__()
        self.kind, self._producer = kind, producer
        self._guard: Guard = self.born
        self._loops: list[AnyOrder] = []
        self._is_running = False
        self._reader: object = None
        """Set once it is unknown how far it has been read. Nobody else may then read on."""

    def truth(self) -> Bool:
        return True

    def length(self) -> NoReturn:
        raise TypeError("an iterator has no len()")

    def contains(self, item: Any) -> Bool:
        return terms.negation(holds_for_each(self, lambda other: terms.negation(equal(other, item))))

    def entries(self) -> Iterator[Entry]:
        run, me = current(), object()
        if run is not self.run:
            run.refuse("a generator is kept from one call to the next")
        run.note(self, self.stamp, "overwrite")
        while True:
            if self._reader not in (None, me) or self._is_running:
                raise Unmergeable("an iterator is read on from an unknown place")
            outer, depth = run.guard, len(run.loops)
            run.provisos.append((outer, self.born, self.stamp))
            if any(reader is not own and not reader.is_certain for reader, own, _ in run.provisos):
                self._reader = me
            run.guard = self._guard
            run.loops += self._loops
            try:
                item = self._next()
                self._guard, self._loops = run.guard, run.loops[depth:]
            finally:
                run.guard = outer
                del run.loops[depth:], run.provisos[-1]
            if item is _END:
                return
            condition = self._guard.given(self.born)
            if condition is not True or self._loops:
                self._reader = me
            yield condition, item, bool(self._loops)

    def _next(self) -> Any:
        """An error ends the producer. Python's `map` and the like can go on after one, so they stay "running"."""
        self._is_running = True
        try:
            item = next(self._producer, _END)
        except Exception as error:
            self._is_running = self.kind is not GeneratorType
            if not isinstance(error, Exhausted):
                raise
            if self._is_running:
                current().refuse("StopIteration is raised inside an iterator")
            raise RuntimeError("generator raised StopIteration") from None
        self._is_running = False
        return item

    def plain(self, convert: Convert) -> Iterator[Any]:
        return (convert(item) for condition, item in in_order(self) if decided(condition))


_END = object()
