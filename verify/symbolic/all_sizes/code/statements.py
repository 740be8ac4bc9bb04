"""The statements that are read. Each returns the condition under which the code goes on to the next."""

from __future__ import annotations

import ast
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from verify.symbolic.all_sizes.code.expressions import (
    bind,
    branch_on,
    closure_of,
    condition_of,
    evaluate,
    is_for_buckets,
)
from verify.symbolic.all_sizes.code.idioms import as_draining, as_setdefault
from verify.symbolic.all_sizes.code.loops import loop
from verify.symbolic.all_sizes.code.scopes import Jump, Scope
from verify.symbolic.all_sizes.code.while_loops import rounds_of
from verify.symbolic.all_sizes.library.methods import change_in_place
from verify.symbolic.all_sizes.reader import Dead, now
from verify.symbolic.all_sizes.values.attributes import attributes_of, frozen
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.containers import backwards, set_item
from verify.symbolic.all_sizes.values.iteration import contents, item_of, items
from verify.symbolic.all_sizes.values.kinds import CollectionRef, by_cases, holds, is_number
from verify.symbolic.all_sizes.values.operators import binary, kind_of
from verify.symbolic.all_sizes.values.positions import span
from verify.symbolic.all_sizes.values.stores import LAYOUT, Verb, start_afresh, write
from verify.symbolic.fixed_size import own_nodes
from verify.symbolic.fixed_size.code.expressions import OPERATORS
from verify.symbolic.logic import Bool, terms
from verify.symbolic.syntax.operators import Operator

_KEYWORDS: dict[type, str] = {ast.Delete: "del", ast.ClassDef: "class"}


def run(statements: Sequence[ast.stmt], scope: Scope, condition: Bool = True) -> Bool:
    """Read statements under a condition. The result includes it."""
    reader, passed = now(), [condition]
    if condition is False:
        return False
    with reader.inside(condition):
        for statement in statements:
            reader.deadline.check()
            scope.visit(statement)
            if (reading := _READINGS.get(type(statement))) is None:
                reader.refuse(f"`{_KEYWORDS.get(type(statement), type(statement).__name__.lower())}` is not read")
            try:
                goes_on = reading(statement, scope)
            except Dead:
                return False
            if (goes_on := reader.settled(True if goes_on is None else goes_on)) is False:
                return False
            reader.narrow(goes_on)
            passed.append(goes_on)
    return terms.conjunction(passed)


def _if(node: ast.If, scope: Scope) -> Bool:
    if (call := as_setdefault(node)) and is_for_buckets(evaluate(call.func.value, scope), call.args[1], scope):  # type: ignore[attr-defined]
        evaluate(call, scope)
        return True
    condition = now().settled(branch_on(node.test, scope))
    return terms.disjunction([run(node.body, scope, condition), run(node.orelse, scope, terms.negation(condition))])


def _round(target: ast.expr, body: list[ast.stmt], scope: Scope, value: Any) -> None:
    bind(target, value, scope)
    run(body, scope)


def _for(node: ast.For, scope: Scope) -> Bool:
    iterable = evaluate(node.iter, scope)
    finished, broken = loop(iterable, scope, _assigned_in(node, scope), partial(_round, node.target, node.body, scope))
    return terms.disjunction([broken, run(node.orelse, scope, finished)])


def _while(node: ast.While, scope: Scope) -> Bool:
    """As a `for` over a range. Its length is a guess, so it is shown that the test fails once the range ends."""
    reader = now()
    if draining := as_draining(node):
        return _drain(node, *draining, scope)
    count, bounds = rounds_of(node, scope)
    tests = node.test.values if isinstance(node.test, ast.BoolOp) and type(node.test.op) is ast.And else [node.test]

    def one_round(_: Any) -> None:
        for test in tests:
            scope.visit(node)
            if test in bounds:
                reader.require(condition_of(test, scope), "the loop takes as many rounds as its test suggests")
            elif (goes_on := run([ast.copy_location(_unless(test), node)], scope)) is False:
                return
            else:
                reader.narrow(goes_on)
        run(node.body, scope)

    if node.orelse:
        reader.refuse("`else` after `while` is not read")
    finished, broken = loop(span(count), scope, _assigned_in(node, scope), one_round)
    if finished is not False:
        with suppress(Dead), reader.inside(finished):
            scope.visit(node)
            reader.require(terms.negation(condition_of(node.test, scope)), "the loop ends when its test suggests")
    return terms.disjunction([broken, finished])


def _drain(node: ast.While, target: ast.expr, body: list[ast.stmt], is_backwards: bool, scope: Scope) -> Bool:
    reader, queue, names = now(), evaluate(node.test, scope), _assigned_in(node, scope)
    if (
        type(queue) is not CollectionRef
        or kind_of(queue) is not list
        or scope.cells_for(name := ast.unparse(node.test))
        or name in names
    ):
        reader.refuse("a loop that empties this is not read")
    held = contents(queue)
    with reader.watching() as watch:
        finished, _ = loop(
            backwards(held) if is_backwards else held, scope, names, partial(_round, target, body, scope)
        )
    if finished is not True or any(store is queue.store for store, _ in watch.reads | watch.writes):
        reader.refuse("a loop that empties a list also looks at it, or is left early")
    start_afresh(queue, [])
    return True


def _unless(test: ast.expr) -> ast.If:
    return ast.If(test, [], [ast.copy_location(ast.Break(), test)])


def _assigned_in(node: ast.For | ast.While, scope: Scope) -> list[str]:
    """`+=` on a list or a set changes that, and not the variable."""
    nodes = list(own_nodes(node))
    own = {n for outer in nodes if isinstance(outer, ast.comprehension) for n in ast.walk(outer.target)}
    for target in (outer.target for outer in nodes if isinstance(outer, ast.AugAssign)):
        if (
            isinstance(target, ast.Name)
            and (cases := scope.cases(target.id, is_peeking=True)[0])
            and all(type(v) is CollectionRef for _, v in cases)
        ):
            own.add(target)
    stored = [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store) and n not in own]
    stored += [n.asname or n.name for n in nodes if isinstance(n, ast.alias)]
    stored += [n.name for n in nodes if isinstance(n, ast.FunctionDef)]
    return [name for name in dict.fromkeys(stored) if not scope.cells_for(name)]


def _assign(node: ast.Assign | ast.AnnAssign, scope: Scope) -> None:
    if node.value is not None:
        value = evaluate(node.value, scope)
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            bind(target, value, scope)


def _augment(node: ast.AugAssign, scope: Scope) -> None:
    op, target = Operator(OPERATORS[type(node.op)]), node.target
    if isinstance(target, ast.Name) and not scope.cells_for(target.id):
        old, change = scope.look_up(target.id), evaluate(node.value, scope)

        def assign(case: Any) -> None:
            if isinstance(case, CollectionRef):
                change_in_place(op, case, change)
            elif getattr(case, "kind", None) in (list, set, dict):
                now().refuse("a collection that was not made here is changed")
            else:
                scope.assign(target.id, binary(op, case, change))

        by_cases(old, assign)
    else:
        owner, key = _place_of(target, scope)
        with now().watching() as watch:
            change = evaluate(node.value, scope)
        if watch.writes or not isinstance(owner, CollectionRef):
            now().refuse("this change to an item is not read")
        if owner.store.kind is defaultdict and (owner.store, LAYOUT) in watch.reads:  # The key is added first.
            now().refuse("a defaultdict is looked at while one of its items is changed")
        if is_number(change) and op in (Operator.ADD, Operator.SUB):
            by_cases(owner, lambda case: set_item(case, key, binary(op, 0, change), Verb.INCREASE))
        else:
            by_cases(item_of(owner, key), lambda case: change_in_place(op, case, change))


def _place_of(target: ast.expr, scope: Scope) -> tuple[Any, Any]:
    """The list or dict that holds what a target stands for, and the key."""
    if isinstance(target, ast.Name):
        return scope.cells_for(target.id), target.id
    if isinstance(target, ast.Attribute):
        return attributes_of(evaluate(target.value, scope), target.attr), target.attr
    if not isinstance(target, ast.Subscript) or isinstance(target.slice, ast.Slice):
        now().refuse(f"assigning to `{ast.unparse(target)[:40]}` is not read")
    return evaluate(target.value, scope), evaluate(target.slice, scope)


def _expression(node: ast.Expr, scope: Scope) -> None:
    inner = node.value
    if not isinstance(inner, ast.Yield | ast.YieldFrom):
        evaluate(inner, scope)
    else:
        value = inner.value and evaluate(inner.value, scope)
        blocks = items(value).blocks if isinstance(inner, ast.YieldFrom) else [single(value)]
        write(scope.yielded, Verb.ADD, each(blocks, frozen) if holds(tuple(blocks), CollectionRef) else blocks)


def _jump(node: ast.Return | ast.Break | ast.Continue, scope: Scope) -> Bool:
    value = evaluate(node.value, scope) if isinstance(node, ast.Return) and node.value else None
    scope.jumps.append(Jump(type(node), now().guard, value))
    return False


def _raise(node: ast.Raise, scope: Scope) -> Bool:
    reader = now()
    kind = node.exc and evaluate(node.exc.func if isinstance(node.exc, ast.Call) else node.exc, scope)
    if isinstance(kind, type) and issubclass(kind, reader.ruled_out_by):
        reader.ruled_out += 1
        reader.assume(False)
        return False
    reader.fail(f"{getattr(kind, '__name__', 'an error')} is not raised")


def _import(node: ast.Import | ast.ImportFrom, scope: Scope) -> None:
    for alias in node.names:
        module = sys.modules.get(getattr(node, "module", alias.name) or "")
        is_from = isinstance(node, ast.ImportFrom)
        if (
            module is None
            or (isinstance(node, ast.ImportFrom) and node.level)
            or "." in alias.name
            or (is_from and not hasattr(module, alias.name))
        ):
            now().refuse("this import is not read")
        scope.assign(alias.asname or alias.name, now().call(getattr, (module, alias.name), {}) if is_from else module)


_READINGS: dict[type, Callable[[Any, Scope], Any]] = {
    **{
        ast.If: _if,
        ast.For: _for,
        ast.While: _while,
        ast.Assign: _assign,
        ast.AnnAssign: _assign,
        ast.AugAssign: _augment,
    },
    **{ast.Expr: _expression, ast.Raise: _raise, ast.Import: _import, ast.ImportFrom: _import},
    **dict.fromkeys((ast.Return, ast.Break, ast.Continue), _jump),
    **dict.fromkeys((ast.Pass, ast.Nonlocal), lambda node, scope: None),
    ast.Assert: lambda node, scope: now().require(condition_of(node.test, scope), "the assertion holds"),
    ast.FunctionDef: lambda node, scope: scope.assign(node.name, closure_of(node, scope)),
}
