"""Turning our values into Python's own, for code that is not read and for reporting a model.

Such code knows nothing of guards, and a user's code there must never meet an unknown. If `xs` holds x under p:

    under(Model({p: True, x: 4}), xs)       [4]
    settled(xs)                             [] on one path, and [0], [1], … on others
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from types import FunctionType, MethodType, ModuleType
from typing import Any

from reductions.problems import Problem
from reductions.problems.problem import values_of
from reductions.problems.read_only import ReadOnlyAttributes
from verify.symbolic.fixed_size.guards import Exhausted, current, state
from verify.symbolic.fixed_size.values.changeable import Changeable, Method, Stream
from verify.symbolic.fixed_size.values.kinds import ATOMS, Compound, Convert, like
from verify.symbolic.fixed_size.values.numbers import SymbolicInt
from verify.symbolic.smt import Model

_DICTS = (dict, Counter, defaultdict, ReadOnlyAttributes)
_MARK = "_holds_unknowns"


def mark_unknown(instance: Problem) -> None:
    vars(instance)[_MARK] = True


def holds_unknowns(value: Any, seen: frozenset[int] = frozenset()) -> bool:
    """Whether anything that can be reached from a value is not Python's own."""
    if type(value) in ATOMS or id(value) in seen:
        return False
    if isinstance(value, Compound | SymbolicInt | Method):
        return True
    if isinstance(value, Problem) and value.fields:
        return _MARK in vars(value)
    inside = seen | {id(value)}
    return any(type(part) not in ATOMS and holds_unknowns(part, inside) for part in _parts(value))


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, tuple | list | set | frozenset):
        return value
    if isinstance(value, dict):
        return [*value, *value.values()]
    if isinstance(value, MethodType):
        return (value.__self__,)
    if isinstance(value, slice):
        return value.start, value.stop, value.step
    is_opaque = isinstance(value, ModuleType | type) or type(value).__module__.startswith("networkx")
    return () if is_opaque else getattr(value, "__dict__", {}).values()


def _converted(collection: Any, convert: Convert) -> Any:
    if not isinstance(collection, dict):
        return type(collection)(map(convert, collection))
    if type(collection) is ReadOnlyAttributes:
        return ReadOnlyAttributes({key: convert(value) for key, value in collection.items()})
    copy = collection.copy()
    copy.clear()
    dict.update(copy, ((convert(key), convert(value)) for key, value in collection.items()))
    return copy


class Handover:
    """Makes Python's own values of ours, for this path.

    With `needs_plain_numbers`, numbers get their values too. With `shares`, the other side may change or keep what it
    gets, so our collections become aliases of the plain ones.
    """

    def __init__(self, needs_plain_numbers: bool, shares: bool, why: str) -> None:
        self._needs_plain_numbers, self._shares, self._why = needs_plain_numbers, shares, why
        self.copies: list[tuple[Any, Any]] = []
        """Copies of Python's own lists and dicts, each twice, to see whether the other side changed one."""

    def __call__(self, value: Any) -> Any:
        if type(value) in ATOMS:
            return self._function(value) if isinstance(value, FunctionType) and not self._needs_plain_numbers else value
        if isinstance(value, SymbolicInt):
            return value.settled(self._why) if self._needs_plain_numbers else value
        if isinstance(value, Method):
            return self._function(value)
        if isinstance(value, Compound):
            return self._compound(value)
        if isinstance(value, MethodType) and not self._needs_plain_numbers:
            return self._function(value)
        if not holds_unknowns(value):
            return value
        if isinstance(value, tuple):
            return like(value, map(self, value))
        if isinstance(value, slice):
            return slice(*map(self, _parts(value)))
        if type(value) in (list, set, frozenset) or type(value) in _DICTS:
            return self._copy(value) if self._needs_plain_numbers else value
        return self._object(value)

    def _function(self, function: Any) -> Callable[..., Any]:
        """A function that the other side calls back is read like any other."""

        def called_back(*arguments: Any, **keywords: Any) -> Any:
            run = state.run
            try:
                return self(run.call(function, arguments, keywords)) if run else function(*arguments, **keywords)
            except Exhausted:
                raise StopIteration from None

        return called_back

    def _compound(self, value: Compound) -> Any:
        if callable(value):
            return self._function(value)
        if not self._shares or not isinstance(value, Changeable) or value.is_frozen or isinstance(value, Stream):
            return value.plain(self)
        current().require_reached()  # What it becomes must be right outside this branch too.
        made = value.plain(self)
        value.hand_over(made)
        return made

    def _copy(self, value: Any) -> Any:
        copy = _converted(value, self)
        self.copies.append((copy, copy.copy()))
        return copy

    def _object(self, value: Any) -> Any:
        """An object with its unknowns settled, since the other side may call its methods without our reading them."""
        settle = Handover(True, self._shares, self._why)
        if isinstance(value, Problem) and value.fields:
            return (
                value
                if not self._needs_plain_numbers
                else type(value)(**{name: settle(field) for name, field in values_of(value).items()})
            )
        if isinstance(value, MethodType):
            return MethodType(value.__func__, settle(value.__self__))
        if id(value) not in current().objects:
            current().refuse(f"a {type(value).__name__} that holds unknowns is handed to code that is not read")
        current().require_reached()
        current().objects.pop(id(value))
        share = Handover(True, True, self._why)
        parts = {name: share(part) for name, part in vars(value).items()}
        if any(type(copy) not in (frozenset, ReadOnlyAttributes) for copy, _ in share.copies):
            # The object would keep the copy, and miss what is done to the original under another name.
            current().refuse(f"a {type(value).__name__} with a collection of unknowns goes to code that is not read")
        vars(value).update(parts)
        return value


def settled(value: Any, why: str = "an unknown is put in a set or dict") -> Any:
    """A plain copy of a value, as it is on this path."""
    return Handover(True, False, why)(value)


def shared(value: Any) -> Any:
    """Python's own collections in place of ours. Numbers stay unknown."""
    return Handover(False, True, "an object is handed to code that is not read")(value)


def under(model: Model, value: Any) -> Any:
    """`value` with every unknown in it replaced by what the model says."""
    convert = partial(under, model)
    if type(value) in ATOMS:
        return value
    if isinstance(value, SymbolicInt):
        return model.value(value.term)
    if isinstance(value, Compound):
        return value.under(model, convert)
    if isinstance(value, Problem) and _MARK in vars(value):
        return type(value)(**{name: convert(field) for name, field in values_of(value).items()})
    if isinstance(value, tuple):
        return like(value, map(convert, value))
    return _converted(value, convert) if type(value) in (list, set, frozenset, *_DICTS) else value
