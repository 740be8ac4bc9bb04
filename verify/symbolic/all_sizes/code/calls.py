"""Calling a function: by its model, or by reading it. Nothing else is called."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Hashable
from contextlib import suppress
from types import FunctionType, MethodType
from typing import Any

import networkx as nx

from reductions.reduction import is_guarded
from verify.symbolic.all_sizes.code.expressions import evaluate
from verify.symbolic.all_sizes.code.scopes import Closure, Scope
from verify.symbolic.all_sizes.code.statements import run
from verify.symbolic.all_sizes.library.registry import METHODS, MODELS
from verify.symbolic.all_sizes.library.stand_ins import PLAIN_METHODS, STAND_INS
from verify.symbolic.all_sizes.problems.instances import instantiate
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.iteration import lifted
from verify.symbolic.all_sizes.values.kinds import (
    VIEWS,
    BoundMethod,
    CollectionRef,
    PartialCall,
    PendingIterator,
    Symbolic,
    SymbolicGraph,
    by_cases,
    holds,
    merged,
    parts_of,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.stores import current, new
from verify.symbolic.fixed_size import Keywords, bound_arguments, definition_of, is_to_be_read, names_in
from verify.symbolic.logic import terms
from verify.symbolic.stand_ins import plain_networkx

_DEEPEST, _CHANGEABLE = 40, (CollectionRef, PendingIterator, Closure)


def call(function: Any, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    return by_cases(function, lambda case: _call(case, arguments, keywords))


def _call(function: Any, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    if isinstance(function, Closure):
        return _enter(function.definition, function, function.scope.function, arguments, keywords)
    if isinstance(function, BoundMethod) and isinstance(function.member, str):
        model = METHODS.get((kind_of(function.owner), function.member))
        if stand_in := PLAIN_METHODS.get((kind_of(function.owner), function.member)):
            return _call(stand_in, (function.owner, *arguments), keywords)
        with now().watching() as watch:
            result = _by_model(model, function.member, (function.owner, *arguments), keywords)
        if watch.reads & watch.writes and holds(arguments, (PendingIterator, *VIEWS)):
            now().refuse("a collection is filled from an iterator that looks at it")
        return result
    if isinstance(function, PartialCall):
        return call(function.function, (*function.arguments, *arguments), keywords)
    if isinstance(function, BoundMethod | MethodType):
        owner, member = (
            (function.owner, function.member)
            if isinstance(function, BoundMethod)
            else (lifted(function.__self__), function.__func__)
        )
        return _call(member, (owner, *arguments), keywords)
    name = getattr(function, "__name__", "this")
    if not isinstance(function, Symbolic) and isinstance(function, Hashable):
        if function in MODELS:
            return _by_model(MODELS[function], name, arguments, keywords)
        is_networkx = function in STAND_INS and str(getattr(function, "__module__", "")).startswith("networkx")
        function, given = STAND_INS.get(function, function), (*arguments, *keywords.values())
        if is_networkx and function not in plain_networkx.IN_PLACE and _has_arcs_or_data(given):
            now().refuse(f"`{name}` is read only of a graph without directions or attributes")
        if function in plain_networkx.IN_PLACE and [*map(kind_of, arguments[1:])] not in ([list], [tuple], [range]):
            now().refuse(f"`{name}` is read only of a list, tuple or range")
    if isinstance(function, FunctionType) and is_to_be_read(function) and (definition := definition_of(function)):
        return _remembered(definition, function, arguments, keywords)
    if isinstance(function, FunctionType) and is_to_be_read(function):
        now().refuse(f"`{name}` is not read: its source is not at hand, or it uses `match`, a class or a private name")
    if isinstance(function, type):
        return instantiate(function, arguments, keywords)
    now().refuse(f"`{name}` is not read")


def _has_arcs_or_data(arguments: tuple[Any, ...]) -> bool:
    given = (current(part) for part in parts_of(arguments) if kind_of(part) in (nx.Graph, nx.DiGraph, SymbolicGraph))
    return any(graph.has_arcs or graph.data.assigned for graph in given)


def _remembered(definition: Any, function: FunctionType, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    """Outside all loops and branches, a call that neither takes nor gives anything changeable is read only once."""
    reader, key = now(), (function, *map(id, arguments))
    if keywords or reader.indices or reader.guard or reader.watches or holds(arguments, _CHANGEABLE):
        return _enter(definition, None, function, arguments, keywords)
    if key in reader.results:
        return reader.results[key][1]
    if not holds(result := _enter(definition, None, function, arguments, keywords), _CHANGEABLE):
        reader.results[key] = arguments, result
    return result


def _by_model(model: Any, name: str, arguments: tuple[Any, ...], keywords: Keywords) -> Any:
    try:
        inspect.signature(model).bind(*arguments, **keywords)
    except TypeError:
        now().refuse(f"`{name}` is not read" + " with these arguments" * bool(model))
    return model(*arguments, **keywords)


def _enter(
    definition: Any, closure: Closure | None, function: FunctionType, arguments: tuple[Any, ...], keywords: Keywords
) -> Any:
    reader, (names, _, is_generator) = now(), names_in(definition)
    if reader.depth > _DEEPEST:
        reader.refuse("calls are nested too deeply")
    defaults = closure.defaults if closure else lifted(function.__defaults__ or ())
    values = _bound(definition.args, defaults, {} if closure else function.__kwdefaults__ or {}, arguments, keywords)

    def read() -> Any:
        scope = Scope(function, names, closure.scope if closure else None)
        scope.first_argument, scope.yielded = next(iter(arguments), None), is_generator and new(list)
        declared = (name for node in ast.walk(definition) if isinstance(node, ast.Nonlocal) for name in node.names)
        scope.definition, scope.shared = definition, names.intersection(declared)
        scope.cells = scope.shared and new(dict)
        for name, value in values.items():
            scope.assign(name, value)
        reader.depth, ruled_out_by = reader.depth + 1, reader.ruled_out_by
        if is_guarded(function) and not _may_refuse(values["self"], values["source"]):
            reader.ruled_out_by = ()
        try:
            if isinstance(definition, ast.Lambda):
                scope.visit(definition.body)
                return evaluate(definition.body, scope)
            ends = run(definition.body, scope)
        finally:
            reader.depth, reader.ruled_out_by = reader.depth - 1, ruled_out_by
        returns = [
            (terms.conjunction(p for p in jump.guard if p not in scope.given), jump.value) for jump in scope.jumps
        ]
        return current(scope.yielded) if is_generator else merged([*returns, (ends, None)])

    return PendingIterator(read) if is_generator else read()


def _may_refuse(rule: Any, source: Any) -> bool:
    """If a rule that is called as a helper refuses its source, the construction that called it is at fault."""
    allowed = now().may_refuse
    return allowed is None or any(rule is own and source is given for own, given in allowed)


def _bound(
    signature: ast.arguments,
    defaults: tuple[Any, ...],
    keyword_defaults: Keywords,
    arguments: tuple[Any, ...],
    keywords: Keywords,
) -> dict[str, Any]:
    if not signature.kwarg:
        own_defaults = {name: lifted(value) for name, value in keyword_defaults.items()}
        with suppress(TypeError):
            return bound_arguments(signature, defaults, own_defaults, arguments, keywords)
    now().refuse("the arguments do not fit the function, or it takes `**`")
