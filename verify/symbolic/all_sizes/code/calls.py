"""Calling a function for all sizes: by its model, or by reading its source. Nothing is ever run.

`sum(numbers)` has a model, which gives Σ i < n: numbers(i). A user's function is read, and its returns are merged:
`if numbers[i] > 0: return 1` followed by `return 2` gives ite(numbers(i) > 0, 1, 2). Any other call is refused.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable
from contextlib import suppress
from types import FunctionType, MethodType

import networkx as nx

from reductions.reduction import is_guarded
from verify.symbolic.all_sizes.code.expressions import evaluate
from verify.symbolic.all_sizes.code.scopes import Frame, InnerFunction
from verify.symbolic.all_sizes.code.statements import run
from verify.symbolic.all_sizes.library.registry import METHODS, MODELS
from verify.symbolic.all_sizes.library.stand_ins import PLAIN_METHODS, STAND_INS
from verify.symbolic.all_sizes.problems.instances import instantiate
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.cases import by_cases, merged
from verify.symbolic.all_sizes.values.iteration import contents, lifted
from verify.symbolic.all_sizes.values.kinds import (
    VIEWS,
    BoundMethod,
    CollectionRef,
    PartialCall,
    PendingIterator,
    Symbolic,
    SymbolicGraph,
    Value,
    holds,
    parts_of,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import terms
from verify.symbolic.stand_ins import plain_networkx
from verify.symbolic.syntax.arguments import Keywords, Signature
from verify.symbolic.syntax.forms import Definition
from verify.symbolic.syntax.source import definition_of, is_to_be_read

Arguments = tuple[Value, ...]
_DEEPEST, _CHANGEABLE = 40, (CollectionRef, PendingIterator, InnerFunction)
_GRAPHS, _GRAPH_PARAMETERS = (nx.Graph, nx.DiGraph, SymbolicGraph), ("G", "H", "graph", "G_to_add_to")


def call(function: Value, arguments: Arguments, keywords: Keywords) -> Value:
    return by_cases(function, lambda case: _call(case, arguments, keywords))


def _call(function: Value, arguments: Arguments, keywords: Keywords) -> Value:
    if isinstance(function, InnerFunction):
        return _enter(function.definition, function, function.frame.function, arguments, keywords)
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
        if is_networkx:
            _require_graphs(name, function, arguments, keywords)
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


def _require_graphs(name: str, stand_in: Value, arguments: Arguments, keywords: Keywords) -> None:
    """A stand-in may well run on a list or a dict of neighbours, where networkx fails or gives another answer."""
    assert callable(stand_in)
    given = dict(zip(inspect.signature(stand_in).parameters, arguments)) | dict(keywords)
    for parameter in _GRAPH_PARAMETERS:
        if parameter in given and by_cases(given[parameter], lambda case: kind_of(case) in _GRAPHS) is not True:
            now().refuse(f"`{name}` is read only of a networkx graph")


def _has_arcs_or_data(arguments: Arguments) -> bool:
    given = (current(part) for part in parts_of(arguments) if kind_of(part) in _GRAPHS)
    return any(isinstance(graph, SymbolicGraph) and (graph.has_arcs or graph.data.assigned) for graph in given)


def _remembered(definition: Definition, function: FunctionType, arguments: Arguments, keywords: Keywords) -> Value:
    """Outside all loops and branches, a call that neither takes nor gives anything changeable is read only once."""
    reader, key = now(), (function, *map(id, arguments))
    if keywords or reader.indices or reader.guard or reader.watches or holds(arguments, _CHANGEABLE):
        return _enter(definition, None, function, arguments, keywords)
    if key in reader.results:
        return reader.results[key][1]
    if not holds(result := _enter(definition, None, function, arguments, keywords), _CHANGEABLE):
        reader.results[key] = arguments, result
    return result


def _by_model(model: Callable[..., Value] | None, name: str, arguments: Arguments, keywords: Keywords) -> Value:
    if model is None:
        now().refuse(f"`{name}` is not read")
    try:
        inspect.signature(model).bind(*arguments, **keywords)
    except TypeError:
        now().refuse(f"`{name}` is not read with these arguments")
    return model(*arguments, **keywords)


def _enter(
    definition: Definition,
    closure: InnerFunction | None,
    function: FunctionType,
    arguments: Arguments,
    keywords: Keywords,
) -> Value:
    reader, body = now(), definition.body
    if reader.depth > _DEEPEST:
        reader.refuse("calls are nested too deeply")
    values = _parameters(definition.signature, closure or function, arguments, keywords)

    def read() -> Value:
        frame = Frame(function, definition.namespace, closure.frame if closure else None, definition.is_generator)
        for name, value in values.items():
            frame.assign(name, value)
        reader.depth, ruled_out_by = reader.depth + 1, reader.ruled_out_by
        if is_guarded(function) and not _may_refuse(values["self"], values["source"]):
            reader.ruled_out_by = ()
        try:
            if not isinstance(body, tuple):
                frame.visit(body)
                return evaluate(body, frame)
            ends = run(body, frame)
        finally:
            reader.depth, reader.ruled_out_by = reader.depth - 1, ruled_out_by
        returns = [
            (terms.conjunction(p for p in jump.guard if p not in frame.given), jump.value) for jump in frame.jumps
        ]
        return frame.yielded or merged([*returns, (ends, None)])

    return PendingIterator(lambda: contents(read())) if definition.is_generator else read()


def _may_refuse(rule: Value, source: Value) -> bool:
    """If a rule that is called as a helper refuses its source, the construction that called it is at fault."""
    allowed = now().may_refuse
    return allowed is None or any(rule is own and source is given for own, given in allowed)


def _parameters(
    signature: Signature, function: InnerFunction | FunctionType, arguments: Arguments, keywords: Keywords
) -> dict[str, Value]:
    if isinstance(function, InnerFunction):
        defaults, named = function.defaults, {}
    else:
        defaults, named = tuple(map(lifted, function.__defaults__ or ())), function.__kwdefaults__ or {}
    if not signature.double_star:
        with suppress(TypeError):
            return signature.bind(arguments, keywords, defaults, {name: lifted(value) for name, value in named.items()})
    now().refuse("the arguments do not fit the function, or it takes `**`")
