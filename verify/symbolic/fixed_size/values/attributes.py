"""Reading and setting attributes. A property's code is read, and an assignment takes effect under the guard.

self.best = 0
if p:
    self.best = x       # self.best is x if p else 0, if this run made `self`; otherwise the path forks on p
"""

from __future__ import annotations

from functools import cached_property
from types import ModuleType
from typing import Any

from reductions.problems.read_only import ReadOnlyAttributes
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.boundary import holds_unknowns, shared
from verify.symbolic.fixed_size.values.changeable import Method, unaliased
from verify.symbolic.fixed_size.values.graphs import READING_NAMES, as_network
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, Compound, special_method
from verify.symbolic.fixed_size.values.merging import OneOf, distributed, either
from verify.symbolic.fixed_size.values.numbers import SymbolicInt
from verify.symbolic.fixed_size.values.texts import Text

_COLLECTIONS = (list, tuple, set, frozenset, dict, ReadOnlyAttributes)


def _declared(kind: type, name: str) -> Any:
    return next((vars(base)[name] for base in kind.__mro__ if name in vars(base)), None)


def attribute_of(value: Any, name: str) -> Any:
    value = unaliased(value)
    if isinstance(value, OneOf):
        return distributed(value, lambda case: attribute_of(case, name))
    if isinstance(value, Compound):
        if name == "__class__":
            return value.kind
        if isinstance(value, Text) or (found := value.attribute(name)) is NOT_MODELLED:
            return getattr(shared(value), name)
        return found
    if isinstance(value, SymbolicInt):
        return (
            getattr(value, name)
            if name in ("bit_length", "__class__")
            else getattr(value.settled(f"`{name}` is asked of an unknown"), name)
        )
    if type(value) in _COLLECTIONS:
        return Method(value, name) if callable(getattr(value, name)) and name != "__class__" else getattr(value, name)
    graph = (
        as_network(value) if name in READING_NAMES and current().merges and getattr(value, "frozen", False) else None
    )
    if graph is not None and (found := graph.attribute(name)) is not NOT_MODELLED:
        return found
    if isinstance(value, ModuleType | type):
        return getattr(value, name)
    run, own = current(), getattr(value, "__dict__", {})
    if run.loops and id(value) in run.objects:
        run.note((id(value), name), run.objects[id(value)][2], "read")
    declared = _declared(type(value), name)
    if type(declared) is property and declared.fget:
        return run.call(declared.fget, (value,), {})
    is_uncached = type(declared) is cached_property and name not in own
    if is_uncached and ((id(value), name) in run.cache or holds_unknowns(value)):
        return _cached(value, declared)
    return getattr(value, name)


def _cached(value: Any, declared: cached_property[Any]) -> Any:
    """It is kept for this run alone, since another path may give another value."""
    run, key = current(), (id(value), declared.attrname)
    if key not in run.cache or not run.guard.implies(run.cache[key][0]):
        run.cache[key] = run.guard, run.call(declared.func, (value,), {}), value
    return run.cache[key][1]


def set_attribute(target: Any, name: str, value: Any) -> None:
    run = current()
    if isinstance(target, OneOf):
        distributed(target, lambda case: set_attribute(case, name, value))
        return
    if id(target) in run.objects and _declared(type(target), "__setattr__") is vars(object)["__setattr__"]:
        _, born, stamp = run.objects[id(target)]
        condition = run.guard_for(stamp).given(born)
        if not hasattr(_declared(type(target), name), "__set__") and (condition is True or name in vars(target)):
            run.note((id(target), name), stamp, "overwrite")
            vars(target)[name] = either(condition, value, vars(target).get(name))
            return
    run.commit()
    declared = _declared(type(target), name)
    if type(declared) is property and declared.fset:
        run.call(declared.fset, (target, value), {})
    elif method := special_method(target, "__setattr__"):
        run.call(method, (target, name, value), {})
    else:
        setattr(shared(target) if isinstance(target, Compound) else target, name, shared(value))
