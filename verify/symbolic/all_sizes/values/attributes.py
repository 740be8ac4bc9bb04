"""`owner.name`, looked up as Python would, and fixing a value so that it can be kept in an instance.

    source.numbers              numbers(i) for each i < n: the field of a `Record`
    target.total                for a property, the result of reading its code
    found.append                a `BoundMethod`, which `library.methods` knows how to call

An object whose class has `__getattr__`, or a descriptor of its own, is refused.
"""

from __future__ import annotations

import inspect
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from types import FunctionType, ModuleType
from typing import Any

import networkx as nx

from reductions.problems import Problem
from reductions.problems.fields import Field
from reductions.promises import Promise
from reductions.reduction import Reduction
from verify.runtime import is_users
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import DICTS
from verify.symbolic.all_sizes.values.equality import SETS
from verify.symbolic.all_sizes.values.iteration import item_of, lifted
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    BoundMethod,
    CollectionRef,
    Either,
    PendingIterator,
    Record,
    Symbolic,
    SymbolicDict,
    SymbolicGraph,
    SymbolicSequence,
    Value,
    holds,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.records import ATTRIBUTES
from verify.symbolic.all_sizes.values.stores import current

_MISSING = object()
_HOOKS = ("__getattr__", "__getattribute__")


@dataclass(frozen=True, eq=False)
class Super(Symbolic):
    """`super(cls, owner)`."""

    cls: type
    owner: Value


def frozen(value: Value) -> Value:
    """The value with every collection in it fixed as it is now. To change one of them later is refused."""
    if holds(value, PendingIterator):
        now().refuse("an iterator is kept")
    if not holds(value, CollectionRef):
        return value
    if type(value) is tuple:
        return tuple(map(frozen, value))
    if isinstance(value, Either):
        return by_cases(value, frozen)
    if isinstance(value, CollectionRef):
        if kind_of(value) is defaultdict and value.store.factory is not int:  # To look into it may add to it.
            now().refuse("a defaultdict of lists or sets is kept; make it a plain dict")
        value.store.is_frozen = True
    match held := current(value):
        case SymbolicSequence(kind, blocks):
            return SymbolicSequence(kind, each(blocks, frozen))
        case SymbolicDict(kind, assigned, added, uses):
            return SymbolicDict(kind, each(assigned, lambda pair: (frozen(pair[0]), frozen(pair[1]))), added, uses)
        case SymbolicGraph():
            return held
    now().refuse("this value cannot be kept")


def attribute(owner: Value, name: str) -> Value:
    return by_cases(owner, lambda case: _attribute(case, name))


def _attribute(owner: Value, name: str) -> Value:
    if isinstance(owner, Super):
        classes = _class_of(owner.owner).__mro__
        found = next((vars(c)[name] for c in classes[classes.index(owner.cls) + 1 :] if name in vars(c)), _MISSING)
        return _bound(found, owner.owner, _class_of(owner.owner), name)
    if isinstance(owner, Record):
        if name in owner.attributes and not isinstance(inspect.getattr_static(owner.cls, name, None), property):
            now().fields_read.add((owner, name))
            return owner.attributes[name]
        if ATTRIBUTES in owner.attributes and not hasattr(owner.cls, name):
            return item_of(owner.attributes[ATTRIBUTES], name)
    if isinstance(owner, ModuleType):
        return _bound(vars(owner).get(name, _MISSING), None, None, name)
    if isinstance(owner, type):
        if owner is not dict and issubclass(owner, dict):
            now().refuse(f"`{owner.__name__}.{name}` is not read")
        return _bound(inspect.getattr_static(owner, name, _MISSING), None, owner, name)
    if isinstance(owner, Record | Reduction | Promise) or _is_of_a_users_class(owner):
        cls = _class_of(owner)
        if any(hook in vars(base) for base in cls.__mro__[:-1] for hook in _HOOKS):
            now().refuse("a class with `__getattr__` is not read")
        if not isinstance(owner, Record) and name in getattr(owner, "__dict__", {}):
            return lifted(vars(owner)[name])
        return _bound(inspect.getattr_static(cls, name, _MISSING), owner, cls, name)
    kind = (nx.DiGraph if owner.has_arcs else nx.Graph) if isinstance(owner, SymbolicGraph) else kind_of(owner)
    if kind is AttributeDict and name == "get":
        return BoundMethod(owner, name)
    if kind not in (int, str, list, tuple, range, *SETS, *DICTS, nx.Graph, nx.DiGraph) or not hasattr(kind, name):
        now().refuse(f"`{name}` is not read")
    return BoundMethod(owner, name)


def attributes_of(owner: Value, name: str) -> CollectionRef:
    """The dict to which `owner.name = ...` writes."""
    table = owner.attributes.get(ATTRIBUTES) if isinstance(owner, Record) and not hasattr(owner.cls, name) else None
    if not isinstance(table, CollectionRef):
        now().refuse(f"assigning to the attribute `{name}` is not read")
    return table


def _is_of_a_users_class(owner: Value) -> bool:
    return is_users(getattr(inspect.getmodule(type(owner)), "__file__", None) or "<frozen")


def _class_of(owner: Value) -> type:
    return owner.cls if isinstance(owner, Record) else owner if isinstance(owner, type) else type(owner)


def _bound(found: Any, owner: Value, cls: type | None, name: str) -> Value:
    """Python's descriptor protocol: what something that was found in a class gives for an object of that class.

    The owner is None for an attribute of the class itself, and the class is None too for one of a module.
    """
    if found is _MISSING or isinstance(found, Field):
        now().refuse(f"the attribute `{name}` is not read")
    if cls is None:
        return lifted(found)
    if isinstance(found, staticmethod | classmethod):
        return found.__func__ if isinstance(found, staticmethod) else BoundMethod(cls, found.__func__)
    if isinstance(found, FunctionType):
        return found if owner is None else BoundMethod(owner, found)
    if owner is None or not hasattr(type(found), "__get__"):
        return lifted(found)
    if type(found) is property:
        return now().call(found.fget, (owner,), {})
    if type(found) is cached_property and not (isinstance(owner, Record) and ATTRIBUTES in owner.names):
        value = frozen(now().call(found.func, (owner,), {}))
        if (
            isinstance(owner, Record)
            and issubclass(owner.cls, Problem)
            and not (now().guard or now().indices or now().watches)
        ):
            owner.attributes[name] = value
        return value
    if type(found) is cached_property and found.func.__module__.startswith("verify.fairness"):
        return now().call(found.func, (owner,), {})  # These objects never change, so a second reading gives the same.
    now().refuse(f"the attribute `{name}` is not read")
