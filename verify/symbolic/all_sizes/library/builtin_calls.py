"""Models of Python's built-in functions, except for those in `iterators` and `ordering`.

    sum(numbers)                          Σ i < n: numbers(i)
    any(x > 9 for x in numbers)           ∃ i < n: numbers(i) > 9
    range(1, len(numbers))                1 + i for each i < n − 1

To add one, write a function here under `@models(the_builtin)`. `registry` says what a model must do.
"""

from __future__ import annotations

from types import FunctionType

from verify.symbolic.all_sizes.code.scopes import InnerFunction
from verify.symbolic.all_sizes.library.methods import update
from verify.symbolic.all_sizes.library.registry import NOT_GIVEN, models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.attributes import Super, attribute
from verify.symbolic.all_sizes.values.blocks import each, every, some, summed
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import DICTS, as_kind, number
from verify.symbolic.all_sizes.values.equality import NEW_NAMES
from verify.symbolic.all_sizes.values.iteration import contents, items, size, truth
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    Either,
    Record,
    SourceVertex,
    Symbolic,
    SymbolicFraction,
    SymbolicSequence,
    SymbolicText,
    Value,
)
from verify.symbolic.all_sizes.values.operators import checked_power, kind_of, text_of
from verify.symbolic.all_sizes.values.positions import span
from verify.symbolic.all_sizes.values.quotients import total_of
from verify.symbolic.all_sizes.values.records import has_option
from verify.symbolic.all_sizes.values.stores import new
from verify.symbolic.all_sizes.values.texts import whole_number
from verify.symbolic.logic import Bool, Int, terms

# Numbers, truth values and text


@models(abs)
def _abs(value: Value, /) -> Int:
    return terms.magnitude(number(value))


@models(pow)
def _pow(base: Value, exponent: Value, /) -> Int:
    return checked_power(number(base), number(exponent))


@models(int)
def _int(value: Value, /) -> Int:
    def of_one(case: Value) -> Int:
        return whole_number(case) if isinstance(case, str | SymbolicText) else number(case)

    return by_cases(value, of_one)


@models(bool)
def _bool(value: Value, /) -> Bool:
    return truth(value)


@models(str)
def _str(value: Value, /) -> Value:
    return text_of([value])


# Questions about a collection


@models(len)
def _len(collection: Value, /) -> Int:
    return size(collection)


@models(any)
def _any(iterable: Value, /) -> Bool:
    return some(each(items(iterable).blocks, truth), lambda block: block.value)


@models(all)
def _all(iterable: Value, /) -> Bool:
    return every(each(items(iterable).blocks, truth), lambda block: block.value)


@models(sum)
def _sum(iterable: Value, /, start: Value = 0) -> Value:
    blocks = items(iterable).blocks
    if any(map(_may_be_a_fraction, (start, *(block.value for block in blocks)))):
        return total_of(blocks, start)
    return terms.add(number(start), summed(each(blocks, number), lambda block: block.value))


def _may_be_a_fraction(value: Value) -> bool:
    sides = (value.then, value.otherwise) if isinstance(value, Either) else ()
    return isinstance(value, SymbolicFraction) or any(map(_may_be_a_fraction, sides))


# Making a collection


@models(list)
def _list(iterable: Value = (), /) -> Value:
    return as_kind(list, items(iterable).blocks)


@models(tuple)
def _tuple(iterable: Value = (), /) -> Value:
    return as_kind(tuple, items(iterable).blocks)


@models(set)
def _set(iterable: Value = (), /) -> Value:
    return as_kind(set, contents(iterable).blocks)


@models(frozenset)
def _frozenset(iterable: Value = (), /) -> Value:
    return as_kind(frozenset, contents(iterable).blocks)


@models(dict)
def _dict(other: Value = (), /, **named: Value) -> CollectionRef:
    update(made := new(dict), other, **named)
    return made


@models(range)
def _range(first: Value, second: Value = NOT_GIVEN, step: Value = 1, /) -> SymbolicSequence:
    start, stop = (0, number(first)) if second is NOT_GIVEN else (number(first), number(second))
    if type(step) is not int or not step:
        now().refuse("a range whose step is not a constant is not read")
    distance = terms.subtract(stop, start) if step > 0 else terms.subtract(start, stop)
    return span(terms.quotient(terms.add(distance, abs(step) - 1), abs(step)), start, step)


# Objects and their classes


@models(isinstance)
def _isinstance(value: Value, kinds: Value, /) -> Bool:
    listed = kinds if type(kinds) is tuple else (kinds,)
    classes = tuple(kind for kind in listed if isinstance(kind, type))
    is_a_record = isinstance(kinds, type) and (has_option(kinds, "init") or hasattr(kinds, "_fields"))

    def of_one(case: Value) -> bool:
        if isinstance(case, SourceVertex) and is_a_record:  # Such objects are the rule's own names for vertices.
            now().provisos[NEW_NAMES] = None
            return False
        if issubclass(kind := kind_of(case), Symbolic) or len(classes) < len(listed):
            now().refuse("`isinstance` of this is not read")
        return issubclass(kind, classes)

    return by_cases(value, of_one)


@models(callable)
def _callable(value: Value, /) -> bool:
    if kind_of(value) not in (*DICTS, InnerFunction, FunctionType):
        now().refuse("`callable` of this is not read")
    return kind_of(value) not in DICTS


@models(type)
def _type(value: Value, /) -> type:
    if not isinstance(value, Record):
        now().refuse("`type` of this is not read")
    return value.cls


@models(getattr)
def _getattr(owner: Value, name: Value, /) -> Value:
    if type(name) is not str:
        now().refuse("`getattr` with a name that is not a constant is not read")
    return attribute(owner, name)


@models(super)
def _super(cls: Value, owner: Value, /) -> Super:
    if not isinstance(cls, type):
        now().refuse("`super` of this is not read")
    return Super(cls, owner)
