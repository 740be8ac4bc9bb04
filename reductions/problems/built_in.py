"""Whether a class still has the definition of the built-in problem that it derives from.

What fairreduce knows about a built-in problem, such as a faster algorithm or that it always has a solution, need not be
true of a subclass. So code that uses such knowledge asks here first, and never relies on `isinstance` alone.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from inspect import getattr_static
from typing import TypeVar

from reductions.problems import BUILT_IN
from reductions.problems.fields import Field
from reductions.problems.problem import Problem

Class = TypeVar("Class", bound=type[Problem])
_BOOKKEEPING = {"id", "fields", "has_objective", "_declared", "_aliases", "_dimensions", "_domain", "_minimises"}
"""Set anew on every subclass, from its name and its other members."""
_SET_BY_PYTHON = {
    *("__module__", "__qualname__", "__doc__", "__dict__", "__weakref__", "__slotnames__", "__firstlineno__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "__static_attributes__"),
}
_READ_IF_PRESENT = {"minimise", "minimize", "maximise", "maximize", "domain", "order", "__getattr__"}
_CONSTANTS = (int, str, tuple, frozenset, range)
_ABSENT = object()
_OURS = {ancestor for problem in BUILT_IN.values() for ancestor in problem.__mro__}


def _parent_of(problem: type[Problem]) -> type[Problem]:
    return next(ancestor for ancestor in problem.__mro__ if ancestor in _OURS and issubclass(ancestor, Problem))


def cached_by_class(function: Callable[[Class], tuple[str, ...]]) -> Callable[[Class], tuple[str, ...]]:
    """As `lru_cache`, whose own type takes a problem's class for unhashable."""
    return lru_cache(maxsize=1024)(function)  # type: ignore[return-value]


@cached_by_class
def changed_members(problem: type[Problem]) -> tuple[str, ...]:
    """The fields, methods and attributes in which a class differs from its nearest ancestor in fairreduce, sorted.

    A new field counts. A new helper method does not, since no inherited code calls it.
    """
    return members_changed_since(_parent_of(problem), problem)


def members_changed_since(parent: type, problem: type[Problem]) -> tuple[str, ...]:
    """As `changed_members`, for any ancestor. A constant that is stated again with the same value is not changed."""

    def is_changed(name: str) -> bool:
        own, inherited = getattr_static(problem, name, _ABSENT), getattr_static(parent, name, _ABSENT)
        if inherited is _ABSENT:
            return isinstance(own, Field) or name in _READ_IF_PRESENT
        return own is not inherited and not (type(own) is type(inherited) in _CONSTANTS and own == inherited)

    return tuple(filter(is_changed, sorted(set(dir(problem)) - _BOOKKEEPING - _SET_BY_PYTHON)))


def built_in_definition(problem: type[Problem]) -> type[Problem] | None:
    """The built-in problem that this class is, or derives from without a change. Otherwise None.

    For `class Mine(VertexCover): pass` it is `VertexCover`. With `minimise = True` or an own `constraints`, it is None.
    """
    parent = _parent_of(problem)
    return parent if BUILT_IN.get(getattr(parent, "id", "")) is parent and not changed_members(problem) else None


def is_a_family(problem: type[Problem]) -> bool:
    """Whether it is a base of built-in problems, such as `PublicGoods`, which leaves the kind of welfare open."""
    return problem in _OURS and problem not in BUILT_IN.values()


def is_always_feasible(problem: type[Problem]) -> bool:
    """Whether every instance is known to have a feasible solution. A user's `always_feasible` is not taken on trust."""
    built_in = built_in_definition(problem)
    return built_in is not None and built_in.always_feasible
