"""The functions of Python and of this toolkit that are read, each by a model or by a plain stand-in."""

from __future__ import annotations

import itertools
import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from types import FunctionType
from typing import Any

from reductions.limits import require_count
from reductions.problems import exists
from reductions.reduction import require_room_for
from verify.symbolic.all_sizes.code.scopes import Closure
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.library.methods import count_into, update
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.attributes import Super, attribute
from verify.symbolic.all_sizes.values.blocks import any_one, each, every, exact, extreme, is_before, kept, some, summed
from verify.symbolic.all_sizes.values.containers import DICTS, as_kind, backwards, number
from verify.symbolic.all_sizes.values.equality import NEW_NAMES, SETS, form_of, sort_key
from verify.symbolic.all_sizes.values.iteration import contents, item_of, items, size, truth
from verify.symbolic.all_sizes.values.kinds import (
    Either,
    ItemBlock,
    PartialCall,
    PendingIterator,
    Record,
    SourceVertex,
    Symbolic,
    SymbolicFraction,
    SymbolicSequence,
    by_cases,
    merged,
    opened,
)
from verify.symbolic.all_sizes.values.operators import binary, compared, kind_of, raised, text_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, plain_items, span
from verify.symbolic.all_sizes.values.quotients import divided, total_of
from verify.symbolic.all_sizes.values.records import has_option
from verify.symbolic.all_sizes.values.repeats import comparable
from verify.symbolic.all_sizes.values.stores import new
from verify.symbolic.all_sizes.values.texts import whole_number
from verify.symbolic.logic import Function, Shuffle, over, product, terms
from verify.symbolic.proofs import facts
from verify.symbolic.syntax.operators import Operator

Model = Callable[..., Any]
MODELS: dict[Any, Model] = {}
_NOTHING = object()


def models(*functions: Any) -> Callable[[Model], Model]:
    def register(model: Model) -> Model:
        MODELS.update(dict.fromkeys(functions, model))
        return model

    return register


def _collection(kind: type, iterable: Any = (), /) -> Any:
    return as_kind(kind, (contents if kind in SETS else items)(iterable).blocks)


@models(range)
def _range(first: Any, stop: Any = _NOTHING, step: Any = 1, /) -> SymbolicSequence:
    start, stop = (0, number(first)) if stop is _NOTHING else (number(first), number(stop))
    if type(step) is not int or not step:
        now().refuse("a range whose step is not a constant is not read")
    distance = terms.subtract(stop, start) if step > 0 else terms.subtract(start, stop)
    return span(terms.quotient(terms.add(distance, abs(step) - 1), abs(step)), start, step)


@models(plain.levels)
def _levels() -> SymbolicSequence:
    level = terms.index(terms.apply(Function("levels:", low=1)))
    return SymbolicSequence(range, (ItemBlock((level,), True, level, (0, level)),))


@models(enumerate)
def _enumerate(iterable: Any, start: Any = 0) -> PendingIterator:
    def shifted(pair: tuple[Any, Any]) -> tuple[Any, Any]:
        return terms.add(pair[0], number(start)), pair[1]

    return PendingIterator(lambda: SymbolicSequence(list, each(numbered(items(iterable)), shifted)))


@models(zip)
def _zip(first: Any, /, *others: Any, strict: Any = False) -> PendingIterator:
    def zipped() -> SymbolicSequence:
        mine, theirs = items(first), list(map(items, others))
        sizes = [length(other) for other in theirs if length(other) != length(mine)]
        if strict is not False:
            now().require(terms.conjunction(terms.equal(n, length(mine)) for n in sizes), "the lists are equally long")
        blocks = [kept(b, terms.conjunction(terms.below(b.value[0], n) for n in sizes)) for b in numbered(mine)]
        return SymbolicSequence(
            list, each(blocks, lambda pair: (pair[1], *(item_at(other, pair[0]) for other in theirs)))
        )

    return PendingIterator(zipped)


@models(map)
def _map(function: Any, first: Any, /, *others: Any) -> PendingIterator:
    def applied(item: Any) -> Any:
        return now().call(function, item if others else (item,), {})

    return PendingIterator(
        lambda: SymbolicSequence(list, each(items(_zip(first, *others) if others else first).blocks, applied))
    )


@models(reversed)
def _reversed(sequence: Any, /) -> PendingIterator:
    if kind_of(sequence) not in (list, tuple, range):
        now().refuse("`reversed` of this is not read")
    return PendingIterator(lambda: backwards(contents(sequence)))


def _tuples(
    pools: Sequence[Sequence[ItemBlock]], fits: Callable[[list[ItemBlock], ItemBlock], Any]
) -> SymbolicSequence:
    rows: list[tuple[list[ItemBlock], Any]] = [([], True)]
    for pool in pools:
        grown = ((row, guard, opened(block)) for row, guard in rows for block in pool)
        rows = [([*row, b], terms.conjunction([guard, b.guard, fits(row, b)])) for row, guard, b in grown]
        rows = [row for row in rows if row[1] is not False]

    def joined(row: list[ItemBlock], guard: Any) -> ItemBlock:
        indices, _, values, keys, onces = zip(*row)
        return ItemBlock(sum(indices, ()), guard, values, sum(keys, ()), terms.conjunction(onces))

    return SymbolicSequence(list, tuple(joined(*row) for row in rows))


def _count(value: Any) -> int:
    if type(value) is not int or not 0 < value <= 4:
        now().refuse("only tuples of up to 4 items are read")
    return value


@models(itertools.product)
def _product(first: Any, /, *others: Any, repeat: Any = 1) -> PendingIterator:
    found = _tuples([items(pool).blocks for pool in (first, *others)] * _count(repeat), lambda row, block: True)
    return PendingIterator(lambda: found)


@models(itertools.combinations)
def _combinations(iterable: Any, r: Any) -> PendingIterator:
    found = _tuples(
        [comparable(items(iterable).blocks)] * _count(r),
        lambda row, block: not row or is_before(row[-1].key, block.key),
    )
    return PendingIterator(lambda: found)


@models(itertools.permutations)
def _permutations(iterable: Any, r: Any) -> PendingIterator:
    def is_new(row: list[ItemBlock], block: ItemBlock) -> Any:
        pairs = [(other.key, block.key) for other in row]
        return terms.conjunction(terms.disjunction([is_before(a, b), is_before(b, a)]) for a, b in pairs)

    found = _tuples([comparable(items(iterable).blocks)] * _count(r), is_new)
    return PendingIterator(lambda: found)


@models(sum)
def _sum(iterable: Any, /, start: Any = 0) -> Any:
    blocks = items(iterable).blocks
    if any(map(_may_be_a_fraction, (start, *(block.value for block in blocks)))):
        return total_of(blocks, start)
    return terms.add(number(start), summed(each(blocks, number), lambda block: block.value))


def _may_be_a_fraction(value: Any) -> bool:
    sides = (value.then, value.otherwise) if isinstance(value, Either) else ()
    return isinstance(value, SymbolicFraction) or any(map(_may_be_a_fraction, sides))


@models(math.prod)
def _prod(iterable: Any, /) -> Any:
    blocks = each(items(iterable).blocks, number)
    return terms.multiply(*(over(product, b.indices, terms.choose(b.condition, b.value, 1)) for b in blocks))


def _keyed(iterable: Any, key: Any) -> tuple[ItemBlock, ...]:
    """Each item, with the numbers that it is ordered by."""

    def with_key(item: Any) -> tuple[Any, Any, Any]:
        ordered_by = item if key is None else now().call(key, (item,), {})
        return item, sort_key(ordered_by), (repr(form_of(ordered_by)),)

    blocks = each(items(iterable).blocks, with_key)
    if len({block.value[2] for block in blocks}) > 1:
        now().refuse("values of different kinds are put in order")
    return blocks


def _tie_break(block: ItemBlock, key: Any) -> Any:
    """Without a key function, items that tie are equal, so their order is no matter."""
    return tuple(0 if isinstance(part, Shuffle) else part for part in block.key) if key is None else block.key


@models(sorted)
def _sorted(iterable: Any, /, *, key: Any = None, reverse: Any = False) -> Any:
    if type(reverse) is not bool:
        now().refuse("`reverse` must be a constant")
    blocks = [
        b._replace(
            value=b.value[0],
            key=(0, *(terms.multiply(-1 if reverse else 1, n) for n in b.value[1]), *_tie_break(b, key)),
        )
        for b in _keyed(iterable, key)
    ]
    return new(list, blocks)


def _extreme(is_greatest: bool, first: Any, /, *others: Any, key: Any = None, default: Any = _NOTHING) -> Any:
    if others and default is not _NOTHING:
        now().refuse("a default is given with several arguments")
    blocks = _keyed((first, *others) if others else first, key)
    blocks = tuple(block._replace(once=True) if key is None else exact(block) for block in blocks)

    def is_better(one: ItemBlock, other: ItemBlock) -> Any:
        return is_before(*(one.value[1], other.value[1])[:: -1 if is_greatest else 1])

    if (
        (few := plain_items(SymbolicSequence(list, blocks)))
        and key is None
        and all(kind_of(item[0]) is int for item in few)
    ):
        return reduce(terms.maximum if is_greatest else terms.minimum, (item[0] for item in few))
    best = [kept(b, terms.negation(some(blocks, lambda other, b=b: is_better(other, b)))) for b in map(opened, blocks)]  # type: ignore[misc]
    best = [block._replace(value=block.value[0]) for block in best]
    if default is _NOTHING:
        now().require(some(blocks), f"`{'max' if is_greatest else 'min'}` has an item")
    if any(block.indices for block in blocks):
        now().assume(facts.greatest_exists(some(blocks), some(best)))
    cases = list(map(any_one, best)) if key is None else extreme(best, is_last=False)
    return merged(cases if default is _NOTHING else [*cases, (True, default)])


@models(next)
def _next(iterator: Any, default: Any = _NOTHING, /) -> Any:
    if kind_of(iterator) is plain.Count:
        return now().call(plain.Count._take, (iterator,), {})
    if not isinstance(iterator, PendingIterator):
        now().refuse("`next` of this is not read")
    blocks = items(iterator).blocks
    if default is _NOTHING:
        now().require(some(blocks), "`next` finds an item")
    return merged([*extreme(blocks, is_last=False), *[(True, default)] * (default is not _NOTHING)])


@models(dict)
def _dict(other: Any = (), /, **named: Any) -> Any:
    update(made := new(dict), other, **named)
    return made


@models(Counter)
def _counter(iterable: Any = (), /) -> Any:
    count_into(made := new(Counter), iterable)
    return made


@models(defaultdict)
def _defaultdict(factory: Any, /) -> Any:
    if factory not in (list, set, int):
        now().refuse("only a defaultdict of lists, sets or numbers is read")
    return new(defaultdict, factory=factory)


@models(isinstance)
def _isinstance(value: Any, kinds: Any, /) -> Any:
    def of_one(case: Any) -> bool:
        if (
            isinstance(case, SourceVertex)
            and isinstance(kinds, type)
            and (has_option(kinds, "init") or hasattr(kinds, "_fields"))
        ):
            now().provisos[NEW_NAMES] = None
            return False
        if issubclass(kind := kind_of(case), Symbolic) or not all(
            isinstance(k, type) for k in (kinds if type(kinds) is tuple else [kinds])
        ):
            now().refuse("`isinstance` of this is not read")
        return issubclass(kind, kinds)

    return by_cases(value, of_one)


@models(callable)
def _callable(value: Any, /) -> bool:
    if kind_of(value) not in (*DICTS, Closure, FunctionType):
        now().refuse("`callable` of this is not read")
    return kind_of(value) not in DICTS


@models(type)
def _type(value: Any, /) -> Any:
    if not isinstance(value, Record):
        now().refuse("`type` of this is not read")
    return value.cls


@models(getattr)
def _getattr(owner: Any, name: Any, /) -> Any:
    if type(name) is not str:
        now().refuse("`getattr` with a name that is not a constant is not read")
    return attribute(owner, name)


MODELS.update({kind: partial(_collection, kind) for kind in (list, tuple, set, frozenset)})
MODELS.update({min: partial(_extreme, False), max: partial(_extreme, True), len: lambda value, /: size(value)})
MODELS.update(
    {
        int: lambda value, /: by_cases(value, lambda v: whole_number(v) if kind_of(v) is str else number(v)),
        bool: lambda value, /: truth(value),
        super: Super,
    }
)
MODELS.update({str: lambda value, /: text_of([value]), iter: lambda value, /: PendingIterator(lambda: items(value))})
MODELS[any] = lambda iterable, /: some(each(items(iterable).blocks, truth), lambda block: block.value)
MODELS[all] = lambda iterable, /: every(each(items(iterable).blocks, truth), lambda block: block.value)
MODELS[abs] = lambda value, /: terms.magnitude(number(value))
MODELS[Fraction] = divided
MODELS[exists] = lambda *_: now().refuse("a quantifier over solutions is not read")
MODELS[pow] = lambda base, exponent, /: raised(number(base), number(exponent))
MODELS[operator.getitem] = lambda owner, key, /: item_of(owner, key)
for _function, _op in {
    operator.le: Operator.LE,
    operator.ge: Operator.GE,
    operator.eq: Operator.EQ,
    operator.lt: Operator.LT,
}.items():
    MODELS[_function] = partial(compared, _op)
for _function, _sign in {operator.add: Operator.ADD, operator.sub: Operator.SUB, operator.mul: Operator.MUL}.items():
    MODELS[_function] = partial(binary, _sign)
# The toolkit's limits on memory are no part of a rule's meaning.
MODELS.update(dict.fromkeys((require_count, require_room_for), lambda *_: None))

MODELS[partial] = lambda function, /, *arguments: PartialCall(function, arguments)
MODELS[operator.itemgetter] = lambda key, /: PartialCall(plain.item_with, (key,))
MODELS[operator.attrgetter] = lambda name, /: PartialCall(plain.attribute_with, (name,))
MODELS[operator.neg] = lambda value, /: binary(Operator.SUB, 0, number(value))
