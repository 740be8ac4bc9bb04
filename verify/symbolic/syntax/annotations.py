"""The annotations of an inner function. Python evaluates them at the `def`, and `nx.Graph[int]` raises there."""

from __future__ import annotations
import __future__

import ast

from verify.symbolic.syntax.forms import Definition
from verify.symbolic.syntax.scoping import LexicalScope

_OF_A_TYPE = (ast.Name, ast.Attribute, ast.Subscript, ast.Tuple, ast.List, ast.Constant, ast.BinOp, ast.BitOr, ast.Load)


def failing_annotation(definition: Definition, scope: LexicalScope) -> str | None:
    """The text of the first annotation that is not known to evaluate without an error."""
    node, is_postponed = definition.origin, scope.function.__code__.co_flags & __future__.annotations.compiler_flag
    if is_postponed or not isinstance(node, ast.FunctionDef):
        return None
    given = node.args
    parameters = filter(None, [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg])
    written = filter(None, [*(parameter.annotation for parameter in parameters), node.returns])
    return next((ast.unparse(annotation) for annotation in written if not _is_sound(annotation, scope)), None)


def _is_sound(annotation: ast.expr, scope: LexicalScope) -> bool:
    """One without calls or variables is the same on every instance, so it is enough to evaluate it once."""
    parts = list(ast.walk(annotation))
    names = {part.id for part in parts if isinstance(part, ast.Name)}
    if not all(isinstance(part, _OF_A_TYPE) for part in parts) or any(map(scope.owner, names)):
        return False
    try:
        eval(compile(ast.Expression(annotation), "", "eval"), {name: scope.outer_value(name) for name in names})
    except Exception:
        return False
    return True
