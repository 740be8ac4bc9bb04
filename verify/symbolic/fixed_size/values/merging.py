"""Making one value of the values that several branches give.

1 if p else 3                   the number 3 − 2[p], where [p] is 1 if p holds and else 0
(x, 1) if p else (y, 1)         the tuple (x if p else y, 1)
"a" if p else None              OneOf([(p, "a"), (not p, None)])
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from verify.symbolic.fixed_size.guards import STOPS, Dead, current
from verify.symbolic.fixed_size.values.kinds import (
    Cases,
    Compound,
    Convert,
    Entry,
    IterableValue,
    Version,
    decided,
    entries,
    is_iterator,
    is_unknown,
    like,
    spread,
    truth,
    version_of,
    while_unchanged,
)
from verify.symbolic.fixed_size.values.numbers import PLACES, WHOLE_NUMBERS, number_term, truth_term, wrap
from verify.symbolic.smt import Model, terms
from verify.symbolic.terms import Bool, Int, Term

MERGERS: dict[type, Callable[[Cases], Any]] = {}
"""For kinds other than numbers and tuples, how several values become one."""
_NARROW_RANGE = 16
Case = TypeVar("Case")


class OneOf(Compound):
    """One of several values that are not all numbers. An operation is done on each, under its condition."""

    kind = object

    def __init__(self, cases: Cases) -> None:
        self.cases = cases

    def truth(self) -> Bool:
        return truth_term(distributed(self, lambda value: wrap(truth(value))))

    def version(self) -> Version:
        versions = [version_of(value) for _, value in self.cases]
        return None if versions.count(None) == len(versions) else versions

    def entries(self) -> Iterator[Entry]:
        if is_iterator(self) or not (current().merges or self.version() is None):
            return entries(self.chosen())
        return while_unchanged(self, self._entries_now())

    def _entries_now(self) -> Iterator[Entry]:
        rows: list[tuple[Bool, list[Entry]]] = []

        def add_row(condition: Bool, value: IterableValue) -> None:
            rows.append((condition, list(entries(value))))

        for condition, value in self.cases:
            when(condition, partial(add_row, condition, value))
        if any(own is not True or loose for _, found in rows for own, _, loose in found):
            return ((terms.conjunction([c, own]), item, loose) for c, found in rows for own, item, loose in found)
        places = range(max((len(found) for _, found in rows), default=0))
        columns = [[(c, found[place][1]) for c, found in rows if place < len(found)] for place in places]
        return (
            (len(cases) == len(rows) or terms.disjunction(c for c, _ in cases), merged(cases), False)
            for cases in columns
        )

    def spread(self, widely: bool) -> Cases | None:
        inner = [(condition, spread(case, widely)) for condition, case in self.cases]
        if all(cases for _, cases in inner):
            return [(terms.conjunction([outer, c]), case) for outer, cases in inner for c, case in cases or ()]
        return None

    def plain(self, convert: Convert) -> Any:
        return convert(self.chosen())

    def chosen(self) -> Any:
        """The case that holds on this path. The others get paths of their own."""
        return next((value for condition, value in self.cases[:-1] if decided(condition)), self.cases[-1][1])

    def under(self, model: Model, convert: Convert) -> Any:
        return convert(next((value for condition, value in self.cases if model.value(condition)), self.cases[-1][1]))


def alternatives(value: Any) -> Cases:
    """The cases of a `OneOf`, or else the value as its own only case."""
    return value.cases if isinstance(value, OneOf) else [(True, value)]


def distributed(value: Any, operation: Callable[[Any], Any]) -> Any:
    """An operation on a value that may be one of several."""
    return by_cases(value.cases, operation) if isinstance(value, OneOf) else operation(value)


def by_cases(cases: Iterable[tuple[Bool, Case]], operation: Callable[[Case], Any]) -> Any:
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


def when(condition: Bool, action: Callable[[], None]) -> None:
    """Do something under the guard narrowed to a condition."""
    by_cases([(condition, action), (terms.negation(condition), lambda: None)], _call_for_effect)


def _call_for_effect(action: Callable[[], None]) -> None:
    action()


def either(condition: Bool, then: Any, otherwise: Any) -> Any:
    """`then if condition else otherwise`, as one value."""
    if not isinstance(condition, Term):
        return then if condition else otherwise
    return merged([(condition, then), (terms.negation(condition), otherwise)])


def merged(cases: Cases) -> Any:
    """The value whose condition holds. Exactly one does, wherever the result is looked at."""
    if len(cases) < 2:
        if not cases:
            raise Dead
        return cases[0][1]
    groups: dict[Hashable, Cases] = {}
    for condition, value in cases:
        for own, case in alternatives(value):
            if (whole := terms.conjunction([condition, own]) if own is not True else condition) is not False:
                groups.setdefault(_group_of(case), []).append((whole, case))
    joined = [(group, _joined(key, group)) for key, group in groups.items()]
    if len(joined) < 2:
        return merged([(True, value) for _, value in joined])
    return OneOf([(terms.disjunction(condition for condition, _ in group), value) for group, value in joined])


def _group_of(value: Any) -> Any:
    """Values with the same key here merge into one: all numbers, all tuples of one length, equal constants."""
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


def _joined(key: Hashable, cases: Cases) -> Any:
    last = cases[-1][1]
    if len(cases) == 1:
        return last
    if key is Fraction:
        return MERGERS[Fraction](cases)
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
    if not isinstance(gap, Term) or new in PLACES() or old in PLACES():
        return not isinstance(gap, Term)
    return len(terms.linear(gap)[0]) < len(terms.linear(new)[0])


def _few_cases(number: Int) -> list[tuple[int, Bool]]:
    if not isinstance(number, Term):
        return [(number, True)]
    is_narrow = number.low is not None and number.high is not None and number.high - number.low < _NARROW_RANGE
    return terms.own_cases(number) or (is_narrow and terms.cases_of(number)) or []
