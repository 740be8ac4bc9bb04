"""Models of the functions that make or take an iterator: built-in ones, and those of itertools.

    enumerate(numbers)                    (i, numbers(i)) for each i < n
    combinations(numbers, 2)              (numbers(i), numbers(j)) for each i < j < n

Each gives a `PendingIterator`, and looks at its arguments when Python would: `zip` when it is used, `product` at once.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from functools import reduce

from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.library.registry import NOT_GIVEN, models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, extreme, is_before, kept, some
from verify.symbolic.all_sizes.values.cases import branches, merged
from verify.symbolic.all_sizes.values.containers import backwards, number
from verify.symbolic.all_sizes.values.iteration import contents, items, iterable_now
from verify.symbolic.all_sizes.values.kinds import ItemBlock, Pair, PendingIterator, SymbolicSequence, Value, opened
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, span
from verify.symbolic.all_sizes.values.repeats import comparable
from verify.symbolic.logic import Bool, Int, terms

_LONGEST_TUPLE = 4


@models(iter)
def _iter(iterable: Value, /) -> PendingIterator:
    iterable_now(iterable)
    return PendingIterator(lambda: items(iterable))


@models(next)
def _next(iterator: Value, default: Value = NOT_GIVEN, /) -> Value:
    if kind_of(iterator) is plain.NumberDispenser:
        return now().call(plain.NumberDispenser._take, (iterator,), {})
    if not isinstance(iterator, PendingIterator):
        now().refuse("`next` of this is not read")
    blocks = items(iterator).blocks
    if default is NOT_GIVEN:
        now().require(some(blocks), "`next` finds an item")
    cases = extreme(blocks, is_last=False)
    return merged(cases if default is NOT_GIVEN else [*cases, (True, default)])


@models(enumerate)
def _enumerate(iterable: Value, start: Value = 0) -> PendingIterator:
    def shifted(pair: tuple[Int, Value]) -> Pair:
        position, item = pair
        return terms.add(position, first), item

    iterable, first = iterable_now(iterable), number(start)
    return PendingIterator(lambda: SymbolicSequence(list, each(numbered(items(iterable)), shifted)))


@models(zip)
def _zip(first: Value, /, *others: Value, strict: Value = False) -> PendingIterator:
    for iterable in (first, *others):
        iterable_now(iterable)
    return PendingIterator(lambda: _zipped(first, others, is_strict=strict is not False))


def _zipped(first: Value, others: Sequence[Value], is_strict: bool) -> SymbolicSequence[tuple[Value, ...]]:
    """Each item of the first list whose position all the others have, with their items at that position."""
    mine, theirs = items(first), list(map(items, others))
    sizes = [length(other) for other in theirs if length(other) != length(mine)]
    if is_strict:
        now().require(terms.conjunction(terms.equal(n, length(mine)) for n in sizes), "the lists are equally long")

    def row(pair: tuple[Int, Value]) -> tuple[Value, ...]:
        position, item = pair
        return item, *(item_at(other, position) for other in theirs)

    blocks = [kept(b, terms.conjunction(terms.below(b.value[0], n) for n in sizes)) for b in numbered(mine)]
    return SymbolicSequence(list, each(blocks, row))


@models(itertools.zip_longest)
def _zip_longest(first: Value, /, *others: Value, fillvalue: Value = None) -> PendingIterator:
    def padded(column: SymbolicSequence, position: Int) -> Value:
        return branches(terms.below(position, length(column)), lambda: item_at(column, position), lambda: fillvalue)

    def rows() -> SymbolicSequence:
        columns = [items(iterable) for iterable in (first, *others)]
        positions = span(reduce(terms.maximum, map(length, columns))).blocks
        return SymbolicSequence(list, each(positions, lambda at: tuple(padded(column, at) for column in columns)))

    for iterable in (first, *others):
        iterable_now(iterable)
    return PendingIterator(rows)


@models(map)
def _map(function: Value, first: Value, /, *others: Value) -> PendingIterator:
    def applied(item: Value) -> Value:
        return now().call(function, item if others and isinstance(item, tuple) else (item,), {})

    def mapped() -> SymbolicSequence:
        return SymbolicSequence(list, each(items(_zip(first, *others) if others else first).blocks, applied))

    for iterable in (first, *others):
        iterable_now(iterable)
    return PendingIterator(mapped)


@models(reversed)
def _reversed(sequence: Value, /) -> PendingIterator:
    if kind_of(sequence) not in (list, tuple, range):
        now().refuse("`reversed` of this is not read")
    return PendingIterator(lambda: backwards(contents(sequence)))


@models(itertools.product)
def _product(first: Value, /, *others: Value, repeat: Value = 1) -> PendingIterator:
    pools = [items(pool).blocks for pool in (first, *others)]
    return _tuples(pools * _tuple_length(repeat), lambda row, block: True)


@models(itertools.combinations)
def _combinations(iterable: Value, r: Value) -> PendingIterator:
    def is_later(row: list[ItemBlock], block: ItemBlock) -> Bool:
        return not row or is_before(row[-1].key, block.key)

    return _tuples([comparable(items(iterable).blocks)] * _tuple_length(r), is_later)


@models(itertools.permutations)
def _permutations(iterable: Value, r: Value) -> PendingIterator:
    def is_new(row: list[ItemBlock], block: ItemBlock) -> Bool:
        pairs = [(other.key, block.key) for other in row]
        return terms.conjunction(terms.disjunction([is_before(a, b), is_before(b, a)]) for a, b in pairs)

    return _tuples([comparable(items(iterable).blocks)] * _tuple_length(r), is_new)


def _tuple_length(value: Value) -> int:
    if type(value) is not int or not 0 < value <= _LONGEST_TUPLE:
        now().refuse(f"only tuples of up to {_LONGEST_TUPLE} items are read")
    return value


def _tuples(
    pools: Sequence[Sequence[ItemBlock]], fits: Callable[[list[ItemBlock], ItemBlock], Bool]
) -> PendingIterator:
    """The tuples with one item from each pool, in which each item `fits` those before it."""
    rows: list[tuple[list[ItemBlock], Bool]] = [([], True)]
    for pool in pools:
        grown = ((row, guard, opened(block)) for row, guard in rows for block in pool)
        rows = [([*row, b], terms.conjunction([guard, b.guard, fits(row, b)])) for row, guard, b in grown]
        rows = [(row, guard) for row, guard in rows if guard is not False]

    def joined(row: list[ItemBlock], guard: Bool) -> ItemBlock:
        indices, _, values, keys, onces = zip(*row)
        return ItemBlock(sum(indices, ()), guard, values, sum(keys, ()), terms.conjunction(onces))

    found = SymbolicSequence(list, tuple(joined(row, guard) for row, guard in rows))
    return PendingIterator(lambda: found)
