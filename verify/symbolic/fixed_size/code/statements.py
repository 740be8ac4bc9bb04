"""Running statements at one fixed size. Both sides of an `if` are run, each under its guard, and loops are unrolled.

    total = 0
    for x in (a, b):
        if x > 0:
            total += x        leaves total = ite(a > 0, a, 0) + ite(b > 0, b, 0)

Each compound statement is a generator, so that a `yield` inside it can pause the function. It returns whether its end
can be reached. If so, the run's guard is then the condition for that.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from verify.runtime import Unfollowable
from verify.symbolic.fixed_size.code.expressions import assign, evaluate, test
from verify.symbolic.fixed_size.code.scopes import Jump, Scope
from verify.symbolic.fixed_size.guards import STOPS, AnyOrder, Exhausted, Guard, Unmergeable
from verify.symbolic.fixed_size.values import operators
from verify.symbolic.fixed_size.values.attributes import attribute_of, set_attribute
from verify.symbolic.fixed_size.values.iteration import each
from verify.symbolic.fixed_size.values.kinds import decided, entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS
from verify.symbolic.smt import terms
from verify.symbolic.syntax import forms
from verify.symbolic.syntax.forms import Body
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.terms import Term

Flow = Generator[Any, None, bool]
Binding = tuple[forms.Target, Any]
_MAY_COME_FROM_UNKNOWNS = (TypeError, AttributeError, RecursionError, NotImplementedError, AssertionError)
_IN_ANY_ORDER = (Operator.ADD, Operator.SUB, Operator.OR)


def _block(body: Body, scope: Scope) -> Flow:
    for statement in body:
        scope.visit(statement)
        if simple := _SIMPLE.get(type(statement)):
            simple(statement, scope)
        elif isinstance(statement, forms.Leave):
            value = statement.value
            scope.jumps.append(Jump(statement.kind, scope.run.guard, value and evaluate(value, scope)))
            return False
        elif not (yield from _COMPOUND[type(statement)](statement, scope)):
            return False
    return True


def branch(body: Body, scope: Scope, guard: Guard | None, binding: Binding | None = None) -> Flow:
    """Run statements under a guard, which is None if it cannot hold. A round of a `for` first assigns its target."""
    if guard is None:
        return False
    scope.run.guard = guard
    try:
        if binding:
            scope.visit(binding[0])
            assign(*binding, scope)
        return (yield from _block(body, scope))
    except STOPS as stop:
        scope.run.absorb(stop)
        return False


def _go_on(scope: Scope, base: Guard, mark: int, is_reached: bool) -> bool:
    """Restore the guard after an `if` or a loop, without the cases that left by `return`, `break` or `continue`."""
    guard = scope.run.without(base, [jump.guard for jump in scope.jumps[mark:]]) if is_reached else None
    scope.run.guard = guard or base
    return guard is not None


def _if(form: forms.If, scope: Scope) -> Flow:
    run, condition = scope.run, test(form.test, scope)
    if not isinstance(condition, Term):
        return (yield from _block(form.then if condition else form.otherwise, scope))
    base, mark = run.guard, len(scope.jumps)
    then = yield from branch(form.then, scope, run.narrowed(condition, base))
    otherwise = yield from branch(form.otherwise, scope, run.narrowed(terms.negation(condition), base))
    return _go_on(scope, base, mark, then or otherwise)


def _round(
    body: Body, scope: Scope, guard: Guard | None, binding: Binding | None = None
) -> Generator[Any, None, tuple[bool, list[Jump]]]:
    """Whether the loop may go on after one round, and the jumps that leave the loop."""
    mark = len(scope.jumps)
    is_reached = yield from branch(body, scope, guard, binding)
    leaving = [jump for jump in scope.jumps[mark:] if jump.kind != "continue"]
    goes_on = is_reached or len(leaving) < len(scope.jumps) - mark
    scope.jumps[mark:] = leaving
    return goes_on, leaving


def _after_loop(form: forms.For | forms.While, scope: Scope, base: Guard, mark: int, live: Guard | None) -> Flow:
    has_broken = any(jump.kind == "break" for jump in scope.jumps[mark:])
    scope.jumps[mark:] = [jump for jump in scope.jumps[mark:] if jump.kind == "return"]
    is_reached = yield from branch(form.otherwise, scope, live)
    return _go_on(scope, base, mark, is_reached or has_broken)


def _for(form: forms.For, scope: Scope) -> Flow:
    run, iterable = scope.run, evaluate(form.iterable, scope)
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
        goes_on, leaving = yield from _round(form.body, scope, guard, (form.target, item))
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
    return (yield from _after_loop(form, scope, base, mark, live))


def _while(form: forms.While, scope: Scope) -> Flow:
    """The size of the instance does not bound the number of rounds, so each test forks the path."""
    run = scope.run
    base, mark = run.guard, len(scope.jumps)
    live: Guard | None = base
    while live:
        run.guard = live
        if not run.holds():
            live = None
            break
        scope.visit(form)
        if not decided(test(form.test, scope)):
            break
        goes_on, leaving = yield from _round(form.body, scope, live)
        live = run.without(live, [jump.guard for jump in leaving], learns=False) if goes_on else None
    return (yield from _after_loop(form, scope, base, mark, live))


def _try(form: forms.Try, scope: Scope) -> Flow:
    run = scope.run
    base, mark = run.guard, len(scope.jumps)
    try:
        is_reached = yield from _handled(form, scope)
    except (Exception, SystemExit):
        yield from _finally(form.final, scope, base)
        raise
    yield from _finally(form.final, scope, base)
    return _go_on(scope, base, mark, is_reached)


def _handled(form: forms.Try, scope: Scope) -> Flow:
    run, base = scope.run, scope.run.guard
    try:
        is_reached = yield from branch(form.body, scope, base)
    except (Exception, SystemExit) as error:
        run.guard = base
        kind = StopIteration if isinstance(error, Exhausted) else type(error)
        for handler in form.handlers:
            if handler.kind is None or issubclass(kind, evaluate(handler.kind, scope)):
                scope.visit(handler)
                _require_exact(error, scope, is_named=bool(handler.name))
                if handler.name:
                    scope.assign(handler.name, error)
                return (yield from branch(handler.body, scope, base))
        raise
    return is_reached and (yield from branch(form.otherwise, scope, run.guard))


def _require_exact(error: BaseException, scope: Scope, is_named: bool) -> None:
    if isinstance(error, _MAY_COME_FROM_UNKNOWNS) and not hasattr(error, "is_deliberate"):
        scope.run.refuse(f"a {type(error).__name__} is caught, and an unknown may have caused it")
    if is_named and (hasattr(error, "has_inexact_message") or not hasattr(error, "is_deliberate")):
        scope.run.refuse("an error is caught by name, and its message may depend on unknowns")


def _finally(body: Body, scope: Scope, base: Guard) -> Flow:
    mark = len(scope.jumps)
    yield from branch(body, scope, base)
    if len(scope.jumps) > mark:
        scope.run.refuse("a `finally` block jumps")
    return True


def _with(form: forms.With, scope: Scope) -> Flow:
    run = scope.run
    run.commit()
    base, mark, manager = run.guard, len(scope.jumps), evaluate(form.manager, scope)
    entered = run.call(attribute_of(manager, "__enter__"), (), {})
    if form.target:
        assign(form.target, entered, scope)
    try:
        is_reached = yield from branch(form.body, scope, base)
    except (Exception, SystemExit) as error:
        run.guard = base
        if not decided(truth(run.call(attribute_of(manager, "__exit__"), (type(error), error, None), {}))):
            raise
        _require_exact(error, scope, is_named=False)
        return _go_on(scope, base, mark, True)
    run.guard = base
    run.call(attribute_of(manager, "__exit__"), (None, None, None), {})
    return _go_on(scope, base, mark, is_reached)


def _yield(form: forms.Yield, scope: Scope) -> Flow:
    value = evaluate(form.value, scope)
    scope.run.note((scope, "yield"), scope.stamp, "add")
    yield from each(value) if form.is_from else [value]
    return True


def _assign(form: forms.Assign, scope: Scope) -> None:
    value = evaluate(form.value, scope)
    for target in form.targets:
        assign(target, value, scope)


def _augment(form: forms.Augment, scope: Scope) -> None:
    op, target = form.op, form.target
    if isinstance(target, forms.Subscript):
        collection, key = evaluate(target.owner, scope), evaluate(target.key, scope)
        old = operators.item_of(collection, key)
        operators.set_item(collection, key, operators.augmented(op, old, evaluate(form.value, scope)))
    elif isinstance(target, forms.Attribute):
        owner = evaluate(target.owner, scope)
        old = attribute_of(owner, target.name)
        set_attribute(owner, target.name, operators.augmented(op, old, evaluate(form.value, scope)))
    elif scope.run.loops and op in _IN_ANY_ORDER and not form.has_walrus:
        change = evaluate(form.value, scope)
        is_number = type(change) in WHOLE_NUMBERS and op is not Operator.OR
        if not (is_number and scope.add_to(target.name, change if op is Operator.ADD else -change)):
            _update(target.name, op, scope.read(target.name), change, scope)
    else:
        _update(target.name, op, scope.read(target.name), evaluate(form.value, scope), scope)


def _update(variable: str, op: Operator, old: Any, change: Any, scope: Scope) -> None:
    new = operators.augmented(op, old, change)
    if new is not old or scope.read(variable) is not old:  # The right side may have set the variable.
        scope.assign(variable, new)


def _raise(form: forms.Raise, scope: Scope) -> None:
    scope.run.require_reached()
    if form.error is None:
        raise  # The handler that is being read runs inside a real one.
    error = evaluate(form.error, scope)
    error = error.chosen() if isinstance(error, OneOf) else error
    if form.cause and not isinstance(evaluate(form.cause, scope), BaseException | None):
        raise Unfollowable("this cause of an error is not read")
    error = scope.run.call(error, (), {}) if isinstance(error, type) else error
    error.is_deliberate = True
    raise error


def _assert(form: forms.Assert, scope: Scope) -> None:
    if __debug__ and scope.run.holds(terms.negation(test(form.test, scope))):
        error = AssertionError()
        vars(error).update(is_deliberate=True, has_inexact_message=True)
        raise error


def _delete(form: forms.Delete, scope: Scope) -> None:
    for target in form.targets:
        if isinstance(target, forms.Name):
            scope.unset(target.name)
        elif isinstance(target, forms.Subscript):
            method = attribute_of(evaluate(target.owner, scope), "__delitem__")
            scope.run.call(method, (evaluate(target.key, scope),), {})
        else:
            scope.run.refuse("only names and items can be deleted")


_COMPOUND: dict[type, Callable[[Any, Scope], Flow]] = {
    forms.If: _if,
    forms.For: _for,
    forms.While: _while,
    forms.Try: _try,
    forms.With: _with,
    forms.Yield: _yield,
}
_SIMPLE: dict[type, Callable[[Any, Scope], None]] = {
    forms.Assign: _assign,
    forms.Augment: _augment,
    forms.Raise: _raise,
    forms.Assert: _assert,
    forms.Delete: _delete,
    forms.Global: lambda form, scope: None,
}
