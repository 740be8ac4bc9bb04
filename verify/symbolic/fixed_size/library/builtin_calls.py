"""Models of Python's built-in functions on collections and numbers. If `xs` holds x under p, and always holds 3:

len(xs)         2 if p else 1
sum(xs)         (x if p else 0) + 3
"""

from __future__ import annotations

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, cast

from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.library.models import MODELS, models
from verify.symbolic.fixed_size.values import operators
from verify.symbolic.fixed_size.values.attributes import attribute_of
from verify.symbolic.fixed_size.values.changeable import Method, unaliased
from verify.symbolic.fixed_size.values.iteration import for_each, holds_for_each
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Compound,
    Entry,
    IterableValue,
    NotModelled,
    entries,
    equal,
    is_unknown,
    special_method,
    truth,
)
from verify.symbolic.fixed_size.values.merging import OneOf, alternatives, by_cases, distributed, either
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, SymbolicInt, Whole, number_term, wrap
from verify.symbolic.fixed_size.values.operators import kind_of, made
from verify.symbolic.fixed_size.values.ranges import Range
from verify.symbolic.fixed_size.values.ratios import Ratio, is_rational, quotient, total as total_of
from verify.symbolic.fixed_size.values.sequences import Items, sequence
from verify.symbolic.fixed_size.values.sets import new_set
from verify.symbolic.fixed_size.values.tables import Table
from verify.symbolic.fixed_size.values.texts import Text
from verify.symbolic.smt import terms
from verify.symbolic.syntax.operators import Operator


@models(len)
def _len(value: Any, /) -> Any:
    value = unaliased(value)
    if isinstance(value, OneOf):
        return distributed(value, lambda case: current().call(len, (case,), {}))
    if isinstance(value, Compound):
        return NOT_MODELLED if isinstance(value, Text) else wrap(value.length())
    method = special_method(value, "__len__")
    return current().call(method, (value,), {}) if method else len(value)


@models(bool)
def _bool(value: Any = False, /) -> Whole:
    return wrap(truth(value))


@models(int, operator.index)
def _int(value: Any, /) -> Any:
    if isinstance(value, OneOf) and all(type(case) in WHOLE_NUMBERS for _, case in value.cases):
        return distributed(value, _int)
    return wrap(number_term(value)) if type(value) in WHOLE_NUMBERS else NOT_MODELLED


MODELS[SymbolicInt.bit_length] = SymbolicInt.bit_length


@models(abs)
def _abs(value: Any, /) -> Any:
    return operators.unary(Operator.ABS, value)


@models(type)
def _type(value: Any, /) -> Any:
    return distributed(value, kind_of)


@models(isinstance)
def _isinstance(value: Any, wanted: Any, /) -> Any:
    def is_one(case: Any) -> bool:
        return issubclass(kind_of(case), wanted) if is_unknown(case) else isinstance(case, wanted)

    return distributed(value, is_one)


@models(getattr)
def _getattr(value: Any, name: Any, /, *default: Any) -> Any:
    def named(text: Any) -> Any:
        return default[0] if default and not _has(value, text) else attribute_of(value, text)

    return (
        NOT_MODELLED if isinstance(name, Text) or (default and isinstance(value, OneOf)) else distributed(name, named)
    )


@models(hasattr)
def _has(value: Any, name: str, /) -> Any:
    if is_unknown(name):
        return NOT_MODELLED
    return distributed(
        value, lambda case: hasattr(kind_of(case), name) or (not is_unknown(case) and hasattr(case, name))
    )


@models(callable)
def _callable(value: Any, /) -> Any:
    return distributed(
        value, lambda case: isinstance(case, Method) or any("__call__" in vars(base) for base in kind_of(case).__mro__)
    )


@models(cast)
def _cast(kind: Any, value: Any, /) -> Any:
    return value


@models(print)
def _print(*values: Any, sep: Any = None, end: Any = None, flush: Any = None) -> None:
    """Printing changes no result, and a proof's unknowns would mean nothing to the reader."""


@models(list)
def _list(iterable: IterableValue = (), /) -> Any:
    return made(Items(entries(iterable)))


@models(tuple)
def _tuple(iterable: IterableValue = (), /) -> IterableValue:
    return sequence(entries(iterable), tuple)


@models(set)
def _set(iterable: IterableValue = (), /) -> Any:
    return made(new_set(set, iterable)) if current().merges else NOT_MODELLED


@models(frozenset)
def _frozenset(iterable: IterableValue = (), /) -> Any:
    return made(new_set(frozenset, iterable)) if current().merges else NOT_MODELLED


def _table(kind: type, factory: Callable[[], Any] | None, *contents: Any, **named: Any) -> Any:
    table = Table(kind, factory)
    if kind is Counter and not current().merges:
        return NOT_MODELLED
    return NOT_MODELLED if len(contents) > 1 or table.update(*contents, **named) is NOT_MODELLED else made(table)


MODELS[dict], MODELS[Counter] = partial(_table, dict, None), partial(_table, Counter, None)
MODELS[defaultdict] = lambda factory=None, /, *contents: _table(defaultdict, factory, *contents)


@models(dict.fromkeys)
def _fromkeys(keys: IterableValue, value: Any = None, /) -> Any:
    table = Table()
    for_each(keys, lambda key: table.set_item(key, value))
    return made(table)


@models(range)
def _range(*ends: Any) -> range | Range | NotModelled:
    if not is_unknown(ends):
        return range(*ends)
    start, stop, step = (0, *ends, 1) if len(ends) == 1 else (*ends, 1)[:3]
    is_followed = len(ends) <= 3 and type(step) is int and step and {type(start), type(stop)} <= WHOLE_NUMBERS
    return Range(start + 0, stop + 0, step) if is_followed and current().merges else NOT_MODELLED


@models(sum)
def _sum(iterable: IterableValue, /, start: Any = 0) -> Any:
    found = list(entries(iterable))
    if type(start) in WHOLE_NUMBERS and found and all(type(item) in WHOLE_NUMBERS for _, item, _ in found):
        return start + wrap(terms.weighted_sum((condition, number_term(item)) for condition, item, _ in found))
    if found and is_rational(start) and all(is_rational(item) for _, item, _ in found):
        return total_of([(True, start), *((condition, item) for condition, item, _ in found)])
    return _fold(Operator.ADD, found, start)


@models(Fraction)
def _fraction(top: Any, bottom: Any = 1, /) -> Fraction | Ratio | NotModelled:
    is_followed = is_unknown((top, bottom)) and is_rational(top) and is_rational(bottom)
    return quotient(top, bottom) if is_followed else NOT_MODELLED


@models(math.prod)
def _product(iterable: IterableValue, /, *, start: Any = 1) -> Any:
    return _fold(Operator.MUL, list(entries(iterable)), start)


def _fold(op: Operator, found: list[Entry], total: Any) -> Any:
    for condition, item, loose in found:
        cases = alternatives(item)
        if all(type(case) in WHOLE_NUMBERS for _, case in cases) and type(total) in WHOLE_NUMBERS:
            total = operators.binary(op, total, either(condition, _int(item), int(op is Operator.MUL)))
        elif loose:
            raise Unmergeable("the result may depend on the order of a set")
        else:
            steps = [(condition, partial(operators.binary, op, total, item)), (terms.negation(condition), None)]
            total = by_cases(steps, partial(_after, total))
    return total


def _after(total: Any, step: Callable[[], Any] | None) -> Any:
    return made(step()) if step else total


@models(all)
def _all(iterable: IterableValue, /) -> Whole:
    return wrap(holds_for_each(iterable, truth))


@models(any)
def _any(iterable: IterableValue, /) -> Whole:
    return wrap(terms.negation(holds_for_each(iterable, lambda item: terms.negation(truth(item)))))


for _op in map(Operator, ("add", "sub", "mul", "floordiv", "mod", "and", "or", "xor", "lt", "le", "gt", "ge")):
    MODELS[getattr(operator, f"__{_op}__")] = lambda a, b, /, op=_op: made(operators.binary(op, a, b))
MODELS[operator.eq] = lambda a, b, /: wrap(equal(a, b))
MODELS[operator.ne] = lambda a, b, /: wrap(terms.negation(equal(a, b)))
MODELS[operator.is_] = lambda a, b, /: wrap(operators.identical(a, b))
MODELS[operator.is_not] = lambda a, b, /: wrap(terms.negation(operators.identical(a, b)))
MODELS[operator.not_] = lambda a, /: wrap(terms.negation(truth(a)))
MODELS[operator.getitem] = operators.item_of
