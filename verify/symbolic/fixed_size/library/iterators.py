"""Models of the built-in iterators and of those in itertools. If `xs` holds "a" under p and "b" under q:

enumerate(xs)           (0, "a") under p, and (1 if p else 0, "b") under q
combinations(xs, 2)     ("a", "b") under p and q
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterator
from functools import partial, reduce
from typing import Any

from verify.symbolic.fixed_size.guards import STOPS, Dead, Exhausted, Unmergeable, current
from verify.symbolic.fixed_size.library.models import MODELS, AnyCallable, models
from verify.symbolic.fixed_size.values.changeable import Lazily, Stream, opened
from verify.symbolic.fixed_size.values.iteration import each, in_order
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Cases,
    Entry,
    IterableValue,
    NotModelled,
    entries,
    is_iterator,
    truth,
    while_unchanged,
)
from verify.symbolic.fixed_size.values.merging import OneOf, alternatives, by_cases, merged
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, Whole, at_most, number_term, wrap
from verify.symbolic.fixed_size.values.operators import kind_of
from verify.symbolic.fixed_size.values.positions import positions
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import Bool, terms

_NONE = object()
_REVERSIBLE = (list, tuple, range, str, dict, *(type(getattr({}, view)()) for view in ("keys", "values", "items")))


def _stream(kind: type, found: Callable[[], Iterator[Entry]]) -> Stream:
    return Stream(each(Lazily(found())), kind)


def _mapped(kind: type, iterable: IterableValue, function: Callable[[Any], Any]) -> Stream:
    source = opened(iterable)

    def produce() -> Iterator[Any]:
        for item in each(source):
            try:
                yield function(item)
            except STOPS as stop:
                current().absorb(stop)

    return Stream(produce(), kind)


@models(iter)
def _iter(iterable: IterableValue, /) -> IterableValue:
    if isinstance(iterable, Stream) or hasattr(type(iterable), "__next__"):
        return iterable
    return _stream(type(iter([])), opened(iterable).entries)


@models(next)
def _next(iterator: Any, default: Any = _NONE, /) -> Any:
    if not isinstance(iterator, Stream):
        return NOT_MODELLED
    run, cases = current(), []
    base = run.guard
    none_yet: Bool = True
    try:
        for condition, item in in_order(iterator):
            cases.append((terms.conjunction([none_yet, condition]), item))
            none_yet = terms.conjunction([none_yet, terms.negation(condition)])
            if not (guard := run.narrowed(terms.negation(condition), learns=False)):
                none_yet = False
                break
            run.guard = guard
    except STOPS as stop:
        run.absorb(stop)
        none_yet = False
    run.guard = base
    if default is _NONE:
        run.fail_if(none_yet, Exhausted)
    return merged(cases if default is _NONE or none_yet is False else [*cases, (none_yet, default)])


@models(map)
def _map(function: AnyCallable, first: IterableValue, /, *others: IterableValue) -> Stream:
    if others:
        return _mapped(map, _zipped(first, *others), lambda items: current().call(function, items, {}))
    return _mapped(map, first, lambda item: current().call(function, (item,), {}))


@models(filter)
def _filter(function: AnyCallable | None, iterable: IterableValue, /) -> Stream:
    def kept(item: Any) -> Any:
        run = current()
        if not (guard := run.narrowed(truth(item if function is None else run.call(function, (item,), {})))):
            raise Dead
        run.guard = guard
        return item

    return _mapped(filter, iterable, kept)


@models(enumerate)
def _enumerate(iterable: IterableValue, start: Whole = 0) -> Stream | NotModelled:
    if type(start) not in WHOLE_NUMBERS:
        return NOT_MODELLED
    source = opened(iterable)

    def found() -> Iterator[Entry]:
        known = [] if is_iterator(iterable) else [condition for condition, _ in in_order(iterable)]
        place = number_term(start)
        places = positions(known, place) if any(c is not True for c in known) else []
        for index, (condition, item) in enumerate(in_order(source)):
            is_as_known = index < len(places) and known[index] is condition
            yield condition, (wrap(places[index] if is_as_known else place), item), False
            if not is_as_known or index + 1 == len(places):
                before = terms.count(known) if is_as_known else terms.indicator(condition)
                place = terms.combination([(1, place), (1, before)])

    return _stream(enumerate, found)


@models(zip)
def _zip(*iterables: IterableValue, strict: bool = False) -> Stream | NotModelled:
    return NOT_MODELLED if strict else _zipped(*iterables)


def _zipped(*iterables: IterableValue) -> Stream:
    readers = [in_order(opened(iterable)) for iterable in iterables]

    def found() -> Iterator[Entry]:
        while readers:
            row: Cases = []
            for reader in readers:
                if (entry := next(reader, None)) is None:
                    return
                row.append(entry)
            if any(condition is not row[0][0] for condition, _ in row):
                rest = _by_position([itertools.chain([first], rest) for first, rest in zip(row, readers)])
                yield from reduce(lambda found, iterable: while_unchanged(iterable, found), iterables, rest)
                return
            yield row[0][0], tuple(item for _, item in row), False

    def _by_position(readers: list[Iterator[tuple[Bool, Any]]]) -> Iterator[Entry]:
        """The collections have got out of step, so items are matched by their positions from here on."""
        if any(map(is_iterator, iterables)):
            raise Unmergeable("generators that are out of step are zipped")
        columns = [Items(((condition, item, False) for condition, item in reader), tuple) for reader in readers]
        leader = next(column for column in columns if not column.is_dense)
        rows = zip(*(column.beside(leader) for column in columns))
        for condition, place, row in zip(leader.conditions, leader.positions(), rows):
            within = (terms.negation(at_most(column.length(), place, condition)) for column in columns)
            yield terms.conjunction([condition, *within]), row, False

    return _stream(zip, found)


@models(itertools.zip_longest)
def _zip_longest(*iterables: IterableValue, fillvalue: Any = None) -> Stream | NotModelled:
    if any(map(is_iterator, iterables)) or not current().merges:
        return NOT_MODELLED
    sources = [opened(iterable) for iterable in iterables]

    def padded(column: Items, place: int, is_there: Bool) -> Any:
        if isinstance(is_there, bool):
            return column.at(place) if is_there else fillvalue
        return merged([(is_there, column.at(place, is_there)), (terms.negation(is_there), fillvalue)])

    def rows(columns: list[Items]) -> Iterator[Entry]:
        for place in range(max((len(column.values) for column in columns), default=0)):
            there = [terms.negation(at_most(column.length(), place)) for column in columns]
            if (condition := terms.disjunction(there)) is not False:
                yield condition, tuple(padded(column, place, c) for column, c in zip(columns, there)), False

    def found() -> Iterator[Entry]:
        columns = [Items(((c, item, False) for c, item in in_order(source)), tuple) for source in sources]
        yield from reduce(lambda found, iterable: while_unchanged(iterable, found), iterables, rows(columns))

    return _stream(itertools.zip_longest, found)


@models(reversed)
def _reversed(iterable: IterableValue, /) -> Stream | NotModelled:
    cases = alternatives(iterable)
    if not current().merges or not all(kind_of(case) in _REVERSIBLE for _, case in cases):
        return NOT_MODELLED
    if type(iterable) is Items:
        found = iterable.backwards()
    else:
        found = while_unchanged(iterable, reversed([(c, item, False) for c, item in in_order(iterable)]))
    return _stream(reversed, lambda: found)


@models(itertools.chain)
def _chain(*iterables: IterableValue) -> Stream:
    return _chained(iterables)


@models(itertools.chain.from_iterable)
def _chained(iterables: IterableValue, /) -> Stream:
    source = opened(iterables)

    def produce() -> Iterator[Any]:
        for iterable in each(source):
            try:
                yield from each(iterable)
            except STOPS as stop:
                current().absorb(stop)

    return Stream(produce(), itertools.chain)


def _joined(rows: Iterator[tuple[Entry, ...]]) -> Iterator[Entry]:
    for row in rows:
        condition = terms.conjunction([entry[0] for entry in row])
        if condition is not False:
            yield condition, tuple([entry[1] for entry in row]), any(entry[2] for entry in row)


@models(itertools.product)
def _product(*iterables: IterableValue, repeat: int = 1) -> Stream:
    pools = [list(entries(iterable)) for iterable in iterables]
    return _stream(itertools.product, lambda: _joined(itertools.product(*pools, repeat=repeat)))


def _selections(kind: type, iterable: IterableValue, r: Whole) -> Stream | NotModelled:
    if type(r) is not int:
        return NOT_MODELLED
    # Which of two items comes first inside a combination depends on the order. Permutations have both.
    pool = list(entries(iterable)) if kind is itertools.permutations else [(c, i, False) for c, i in in_order(iterable)]
    return _stream(kind, lambda: _joined(kind(pool, r)))


for _kind in (itertools.combinations, itertools.permutations, itertools.combinations_with_replacement):
    MODELS[_kind] = lambda iterable, r, kind=_kind: _selections(kind, iterable, r)


@models(itertools.pairwise)
def _pairwise(iterable: IterableValue, /) -> Stream | NotModelled:
    if is_iterator(iterable) or not current().merges:
        return NOT_MODELLED
    source = opened(iterable)

    def found() -> Iterator[Entry]:
        items = Items(entries(source), tuple)
        yield from while_unchanged(iterable, entries(_zipped(items, items.item(slice(1, None)))))

    return _stream(itertools.pairwise, found)


@models(itertools.accumulate)
def _accumulate(
    iterable: IterableValue, func: AnyCallable | None = operator.add, *, initial: Any = None
) -> Stream | NotModelled:
    if func is None or isinstance(initial, OneOf):  # It may be None, which stands for no first value.
        return NOT_MODELLED
    source = opened(iterable)

    def found() -> Iterator[Entry]:
        total = initial
        has_begun: Bool = initial is not None
        if has_begun:
            yield True, total, False
        for condition, item in in_order(source):
            if has_begun is False:
                total = item
            else:
                step = partial(current().call, func, (total, item), {})
                cases: Cases = [
                    (terms.conjunction([condition, has_begun]), step),
                    (terms.conjunction([condition, terms.negation(has_begun)]), lambda item=item: item),
                    (terms.negation(condition), lambda total=total: total),
                ]
                total = by_cases(cases, lambda case: case())
            has_begun = terms.disjunction([has_begun, condition])
            yield condition, total, False

    return _stream(itertools.accumulate, found)


@models(reduce)
def _reduce(function: AnyCallable, iterable: IterableValue, initial: Any = None, /) -> Any:
    if initial is None or (totals := _accumulate(iterable, function, initial=initial)) is NOT_MODELLED:
        return NOT_MODELLED
    return Items(entries(totals)).item(-1)
