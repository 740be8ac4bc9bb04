"""Python's operators on any values. Each tries the models that apply, and else leaves the job to Python.

contains([1, y], x)         x = 1 or x = y
item_of((5, 7), i)          5 if i = 0 else 7, for an i that is 0 or 1
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any

from reductions.problems.read_only import ReadOnlyAttributes
from verify.symbolic.fixed_size.code.natives import native
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.boundary import holds_unknowns, shared
from verify.symbolic.fixed_size.values.changeable import Changeable, unaliased
from verify.symbolic.fixed_size.values.keys import key_cases
from verify.symbolic.fixed_size.values.kinds import (
    ATOMS,
    NOT_MODELLED,
    Cases,
    Compound,
    entries,
    equal,
    is_unknown,
    special_method,
    truth,
)
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, distributed
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, SymbolicBool, SymbolicInt, wrap
from verify.symbolic.fixed_size.values.ratios import Ratio, on_a_fraction, on_fractions
from verify.symbolic.fixed_size.values.sequences import Items, as_items, repeated, sequence
from verify.symbolic.fixed_size.values.sets import Members, as_members, is_set
from verify.symbolic.fixed_size.values.tables import Table, as_table
from verify.symbolic.fixed_size.values.texts import Text
from verify.symbolic.smt import Bool, terms
from verify.symbolic.syntax.operators import Operator

_SET_METHODS = {
    Operator.OR: "union",
    Operator.AND: "intersection",
    Operator.SUB: "difference",
    Operator.XOR: "symmetric_difference",
    Operator.LE: "issubset",
    Operator.GE: "issuperset",
}
_MIRRORED = {Operator.LT: Operator.GT, Operator.LE: Operator.GE, Operator.GT: Operator.LT, Operator.GE: Operator.LE}
_NUMBERS = WHOLE_NUMBERS | {float, Fraction}
_FRACTIONS = (Fraction, Ratio)
_WITHOUT_IDENTITY = (int, float, complex, str, bytes, tuple, frozenset, range, Fraction)


def kind_of(value: Any) -> type:
    """`type(value)`, for anything but a choice among several."""
    return (
        value.kind
        if isinstance(value, Compound)
        else value.__class__
        if isinstance(value, SymbolicInt)
        else type(value)
    )


def binary(op: Operator, left: Any, right: Any) -> Any:
    """An arithmetic operator or an ordering."""
    function = getattr(operator, f"__{op}__")
    mine, theirs = type(left), type(right)
    if mine in ATOMS and theirs in ATOMS:
        return function(left, right)
    has_a_fraction = (mine in _FRACTIONS or theirs in _FRACTIONS) and {mine, theirs} <= WHOLE_NUMBERS.union(_FRACTIONS)
    if has_a_fraction and (result := on_fractions(op, left, right)) is not NOT_MODELLED:
        return result
    if mine in _NUMBERS and theirs in _NUMBERS:
        return function(left, right)
    if isinstance(left, OneOf):
        return distributed(left, lambda case: binary(op, case, right))
    if isinstance(right, OneOf):
        return distributed(right, lambda case: binary(op, left, case))
    left, right = unaliased(left), unaliased(right)
    for model in (_on_sequences, _on_sets, _on_dicts, _by_special_methods):
        if (result := model(op, left, right)) is not NOT_MODELLED:
            return result
    return native(function, (left, right), {}, is_pure=True)


def _is_sequence(value: Any) -> bool:
    return kind_of(value) in (list, tuple)


def _on_sequences(op: Operator, left: Any, right: Any) -> Any:
    if op is Operator.MUL and type(left) in WHOLE_NUMBERS:
        left, right = right, left
    if not _is_sequence(left):
        return NOT_MODELLED
    if op is Operator.MUL and type(right) in WHOLE_NUMBERS:
        return repeated(as_items(left), right)
    if kind_of(left) is not kind_of(right):
        return NOT_MODELLED
    if op is Operator.ADD:
        return sequence([*entries(left), *entries(right)], kind_of(left))
    mine, theirs = as_items(left), as_items(right)
    if op not in _MIRRORED or not (mine.is_dense and theirs.is_dense) or mine.is_loose or theirs.is_loose:
        return NOT_MODELLED
    cases: Cases = []
    same_so_far: Bool = True
    for pair in [*zip(mine.values, theirs.values)]:
        same = equal(*pair)
        cases.append((terms.conjunction([same_so_far, terms.negation(same)]), pair))
        if (same_so_far := terms.conjunction([same_so_far, same])) is False:
            break
    return by_cases([*cases, (same_so_far, (mine.length(), theirs.length()))], lambda pair: binary(op, *pair))


def _on_sets(op: Operator, left: Any, right: Any) -> Any:
    if not (is_set(left) and is_set(right) and current().merges):
        return NOT_MODELLED
    if op in (Operator.LT, Operator.GT):
        weak = Operator.LE if op is Operator.LT else Operator.GE
        within, around = (truth(binary(way, left, right)) for way in (weak, _MIRRORED[weak]))
        return wrap(terms.conjunction([within, terms.negation(around)]))
    return made(getattr(as_members(left), _SET_METHODS[op])(right)) if op in _SET_METHODS else NOT_MODELLED


def _on_dicts(op: Operator, left: Any, right: Any) -> Any:
    if op is not Operator.OR or not kind_of(left) is kind_of(right) is dict:
        return NOT_MODELLED
    table = Table()
    table.update(left)
    table.update(right)
    return table


def _by_special_methods(op: Operator, left: Any, right: Any) -> Any:
    for one, other, own_name in ((left, right, op), (right, left, _MIRRORED.get(op, f"r{op}"))):
        method = special_method(one, f"__{own_name}__")
        if method and (result := current().call(method, (one, other), {})) is not NotImplemented:
            return result
    return NOT_MODELLED


def made(value: Any) -> Any:
    """A new collection. Without merging it is Python's own, and so is a frozenset that holds nothing unknown."""
    if type(value) is Members and value.is_frozen and value.twin is not None:
        return value.plain(lambda member: member)
    return value if current().merges or not isinstance(value, Items | Members | Table) else shared(value)


def augmented(op: Operator, left: Any, right: Any) -> Any:
    """`left += right` and the like."""
    if isinstance(left, OneOf):
        return distributed(left, lambda case: augmented(op, case, right))
    target, kind = unaliased(left), kind_of(left)
    if not hasattr(kind, f"__i{op}__"):
        return made(binary(op, left, right))
    if isinstance(right, OneOf) and not (isinstance(target, Items) and op is Operator.ADD):
        return distributed(right, lambda case: augmented(op, left, case))
    if isinstance(target, Items) and op is Operator.ADD:
        target.extend(right)
    elif kind is list and isinstance(right, SymbolicInt):  # Python would ask the unknown, and get a new list.
        return augmented(op, left, right.settled("a list is repeated in place"))
    elif isinstance(target, Members) and is_set(right):
        getattr(target, "update" if op is Operator.OR else f"{_SET_METHODS[op]}_update")(right)
    elif isinstance(target, Table) and op is Operator.OR and kind is not Counter and kind_of(right) is dict:
        target.update(right)
    elif method := special_method(target, f"__i{op}__"):
        return current().call(method, (target, right), {})
    else:
        return native(getattr(operator, f"__i{op}__"), (target, right), {})
    return left


def unary(op: Operator, value: Any) -> Any:
    if type(value) in _NUMBERS:
        return getattr(operator, op)(value)
    if isinstance(value, OneOf):
        return distributed(value, lambda case: unary(op, case))
    if isinstance(value, Ratio) and op in (Operator.NEG, Operator.POS, Operator.ABS):
        return on_a_fraction(op, value)
    return native(getattr(operator, op), (value,), {}, is_pure=True)


def identical(left: Any, right: Any) -> Bool:
    """`is`. Whether two equal numbers or strings are one object is up to the interpreter, so that is refused."""
    if isinstance(left, OneOf):
        return truth(distributed(left, lambda case: wrap(identical(case, right))))
    if isinstance(right, OneOf):
        return truth(distributed(right, lambda case: wrap(identical(case, left))))
    left, right = unaliased(left), unaliased(right)
    if kind_of(left) is not kind_of(right):
        return False
    if isinstance(left, SymbolicBool | bool):
        return equal(left, right)
    is_small = type(left) is type(right) is int and max(abs(left), abs(right)) <= 5
    if issubclass(kind_of(left), _WITHOUT_IDENTITY) and not isinstance(left, Enum) and not is_small:
        if current().holds(equal(left, right)):
            current().refuse(f"`is` cannot be followed on two equal values of type {kind_of(left).__name__}; use `==`")
        return False
    return left is right


def contains(collection: Any, item: Any) -> Bool:
    collection = unaliased(collection)
    if isinstance(collection, OneOf):
        return truth(distributed(collection, lambda case: wrap(contains(case, item))))
    if isinstance(collection, Compound) and not isinstance(collection, Text):
        return collection.contains(item)
    if isinstance(collection, tuple | list):
        return Compound.contains(as_items(collection), item)
    if type(collection) is range and collection.step == 1 and type(item) in WHOLE_NUMBERS:
        return terms.conjunction([truth(item >= collection.start), truth(item < collection.stop)])
    if isinstance(collection, set | frozenset | dict) and is_unknown(item):
        cases = key_cases(item)
        if not any(is_unknown(case) for _, case in cases):
            return terms.disjunction(condition for condition, case in cases if case in collection)
        return Compound.contains(as_items(collection), item)
    if method := special_method(collection, "__contains__"):
        return truth(current().call(method, (collection, item), {}))
    return truth(native(operator.contains, (collection, item), {}, is_pure=not hasattr(collection, "__next__")))


def item_of(collection: Any, key: Any) -> Any:
    kind = type(collection)
    if type(key) is int and (kind is tuple or kind is list):
        return collection[key]
    if kind is OneOf:
        return distributed(collection, lambda case: item_of(case, key))
    collection = unaliased(collection)
    if isinstance(key, OneOf):
        return distributed(key, lambda case: item_of(collection, case))
    view = collection
    if isinstance(collection, tuple | list) or (type(collection) is range and type(key) is not slice):
        view = as_items(collection)
    elif type(collection) in (dict, Counter, ReadOnlyAttributes) and is_unknown(key):
        view = as_table(collection)
    if isinstance(view, Compound):
        if (result := view.item(key)) is not NOT_MODELLED:
            return made(result) if type(key) is slice else result
    elif method := special_method(collection, "__getitem__"):
        return current().call(method, (collection, key), {})
    may_change = hasattr(kind_of(collection), "__missing__") or isinstance(collection, Changeable)
    return native(operator.getitem, (collection, key), {}, is_pure=not may_change or getattr(view, "is_frozen", False))


def set_item(collection: Any, key: Any, value: Any) -> None:
    if isinstance(collection, OneOf):
        distributed(collection, lambda case: set_item(case, key, value))
    elif isinstance(key, OneOf):
        distributed(key, lambda case: set_item(collection, case, value))
    elif not isinstance(collection, Compound) and (method := special_method(collection, "__setitem__")):
        current().call(method, (collection, key, value), {})
    elif not isinstance(collection, Compound) or collection.set_item(key, value) is NOT_MODELLED:
        native(operator.setitem, (collection, key, value), {})


def text_of(parts: tuple[Any, ...], write: Callable[[Sequence[Any]], str]) -> Text | str:
    return Text(parts, write) if holds_unknowns(parts) else write(parts)
