"""Unpacking a value into a fixed number of names.

If `xs` always holds x, and holds y under the condition p, then `a, b = xs` raises ValueError on the path where p is
false. On the other path, a is x and b is y.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.kinds import Entry, IterableValue, entries, equal, is_iterator
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases
from verify.symbolic.fixed_size.values.numbers import wrap
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import terms


def unpacked(value: Any, count: int) -> Iterable[Any]:
    """The items of a value that must have exactly `count`."""
    if type(value) is tuple and len(value) == count:
        return value
    if isinstance(value, OneOf) and not is_iterator(value):
        return [by_cases(value.cases, partial(_part, count, index)) for index in range(count)]
    items = Items(_at_most(count, value) if is_iterator(value) else entries(value), tuple)
    current().fail_if(
        terms.negation(equal(wrap(items.length()), count)), ValueError, "wrong number of values to unpack"
    )
    items.positions()
    return [items.at(index) for index in range(count)]


def _part(count: int, index: int, value: IterableValue) -> Any:
    return list(unpacked(value, count))[index]


def _at_most(count: int, iterator: IterableValue) -> Iterator[Entry]:
    """Python takes only one item too many before it complains."""
    conditions = []
    for entry in entries(iterator):
        conditions.append(entry[0])
        if len(conditions) > count:
            current().fail_if(terms.below(count, terms.count(conditions)), ValueError, "too many values to unpack")
        yield entry
