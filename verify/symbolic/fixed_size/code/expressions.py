"""Evaluating expressions at one fixed size. What is known is computed, and what is not becomes a term.

With `a` and `b` unknown numbers, `a + 1 if a < b else 0` gives the term ite(a < b, a + 1, 0). Both sides are evaluated,
each under its guard. A comprehension is unrolled: `[x for x in (a, b) if x > 0]` holds a if a > 0, and b if b > 0.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from types import FunctionType, GeneratorType
from typing import Any, NoReturn

from verify.runtime import Unfollowable
from verify.symbolic.fixed_size.code.scopes import Scope
from verify.symbolic.fixed_size.guards import STOPS, Dead, current
from verify.symbolic.fixed_size.values import operators
from verify.symbolic.fixed_size.values.attributes import attribute_of, set_attribute
from verify.symbolic.fixed_size.values.changeable import Method, Stream, opened
from verify.symbolic.fixed_size.values.iteration import each, present
from verify.symbolic.fixed_size.values.kinds import Compound, Entry, entries, equal, truth
from verify.symbolic.fixed_size.values.merging import alternatives, by_cases, merged
from verify.symbolic.fixed_size.values.numbers import wrap
from verify.symbolic.fixed_size.values.operators import kind_of, made
from verify.symbolic.fixed_size.values.sequences import Items, sequence
from verify.symbolic.fixed_size.values.sets import Members
from verify.symbolic.fixed_size.values.tables import Blank, Table
from verify.symbolic.fixed_size.values.unpacking import unpacked
from verify.symbolic.smt import Bool, terms
from verify.symbolic.syntax import forms
from verify.symbolic.syntax.annotations import failing_annotation
from verify.symbolic.syntax.forms import Expression
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.syntax.scoping import Namespace
from verify.symbolic.terms import Term

_EMPTY = (list, set, dict)
_RELATIONS: dict[Operator, Callable[[Any, Any], Bool]] = {
    Operator.EQ: equal,
    Operator.IS: operators.identical,
    Operator.IN: lambda item, collection: operators.contains(collection, item),
}


class Closure(Compound):
    """A function that was defined while reading."""

    kind = FunctionType

    def __init__(self, definition: forms.Definition, scope: Scope) -> None:
        self.definition, self.scope = definition, scope
        self.defaults = tuple(evaluate(default, scope) for default in definition.defaults)
        self.keyword_defaults = {name: evaluate(default, scope) for name, default in definition.keyword_defaults}

    def truth(self) -> Bool:
        return True

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return current().call(self, arguments, keywords)


def evaluate(form: Expression, scope: Scope) -> Any:
    return _EVALUATORS[type(form)](form, scope)


def test(form: Expression, scope: Scope) -> Bool:
    """An expression of which only the truth is wanted."""
    if type(form) is forms.AndOr:
        return _short_circuit([partial(test, operand, scope) for operand in form.operands], form.is_and)
    if type(form) is forms.Negation:
        return terms.negation(test(form.operand, scope))
    return scope.run.known(truth(evaluate(form, scope)))


def _short_circuit(parts: Sequence[Callable[[], Bool]], needs_all: bool) -> Bool:
    """The truth of an `and` or an `or`. Each part is evaluated under the guard that Python gets as far as it."""
    run, going_on = current(), []
    base = guard = run.guard
    for part in parts:
        run.guard = guard
        try:
            answer = part()
        except STOPS as stop:
            run.absorb(stop)
            if guard is base:
                raise Dead from None
            break
        going_on.append(answer if needs_all else terms.negation(answer))
        if part is parts[-1] or not (narrower := run.narrowed(going_on[-1], guard)):
            break
        guard = narrower
    run.guard = base
    return terms.conjunction(going_on) if needs_all else terms.negation(terms.conjunction(going_on))


def _and_or(form: forms.AndOr, scope: Scope) -> Any:
    needs_all, values = form.is_and, []

    def part(operand: Expression) -> Bool:
        value = evaluate(operand, scope)
        is_plainly_last = operand is form.operands[-1] and not isinstance(value, bool)
        values.append((True if is_plainly_last else scope.run.known(truth(value)), value))
        return values[-1][0]

    whole = _short_circuit([partial(part, operand) for operand in form.operands], needs_all)
    if all(isinstance(value, bool) for _, value in values):
        return wrap(whole)
    cases: list[tuple[Bool, Any]] = []
    reached: Bool = True
    for answer, value in values[:-1]:
        goes_on = answer if needs_all else terms.negation(answer)
        cases.append((terms.conjunction([reached, terms.negation(goes_on)]), value))
        reached = terms.conjunction([reached, goes_on])
    return merged([case for case in [*cases, (reached, values[-1][1])] if case[0] is not False])


def _relate(link: forms.Link, left: Any, right: Any) -> Any:
    if (holds := _RELATIONS.get(link.op)) is None:
        return operators.binary(link.op, left, right)
    return wrap(terms.negation(holds(left, right)) if link.is_negated else holds(left, right))


def _compare(form: forms.Compare, scope: Scope) -> Any:
    latest, links = [evaluate(form.left, scope)], form.links
    if len(links) == 1:
        return _relate(links[0], latest[0], evaluate(links[0].right, scope))

    def holds(link: forms.Link) -> Bool:
        latest.append(evaluate(link.right, scope))
        return truth(_relate(link, *latest[-2:]))

    return wrap(_short_circuit([partial(holds, link) for link in links], True))


def _conditional(form: forms.Conditional, scope: Scope) -> Any:
    condition = test(form.test, scope)
    if not isinstance(condition, Term):
        return evaluate(form.then if condition else form.otherwise, scope)
    sides = [(condition, form.then), (terms.negation(condition), form.otherwise)]
    return by_cases(sides, lambda side: evaluate(side, scope))


def _binary(form: forms.Binary, scope: Scope) -> Any:
    return made(operators.binary(form.op, evaluate(form.left, scope), evaluate(form.right, scope)))


def _entries(form: forms.Display, scope: Scope) -> list[Entry]:
    found: list[Entry] = []
    for item in form.items:
        if isinstance(item, forms.Starred):
            found += entries(evaluate(item.value, scope))
        else:
            found.append((True, evaluate(item, scope), False))
    return found


def _values(form: forms.Display, scope: Scope) -> tuple[Any, ...]:
    """The items of a display that has no star."""
    return tuple([_EVALUATORS[type(item)](item, scope) for item in form.items])


def _display(form: forms.Display, scope: Scope) -> Any:
    if form.kind is tuple:
        return sequence(_entries(form, scope), tuple) if form.has_star else _values(form, scope)
    if form.kind is list:
        return made(Items(_entries(form, scope)))
    members = Members(set)
    if form.compiled:
        members.update(twin := eval(form.compiled, {}))
        members.twin = twin
        return made(members)
    for item in form.items:
        if isinstance(item, forms.Starred):
            members.update(evaluate(item.value, scope))
        else:
            members.add(evaluate(item, scope))
    return made(members)


def _dict(form: forms.DictDisplay, scope: Scope) -> Any:
    table = Table()
    for key, value in form.entries:
        if key is not None:
            table.set_item(evaluate(key, scope), evaluate(value, scope))
        else:
            other = evaluate(value, scope)
            are_dicts = all(issubclass(kind_of(case), dict) for _, case in alternatives(other))
            table.update(other if are_dicts else scope.run.call(_as_python_spreads, (other,), {}))
    return made(table)


def _as_python_spreads(mapping: Any) -> dict[Any, Any]:
    """Unlike `dict`, this takes only a mapping, and no list of pairs."""
    return {**mapping}


def _f_string(form: forms.FString, scope: Scope) -> Any:
    placeholders = (part for part in form.parts if isinstance(part, forms.Placeholder))
    values = [(evaluate(p.value, scope), evaluate(p.style, scope) if p.style else "") for p in placeholders]
    return operators.text_of(tuple(values), form.write)


def _rounds(form: forms.Comprehension, scope: Scope, outermost: Any, element: Callable[[Scope], Any]) -> Iterator[Any]:
    """What `element` gives in each round, with the guard narrowed to that round."""
    run, clauses = scope.run, form.clauses
    inner = Scope(scope.function, Namespace(clauses[0].variables), scope, is_comprehension=True)

    def level(depth: int, iterable: Any) -> Iterator[Any]:
        clause, base = clauses[depth], run.guard
        is_exact = True
        for item in each(iterable):
            is_exact &= run.guard is base and not run.loops
            try:
                assign(clause.target, item, inner)
                for condition in clause.tests:
                    run.guard = run.narrowed(test(condition, inner)) or _skip()
                if depth + 1 == len(clauses):
                    yield element(inner)
                else:
                    is_exact &= run.guard is base
                    yield from level(depth + 1, evaluate(clauses[depth + 1].iterable, inner))
            except STOPS as stop:
                run.absorb(stop)
        if not is_exact:
            inexact.append(depth)

    inexact: list[int] = []
    yield from level(0, outermost)
    for name in inner.names if inexact else ():  # A function made in a round would see the last item that may be there.
        inner.forget(name)


def _skip() -> NoReturn:
    raise Dead


def _comprehension(form: forms.Comprehension, scope: Scope) -> Any:
    outermost = evaluate(form.clauses[0].iterable, scope)
    if form.kind is GeneratorType:
        return Stream(_rounds(form, scope, opened(outermost), partial(evaluate, form.element)))
    result: Any = Items() if form.kind is list else Members() if form.kind is set else Table()

    def collect(inner: Scope) -> None:
        if form.key:
            result.set_item(evaluate(form.key, inner), evaluate(form.element, inner))
        else:
            (result.collect if form.kind is list else result.add)(evaluate(form.element, inner))

    for _ in _rounds(form, scope, outermost, collect):
        pass
    return made(result)


def _call(form: forms.Call, scope: Scope) -> Any:
    function, given = evaluate(form.function, scope), form.arguments
    if function is super and form.instance:
        return super(scope.read("__class__"), scope.read(form.instance))
    arguments = tuple(present(Items(_entries(given, scope), tuple))) if given.has_star else _values(given, scope)
    keywords = {}
    for keyword, written in form.keywords:
        value = evaluate(written, scope)
        pairs = [(keyword, value)] if keyword else [(key, operators.item_of(value, key)) for key in present(value)]
        for name, part in pairs:
            if name in keywords:
                raise TypeError(f"got multiple values for keyword argument {name!r}")
            keywords[name] = part
    if form.empty_default and _is_setdefault(function) and (kind := evaluate(form.empty_default, scope)) in _EMPTY:
        arguments = *arguments[:-1], Blank(kind)
    scope.visit(form)
    where = scope.run.where
    result = scope.run.call(function, arguments, keywords)
    scope.run.where = where
    return result


def _is_setdefault(function: Any) -> bool:
    return type(function) is Method and function.name == "setdefault" and isinstance(function.owner, Table)


def _function(form: forms.Definition, scope: Scope) -> Any:
    if annotation := failing_annotation(form, scope):
        raise Unfollowable(f"the annotation `{annotation}` is not read")
    decorators = [evaluate(decorator, scope) for decorator in form.decorators]
    function = Closure(form, scope)
    for decorator in reversed(decorators):
        function = scope.run.call(decorator, (function,), {})
    return function


def _import(form: forms.Import, scope: Scope) -> Any:
    if form.member:
        return getattr(
            __import__(form.module, scope.function.__globals__, None, [form.member], form.level), form.member
        )
    return importlib.import_module(form.module) if form.is_renamed else __import__(form.module)


def _walrus(form: forms.Walrus, scope: Scope) -> Any:
    scope.assign(form.name, value := evaluate(form.value, scope))
    return value


def assign(target: forms.Target, value: Any, scope: Scope) -> None:
    if isinstance(target, forms.Name):
        scope.assign(target.name, value)
    elif isinstance(target, forms.Subscript):
        operators.set_item(evaluate(target.owner, scope), evaluate(target.key, scope), value)
    elif isinstance(target, forms.Attribute):
        set_attribute(evaluate(target.owner, scope), target.name, value)
    else:
        star, count = target.star, len(target.targets)
        for inner, part in zip(
            target.targets, unpacked(value, count) if star is None else _starred(value, star, count)
        ):
            assign(inner, part, scope)


def _starred(value: Any, star: int, count: int) -> list[Any]:
    items, after = Items(entries(value)), count - star - 1
    current().fail_if(terms.below(items.length(), count - 1), ValueError, "not enough values to unpack")
    middle = made(items.item(slice(star, -after or None)))
    return [*map(items.item, range(star)), middle, *map(items.item, range(-after, 0))]


_EVALUATORS: dict[type, Callable[[Any, Scope], Any]] = {
    forms.Constant: lambda form, scope: form.value,
    forms.Name: lambda form, scope: scope.read(form.name),
    forms.Attribute: lambda form, scope: attribute_of(evaluate(form.owner, scope), form.name),
    forms.Subscript: lambda form, scope: operators.item_of(evaluate(form.owner, scope), evaluate(form.key, scope)),
    forms.Slice: lambda form, scope: slice(*[evaluate(end, scope) for end in form.ends]),
    forms.Display: _display,
    forms.DictDisplay: _dict,
    forms.Comprehension: _comprehension,
    forms.Binary: _binary,
    forms.Unary: lambda form, scope: operators.unary(form.op, evaluate(form.operand, scope)),
    forms.Negation: lambda form, scope: wrap(test(form, scope)),
    forms.AndOr: _and_or,
    forms.Compare: _compare,
    forms.Conditional: _conditional,
    forms.Walrus: _walrus,
    forms.FString: _f_string,
    forms.Call: _call,
    forms.Import: _import,
    forms.Definition: _function,
}
