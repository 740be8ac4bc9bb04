"""Finding the syntax tree of a function, and making sure that it is the code that runs."""

from __future__ import annotations

import ast
import dis
import linecache
import warnings
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

from reductions.reduction import code_objects

Definition = ast.FunctionDef | ast.Lambda

_STATEMENTS = (
    *(ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr, ast.Return, ast.Pass, ast.Break, ast.Continue, ast.Raise),
    *(ast.Assert, ast.Delete, ast.If, ast.For, ast.While, ast.Try, ast.With, ast.FunctionDef, ast.Nonlocal, ast.Global),
    *(ast.Import, ast.ImportFrom),
)
_EXPRESSIONS = (
    *(ast.Constant, ast.Name, ast.Attribute, ast.Subscript, ast.Slice, ast.Starred, ast.Call, ast.Lambda),
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.NamedExpr, ast.JoinedStr, ast.FormattedValue),
    *(ast.Tuple, ast.List, ast.Set, ast.Dict, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
)
_CALL_PROTOCOL = ("PUSH_NULL", "EXTENDED_ARG", "NOP")


def definition_of(function: FunctionType) -> Definition | None:
    """None if there is no source, if it has changed since, or if it uses something that is not read."""
    code = function.__code__
    return _definition(code, code.co_filename)


@lru_cache(maxsize=4096)
def _definition(code: CodeType, filename: str) -> Definition | None:
    parsed = _parsed("".join(linecache.getlines(filename)))
    if parsed is None:
        return None
    definitions, compiled = parsed
    twins = [other for other in compiled.get(code.co_firstlineno, []) if other.co_name == code.co_name]
    if code not in twins and not any(_instructions(other) == _instructions(code) for other in twins):
        return None
    found = [
        node for node in definitions.get(code.co_firstlineno, []) if getattr(node, "name", "<lambda>") == code.co_name
    ]
    if len(found) > 1:
        found = sorted((node for node in found if _spans(node, code)), key=lambda node: -node.col_offset)[:1]
    return found[0] if found and _is_understood(found[0]) else None


@lru_cache(maxsize=256)
def _parsed(text: str) -> tuple[dict[int, list[Definition]], dict[int, list[CodeType]]] | None:
    """A file's functions by their first lines: as trees, and compiled."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
            module = compile(tree, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return None
    definitions: dict[int, list[Definition]] = {}
    for node in ast.walk(tree):
        if isinstance(node, Definition):
            first = min([node.lineno, *(decorator.lineno for decorator in getattr(node, "decorator_list", []))])
            definitions.setdefault(first, []).append(node)
    compiled: dict[int, list[CodeType]] = {}
    for code in code_objects(module):
        compiled.setdefault(code.co_firstlineno, []).append(code)
    return definitions, compiled


def _instructions(code: CodeType) -> list[Any]:
    """Without what depends on the rest of the file, since a notebook compiles each statement by itself."""
    return [
        (
            step.opname.replace("LOAD_METHOD", "LOAD_ATTR"),
            step.positions,
            None if step.opcode in dis.hasjrel or isinstance(step.argval, CodeType) else repr(step.argval),
        )
        for inner in code_objects(code)
        for step in dis.get_instructions(inner)
        if step.opname not in _CALL_PROTOCOL
    ]


def _spans(node: Definition, code: CodeType) -> bool:
    """Whether the body of one of several lambdas on a line holds the code's instructions."""
    if not isinstance(node, ast.Lambda):
        return False
    body, marks = node.body, [(line, column) for line, _, column, end in code.co_positions() if end]
    start, stop = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    return bool(marks) and all(start <= (line or 0, column or 0) < stop for line, column in marks)


def _is_understood(definition: Definition) -> bool:
    body: list[Any] = definition.body if isinstance(definition.body, list) else [definition.body]
    nodes = [node for part in body for node in ast.walk(part)]
    yields = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.Yield | ast.YieldFrom):
            if node not in yields:
                return False
        elif isinstance(node, ast.stmt | ast.expr) and not isinstance(node, _STATEMENTS + _EXPRESSIONS):
            return False
        name = getattr(node, "attr", getattr(node, "id", ""))
        if name.startswith("__") and not name.endswith("__"):  # A class would have renamed it.
            return False
    return True


def own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """What is inside a node, without the insides of functions defined there."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, Definition):
            yield from own_nodes(child)


@lru_cache(maxsize=4096)
def names_in(definition: Definition) -> tuple[frozenset[str], frozenset[str], bool]:
    """A function's local names, those that it declares global, and whether it is a generator."""
    nodes = list(own_nodes(definition))
    loop_targets = {name for node in nodes if isinstance(node, ast.comprehension) for name in ast.walk(node.target)}
    local, outer, global_names = set(), set(), set()
    for node in nodes:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load) and node not in loop_targets:
            local.add(node.id)
        elif isinstance(node, ast.arg):
            local.add(node.arg)
        elif isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name:
            local.add(node.name)
        elif isinstance(node, ast.alias):
            local.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.Nonlocal):
            outer.update(node.names)
        elif isinstance(node, ast.Global):
            global_names.update(node.names)
    is_generator = any(isinstance(node, ast.Yield | ast.YieldFrom) for node in nodes)
    return frozenset(local - outer - global_names), frozenset(global_names), is_generator
