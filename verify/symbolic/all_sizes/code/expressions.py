"""Evaluating expressions for all sizes. A comprehension is read once, at an arbitrary index.

With `numbers` a list of unknown length n, `[2 * x for x in numbers if x > 0]` gives one block of items: for each i < n
with numbers(i) > 0, the item 2·numbers(i). What cannot be written in that way is refused.
"""

from __future__ import annotations

import itertools
import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from types import GeneratorType
from typing import TypeGuard

from verify.symbolic.all_sizes.branching import note_round, noted
from verify.symbolic.all_sizes.code.loops import loop
from verify.symbolic.all_sizes.code.scopes import Frame, InnerFunction
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import texts
from verify.symbolic.all_sizes.values.attributes import attribute, attributes_of
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.cases import branches, by_cases
from verify.symbolic.all_sizes.values.containers import as_kind, bucket, joined, number, set_item, sliced
from verify.symbolic.all_sizes.values.equality import SETS, require_hashable
from verify.symbolic.all_sizes.values.iteration import contents, item_of, items, iterable_now, lifted, truth, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    CollectionRef,
    DictPart,
    DictView,
    PendingIterator,
    SymbolicSequence,
    SymbolicText,
    Value,
    is_number,
    is_truth,
)
from verify.symbolic.all_sizes.values.operators import binary, compared, kind_of, text_of
from verify.symbolic.all_sizes.values.positions import item_at, length, plain_items, span
from verify.symbolic.all_sizes.values.records import as_tuple
from verify.symbolic.all_sizes.values.stores import Verb, new, write
from verify.symbolic.logic import Bool, terms
from verify.symbolic.syntax import forms
from verify.symbolic.syntax.annotations import failing_annotation
from verify.symbolic.syntax.forms import Expression
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.syntax.scoping import Namespace

_WHOLE_NUMBER_FORMAT = re.compile(r"[<>^]?[+-]?[0-9]{0,3}([,_]?d?|[boxX])")


def evaluate(form: Expression, frame: Frame) -> Value:
    match form:
        case forms.Constant(value):
            return lifted(value)
        case forms.Name(name):
            return frame.look_up(name)
        case forms.Attribute(owner, name):
            return attribute(evaluate(owner, frame), name)
        case forms.Subscript(owner, forms.Slice(ends)):
            return _slice(evaluate(owner, frame), *[evaluate(end, frame) for end in ends])
        case forms.Subscript(owner, key):
            return item_of(evaluate(owner, frame), evaluate(key, frame))
        case forms.Display(kind):
            return as_kind(kind, _listed(form, frame).blocks)
        case forms.DictDisplay():
            return _dict(form, frame)
        case forms.Comprehension():
            return _comprehension(form, frame)
        case forms.Binary(op, left, right):
            return _binary(op, evaluate(left, frame), evaluate(right, frame))
        case forms.Unary(op, operand):
            whole = number(evaluate(operand, frame))
            return whole if op is Operator.POS else terms.subtract(-1 if op is Operator.INVERT else 0, whole)
        case forms.Negation(operand):
            return terms.negation(condition_of(operand, frame))
        case forms.AndOr():
            return _and_or(form, frame)
        case forms.Compare(left, links):
            return _compare(evaluate(left, frame), links, frame)
        case forms.Conditional(test, then, otherwise):
            return branches(branch_on(test, frame), partial(evaluate, then, frame), partial(evaluate, otherwise, frame))
        case forms.Walrus(name, assigned):
            frame.assign(name, result := evaluate(assigned, frame))
            return result
        case forms.FString(parts):
            return text_of([part if isinstance(part, str) else _placeholder(part, frame) for part in parts])
        case forms.Call():
            return _call(form, frame)
        case forms.Import():
            return _import(form)
        case forms.Definition():
            if form.signature.keyword_only or form.decorators:
                now().refuse("an inner function with a decorator or a keyword-only argument is not read")
            if annotation := failing_annotation(form, frame):
                now().refuse(f"the annotation `{annotation}` is not read")
            return InnerFunction(form, frame, tuple(evaluate(default, frame) for default in form.defaults))
    now().refuse(f"`{form.text[:40]}` is not read")


def condition_of(form: Expression, frame: Frame) -> Bool:
    """The truth of an expression. That `and` and `or` return an operand does not matter here."""
    if isinstance(form, forms.AndOr):
        return truth(_chained([partial(branch_on, operand, frame) for operand in form.operands], form.is_and))
    return truth(evaluate(form, frame))


def branch_on(test: Expression, frame: Frame) -> Bool:
    return noted(condition_of(test, frame), test, frame.file)


def _and_or(form: forms.AndOr, frame: Frame) -> Value:
    def value_of(operand: Expression) -> Value:
        value = evaluate(operand, frame)
        if operand is not form.operands[-1]:
            noted(truth(value), operand, frame.file)
        return value

    return _chained([partial(value_of, operand) for operand in form.operands], form.is_and)


def _chained(parts: Sequence[Callable[[], Value]], is_and: bool) -> Value:
    """An `and` or an `or`. Each part is evaluated under the condition that Python gets as far as it."""
    value = parts[0]()
    if len(parts) == 1:
        return value
    goes_on = truth(value) if is_and else terms.negation(truth(value))
    return branches(goes_on, lambda: _chained(parts[1:], is_and), lambda: not is_and if is_truth(value) else value)


def _compare(left: Value, links: Sequence[forms.Link], frame: Frame) -> Value:
    (op, is_negated, operand), *later = links
    result = compared(op, left, right := evaluate(operand, frame))
    if is_negated:
        result = terms.negation(truth(result))
    return _chained([lambda: result, lambda: _compare(right, later, frame)], True) if later else result


def _binary(op: Operator, left: Value, right: Value) -> Value:
    if type(left) is str and op is Operator.MOD:
        return by_cases(right, partial(texts.with_percent, left))
    return binary(op, left, right)


def bind(target: forms.Target, value: Value, frame: Frame) -> None:
    if isinstance(target, forms.Name):
        frame.assign(target.name, value)
    elif isinstance(target, forms.Unpacking):
        star, count = target.star, len(target.targets)
        for part, item in zip(
            target.targets, unpacked(value, count) if star is None else _with_rest(value, star, count)
        ):
            bind(part, item, frame)
    else:
        owner, key = place_of(target, frame)
        by_cases(owner, lambda case: set_item(case, key, value))


def place_of(target: forms.Attribute | forms.Subscript, frame: Frame) -> tuple[Value, Value]:
    """The list or dict that holds what a target stands for, and the key."""
    if isinstance(target, forms.Attribute):
        return attributes_of(evaluate(target.owner, frame), target.name), target.name
    if isinstance(target.key, forms.Slice):
        now().refuse(f"assigning to `{target.text[:40]}` is not read")
    return evaluate(target.owner, frame), evaluate(target.key, frame)


def _with_rest(value: Value, star: int, count: int) -> list[Value]:
    """The values for `count` targets, of which the one at `star` takes the rest."""
    found, after = items(value), count - star - 1
    end = terms.subtract(length(found), after)
    if (is_enough := terms.at_most(star, end)) is False:
        now().fail("there are enough values to unpack")
    now().require(is_enough, "there are enough values to unpack")
    rest = each(span(terms.subtract(end, star), star).blocks, partial(item_at, found))
    return [
        *(item_at(found, n) for n in range(star)),
        new(list, rest),
        *(item_at(found, terms.add(end, n)) for n in range(after)),
    ]


def _listed(form: forms.Display, frame: Frame) -> SymbolicSequence:
    parts = [
        items(evaluate(item.value, frame)).blocks
        if isinstance(item, forms.Starred)
        else [single(evaluate(item, frame))]
        for item in form.items
    ]
    return joined(list, parts)


def _dict(form: forms.DictDisplay, frame: Frame) -> Value:
    made = new(dict)
    for key, value in form.entries:
        if key is not None:
            set_item(made, evaluate(key, frame), evaluate(value, frame))
        elif kind_of(other := evaluate(value, frame)) is dict:
            now().call(BoundMethod(made, "update"), (other,), {})
        else:
            now().refuse("`**` is read only of a dict")
    return made


def _comprehension(form: forms.Comprehension, frame: Frame) -> Value:
    """It is read as nested loops that fill a new collection. What `:=` assigns counts as one of its own variables."""
    first, place = iterable_now(evaluate(form.clauses[0].iterable, frame)), now().place

    def collect() -> CollectionRef:
        if not form.keeps_assigned:
            now().refuse("a name that `:=` assigns in a comprehension is also used outside it")
        inner = Frame(frame.function, Namespace(form.clauses[0].variables | form.assigned), frame)
        made, now().place = new(list if form.kind is GeneratorType else form.kind), place
        _fill(made, form, 0, first, inner)
        return made

    return PendingIterator(lambda: contents(collect())) if form.kind is GeneratorType else collect()


def _fill(made: CollectionRef, form: forms.Comprehension, level: int, iterable: Value, frame: Frame) -> None:
    clause = form.clauses[level]

    def one_round(value: Value) -> None:
        note_round(clause.iterable, frame.file)
        bind(clause.target, value, frame)
        for test in clause.tests:
            if (condition := now().simplified(branch_on(test, frame))) is False:
                return
            now().narrow(condition)
        if level + 1 < len(form.clauses):
            _fill(made, form, level + 1, evaluate(form.clauses[level + 1].iterable, frame), frame)
        elif form.key:
            set_item(made, evaluate(form.key, frame), evaluate(form.element, frame))
        else:
            item = evaluate(form.element, frame)
            if form.kind is set:
                require_hashable(item)
            write(made, Verb.ADD, [single(item)])

    loop(iterable, frame, sorted(clause.variables | form.assigned), one_round)


def _slice(owner: Value, start: Value, stop: Value, step: Value) -> Value:
    def part_of(case: Value) -> Value:
        case = as_tuple(case)
        if type(case) is str or isinstance(case, SymbolicText):
            return texts.sliced(case, start, stop, step)
        if type(case) is tuple and step is None and _is_plain_end(start) and _is_plain_end(stop):
            return case[start:stop]
        if kind_of(case) not in (list, tuple, range):
            now().refuse("a slice of this is not read")
        return as_kind(kind_of(case), sliced(contents(case), start, stop, step).blocks)

    return by_cases(owner, part_of)


def _is_plain_end(end: Value) -> TypeGuard[int | None]:
    return end is None or type(end) is int


def _placeholder(part: forms.Placeholder, frame: Frame) -> Value:
    value = evaluate(part.value, frame)
    if part.style:
        now().refuse("a format in an f-string is not read")
    text = text_of([value])
    return SymbolicText((None,)) if part.is_converted else text


def read_message(form: Expression, frame: Frame) -> None:
    """Read an expression whose value is only shown. Its text is not needed, so a number may have a format."""
    if not isinstance(form, forms.FString):
        evaluate(form, frame)
        return
    for part in (part for part in form.parts if not isinstance(part, str)):
        text_of([value := evaluate(part.value, frame)])
        if part.style:
            style, is_whole = evaluate(part.style, frame), is_number(value) and not part.is_converted
            if not (is_whole and type(style) is str and _WHOLE_NUMBER_FORMAT.fullmatch(style)):
                now().refuse("a format in an f-string is not read")


def _import(form: forms.Import) -> Value:
    """Only of a module that is loaded already, so that no code runs."""
    module = sys.modules.get(form.module)
    if module is None or form.level or (not hasattr(module, form.member) if form.member else "." in form.module):
        now().refuse("this import is not read")
    return now().call(getattr, (module, form.member), {}) if form.member else module


def _call(form: forms.Call, frame: Frame) -> Value:
    function = evaluate(form.function, frame)
    if function is super and form.instance:
        return now().call(super, (frame.look_up("__class__"), frame.look_up(form.instance)), {})
    match [*form.arguments.items, *(value for _, value in form.keywords)]:
        case [_, forms.Display(kind)] if function is sum and kind is list:
            function = plain.concatenated
    given = _listed(form.arguments, frame)
    if (arguments := plain_items(given)) is None:
        function, arguments = _taking_a_list(function, given)
    pairs = [pair for name, value in form.keywords for pair in _keywords(name, evaluate(value, frame))]
    if len(keywords := dict(pairs)) < len(pairs):
        now().fail("no keyword is given twice")
    frame.visit(form)
    is_plain_pair = len(form.arguments.items) == len(arguments) == 2 and not keywords
    match function:
        case BoundMethod(owner, "setdefault") if is_plain_pair and (table := table_of_buckets(owner, form, frame)):
            table.store.factory = kind_of(arguments[1])
            return bucket(table, arguments[0])
    result = now().call(function, tuple(arguments), keywords)
    frame.visit(form)
    return result


def _taking_a_list(function: Value, given: SymbolicSequence) -> tuple[Value, list[Value]]:
    """For `function(*given)` where the length of `given` is unknown: a call that does the same, and takes it whole."""
    if function is itertools.chain or function is zip:
        return plain.transposed if function is zip else plain.chain_from_iterable, [given]
    match function:
        case BoundMethod(owner, "union" | "difference" as name) if kind_of(owner) in SETS:
            return plain.union if name == "union" else plain.difference, [owner, given]
    now().refuse("a call with an unknown number of arguments is not read")


def _keywords(name: str | None, value: Value) -> list[tuple[str, Value]]:
    if name:
        return [(name, value)]
    pairs = plain_items(contents(DictView(value, DictPart.ITEMS))) if kind_of(value) is dict else None
    named = [(key, item) for key, item in (unpacked(pair, 2) for pair in pairs or ()) if type(key) is str]
    if pairs is None or len(named) < len(pairs):
        now().refuse("`**` is read only of a dict whose keys are constants")
    return named


def table_of_buckets(table: Value, setdefault: forms.Call, frame: Frame) -> CollectionRef | None:
    """The dict, if it acts as a defaultdict: `setdefault` gives it empty lists or sets, and nothing else fills it."""
    kind = setdefault.empty_default and evaluate(setdefault.empty_default, frame)
    if type(table) is not CollectionRef or kind_of(table) is not dict or kind not in (list, set):
        return None
    store = table.store
    return table if store.factory is kind or (store.factory is None and not store.settings) else None
