"""Evaluating expressions."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from types import FunctionType
from typing import Any

from verify.symbolic.fixed_size.code.scopes import Scope
from verify.symbolic.fixed_size.guards import STOPS, Dead, current
from verify.symbolic.fixed_size.values import operators
from verify.symbolic.fixed_size.values.attributes import attribute_of, set_attribute
from verify.symbolic.fixed_size.values.changeable import Stream, opened
from verify.symbolic.fixed_size.values.iteration import each, present
from verify.symbolic.fixed_size.values.kinds import Compound, Entry, entries, equal, truth
from verify.symbolic.fixed_size.values.merging import by_cases, merged
from verify.symbolic.fixed_size.values.numbers import wrap
from verify.symbolic.fixed_size.values.operators import made
from verify.symbolic.fixed_size.values.sequences import Items, sequence
from verify.symbolic.fixed_size.values.sets import Members
from verify.symbolic.fixed_size.values.tables import Blank, Table
from verify.symbolic.fixed_size.values.unpacking import unpacked
from verify.symbolic.smt import Bool, terms
from verify.symbolic.syntax.source import Definition
from verify.symbolic.terms import Term

OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.FloorDiv: "floordiv", ast.Mod: "mod"},
    **{ast.Pow: "pow", ast.LShift: "lshift", ast.RShift: "rshift", ast.BitOr: "or", ast.BitXor: "xor"},
    **{ast.BitAnd: "and", ast.MatMult: "matmul", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
    **{ast.USub: "neg", ast.UAdd: "pos", ast.Invert: "invert"},
}
_RELATIONS: dict[type, tuple[Callable[[Any, Any], Bool], bool]] = {
    ast.Eq: (equal, True),
    ast.NotEq: (equal, False),
    ast.Is: (operators.identical, True),
    ast.IsNot: (operators.identical, False),
    ast.In: (lambda item, collection: operators.contains(collection, item), True),
    ast.NotIn: (lambda item, collection: operators.contains(collection, item), False),
}


class Closure(Compound):
    """A function that was defined while reading."""

    kind = FunctionType

    def __init__(self, definition: Definition, scope: Scope) -> None:
        arguments = definition.args
        self.definition, self.scope = definition, scope
        self.defaults = tuple(evaluate(default, scope) for default in arguments.defaults)
        named = zip(arguments.kwonlyargs, arguments.kw_defaults)
        self.keyword_defaults = {name.arg: evaluate(default, scope) for name, default in named if default}

    def truth(self) -> Bool:
        return True

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return current().call(self, arguments, keywords)


def evaluate(node: ast.expr, scope: Scope) -> Any:
    return _EVALUATORS[type(node)](node, scope)


def test(node: ast.expr, scope: Scope) -> Bool:
    """An expression of which only the truth is wanted."""
    if type(node) is ast.BoolOp:
        return _short_circuit([partial(test, value, scope) for value in node.values], type(node.op) is ast.And)
    if type(node) is ast.UnaryOp and type(node.op) is ast.Not:
        return terms.negation(test(node.operand, scope))
    return scope.run.known(truth(evaluate(node, scope)))


def _short_circuit(parts: Sequence[Callable[[], Bool]], needs_all: bool) -> Bool:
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


def _bool_op(node: ast.BoolOp, scope: Scope) -> Any:
    needs_all, values = type(node.op) is ast.And, []

    def part(operand: ast.expr) -> Bool:
        value = evaluate(operand, scope)
        is_plainly_last = operand is node.values[-1] and not isinstance(value, bool)
        values.append((True if is_plainly_last else scope.run.known(truth(value)), value))
        return values[-1][0]

    whole = _short_circuit([partial(part, operand) for operand in node.values], needs_all)
    if all(isinstance(value, bool) for _, value in values):
        return wrap(whole)
    cases: list[tuple[Bool, Any]] = []
    reached: Bool = True
    for answer, value in values[:-1]:
        goes_on = answer if needs_all else terms.negation(answer)
        cases.append((terms.conjunction([reached, terms.negation(goes_on)]), value))
        reached = terms.conjunction([reached, goes_on])
    return merged([case for case in [*cases, (reached, values[-1][1])] if case[0] is not False])


def _relate(relation: ast.cmpop, left: Any, right: Any) -> Any:
    if type(relation) not in _RELATIONS:
        return operators.binary(OPERATORS[type(relation)], left, right)
    holds, wanted = _RELATIONS[type(relation)]
    return wrap(holds(left, right) if wanted else terms.negation(holds(left, right)))


def _compare(node: ast.Compare, scope: Scope) -> Any:
    latest = [evaluate(node.left, scope)]
    if len(node.ops) == 1:
        return _relate(node.ops[0], latest[0], evaluate(node.comparators[0], scope))

    def link(relation: ast.cmpop, operand: ast.expr) -> Bool:
        latest.append(evaluate(operand, scope))
        return truth(_relate(relation, *latest[-2:]))

    return wrap(_short_circuit([partial(link, *pair) for pair in zip(node.ops, node.comparators)], True))


def _conditional(node: ast.IfExp, scope: Scope) -> Any:
    condition = test(node.test, scope)
    if not isinstance(condition, Term):
        return evaluate(node.body if condition else node.orelse, scope)
    sides = [(condition, node.body), (terms.negation(condition), node.orelse)]
    return by_cases(sides, lambda side: evaluate(side, scope))


def _unary(node: ast.UnaryOp, scope: Scope) -> Any:
    if type(node.op) is ast.Not:
        return wrap(test(node, scope))
    return operators.unary(OPERATORS[type(node.op)], evaluate(node.operand, scope))


def _binary(node: ast.BinOp, scope: Scope) -> Any:
    return made(operators.binary(OPERATORS[type(node.op)], evaluate(node.left, scope), evaluate(node.right, scope)))


def _display(elements: list[ast.expr], scope: Scope) -> list[Entry]:
    found: list[Entry] = []
    for element in elements:
        if type(element) is ast.Starred:
            found += entries(evaluate(element.value, scope))
        else:
            found.append((True, evaluate(element, scope), False))
    return found


def _tuple(node: ast.Tuple, scope: Scope) -> Any:
    if ast.Starred in map(type, node.elts):
        return sequence(_display(node.elts, scope), tuple)
    return tuple([evaluate(element, scope) for element in node.elts])


def _set(node: ast.Set, scope: Scope) -> Any:
    members = Members(set)
    if not any(isinstance(inner, ast.Name) for inner in ast.walk(node)):
        # Python builds a set of constants in a way of its own, which shows in the order.
        twin = eval(compile(ast.Expression(node), "", "eval"), {})
        members.update(twin)
        members.twin = twin
        return made(members)
    for element in node.elts:
        if isinstance(element, ast.Starred):
            members.update(evaluate(element.value, scope))
        else:
            members.add(evaluate(element, scope))
    return made(members)


def _dict(node: ast.Dict, scope: Scope) -> Any:
    table = Table()
    for key, value in zip(node.keys, node.values):
        if key is None:
            other = evaluate(value, scope)
            if table.update(other) is NotImplemented:
                table.update(scope.run.call(dict, (other,), {}))
        else:
            table.set_item(evaluate(key, scope), evaluate(value, scope))
    return made(table)


def _formatted(node: ast.JoinedStr, scope: Scope) -> Any:
    fields = [part for part in node.values if isinstance(part, ast.FormattedValue)]
    parts = [(evaluate(f.value, scope), evaluate(f.format_spec, scope) if f.format_spec else "") for f in fields]
    return operators.text_of(tuple(parts), partial(_write, node))


def _write(node: ast.JoinedStr, parts: Sequence[tuple[Any, str]]) -> str:
    waiting, pieces = iter(parts), []
    for piece in node.values:
        if isinstance(piece, ast.FormattedValue):
            value, style = next(waiting)
            pieces.append(format(_CONVERSIONS[piece.conversion](value), style))
        else:
            pieces.append(ast.literal_eval(piece))
    return "".join(pieces)


_CONVERSIONS: dict[int, Callable[[Any], Any]] = {-1: lambda value: value, 115: str, 114: repr, 97: ascii}
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def _rounds(node: Comprehension, scope: Scope, outermost: Any, element: Callable[[Scope], Any]) -> Iterator[Any]:
    """What `element` gives in each round, with the guard narrowed to that round."""
    if not hasattr(node, "targets"):
        names = (name for loop in node.generators for name in ast.walk(loop.target) if isinstance(name, ast.Name))
        node.targets = frozenset(name.id for name in names)  # type: ignore[union-attr]
    run, inner = scope.run, Scope(scope.function, node.targets, scope, is_comprehension=True)  # type: ignore[union-attr]

    def level(depth: int, iterable: Any) -> Iterator[Any]:
        loop, base = node.generators[depth], run.guard
        is_exact = True
        for item in each(iterable):
            is_exact &= run.guard is base and not run.loops
            try:
                assign(loop.target, item, inner)
                for condition in loop.ifs:
                    run.guard = run.narrowed(test(condition, inner)) or _skip()
                if depth + 1 == len(node.generators):
                    yield element(inner)
                else:
                    is_exact &= run.guard is base
                    yield from level(depth + 1, evaluate(node.generators[depth + 1].iter, inner))
            except STOPS as stop:
                run.absorb(stop)
        if not is_exact:
            inexact.append(depth)

    inexact: list[int] = []
    yield from level(0, outermost)
    for name in inner.names if inexact else ():  # A function made in a round would see the last item that may be there.
        inner.forget(name)


def _skip() -> Any:
    raise Dead


def _comprehension(node: Comprehension, scope: Scope) -> Any:
    outermost = evaluate(node.generators[0].iter, scope)
    if isinstance(node, ast.GeneratorExp):
        return Stream(_rounds(node, scope, opened(outermost), partial(evaluate, node.elt)))
    result: Any = Items() if type(node) is ast.ListComp else Members() if type(node) is ast.SetComp else Table()

    def collect(inner: Scope) -> None:
        if isinstance(node, ast.DictComp):
            result.set_item(evaluate(node.key, inner), evaluate(node.value, inner))
        else:
            (result.collect if type(result) is Items else result.add)(evaluate(node.elt, inner))

    for _ in _rounds(node, scope, outermost, collect):
        pass
    return made(result)


def _call(node: ast.Call, scope: Scope) -> Any:
    function = evaluate(node.func, scope)
    if function is super and not node.args:
        return _super(scope)
    if ast.Starred in map(type, node.args):
        arguments = tuple(present(Items(_display(node.args, scope), tuple)))
    else:
        arguments = tuple([evaluate(argument, scope) for argument in node.args])
    keywords = {}
    for keyword in node.keywords:
        value = evaluate(keyword.value, scope)
        pairs = (
            [(keyword.arg, value)] if keyword.arg else [(key, operators.item_of(value, key)) for key in present(value)]
        )
        for name, part in pairs:
            if name in keywords:
                raise TypeError(f"got multiple values for keyword argument {name!r}")
            keywords[name] = part
    if getattr(node.func, "attr", None) == "setdefault" and ast.unparse(node.args[-1]) in ("[]", "set()", "{}"):
        arguments = (
            (*arguments[:-1], Blank(operators.kind_of(arguments[-1])))
            if isinstance(getattr(function, "owner", None), Table)
            else arguments
        )
    scope.visit(node)
    where = scope.run.where
    result = scope.run.call(function, arguments, keywords)
    scope.run.where = where
    return result


def _super(scope: Scope) -> Any:
    outermost = scope
    while outermost.parent:
        outermost = outermost.parent
    return super(scope.read("__class__"), outermost.read(scope.function.__code__.co_varnames[0]))


def _walrus(node: ast.NamedExpr, scope: Scope) -> Any:
    value = evaluate(node.value, scope)
    scope.assign(node.target.id, value)
    return value


def assign(target: ast.expr, value: Any, scope: Scope) -> None:
    if isinstance(target, ast.Name):
        scope.assign(target.id, value)
    elif isinstance(target, ast.Subscript):
        operators.set_item(evaluate(target.value, scope), evaluate(target.slice, scope), value)
    elif isinstance(target, ast.Attribute):
        set_attribute(evaluate(target.value, scope), target.attr, value)
    else:
        assert isinstance(target, ast.Tuple | ast.List)
        targets = [part.value if isinstance(part, ast.Starred) else part for part in target.elts]
        star = next((i for i, part in enumerate(target.elts) if isinstance(part, ast.Starred)), None)
        for inner, part in zip(
            targets, unpacked(value, len(targets)) if star is None else _starred(value, star, len(targets))
        ):
            assign(inner, part, scope)


def _starred(value: Any, star: int, count: int) -> list[Any]:
    items, after = Items(entries(value)), count - star - 1
    current().fail_if(terms.below(items.length(), count - 1), ValueError, "not enough values to unpack")
    middle = made(items.item(slice(star, -after or None)))
    return [*map(items.item, range(star)), middle, *map(items.item, range(-after, 0))]


def _optional(node: ast.expr | None, scope: Scope) -> Any:
    return None if node is None else evaluate(node, scope)


_EVALUATORS: dict[type, Callable[[Any, Scope], Any]] = {
    ast.Constant: lambda node, scope: node.value,
    ast.Name: lambda node, scope: scope.read(node.id),
    ast.Attribute: lambda node, scope: attribute_of(evaluate(node.value, scope), node.attr),
    ast.Subscript: lambda node, scope: operators.item_of(evaluate(node.value, scope), evaluate(node.slice, scope)),
    ast.Slice: lambda node, scope: slice(*(_optional(end, scope) for end in (node.lower, node.upper, node.step))),
    ast.List: lambda node, scope: made(Items(_display(node.elts, scope))),
    ast.Lambda: Closure,
    **dict.fromkeys((ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp), _comprehension),
    **{ast.Tuple: _tuple, ast.Set: _set, ast.Dict: _dict, ast.JoinedStr: _formatted, ast.Call: _call},
    **{ast.BinOp: _binary, ast.UnaryOp: _unary, ast.BoolOp: _bool_op, ast.Compare: _compare},
    **{ast.IfExp: _conditional, ast.NamedExpr: _walrus},
}
