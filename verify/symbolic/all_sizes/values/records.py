"""Named tuples, dataclasses, and plain objects of a user's own classes. Each becomes a `Record`.

    class Slot(NamedTuple):
        clause: int
        place: int

    Slot(i, 0) == Slot(j, 0)              i = j

A class may define `__init__` and `__bool__`. With another special method, such as `__eq__`, it is refused.
"""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable, Mapping
from typing import Any

from verify.runtime import is_users
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.kinds import Record, Value, record
from verify.symbolic.all_sizes.values.stores import new

ATTRIBUTES = "__dict__"
"""The record of a plain object has only this attribute: a dict, which can change, of the object's own attributes."""
_NO_EFFECT_ON_VALUES = {
    *("__repr__", "__str__", "__module__", "__doc__", "__annotations__", "__dict__", "__weakref__", "__slots__"),
    *("__firstlineno__", "__static_attributes__", "__match_args__", "__orig_bases__"),
    *("__dataclass_params__", "__dataclass_fields__"),
}
_MADE_BY_LIBRARIES = ("__new__", "__getnewargs__", "__getstate__", "__setstate__", "__replace__")

Lift = Callable[[Any], Value]
"""`iteration.lifted`, which turns a field's default into a value."""

KNOWN_CLASSES: set[type] = set()
"""Classes of ours that are read although they have a base or an `__eq__`. Comparing their objects is still refused."""


def is_tuple(value: Value) -> bool:
    """Whether it is a tuple of constant length, named or not."""
    return type(value) is tuple or (isinstance(value, Record) and issubclass(value.cls, tuple))


def fields_of(value: Value) -> tuple[Value, ...] | None:
    """The parts by which a tuple or a dataclass is compared. None for any other value."""
    if isinstance(value, Record) and (is_tuple(value) or has_option(value.cls, "eq")):
        return value.contents
    return value if type(value) is tuple else None


def as_tuple(value: Value) -> Value:
    """A named tuple as a plain one. Other values are returned as they are."""
    return value.contents if isinstance(value, Record) and is_tuple(value) else value


def has_option(cls: type, option: str) -> bool:
    """Whether it is a dataclass with an option such as `eq` or `order`."""
    return bool(getattr(vars(cls).get("__dataclass_params__"), option, False))


def prints_itself(cls: type) -> bool:
    """Whether a user wrote its `__str__`, `__repr__` or `__format__`."""
    methods = (inspect.unwrap(getattr(cls, name)) for name in ("__str__", "__repr__", "__format__"))
    return any(
        inspect.isfunction(method)
        and is_users(method.__code__.co_filename)
        and not _is_generated(method.__name__, method)
        for method in methods
    )


def _own_methods(cls: type) -> list[str]:
    """The special methods that were written by hand."""
    found = (item for base in cls.__mro__ if base not in (object, tuple) for item in vars(base).items())
    return [
        name
        for name, value in found
        if name[:2] == "__" and name not in _NO_EFFECT_ON_VALUES and not _is_generated(name, value)
    ]


def _is_generated(name: str, method: Any) -> bool:
    """Whether `dataclass` or `namedtuple` made it."""
    if not inspect.isfunction(function := getattr(method, "__func__", method)):
        return name == "__hash__" and method is None
    maker = function.__globals__.get("__name__", "").partition("_")[0]
    is_compiled = function.__code__.co_qualname == f"__create_fn__.<locals>.{name}"
    return is_compiled or (maker in ("namedtuple", "collections", "dataclasses") and name in _MADE_BY_LIBRARIES)


def make(cls: type, arguments: tuple[Value, ...], keywords: Mapping[str, Value], lift: Lift) -> Record:
    """`cls(*arguments, **keywords)`."""
    own, is_data = _own_methods(cls), has_option(cls, "init") or (issubclass(cls, tuple) and hasattr(cls, "_fields"))
    if type(cls) is type and is_data and not own:
        return _with_fields(cls, arguments, keywords, lift)
    if cls not in KNOWN_CLASSES and (
        type(cls) is not type
        or cls.__bases__ != (object,)
        or set(own) - {"__bool__"} != {"__init__"}
        or "__slots__" in vars(cls)
    ):
        special = [
            name
            for name in own
            if name != "__init__"
            and inspect.isfunction(method := getattr(cls, name))
            and is_users(method.__code__.co_filename)
        ]
        now().refuse(f"`{cls.__name__}` is not read" + (f", as it has its own `{special[0]}`" if special else ""))
    made = record(cls, {ATTRIBUTES: new(dict)})
    if now().call(vars(cls)["__init__"], (made, *arguments), keywords) is not None:
        now().fail("`__init__` returns nothing")
    return made


def _with_fields(cls: type, arguments: tuple[Value, ...], keywords: Mapping[str, Value], lift: Lift) -> Record:
    """An object of a dataclass or a named tuple, if its fields are just its arguments."""
    signature = inspect.signature(cls)
    declared = dataclasses.fields(cls) if not issubclass(cls, tuple) and dataclasses.is_dataclass(cls) else ()
    names = [field.name for field in declared] if declared else list(getattr(cls, "_fields", ()))
    is_plain = all(f.compare and f.hash is None and f.default_factory is dataclasses.MISSING for f in declared)
    # A property or an attribute of a subclass may stand in front of a field.
    is_hidden = any(
        type(inspect.getattr_static(cls, name, None)).__module__ != "builtins" for name in names if declared
    )
    is_hidden |= any(
        name in vars(base) for base in cls.__mro__ if "_fields" not in vars(base) for name in names if not declared
    )
    if not is_plain or is_hidden or list(signature.parameters) != names or (declared and cls.__bases__ != (object,)):
        now().refuse(f"the fields of `{cls.__name__}` are not read")
    try:
        given = signature.bind(*arguments, **keywords).arguments
    except TypeError:
        now().fail(f"the arguments fit `{cls.__name__}`")
    return record(cls, {n: given[n] if n in given else lift(signature.parameters[n].default) for n in names})
