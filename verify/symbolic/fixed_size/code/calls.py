"""Calling a function at one fixed size: by its model, by reading its source, or else by running it (`natives`).

`abs(a)` has a model, which gives a term. A user's function is read, and its returns are merged: `if a > 0: return 1`
followed by `return 2` gives ite(a > 0, 1, 2). `follow` is where a reading starts.
"""

from __future__ import annotations

import dataclasses
import importlib
from collections.abc import Callable
from functools import partial
from types import FunctionType, MethodType
from typing import Any

from reductions.problems import Problem
from reductions.problems.read_only import ReadOnlyAttributes
from verify.runtime import OwnFault, Unfollowable, place_of_error
from verify.symbolic.fixed_size.code.expressions import Closure, evaluate
from verify.symbolic.fixed_size.code.natives import native
from verify.symbolic.fixed_size.code.scopes import Scope
from verify.symbolic.fixed_size.code.statements import branch
from verify.symbolic.fixed_size.guards import Dead, Run, Unmergeable, current, state
from verify.symbolic.fixed_size.library.models import MODELS, STAND_INS
from verify.symbolic.fixed_size.paths import current_path
from verify.symbolic.fixed_size.problems.choosing import draws_so_far
from verify.symbolic.fixed_size.values.boundary import holds_unknowns, shared
from verify.symbolic.fixed_size.values.changeable import Changeable, Method, Stream, unaliased
from verify.symbolic.fixed_size.values.graph_views import Edges
from verify.symbolic.fixed_size.values.kinds import Compound, is_iterator, special_method
from verify.symbolic.fixed_size.values.merging import OneOf, distributed, merged
from verify.symbolic.fixed_size.values.operators import made
from verify.symbolic.fixed_size.values.sequences import as_items
from verify.symbolic.fixed_size.values.sets import as_members
from verify.symbolic.fixed_size.values.tables import Table, as_table
from verify.symbolic.syntax.arguments import Keywords
from verify.symbolic.syntax.forms import Definition
from verify.symbolic.syntax.source import OURS_TO_READ, definition_of, is_to_be_read

_SEQUENCE_METHODS = ("count", "index", "copy")
_DICT_METHODS = ("get", "items", "keys", "values", "copy")
_SET_METHODS = ("union", "intersection", "difference", "issubset", "issuperset", "isdisjoint", "copy")
_READING_METHODS: dict[type, tuple[Callable[[Any], Changeable], tuple[str, ...]]] = {
    list: (as_items, _SEQUENCE_METHODS),
    tuple: (as_items, _SEQUENCE_METHODS),
    dict: (as_table, _DICT_METHODS),
    ReadOnlyAttributes: (as_table, _DICT_METHODS),
    set: (as_members, _SET_METHODS),
    frozenset: (as_members, _SET_METHODS),
}
"""For each of Python's own collections: how to view it as one of ours, and the methods that only look at it."""
_WORK_PER_RUN = 300
_HOOKS = ("__new__", "__getattr__", "__getattribute__", "__post_init__", "__del__")


def follow(function: Callable[[], Any], finish: Callable[[Any], Any] = lambda result: result) -> Any:
    """Read a function on the current path, and give its result to `finish`, which may use unknowns too."""
    assert isinstance(function, FunctionType)
    return within_run(lambda: finish(_read(function, (), {})))


def within_run(work: Callable[[], Any]) -> Any:
    """Do something that uses unknowns. If merging could change the result, do it again and fork instead."""
    importlib.import_module("verify.symbolic.fixed_size.library")
    draws = draws_so_far()
    try:
        return _run(work, merges=True)
    except Unmergeable:
        pass
    except Exception as error:
        if _may_be_a_crash(error) and draws == draws_so_far():  # Work that draws would get other unknowns again.
            _require_without_merging(work, error)
        raise
    return _run(work, merges=False)


def _run(work: Callable[[], Any], merges: bool) -> Any:
    path, outer = current_path(), state.run
    state.run = run = Run(path, merges, call)
    path.place = lambda: run.place
    try:
        path.charge(_WORK_PER_RUN)
        return work()
    except Unmergeable as reason:
        if not merges:
            path.give_up(Unfollowable(str(reason), run.place))
        raise
    except Dead as error:
        raise OwnFault(f"the reader lost every way through the code, after {run.place}") from error
    except BaseException as error:
        vars(error).setdefault("place_in_code", run.place)
        raise
    finally:
        state.run = outer


def _may_be_a_crash(error: Exception) -> bool:
    """One of Python's own errors, which neither the code that is read nor a model raised on purpose."""
    is_meant = hasattr(error, "is_deliberate") or hasattr(error, "is_foreseen") or current_path().lost is not None
    return type(error).__module__ == "builtins" and not is_meant and not isinstance(error, MemoryError | RecursionError)


def _require_without_merging(work: Callable[[], Any], error: Exception) -> None:
    """A run that forks uses Python's own collections and follows one instance, so a user's error shows there too."""
    plain = current_path().aside(lambda: _run(work, merges=False))
    if plain.error is None and plain.lost is None:
        place = f" while it read {found}" if (found := place_of_error(error)) else ""
        raise OwnFault(f"the reader raised {type(error).__name__} ({error}){place}") from error


def call(function: Any, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    kind = type(function)
    if kind is Closure:
        return _enter(function.definition, function, function.scope.function, arguments, keywords)
    if kind is MethodType:
        return call(function.__func__, (function.__self__, *arguments), keywords)
    if kind is Method:
        return _call_method(unaliased(function.owner), function.name, arguments, keywords)
    if kind is OneOf:
        return distributed(function, lambda case: call(case, arguments, keywords))
    if kind is partial:
        return call(function.func, (*function.args, *arguments), {**function.keywords, **keywords})
    if isinstance(function, Compound):
        result = _by_model(getattr(function, "called", None), arguments, keywords)
        return native(shared(function), arguments, keywords) if result is NotImplemented else result
    if str(getattr(function, "__module__", "")).startswith("networkx"):
        importlib.import_module("verify.symbolic.fixed_size.library.networkx_calls")
    if kind.__hash__ is not None:
        if function in STAND_INS and holds_unknowns(arguments):
            return _read(STAND_INS[function], arguments, keywords)
        if (result := _by_model(MODELS.get(function), arguments, keywords)) is not NotImplemented:
            return result
    if kind is FunctionType and is_to_be_read(function):
        return _read(function, arguments, keywords)
    if isinstance(function, type):
        return _instantiate(function, arguments, keywords)
    if method := special_method(function, "__call__"):
        return call(method, (function, *arguments), keywords)
    return native(function, arguments, keywords)


def _by_model(model: Callable[..., Any] | None, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    if model is None:
        return NotImplemented
    try:
        return model(*arguments, **keywords)
    except TypeError as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise
        return NotImplemented  # The arguments do not fit the model.


def _by_own_method(owner: Any, name: str, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    """An iterator runs a user's code in the middle of the method. That must not turn the owner into an alias."""
    consuming = current().consuming
    consuming.append(owner if any(map(is_iterator, (*arguments, *keywords.values()))) else None)
    try:
        return _by_model(getattr(owner, name), arguments, keywords)
    finally:
        consuming.pop()


def _call_method(owner: Any, name: str, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    view, reading = _READING_METHODS.get(type(owner), (None, ()))
    modelled = view(owner) if view and name in reading and current().merges else owner
    is_allowed = isinstance(modelled, Changeable) and (current().merges or not modelled.is_frozen)
    if (is_allowed or isinstance(modelled, Edges)) and name in modelled.methods:
        result = _by_own_method(modelled, name, arguments, keywords)
        if result is not NotImplemented:
            return made(result) if name in ("copy", "union", "intersection", "difference") else result
    model = (
        MODELS.get(getattr(getattr(owner, "kind", type(owner)), name, None)) if isinstance(owner, Compound) else None
    )
    if (result := _by_model(model, (owner, *arguments), keywords)) is not NotImplemented:
        return result
    plain = shared(owner)
    return native(getattr(plain, name), tuple(plain if value is owner else value for value in arguments), keywords)


def _read(function: Any, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    definition = definition_of(function)
    if definition is None:
        return native(function, arguments, keywords, needs_plain_numbers=True)
    return _enter(definition, None, function, arguments, keywords)


def _enter(
    definition: Definition,
    closure: Closure | None,
    function: FunctionType,
    arguments: tuple[Any, ...],
    keywords: Keywords,
) -> Any:
    scope = Scope(function, definition.namespace, None if closure is None else closure.scope)
    body, signature = definition.body, definition.signature
    if closure is not None:
        scope.values = signature.bind(arguments, keywords, closure.defaults, closure.keyword_defaults)
    else:
        scope.values = signature.bind(arguments, keywords, function.__defaults__ or (), function.__kwdefaults__ or {})
    if name := signature.double_star:
        (table := Table()).update(scope.values[name])
        scope.values[name] = table
    if not isinstance(body, tuple):
        scope.visit(body)
        return evaluate(body, scope)
    if definition.is_generator:
        stream = Stream(branch(body, scope, scope.base))
        scope.run.makers[scope.stamp] = stream.stamp
        return stream
    run, base = scope.run, scope.run.guard
    try:
        next(branch(body, scope, base))
    except StopIteration as end:
        last = [(run.guard.given(base), None)] if end.value else []
    run.guard = base
    if not scope.jumps and not last:
        raise Dead
    return merged([*((jump.guard.given(base), jump.value) for jump in scope.jumps), *last])


def _instantiate(cls: type[Any], arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    run, initialise = current(), _written_in_python(cls, "__init__")
    if issubclass(cls, BaseException):
        plain = [argument for argument in arguments if not holds_unknowns(argument)]
        error = native(cls, (*plain, *["something unknown"] * (len(arguments) - len(plain))), keywords)
        vars(error).update({"has_inexact_message": True} if len(plain) < len(arguments) else {})
        return error
    if (
        issubclass(cls, tuple)
        and "_fields" in vars(cls)
        and not any(name in vars(cls) for name in ("__eq__", "__lt__"))
    ):
        return cls(*arguments, **keywords)
    has_hooks = any(hook in vars(base) for base in cls.__mro__[:-1] for hook in _HOOKS)
    is_ours = cls.__module__.startswith(OURS_TO_READ) or issubclass(cls, Problem)
    is_record = dataclasses.is_dataclass(cls) and initialise and initialise.__code__.co_filename == "<string>"
    if has_hooks or not cls.__dictoffset__ or not initialise or not (is_ours or is_record or is_to_be_read(initialise)):
        return native(cls, arguments, keywords)
    instance = object.__new__(cls)
    run.objects[id(instance)] = instance, run.guard, run.stamp()
    if is_record:
        initialise(instance, *arguments, **keywords)
    else:
        call(initialise, (instance, *arguments), keywords)
    return instance


def _written_in_python(cls: type, name: str) -> FunctionType | None:
    method = getattr(cls, name, None)
    return method if isinstance(method, FunctionType) else None
