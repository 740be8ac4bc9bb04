"""Reading statements for all sizes. Each gives the condition under which the code goes on to the next one.

    if x < 0:
        return 0        notes a return under the condition x < 0, and gives ¬(x < 0)

A test that depends on no loop's index splits the proof into two cases. Otherwise both sides are read, each under its
condition. `try`, `with`, `del` and `global` are refused.
"""

from __future__ import annotations

import inspect
from collections import defaultdict
from contextlib import suppress
from functools import partial

from verify.symbolic.all_sizes.branching import note_round
from verify.symbolic.all_sizes.code.expressions import (
    bind,
    branch_on,
    condition_of,
    evaluate,
    place_of,
    read_message,
    table_of_buckets,
)
from verify.symbolic.all_sizes.code.loops import loop
from verify.symbolic.all_sizes.code.scopes import Frame, TakenJump
from verify.symbolic.all_sizes.code.while_loops import rounds_of
from verify.symbolic.all_sizes.library.methods import change_in_place
from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values.attributes import frozen
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import backwards, set_item
from verify.symbolic.all_sizes.values.iteration import contents, item_of, items
from verify.symbolic.all_sizes.values.kinds import CollectionRef, Value, holds, is_number
from verify.symbolic.all_sizes.values.operators import binary, kind_of
from verify.symbolic.all_sizes.values.positions import span
from verify.symbolic.all_sizes.values.stores import LAYOUT, Verb, start_afresh, write
from verify.symbolic.logic import Bool, terms
from verify.symbolic.syntax import forms, idioms
from verify.symbolic.syntax.forms import Body
from verify.symbolic.syntax.operators import Operator


def run(body: Body, frame: Frame, condition: Bool = True) -> Bool:
    """Read statements under a condition. The result includes it."""
    reader, passed = now(), [condition]
    if condition is False:
        return False
    with reader.inside(condition):
        for statement in body:
            reader.deadline.check()
            frame.visit(statement)
            try:
                goes_on = _read(statement, frame)
            except Unreachable:
                return False
            if (goes_on := reader.settled(goes_on)) is False:
                return False
            reader.narrow(goes_on)
            passed.append(goes_on)
    return terms.conjunction(passed)


def _read(form: forms.Statement, frame: Frame) -> Bool:
    match form:
        case forms.Assign(targets, assigned):
            value = evaluate(assigned, frame)
            for target in targets:
                bind(target, value, frame)
        case forms.Augment():
            _augment(form, frame)
        case forms.If():
            return _if(form, frame)
        case forms.For():
            return _for(form, frame)
        case forms.While(idiom=idioms.Draining() as draining):
            _drain(form, draining, frame)
        case forms.While(idiom=idioms.Counting() as counting):
            return _while(form, counting, frame)
        case forms.Leave(kind, result):
            value = evaluate(result, frame) if result else None
            frame.jumps.append(TakenJump(kind, now().guard, value))
            return False
        case forms.Yield(yielded, is_from):
            value = evaluate(yielded, frame)
            blocks = items(value).blocks if is_from else (single(value),)
            assert frame.yielded
            write(frame.yielded, Verb.ADD, each(blocks, frozen) if holds(blocks, CollectionRef) else blocks)
        case forms.Raise():
            _raise(form, frame)
            return False
        case forms.Assert(test):
            now().require(condition_of(test, frame), "the assertion holds")
        case _:
            now().refuse(f"`{'del' if isinstance(form, forms.Delete) else type(form).__name__.lower()}` is not read")
    return True


def _if(form: forms.If, frame: Frame) -> Bool:
    if (idiom := form.idiom) and table_of_buckets(evaluate(idiom.table, frame), idiom.call, frame):
        evaluate(idiom.call, frame)
        return True
    condition = now().settled(branch_on(form.test, frame))
    return terms.disjunction([run(form.then, frame, condition), run(form.otherwise, frame, terms.negation(condition))])


def _round(target: forms.Target, body: Body, frame: Frame, value: Value) -> None:
    bind(target, value, frame)
    run(body, frame)


def _for(form: forms.For, frame: Frame) -> Bool:
    def one_round(value: Value) -> None:
        note_round(form.iterable, frame.file)
        _round(form.target, form.body, frame, value)

    finished, broken = loop(evaluate(form.iterable, frame), frame, _assigned_in(form, frame), one_round)
    return terms.disjunction([broken, run(form.otherwise, frame, finished)])


def _while(form: forms.While, counting: idioms.Counting, frame: Frame) -> Bool:
    """As a `for` over a range. Its length is a guess, so it is shown that the test fails once the range ends."""
    reader, (count, lasting) = now(), rounds_of(counting, frame)

    def one_round(_: Value) -> None:
        for check in counting.checks:
            frame.visit(form)
            if check in lasting:
                reader.require(condition_of(check.test, frame), "the loop takes as many rounds as its test suggests")
            elif (goes_on := run((check,), frame)) is False:
                return
            else:
                reader.narrow(goes_on)
        note_round(form.test, frame.file)
        run(form.body, frame)

    if form.otherwise:
        reader.refuse("`else` after `while` is not read")
    finished, broken = loop(span(count), frame, _assigned_in(form, frame), one_round)
    if finished is not False:
        with suppress(Unreachable), reader.inside(finished):
            frame.visit(form)
            reader.require(terms.negation(condition_of(form.test, frame)), "the loop ends when its test suggests")
    return terms.disjunction([broken, finished])


def _drain(form: forms.While, idiom: idioms.Draining, frame: Frame) -> None:
    """As a `for` over the list's items, after which the list is empty."""
    reader, name = now(), idiom.queue.name
    queue, names = frame.look_up(name), _assigned_in(form, frame)
    if type(queue) is not CollectionRef or kind_of(queue) is not list or frame.cells_for(name) or name in names:
        reader.refuse("a loop that empties this is not read")
    held, one_round = contents(queue), partial(_round, idiom.target, idiom.body, frame)
    with reader.watching() as watch:
        finished, _ = loop(backwards(held) if idiom.is_backwards else held, frame, names, one_round)
    if finished is not True or any(store is queue.store for store, _ in watch.reads | watch.writes):
        reader.refuse("a loop that empties a list also looks at it, or is left early")
    start_afresh(queue, [])


def _assigned_in(form: forms.For | forms.While, frame: Frame) -> list[str]:
    """The variables that a loop assigns. `+=` on a list or a set changes that, and not the variable."""

    def holds_a_collection(name: str) -> bool:
        cases, _ = frame.cases(name, is_peeking=True)
        return bool(cases) and all(type(value) is CollectionRef for _, value in cases)

    names = [name for name, is_augmented in form.assigned if not (is_augmented and holds_a_collection(name))]
    return [name for name in dict.fromkeys(names) if not frame.cells_for(name)]


def _augment(form: forms.Augment, frame: Frame) -> None:
    op, target = form.op, form.target
    if not isinstance(target, forms.Name):
        return _augment_item(form, *place_of(target, frame), frame)
    if cells := frame.cells_for(name := target.name):
        return _augment_item(form, cells, name, frame)
    old, change = frame.look_up(name), evaluate(form.value, frame)

    def assign(case: Value) -> None:
        if isinstance(case, CollectionRef):
            change_in_place(op, case, change)
        elif getattr(case, "kind", None) in (list, set, dict):
            now().refuse("a collection that was not made here is changed")
        else:
            frame.assign(name, binary(op, case, change))

    by_cases(old, assign)


def _augment_item(form: forms.Augment, owner: Value, key: Value, frame: Frame) -> None:
    with now().watching() as watch:
        op, change = form.op, evaluate(form.value, frame)
    if watch.writes or not isinstance(owner, CollectionRef):
        now().refuse("this change to an item is not read")
    if owner.store.kind is defaultdict and (owner.store, LAYOUT) in watch.reads:  # The key is added first.
        now().refuse("a defaultdict is looked at while one of its items is changed")
    if is_number(change) and op in (Operator.ADD, Operator.SUB):
        set_item(owner, key, binary(op, 0, change), Verb.INCREASE)
    else:
        by_cases(item_of(owner, key), lambda case: change_in_place(op, case, change))


def _raise(form: forms.Raise, frame: Frame) -> None:
    """Some errors rule the instance out, as a broken hypothesis does. Any other must be shown not to be raised."""
    reader, error = now(), form.error
    kind = evaluate(error.function if isinstance(error, forms.Call) else error, frame) if error else None
    if not (isinstance(kind, type) and issubclass(kind, reader.ruled_out_by)):
        reader.fail(f"{getattr(kind, '__name__', 'an error')} is not raised")
    if Exception not in reader.ruled_out_by:  # Otherwise a slip in making the error rules the instance out as well.
        _make_error(kind, form, frame)
    reader.rule_out()


def _make_error(kind: type[BaseException], form: forms.Raise, frame: Frame) -> None:
    """Read what Python runs before it raises. If that fails, another error is raised instead."""
    call = form.error if isinstance(form.error, forms.Call) else None
    has_own_code = any(inspect.isfunction(getattr(kind, name)) for name in ("__new__", "__init__"))
    if has_own_code or type(kind) is not type or (call and call.keywords):
        now().refuse(f"making this `{kind.__name__}` is not read")
    for argument in call.arguments.items if call else ():
        if isinstance(argument, forms.Starred):
            items(evaluate(argument.value, frame))
        else:
            read_message(argument, frame)
    if form.cause and evaluate(form.cause, frame) is not None:
        now().refuse("this cause of an error is not read")
