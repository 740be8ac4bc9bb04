"""What can be asked of any value, with unknowns or without: its truth, its items, and whether it equals another.

`Compound` is the base class of all values that are more than one term. A collection is a series of entries, each an
item with the condition under which it is there. For `xs = [v for v in (3, 5) if v > x]`:

    entries(xs)         (x ≤ 2, 3, False), (x ≤ 4, 5, False)
    truth(xs)           x ≤ 2 or x ≤ 4
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from fractions import Fraction
from itertools import product
from types import FunctionType
from typing import Any, TypeAlias

from verify.runtime import is_users
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.numbers import (
    PLACES,
    WHOLE_NUMBERS,
    SymbolicBool,
    SymbolicInt,
    number_term,
    same_number,
    truth_term,
)
from verify.symbolic.smt import Bool, Int, Model, terms
from verify.symbolic.terms import Term

Entry = tuple[Bool, Any, bool]
"""An item of a collection: the condition under which it is there, its value, and whether it is loose.

An entry is loose if its place among the others is not known, as in a set."""
Cases = list[tuple[Bool, Any]]
"""Values, each with a condition."""
IterableValue: TypeAlias = "Iterable[Any] | Compound"
"""What a `for` loop can go through: one of Python's own iterables, or one of ours."""
Convert = Callable[[Any], Any]
"""Turns a part of a collection into a plain value."""
Version: TypeAlias = "int | type | Sequence[Version] | None"
"""It differs from an earlier version if the collection may have changed since. None is for what never changes."""
ATOMS = frozenset({int, bool, str, float, type(None), bytes, Fraction, range, type, FunctionType})
"""Types whose values never change, and hold no unknown."""
_MOST_CASES, _LONGEST_RANGE = 2_000, 10**9


class NotModelled(Enum):
    """The type that mypy knows `NOT_MODELLED` by. It would leave `NotImplemented` itself unchecked."""

    CASE = 0


NOT_MODELLED: NotModelled = NotImplemented
"""What a model returns for a case that it does not cover. Python then does the job on plain values."""


class Compound:
    """A value that is more than one term. Its methods model what Python does with a value of its `kind`."""

    kind: type
    """The type that Python would give it."""
    is_iterator = False
    cases: Cases = []
    """Empty, unless it is a choice among several values."""

    def truth(self) -> Bool:
        return terms.disjunction(condition for condition, _, _ in self.entries())

    def entries(self) -> Iterator[Entry]:
        return entries(self.plain(lambda item: item))

    def length(self) -> Int:
        return terms.count(condition for condition, _, _ in self.entries())

    def contains(self, item: Any) -> Bool:
        return terms.disjunction(terms.conjunction([c, equal(item, other, c)]) for c, other, _ in self.entries())

    def version(self) -> Version:
        return None

    def spread(self, widely: bool) -> Cases | None:
        """The plain values that it may be, if they are few."""
        return None

    def equals(self, other: Any) -> Bool | NotModelled:
        return NOT_MODELLED

    def item(self, key: Any) -> Any:
        return NOT_MODELLED

    def set_item(self, key: Any, value: Any) -> NotModelled | None:
        return NOT_MODELLED

    def attribute(self, name: str) -> Any:
        return NOT_MODELLED

    def plain(self, convert: Convert) -> Any:
        """A copy as Python's own type, for this path, with `convert` applied to what it holds."""
        raise NotImplementedError

    def under(self, model: Model, convert: Convert) -> Any:
        """The same, for the values of a model."""
        raise NotImplementedError


def decided(condition: Bool) -> bool:
    """Whether a condition holds on this path. The other answer gets a path of its own."""
    condition = current().known(condition)
    return current().path.truth(condition) if isinstance(condition, Term) else condition


def is_unknown(value: Any) -> bool:
    """Whether a value, or anything in nested tuples, is one of ours and not Python's own."""
    if type(value) in ATOMS:
        return False
    return any(map(is_unknown, value)) if isinstance(value, tuple) else isinstance(value, Compound | SymbolicInt)


def special_method(value: Any, name: str) -> FunctionType | None:
    """The method for an operator, if the value's class has one that is written in Python."""
    method = getattr(type(value), name, None)
    return method if isinstance(method, FunctionType) and not isinstance(value, SymbolicInt | Fraction) else None


def truth(value: Any) -> Bool:
    """`bool(value)`, as a condition."""
    if type(value) in ATOMS or type(value) is tuple:
        return bool(value)
    if isinstance(value, SymbolicInt):
        return value.truth
    if isinstance(value, Compound):
        return value.truth()
    method = special_method(value, "__bool__") or special_method(value, "__len__")
    return truth(current().call(method, (value,), {})) if method else bool(value)


def entries(iterable: IterableValue) -> Iterator[Entry]:
    if isinstance(iterable, Compound):
        return iterable.entries()
    if method := special_method(iterable, "__iter__"):
        iterable = current().call(method, (iterable,), {})
        if isinstance(iterable, Compound):
            return iterable.entries()
    iterator = iter(iterable)
    is_used_up = iterator is iterable
    if type(iterable) is range:
        current().step(len(iterable[:_LONGEST_RANGE]) // 8)
    return _consumed(iterator) if is_used_up else ((True, item, False) for item in iterator)


def is_iterator(value: Any) -> bool:
    """Whether going through a value may use it up, or run a user's code."""
    if isinstance(value, Compound):
        return any(is_iterator(case) for _, case in value.cases) if value.cases else value.is_iterator
    method = special_method(value, "__iter__")
    return hasattr(type(value), "__next__") or (method is not None and is_users(method.__code__.co_filename))


def version_of(value: Any) -> Version:
    if isinstance(value, Compound):
        return value.version()
    if type(value) in ATOMS or isinstance(value, tuple | frozenset | SymbolicInt):
        return None
    # Any other of Python's own objects can change only in a call that is not read.
    return list(map(id, value)) if type(value) is list else current().commits


def while_unchanged(collection: IterableValue, found: Iterator[Entry]) -> Iterator[Entry]:
    """Go through entries that were listed in advance, and stop merging if the collection changes meanwhile."""
    version = version_of(collection)

    def check() -> None:
        if version_of(collection) != version:
            raise Unmergeable("a collection changes while an iterator over it is open")

    def checked() -> Iterator[Entry]:
        check()
        for entry in found:
            yield entry
            check()

    return found if version is None else checked()


def _consumed(iterator: Iterator[Any]) -> Iterator[Entry]:
    """Taking an item from one of Python's own iterators cannot be undone."""
    current().commit()
    for item in iterator:
        yield True, item, False
        current().step()
        current().commit()


def equal(left: Any, right: Any, *also: Bool) -> Bool:
    """Whether two values are equal, where `also` holds."""
    mine, theirs = type(left), type(right)
    if mine in ATOMS and theirs in ATOMS:
        return bool(left == right)
    if mine in WHOLE_NUMBERS and theirs in WHOLE_NUMBERS:
        if isinstance(left, bool) and isinstance(right, bool):
            return terms.choose_truth(truth_term(left), truth_term(right), terms.negation(truth_term(right)))
        return same_number(number_term(left), number_term(right), *also)
    if isinstance(left, tuple) and isinstance(right, tuple):
        return len(left) == len(right) and all_true(equal(a, b, *also) for a, b in zip(left, right))
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Compound) and one.cases:
            return _equal_by_cases(one.cases, other, *also)
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Compound) and (cases := one.spread(False)):
            return _equal_by_cases(cases, other, *also)
        if isinstance(one, Compound) and (same := one.equals(other)) is not NOT_MODELLED:
            return same
        method = None if isinstance(one, Compound) else special_method(one, "__eq__")
        if method and (answer := current().call(method, (one, other), {})) is not NotImplemented:
            return truth(answer)
    return truth(current().call(_equal_as_python_says, (left, right), {}))


def _equal_by_cases(cases: Cases, other: Any, *also: Bool) -> Bool:
    return terms.disjunction(terms.conjunction([c, equal(value, other, *also)]) for c, value in cases)


def _equal_as_python_says(left: Any, right: Any) -> Any:
    return left == right


def all_true(conditions: Iterable[Bool]) -> Bool:
    """The conjunction. It computes no condition after one that is False."""
    found = []
    for condition in conditions:
        if condition is False:
            return False
        found.append(condition)
    return terms.conjunction(found)


def spread(value: Any, widely: bool = False) -> Cases | None:
    """The plain values that a value may be, if it is a choice among a few. `widely` takes small sums too."""
    if isinstance(value, SymbolicBool):
        return [(terms.negation(value.term), False), (value.term, True)]
    if isinstance(value, SymbolicInt):
        if not widely and value.term in PLACES():  # A position is best kept as its item's name.
            return None
        cases = (terms.cases_of if widely else terms.own_cases)(value.term)
        return [(condition, number) for number, condition in cases] if cases else None
    if isinstance(value, Compound):
        return value.spread(widely)
    if isinstance(value, tuple) and is_unknown(value):
        parts = [spread(part, widely) or [] for part in value]
        if not 0 < math.prod(map(len, parts)) <= _MOST_CASES:
            return None
        joined = ((terms.conjunction(c for c, _ in row), like(value, (v for _, v in row))) for row in product(*parts))
        return [case for case in joined if case[0] is not False]
    return [(True, value)]


def like(original: tuple[Any, ...], items: Iterable[Any]) -> tuple[Any, ...]:
    """A tuple of the same class, which may be a named one."""
    return tuple.__new__(type(original), items)
