"""Running statements. Each compound one is a generator, so that a `yield` inside it can pause the function.

A block returns whether its end can be reached. If so, the run's guard is then the condition for that.
"""

from __future__ import annotations

import ast
import importlib
from collections.abc import Callable, Generator
from typing import Any

from verify.symbolic.fixed_size.code.expressions import OPERATORS, Closure, assign, evaluate, test
from verify.symbolic.fixed_size.code.scopes import Jump, Scope
from verify.symbolic.fixed_size.guards import STOPS, AnyOrder, Exhausted, Guard, Unmergeable
from verify.symbolic.fixed_size.values import operators
from verify.symbolic.fixed_size.values.attributes import attribute_of, set_attribute
from verify.symbolic.fixed_size.values.iteration import each
from verify.symbolic.fixed_size.values.kinds import decided, entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS
from verify.symbolic.smt import terms
from verify.symbolic.terms import Term

Flow = Generator[Any, None, bool]
_MAY_COME_FROM_UNKNOWNS = (TypeError, AttributeError, RecursionError, NotImplementedError, AssertionError)


def _block(statements: list[ast.stmt], scope: Scope) -> Flow:
    for statement in statements:
        scope.visit(statement)
        if kind := _JUMPS.get(type(statement)):
            value = getattr(statement, "value", None)
            scope.jumps.append(Jump(kind, scope.run.guard, value and evaluate(value, scope)))
            return False
        if compound := _COMPOUND.get(
            type(getattr(statement, "value", None) if type(statement) is ast.Expr else statement)
        ):
            if not (yield from compound(statement, scope)):
                return False
        else:
            _SIMPLE[type(statement)](statement, scope)
    return True


def branch(statements: list[ast.stmt], scope: Scope, guard: Guard | None) -> Flow:
    if guard is None:
        return False
    scope.run.guard = guard
    try:
        return (yield from _block(statements, scope))
    except STOPS as stop:
        scope.run.absorb(stop)
        return False


def _go_on(scope: Scope, base: Guard, mark: int, is_reached: bool) -> bool:
    """After a compound statement, the guard is that before it, less the jumps that it made."""
    guard = scope.run.without(base, [jump.guard for jump in scope.jumps[mark:]]) if is_reached else None
    scope.run.guard = guard or base
    return guard is not None


def _if(node: ast.If, scope: Scope) -> Flow:
    run, condition = scope.run, test(node.test, scope)
    if not isinstance(condition, Term):
        return (yield from _block(node.body if condition else node.orelse, scope))
    base, mark = run.guard, len(scope.jumps)
    then = yield from branch(node.body, scope, run.narrowed(condition, base))
    otherwise = yield from branch(node.orelse, scope, run.narrowed(terms.negation(condition), base))
    return _go_on(scope, base, mark, then or otherwise)


def _round(body: list[ast.stmt], scope: Scope, guard: Guard | None) -> Generator[Any, None, tuple[bool, list[Jump]]]:
    """Whether the loop may go on after one round, and the jumps that leave the loop."""
    mark = len(scope.jumps)
    is_reached = yield from branch(body, scope, guard)
    leaving = [jump for jump in scope.jumps[mark:] if jump.kind != "continue"]
    goes_on = is_reached or len(leaving) < len(scope.jumps) - mark
    scope.jumps[mark:] = leaving
    return goes_on, leaving


def _after_loop(node: ast.For | ast.While, scope: Scope, base: Guard, mark: int, live: Guard | None) -> Flow:
    has_broken = any(jump.kind == "break" for jump in scope.jumps[mark:])
    scope.jumps[mark:] = [jump for jump in scope.jumps[mark:] if jump.kind == "return"]
    is_reached = yield from branch(node.orelse, scope, live)
    return _go_on(scope, base, mark, is_reached or has_broken)


def _for(node: ast.For, scope: Scope) -> Flow:
    run, iterable = scope.run, evaluate(node.iter, scope)
    base, mark = run.guard, len(scope.jumps)
    live: Guard | None = base
    loop: AnyOrder | None = None
    postponed: list[Jump] = []
    rounds = entries(iterable)
    while live:
        try:
            entry = next(rounds, None)
        except STOPS as stop:  # This ends only the runs that are still in the loop.
            run.guard = live
            run.absorb(stop)
            live = None
            break
        if entry is None:
            break
        condition, item, loose = entry
        if not (guard := run.narrowed(condition, live)):
            continue
        if loose or loop:
            loop = loop or AnyOrder()
            loop.began = run.stamp()
            run.loops.append(loop)
        goes_on, leaving = yield from _round([_Bind(node.target, item), *node.body], scope, guard)
        if loop:
            run.loops.pop().end_round()
            postponed += leaving
        elif not goes_on and guard is live:
            live = None
        elif leaving:
            live = run.without(live, [jump.guard for jump in leaving], learns=False)
        run.guard = live or base
    if loop and live and postponed:
        # Any round could be the first to leave, so they must all leave alike, and have done nothing else.
        results = {(jump.kind, id(jump.value)) for jump in postponed}
        if len(results) > 1 or postponed[0].value not in (None, True, False) or "add" in loop.uses.values():
            raise Unmergeable("the result may depend on the order of a set")
        live = run.without(live, [jump.guard for jump in postponed])
    return (yield from _after_loop(node, scope, base, mark, live))


class _Bind(ast.stmt):
    """The start of a round of a loop."""

    def __init__(self, target: ast.expr, item: Any) -> None:
        self.target, self.item, self.lineno = target, item, target.lineno


def _while(node: ast.While, scope: Scope) -> Flow:
    """How long such a loop runs is not bounded by any shape, so each test of it forks."""
    run = scope.run
    base, mark = run.guard, len(scope.jumps)
    live: Guard | None = base
    while live:
        run.guard = live
        if not run.holds():
            live = None
            break
        scope.visit(node)
        if not decided(test(node.test, scope)):
            break
        goes_on, leaving = yield from _round(node.body, scope, live)
        live = run.without(live, [jump.guard for jump in leaving], learns=False) if goes_on else None
    return (yield from _after_loop(node, scope, base, mark, live))


def _try(node: ast.Try, scope: Scope) -> Flow:
    run = scope.run
    base, mark = run.guard, len(scope.jumps)
    try:
        is_reached = yield from _handled(node, scope)
    except (Exception, SystemExit):
        yield from _finally(node.finalbody, scope, base)
        raise
    yield from _finally(node.finalbody, scope, base)
    return _go_on(scope, base, mark, is_reached)


def _handled(node: ast.Try, scope: Scope) -> Flow:
    run, base = scope.run, scope.run.guard
    try:
        is_reached = yield from branch(node.body, scope, base)
    except (Exception, SystemExit) as error:
        run.guard = base
        kind = StopIteration if isinstance(error, Exhausted) else type(error)
        for handler in node.handlers:
            if handler.type is None or issubclass(kind, evaluate(handler.type, scope)):
                scope.visit(handler)
                _require_exact(error, scope, is_named=bool(handler.name))
                if handler.name:
                    scope.assign(handler.name, error)
                return (yield from branch(handler.body, scope, base))
        raise
    return is_reached and (yield from branch(node.orelse, scope, run.guard))


def _require_exact(error: BaseException, scope: Scope, is_named: bool) -> None:
    if isinstance(error, _MAY_COME_FROM_UNKNOWNS) and not hasattr(error, "is_deliberate"):
        scope.run.refuse(f"a {type(error).__name__} is caught, and an unknown may have caused it")
    if is_named and (hasattr(error, "is_blurred") or not hasattr(error, "is_deliberate")):
        scope.run.refuse("an error is caught by name, and its message may depend on unknowns")


def _finally(statements: list[ast.stmt], scope: Scope, base: Guard) -> Flow:
    mark = len(scope.jumps)
    yield from branch(statements, scope, base)
    if len(scope.jumps) > mark:
        scope.run.refuse("a `finally` block jumps")
    return True


def _with(node: ast.With, scope: Scope) -> Flow:
    run, (first, *others) = scope.run, node.items
    run.commit()
    base, mark, manager = run.guard, len(scope.jumps), evaluate(first.context_expr, scope)
    entered = run.call(attribute_of(manager, "__enter__"), (), {})
    body: list[ast.stmt] = [ast.copy_location(ast.With(others, node.body), node)] if others else node.body
    if first.optional_vars:
        assign(first.optional_vars, entered, scope)
    try:
        is_reached = yield from branch(body, scope, base)
    except (Exception, SystemExit) as error:
        run.guard = base
        if not decided(truth(run.call(attribute_of(manager, "__exit__"), (type(error), error, None), {}))):
            raise
        _require_exact(error, scope, is_named=False)
        return _go_on(scope, base, mark, True)
    run.guard = base
    run.call(attribute_of(manager, "__exit__"), (None, None, None), {})
    return _go_on(scope, base, mark, is_reached)


def _yield(node: ast.Expr, scope: Scope) -> Flow:
    assert isinstance(node.value, ast.Yield | ast.YieldFrom)
    value = node.value.value and evaluate(node.value.value, scope)
    scope.run.note((scope, "yield"), scope.stamp, "add")
    yield from each(value) if isinstance(node.value, ast.YieldFrom) else [value]
    return True


def _assign(node: ast.Assign | ast.AnnAssign, scope: Scope) -> None:
    if node.value:
        value = evaluate(node.value, scope)
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            assign(target, value, scope)


def _augment(node: ast.AugAssign, scope: Scope) -> None:
    name, target = OPERATORS[type(node.op)], node.target
    if isinstance(target, ast.Subscript):
        collection, key = evaluate(target.value, scope), evaluate(target.slice, scope)
        old = operators.item_of(collection, key)
        operators.set_item(collection, key, operators.augmented(name, old, evaluate(node.value, scope)))
    elif isinstance(target, ast.Attribute):
        owner = evaluate(target.value, scope)
        old = attribute_of(owner, target.attr)
        set_attribute(owner, target.attr, operators.augmented(name, old, evaluate(node.value, scope)))
    elif scope.run.loops and name in ("add", "sub", "or") and not _may_assign(node.value):
        change = evaluate(node.value, scope)
        is_number = type(change) in WHOLE_NUMBERS and name != "or"
        if not (is_number and scope.add_to(target.id, change if name == "add" else -change)):
            _update(target.id, name, scope.read(target.id), change, scope)
    else:
        _update(target.id, name, scope.read(target.id), evaluate(node.value, scope), scope)


def _may_assign(node: ast.expr) -> bool:
    return any(isinstance(inner, ast.NamedExpr) for inner in ast.walk(node))


def _update(variable: str, name: str, old: Any, change: Any, scope: Scope) -> None:
    if (new := operators.augmented(name, old, change)) is not old:
        scope.assign(variable, new)


def _raise(node: ast.Raise, scope: Scope) -> None:
    scope.run.require()
    if node.exc is None:
        raise  # The handler that is being read runs inside a real one.
    error = evaluate(node.exc, scope)
    error = error.chosen() if isinstance(error, OneOf) else error
    error = scope.run.call(error, (), {}) if isinstance(error, type) else error
    error.is_deliberate = True
    raise error


def _assert(node: ast.Assert, scope: Scope) -> None:
    if __debug__ and scope.run.holds(terms.negation(test(node.test, scope))):
        error = AssertionError()
        vars(error).update(is_deliberate=True, is_blurred=True)
        raise error


def _delete(node: ast.Delete, scope: Scope) -> None:
    for target in node.targets:
        if isinstance(target, ast.Name):
            scope.unset(target.id)
        elif isinstance(target, ast.Subscript):
            method = attribute_of(evaluate(target.value, scope), "__delitem__")
            scope.run.call(method, (evaluate(target.slice, scope),), {})
        else:
            scope.run.refuse("only names and items can be deleted")


def _define(node: ast.FunctionDef, scope: Scope) -> None:
    decorators = [evaluate(decorator, scope) for decorator in node.decorator_list]
    function: Any = Closure(node, scope)
    for decorator in reversed(decorators):
        function = scope.run.call(decorator, (function,), {})
    scope.assign(node.name, function)


def _import(node: ast.Import | ast.ImportFrom, scope: Scope) -> None:
    for alias in node.names:
        if isinstance(node, ast.ImportFrom):
            module = __import__(node.module or "", scope.function.__globals__, None, [alias.name], node.level)
            scope.assign(alias.asname or alias.name, getattr(module, alias.name))
        elif alias.asname:
            scope.assign(alias.asname, importlib.import_module(alias.name))
        else:
            scope.assign(alias.name.partition(".")[0], __import__(alias.name))


_JUMPS: dict[type, Any] = {ast.Return: "return", ast.Break: "break", ast.Continue: "continue"}
_COMPOUND: dict[type, Callable[[Any, Scope], Flow]] = {
    **{ast.If: _if, ast.For: _for, ast.While: _while, ast.Try: _try, ast.With: _with},
    **{ast.Yield: _yield, ast.YieldFrom: _yield},
}
_SIMPLE: dict[type, Callable[[Any, Scope], Any]] = {
    ast.Expr: lambda node, scope: evaluate(node.value, scope),
    _Bind: lambda node, scope: assign(node.target, node.item, scope),
    **{ast.Assign: _assign, ast.AnnAssign: _assign, ast.AugAssign: _augment, ast.Raise: _raise, ast.Assert: _assert},
    **{ast.Delete: _delete, ast.FunctionDef: _define, ast.Import: _import, ast.ImportFrom: _import},
    **dict.fromkeys((ast.Pass, ast.Nonlocal, ast.Global), lambda node, scope: None),
}
