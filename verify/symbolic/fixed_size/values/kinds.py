"""What can be asked of any value, known or not, and how the values of two branches become one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from types import FunctionType
from typing import Any

from verify.runtime import is_users
from verify.symbolic.fixed_size.guards import STOPS, AnyOrder, Dead, Unmergeable, current
from verify.symbolic.fixed_size.values.numbers import (
    WHOLE_NUMBERS,
    SymbolicBool,
    SymbolicInt,
    number_term,
    same_number,
    truth_term,
    wrap,
)
from verify.symbolic.smt import Bool, Int, Model, notes, terms
from verify.symbolic.terms import Term

Entry = tuple[Bool, Any, bool]
"""An item of a collection: the condition under which it is there, its value, and whether its place is unknown."""
Cases = list[tuple[Bool, Any]]
ATOMS = frozenset({int, bool, str, float, type(None), bytes, Fraction, range, type, FunctionType})
"""Types whose values never change, and hold no unknown."""
MERGERS: dict[type, Callable[[Cases], Any]] = {}
"""For kinds other than numbers and tuples, how several values become one."""
_MOST_CASES, _NARROW_RANGE, _LONGEST_RANGE = 2_000, 16, 10**9


class Compound:
    """A value that is more than one term. A method that returns NotImplemented leaves the job to the plain value."""

    kind: type
    """The type that Python would give it."""
    is_iterator = False

    def truth(self) -> Bool:
        return terms.disjunction(condition for condition, _, _ in self.entries())

    def entries(self) -> Iterator[Entry]:
        return entries(self.plain(lambda item: item))

    def length(self) -> Int:
        return terms.count(condition for condition, _, _ in self.entries())

    def contains(self, item: Any) -> Bool:
        return terms.disjunction(terms.conjunction([c, equal(item, other, c)]) for c, other, _ in self.entries())

    def version(self) -> Any:
        """Something that changes whenever the entries may have."""
        return None

    def equals(self, other: Any) -> Any:
        return NotImplemented

    def item(self, key: Any) -> Any:
        return NotImplemented

    def set_item(self, key: Any, value: Any) -> Any:
        return NotImplemented

    def attribute(self, name: str) -> Any:
        return NotImplemented

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        """A copy as Python's own type, for this path, with `convert` applied to what it holds."""
        raise NotImplementedError

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        """The same, for the values of a model."""
        raise NotImplementedError


class OneOf(Compound):
    """One of several values that are not all numbers. An operation is done on each, under its condition."""

    kind = object

    def __init__(self, cases: Cases) -> None:
        self.cases = cases

    def truth(self) -> Bool:
        return truth_term(distributed(self, lambda value: wrap(truth(value))))

    def version(self) -> Any:
        versions = [version_of(value) for _, value in self.cases]
        return None if versions.count(None) == len(versions) else versions

    def entries(self) -> Iterator[Entry]:
        if is_iterator(self) or not (current().merges or self.version() is None):
            return entries(self.chosen())
        return while_unchanged(self, self._entries_now())

    def _entries_now(self) -> Iterator[Entry]:
        rows: list[tuple[Bool, list[Entry]]] = []
        for condition, value in self.cases:
            when(condition, lambda c=condition, v=value: rows.append((c, list(entries(v)))))  # type: ignore[misc]
        if any(own is not True or loose for _, found in rows for own, _, loose in found):
            return ((terms.conjunction([c, own]), item, loose) for c, found in rows for own, item, loose in found)
        places = range(max((len(found) for _, found in rows), default=0))
        columns = [[(c, found[place][1]) for c, found in rows if place < len(found)] for place in places]
        return (
            (len(cases) == len(rows) or terms.disjunction(c for c, _ in cases), merged(cases), False)
            for cases in columns
        )

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        return convert(self.chosen())

    def chosen(self) -> Any:
        return next((value for condition, value in self.cases[:-1] if decided(condition)), self.cases[-1][1])

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        return convert(next((value for condition, value in self.cases if model.value(condition)), self.cases[-1][1]))


class Text(Compound):
    """An f-string with unknowns. Most are never looked at, so it is put together only when needed."""

    kind = str

    def __init__(self, parts: tuple[Any, ...], write: Callable[[Sequence[Any]], str]) -> None:
        self.parts, self.write = parts, write

    def truth(self) -> Bool:
        return bool(self.plain(str))

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        text = current().call(self.write, (self.parts,), {})  # It is not read, so the parts are settled.
        return text.chosen() if isinstance(text, OneOf) else text

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        return self.write(convert(self.parts))


def decided(condition: Bool) -> bool:
    """A condition's value on this path."""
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
    if type(value) in ATOMS or type(value) is tuple:
        return bool(value)
    if isinstance(value, SymbolicInt):
        return value.truth
    if isinstance(value, Compound):
        return value.truth()
    method = special_method(value, "__bool__") or special_method(value, "__len__")
    return truth(current().call(method, (value,), {})) if method else bool(value)


def entries(iterable: Any) -> Iterator[Entry]:
    if isinstance(iterable, Compound):
        return iterable.entries()
    if method := special_method(iterable, "__iter__"):
        iterable = current().call(method, (iterable,), {})
        if isinstance(iterable, Compound):
            return iterable.entries()
    iterator = iter(iterable)
    if type(iterable) is range:
        current().step(len(iterable[:_LONGEST_RANGE]) // 8)
    return _consumed(iterator) if iterator is iterable else ((True, item, False) for item in iterator)


def is_iterator(value: Any) -> bool:
    """Whether going through a value may use it up, or run a user's code."""
    if isinstance(value, OneOf):
        return any(is_iterator(case) for _, case in value.cases)
    if isinstance(value, Compound):
        return value.is_iterator
    method = special_method(value, "__iter__")
    return hasattr(type(value), "__next__") or (method is not None and is_users(method.__code__.co_filename))


def version_of(value: Any) -> Any:
    if isinstance(value, Compound):
        return value.version()
    if type(value) in ATOMS or isinstance(value, tuple | frozenset | SymbolicInt):
        return None
    # Any other of Python's own objects can change only in a call that is not read.
    return list(map(id, value)) if type(value) is list else current().commits


def while_unchanged(collection: Any, found: Iterator[Entry]) -> Iterator[Entry]:
    """Entries that were worked out in advance. Python would look at the collection anew for each."""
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


def each(iterable: Any) -> Iterator[Any]:
    """The items, each with the guard narrowed to it. The caller must absorb what stops its work on one."""
    run = current()
    base, loop = run.guard, None
    for condition, item, loose in entries(iterable):
        run.step()
        guard = base if condition is True else run.narrowed(condition, base)
        if guard is None:
            continue
        run.guard = guard
        if loose:
            loop = loop or AnyOrder()
            loop.began = run.stamp()
            run.loops.append(loop)
        yield item
        if loose:
            run.loops.pop().end_round()
        run.guard = base


def for_each(iterable: Any, action: Callable[[Any], Any]) -> None:
    for item in each(iterable):
        try:
            action(item)
        except STOPS as stop:
            current().absorb(stop)


def in_order(iterable: Any) -> Iterator[tuple[Bool, Any]]:
    for condition, item, loose in entries(iterable):
        if loose:
            raise Unmergeable("the result may depend on the order of a set")
        yield condition, item


def present(iterable: Any) -> list[Any]:
    """The items that are there on this path."""
    return [item for condition, item in in_order(iterable) if condition is True or decided(condition)]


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
        if isinstance(one, OneOf):
            return terms.disjunction(terms.conjunction([c, equal(value, other, *also)]) for c, value in one.cases)
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Text) and (cases := spread(one)):
            return equal(OneOf(cases), other, *also)
        if isinstance(one, Compound) and (answer := one.equals(other)) is not NotImplemented:
            return answer  # type: ignore[no-any-return]
        method = None if isinstance(one, Compound) else special_method(one, "__eq__")
        if method and (answer := current().call(method, (one, other), {})) is not NotImplemented:
            return truth(answer)
    return truth(current().call(_equal_as_python_says, (left, right), {}))


def _equal_as_python_says(left: Any, right: Any) -> Any:
    return left == right


def all_true(conditions: Iterable[Bool]) -> Bool:
    found = []
    for condition in conditions:
        if condition is False:
            return False
        found.append(condition)
    return terms.conjunction(found)


def spread(value: Any, widely: bool = False) -> Cases | None:
    """The plain values that a value may be, if it is a choice among a few. `widely` takes small sums too."""
    if isinstance(value, SymbolicBool):
        return [(terms.negation(value.node), False), (value.node, True)]
    if isinstance(value, SymbolicInt):
        if not widely and value.node in notes("places"):  # A position is best kept as its item's name.
            return None
        cases = (terms.cases_of if widely else terms.own_cases)(value.node)
        return [(condition, number) for number, condition in cases] if cases else None
    if isinstance(value, OneOf):
        inner = [(condition, spread(case, widely)) for condition, case in value.cases]
        if all(cases for _, cases in inner):
            return [(terms.conjunction([outer, c]), case) for outer, cases in inner for c, case in cases or ()]
        return None
    if isinstance(value, Text):
        return [(condition, value.write(parts)) for condition, parts in spread(value.parts, True) or ()] or None
    if isinstance(value, tuple) and is_unknown(value):
        parts = [spread(part, widely) or [] for part in value]
        if not 0 < math.prod(map(len, parts)) <= _MOST_CASES:
            return None
        joined = ((terms.conjunction(c for c, _ in row), like(value, (v for _, v in row))) for row in product(*parts))
        return [case for case in joined if case[0] is not False]
    return None if isinstance(value, Compound) else [(True, value)]


def like(original: tuple[Any, ...], items: Iterable[Any]) -> tuple[Any, ...]:
    """A tuple of the same class, which may be a named one."""
    return tuple.__new__(type(original), items)


def distributed(value: Any, operation: Callable[[Any], Any]) -> Any:
    """An operation on a value that may be one of several."""
    return by_cases(value.cases, operation) if isinstance(value, OneOf) else operation(value)


def by_cases(cases: Iterable[tuple[Bool, Any]], operation: Callable[[Any], Any]) -> Any:
    """The operation is done under each case's condition. Exactly one of those must hold."""
    run, results = current(), []
    base = run.guard
    for condition, case in cases:
        if guard := run.narrowed(condition, base):
            run.guard = guard
            try:
                results.append((condition, operation(case)))
            except STOPS as stop:
                run.absorb(stop)
    run.guard = base
    return merged(results)


def when(condition: Bool, action: Callable[[], Any]) -> None:
    by_cases([(condition, action), (terms.negation(condition), lambda: None)], _call_for_effect)


def _call_for_effect(action: Callable[[], Any]) -> None:
    action()


def either(condition: Bool, then: Any, otherwise: Any) -> Any:
    if not isinstance(condition, Term):
        return then if condition else otherwise
    return merged([(condition, then), (terms.negation(condition), otherwise)])


def merged(cases: Cases) -> Any:
    """The value whose condition holds. Exactly one does, wherever the result is looked at."""
    if len(cases) < 2:
        if not cases:
            raise Dead
        return cases[0][1]
    groups: dict[Any, Cases] = {}
    for condition, value in cases:
        for own, case in value.cases if isinstance(value, OneOf) else [(True, value)]:
            if (whole := terms.conjunction([condition, own]) if own is not True else condition) is not False:
                groups.setdefault(_group_of(case), []).append((whole, case))
    joined = [(group, _joined(key, group)) for key, group in groups.items()]
    if len(joined) < 2:
        return merged([(True, value) for _, value in joined])
    return OneOf([(terms.disjunction(condition for condition, _ in group), value) for group, value in joined])


def _group_of(value: Any) -> Any:
    """Values of one group can be written as one."""
    kind = type(value)
    if kind in WHOLE_NUMBERS:
        return bool if isinstance(value, bool) else int
    if isinstance(value, tuple) and is_unknown(value):
        return tuple, kind, len(value)
    if kind is Fraction or (isinstance(value, Compound) and vars(kind).get("kind") is Fraction):
        return Fraction
    return (kind, repr(value)) if kind in (str, float) or _is_constant(value) else id(value)


def _is_constant(value: Any) -> bool:
    return type(value) is tuple and all(type(part) in (int, bool, str) or _is_constant(part) for part in value)


def _joined(key: Any, cases: Cases) -> Any:
    last = cases[-1][1]
    if len(cases) == 1:
        return last
    if key is Fraction:
        return MERGERS[key](cases)
    if key is int:
        return wrap(_one_number([(condition, number_term(value)) for condition, value in cases]))
    if key is bool:
        if len(cases) == 2:
            return wrap(terms.choose_truth(cases[0][0], truth_term(cases[0][1]), truth_term(last)))
        return wrap(terms.disjunction(terms.conjunction([c, truth_term(value)]) for c, value in cases))
    if isinstance(key, tuple) and len(key) == 3:
        return like(last, (merged([(c, value[i]) for c, value in cases]) for i in range(len(last))))
    return last


def _one_number(cases: list[tuple[Bool, Int]]) -> Int:
    """A table where the values are few, so that the result can still serve as a key or an index."""
    grouped: dict[Int, list[Bool]] = {}
    for condition, number in cases:
        grouped.setdefault(number, []).append(condition)
    result = 0 if 0 in grouped and len(grouped) > 2 else cases[-1][1]
    others = [(terms.disjunction(conditions), number) for number, conditions in grouped.items() if number != result]
    if len(others) == 1 and _has_grown(others[0][1], result):
        step = terms.choose(others[0][0], terms.difference(others[0][1], result), 0)
        return terms.combination([(1, result), (1, step)])
    tables = [_few_cases(number) for _, number in [*others, (True, result)]]
    if all(tables) and len({value for rows in tables for value, _ in rows}) <= max(terms.FEW_VALUES, len(cases)):
        rows: list[tuple[int, Bool]] = []
        none_yet: Bool = True
        for (condition, _), own in zip([*others, (True, result)], tables):
            here = terms.conjunction([none_yet, condition])
            rows += [(value, terms.conjunction([here, inner])) for value, inner in own]
            none_yet = terms.conjunction([none_yet, terms.negation(condition)])
        return terms.table(rows)
    for condition, number in others:
        result = terms.choose(condition, number, result)
    return result


def _has_grown(new: Int, old: Int) -> bool:
    """Whether one number is another plus something. A total that grows under conditions is best kept as a flat sum."""
    gap = terms.difference(new, old)
    if not isinstance(gap, Term) or new in notes("places") or old in notes("places"):
        return not isinstance(gap, Term)
    return len(terms.linear(gap)[0]) < len(terms.linear(new)[0])


def _few_cases(number: Int) -> list[tuple[int, Bool]]:
    if not isinstance(number, Term):
        return [(number, True)]
    is_narrow = number.low is not None and number.high is not None and number.high - number.low < _NARROW_RANGE
    return terms.own_cases(number) or (is_narrow and terms.cases_of(number)) or []
