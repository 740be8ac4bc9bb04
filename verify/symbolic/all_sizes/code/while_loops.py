"""Guessing how many rounds a `while` loop takes. A wrong guess loses the proof, and does no other harm."""

from __future__ import annotations

import ast
from contextlib import suppress
from functools import reduce
from typing import Any

from verify.symbolic.all_sizes.code.expressions import evaluate
from verify.symbolic.all_sizes.code.scopes import Scope
from verify.symbolic.all_sizes.reader import Dead, now
from verify.symbolic.all_sizes.values.iteration import size
from verify.symbolic.all_sizes.values.kinds import is_number
from verify.symbolic.logic import Int, terms

_SIGNS: dict[type, tuple[int, int]] = {ast.Lt: (1, 0), ast.LtE: (1, 1), ast.Gt: (-1, 0), ast.GtE: (-1, 1)}


def _steps(node: ast.While) -> dict[str, int]:
    """The variables that the body moves by a constant."""
    found = {}
    for statement in node.body:
        match statement:
            case ast.AugAssign(ast.Name(name), ast.Add() | ast.Sub() as op, ast.Constant(int(step))) if step:
                found[name] = step if isinstance(op, ast.Add) else -step
            case ast.Assign([ast.Name(name)], ast.BinOp(ast.Name(same), ast.Add(), ast.Constant(int(step)))):
                found |= {name: step} if name == same and step else {}
    return found


def _is_changed(test: ast.expr, node: ast.While) -> bool:
    """Whether it is the length of something that the body calls a method of, or adds to."""
    changed = [
        n.value if isinstance(n, ast.Attribute) else n.target
        for s in node.body
        for n in ast.walk(s)
        if isinstance(n, ast.Attribute | ast.AugAssign)
    ]
    is_length = isinstance(test, ast.Call) and ast.unparse(test.func) == "len" and len(test.args) == 1
    return is_length and ast.unparse(test.args[0]) in map(ast.unparse, changed)  # type: ignore[attr-defined]


def _count(test: ast.expr, node: ast.While, scope: Scope) -> Int | None:
    if not isinstance(test, ast.Compare) or len(test.ops) != 1 or type(test.ops[0]) not in _SIGNS:
        return None
    sides, (sign, extra) = (test.left, test.comparators[0]), _SIGNS[type(test.ops[0])]
    steps = [
        _steps(node).get(side.id) if isinstance(side, ast.Name) else _is_changed(side, node) or None for side in sides
    ]
    if steps == [None, None] or not all(map(is_number, values := [evaluate(side, scope) for side in sides])):
        return None
    step, gap = abs((steps[0] or 0) - (steps[1] or 0)) or 1, terms.multiply(sign, terms.subtract(*values[::-1]))
    return terms.quotient(terms.add(gap, extra + step - 1), step)


def _until_the_end(node: ast.While, scope: Scope) -> Int | None:
    """A search along a list stops before the list does."""
    for part in ast.walk(node.test):
        if isinstance(part, ast.Subscript) and _steps(node).get(ast.unparse(part.slice)) == 1:
            start: Any = evaluate(part.slice, scope)
            return terms.subtract(size(evaluate(part.value, scope)), start) if is_number(start) else None
    return None


def rounds_of(node: ast.While, scope: Scope) -> tuple[Int, list[ast.expr]]:
    """At most how many, and the parts of the test that hold in all of them."""
    reader, mark = now(), len(now().trail)
    tests = node.test.values if isinstance(node.test, ast.BoolOp) and type(node.test.op) is ast.And else [node.test]
    counts: dict[Any, Int] = {}
    with suppress(Dead), reader.watching() as watch:
        counts = {test: count for test in tests if (count := _count(test, node, scope)) is not None}
        if not counts and (count := _until_the_end(node, scope)) is not None:
            counts[None] = count
    if watch.writes or not counts:
        reader.refuse("this `while` is not read, as its test does not show how many rounds it takes")
    reader.undo_to(mark)
    return reduce(terms.minimum, counts.values()), list(counts)
