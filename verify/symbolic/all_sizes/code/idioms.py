"""Statements that say, in several steps, what one that is read says at once."""

from __future__ import annotations

import ast

_PURE = (ast.Name, ast.Constant, ast.Tuple, ast.UnaryOp, ast.BinOp, ast.expr_context, ast.unaryop, ast.operator)


def as_setdefault(node: ast.If) -> ast.Call | None:
    """`if key not in table: table[key] = default`."""
    match node:
        case ast.If(
            ast.Compare(key, [ast.NotIn()], [ast.Name() as table]),
            [ast.Assign([ast.Subscript(ast.Name(name), same)], default)],
            [],
        ) if name == table.id and ast.dump(key) == ast.dump(same) and all(isinstance(n, _PURE) for n in ast.walk(key)):
            call = ast.Call(ast.Attribute(table, "setdefault", ast.Load()), [key, default], [])
            return ast.copy_location(call, node)
    return None


def as_draining(node: ast.While) -> tuple[ast.expr, list[ast.stmt], bool] | None:
    """For `while items: item = items.pop()`, or `pop(0)`: the target, the rest, and whether it takes from the end."""
    match node:
        case ast.While(
            ast.Name(name), [ast.Assign([target], ast.Call(ast.Attribute(owner, "pop"), at, [])), *rest], []
        ):
            if ast.unparse(owner) == name and [*map(ast.unparse, at)] in ([], ["0"]):
                return target, rest, not at
    return None
