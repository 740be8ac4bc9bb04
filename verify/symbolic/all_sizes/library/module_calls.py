"""Models of functions from math, fractions, collections, functools and operator, and from this toolkit.

    math.prod(numbers)                    Π i < n: numbers(i)
    Counter(numbers)[a]                   Σ i < n: (1 if numbers(i) = a else 0)

`registry` says what a model must do.
"""

from __future__ import annotations

import math
import operator
from collections import Counter, defaultdict
from fractions import Fraction
from functools import partial
from typing import NoReturn

from reductions.limits import require_count
from reductions.problems import exists
from reductions.reduction import require_room_for
from verify.symbolic.all_sizes.code.scopes import InnerFunction
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.library.methods import count_into
from verify.symbolic.all_sizes.library.registry import models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each
from verify.symbolic.all_sizes.values.containers import number
from verify.symbolic.all_sizes.values.iteration import item_of, items
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    CollectionRef,
    ItemBlock,
    PartialCall,
    SymbolicFraction,
    SymbolicSequence,
    Value,
)
from verify.symbolic.all_sizes.values.operators import binary, compared
from verify.symbolic.all_sizes.values.quotients import divided
from verify.symbolic.all_sizes.values.stores import new
from verify.symbolic.logic import Function, Int, Role, over, product, terms
from verify.symbolic.syntax.operators import Operator


@models(math.prod)
def _prod(iterable: Value, /) -> Int:
    blocks = each(items(iterable).blocks, number)
    return terms.multiply(*(over(product, b.indices, terms.choose(b.condition, b.value, 1)) for b in blocks))


@models(Fraction)
def _fraction(top: Value, bottom: Value = 1, /) -> SymbolicFraction:
    return divided(top, bottom)


@models(Counter)
def _counter(iterable: Value = (), /) -> CollectionRef:
    count_into(made := new(Counter), iterable)
    return made


@models(defaultdict)
def _defaultdict(factory: Value, /) -> CollectionRef:
    if not isinstance(factory, type) or factory not in (list, set, int):
        now().refuse("only a defaultdict of lists, sets or numbers is read")
    return new(defaultdict, factory=factory)


@models(partial)
def _partial(function: Value, /, *arguments: Value) -> PartialCall:
    is_a_method = isinstance(function, BoundMethod) and function.member != "adj"
    if not (is_a_method or callable(function) or isinstance(function, InnerFunction | PartialCall)):
        now().refuse("`partial` of this is not read")
    return PartialCall(function, arguments)


# The operator module


@models(operator.itemgetter)
def _itemgetter(key: Value, /) -> PartialCall:
    return PartialCall(plain.item_with, (key,))


@models(operator.attrgetter)
def _attrgetter(name: Value, /) -> PartialCall:
    if type(name) is not str:
        now().refuse("`attrgetter` with a name that is not a constant is not read")
    return PartialCall(plain.attribute_with, (name,))


@models(operator.getitem)
def _getitem(owner: Value, key: Value, /) -> Value:
    return item_of(owner, key)


@models(operator.neg)
def _neg(value: Value, /) -> Value:
    return binary(Operator.SUB, 0, number(value))


for _op in (Operator.ADD, Operator.SUB, Operator.MUL):
    models(getattr(operator, _op))(partial(binary, _op))
for _op in (Operator.LT, Operator.LE, Operator.GE, Operator.EQ):
    models(getattr(operator, _op))(partial(compared, _op))


# This toolkit


@models(require_count, require_room_for)
def _limit_on_memory(*_: Value) -> None:
    """Such a limit is no part of a rule's meaning."""


@models(exists)
def _exists(*_: Value) -> NoReturn:
    now().refuse("a quantifier over solutions is not read")


@models(plain.levels)
def _levels() -> SymbolicSequence:
    level = terms.index(terms.apply(Function("levels:", Role.LARGE_ENOUGH, low=1)))
    return SymbolicSequence(range, (ItemBlock((level,), True, level, (0, level)),))
