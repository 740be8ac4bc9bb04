"""The expressions that are read. Any other is refused."""

from __future__ import annotations

import ast
import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from verify.symbolic.all_sizes.branching import noted
from verify.symbolic.all_sizes.code.loops import loop
from verify.symbolic.all_sizes.code.scopes import Closure, Scope
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import texts
from verify.symbolic.all_sizes.values.attributes import attribute, attributes_of
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.containers import as_kind, bucket, joined, number, set_item, sliced
from verify.symbolic.all_sizes.values.equality import SETS, require_hashable
from verify.symbolic.all_sizes.values.iteration import contents, item_of, items, lifted, truth, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    CollectionRef,
    DictPart,
    DictView,
    PendingIterator,
    SymbolicSequence,
    SymbolicText,
    branches,
    by_cases,
)
from verify.symbolic.all_sizes.values.operators import binary, compared, kind_of, text_of
from verify.symbolic.all_sizes.values.positions import item_at, length, plain_items, span
from verify.symbolic.all_sizes.values.records import as_tuple
from verify.symbolic.all_sizes.values.stores import Verb, current, new, write
from verify.symbolic.fixed_size.code.expressions import OPERATORS
from verify.symbolic.logic import Bool, terms
from verify.symbolic.syntax.operators import Operator

_RELATIONS: dict[type, Operator] = {
    ast.Eq: Operator.EQ,
    ast.NotEq: Operator.EQ,
    ast.Is: Operator.IS,
    ast.IsNot: Operator.IS,
    ast.In: Operator.IN,
    ast.NotIn: Operator.IN,
}
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def evaluate(node: ast.expr, scope: Scope) -> Any:
    if (reading := _READINGS.get(type(node))) is None:
        now().refuse(f"`{ast.unparse(node)[:40]}` is not read")
    return reading(node, scope)


def condition_of(node: ast.expr, scope: Scope) -> Bool:
    """The truth of an expression. That `and` and `or` return an operand does not matter here."""
    if isinstance(node, ast.BoolOp):
        return truth(_chained([partial(branch_on, part, scope) for part in node.values], type(node.op) is ast.And))
    return truth(evaluate(node, scope))


def branch_on(test: ast.expr, scope: Scope) -> Bool:
    return noted(condition_of(test, scope), test, scope.file)


def _and_or(node: ast.BoolOp, scope: Scope) -> Any:
    def operand(part: ast.expr) -> Any:
        value = evaluate(part, scope)
        if part is not node.values[-1]:
            noted(truth(value), part, scope.file)
        return value

    return _chained([partial(operand, part) for part in node.values], isinstance(node.op, ast.And))


def _chained(parts: Sequence[Callable[[], Any]], is_and: bool) -> Any:
    value = parts[0]()
    if len(parts) == 1:
        return value
    goes_on = truth(value) if is_and else terms.negation(truth(value))
    return branches(
        goes_on, lambda: _chained(parts[1:], is_and), lambda: not is_and if terms.is_truth(value) else value
    )


def bind(target: ast.expr, value: Any, scope: Scope) -> None:
    if isinstance(target, ast.Name):
        scope.assign(target.id, value)
    elif isinstance(target, ast.Tuple | ast.List):
        star = next((place for place, part in enumerate(target.elts) if isinstance(part, ast.Starred)), None)
        count = len(target.elts)
        for part, item in zip(target.elts, unpacked(value, count) if star is None else _with_rest(value, star, count)):
            bind(part.value if isinstance(part, ast.Starred) else part, item, scope)
    elif isinstance(target, ast.Attribute):
        set_item(attributes_of(evaluate(target.value, scope), target.attr), target.attr, value)
    elif isinstance(target, ast.Subscript) and not isinstance(target.slice, ast.Slice):
        owner, key = evaluate(target.value, scope), evaluate(target.slice, scope)
        by_cases(owner, lambda case: set_item(case, key, value))
    else:
        now().refuse(f"assigning to `{ast.unparse(target)[:40]}` is not read")


def _with_rest(value: Any, star: int, count: int) -> list[Any]:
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


def _listed(nodes: Sequence[ast.expr], scope: Scope) -> SymbolicSequence:
    parts = [
        items(evaluate(n.value, scope)).blocks if isinstance(n, ast.Starred) else [single(evaluate(n, scope))]
        for n in nodes
    ]
    return joined(list, parts)


def _display(node: Any, scope: Scope) -> Any:
    return as_kind({ast.List: list, ast.Tuple: tuple, ast.Set: set}[type(node)], _listed(node.elts, scope).blocks)


def _dict(node: ast.Dict, scope: Scope) -> Any:
    made = new(dict)
    for key, value in zip(node.keys, node.values):
        if key is not None:
            set_item(made, evaluate(key, scope), evaluate(value, scope))
        elif kind_of(other := evaluate(value, scope)) is dict:
            now().call(BoundMethod(made, "update"), (other,), {})
        else:
            now().refuse("`**` is read only of a dict")
    return made


def _comprehension(node: Any, scope: Scope) -> Any:
    first, place = evaluate(node.generators[0].iter, scope), now().place
    kind = {ast.SetComp: set, ast.DictComp: dict}.get(type(node), list)

    def collect() -> Any:
        names = frozenset(n.id for g in node.generators for n in ast.walk(g.target) if isinstance(n, ast.Name))
        names |= _kept_inside(node, scope)
        inner, made, now().place = Scope(scope.function, names, scope), new(kind), place
        _generate(node, 0, first, inner, made)
        return made

    return PendingIterator(lambda: current(collect())) if isinstance(node, ast.GeneratorExp) else collect()


def _generate(node: Any, level: int, iterable: Any, scope: Scope, made: Any) -> None:
    generator = node.generators[level]

    def one_round(value: Any) -> None:
        bind(generator.target, value, scope)
        for test in generator.ifs:
            if (condition := now().simplified(branch_on(test, scope))) is False:
                return
            now().narrow(condition)
        if level + 1 < len(node.generators):
            _generate(node, level + 1, evaluate(node.generators[level + 1].iter, scope), scope, made)
        elif isinstance(node, ast.DictComp):
            set_item(made, evaluate(node.key, scope), evaluate(node.value, scope))
        else:
            item = evaluate(node.elt, scope)
            if isinstance(node, ast.SetComp):
                require_hashable(item)
            write(made, Verb.ADD, [single(item)])

    targets = (name for later in node.generators[level:] for name in ast.walk(later.target))
    names = {name.id for name in targets if isinstance(name, ast.Name)} | _kept_inside(node, scope)
    loop(iterable, scope, sorted(names), one_round)


def _kept_inside(node: Any, scope: Scope) -> frozenset[str]:
    """What `:=` assigns in a comprehension. It belongs to the function, which therefore may not use it elsewhere."""
    inside = set(ast.walk(node))
    names = frozenset(n.target.id for n in inside if isinstance(n, ast.NamedExpr))
    nested = [n for n in inside if n is not node and isinstance(n, (*_COMPREHENSIONS, ast.Lambda))]
    elsewhere = [n for n in ast.walk(scope.definition) if n not in inside] if names else []
    is_nested = any(
        isinstance(n, ast.NamedExpr) for other in (*nested, node.generators[0].iter) for n in ast.walk(other)
    )
    if is_nested or any(
        names & {getattr(n, "id", ""), getattr(n, "arg", ""), *getattr(n, "names", ())} for n in elsewhere
    ):
        now().refuse("a name that `:=` assigns in a comprehension is also used outside it")
    return names


def _named(node: ast.NamedExpr, scope: Scope) -> Any:
    scope.assign(node.target.id, value := evaluate(node.value, scope))
    return value


def _compare(node: ast.Compare, scope: Scope) -> Any:
    def from_link(place: int, left: Any) -> Any:
        right = evaluate(node.comparators[place], scope)
        op = type(node.ops[place])
        result = compared(_RELATIONS.get(op) or Operator(OPERATORS[op]), left, right)
        if op in (ast.NotEq, ast.IsNot, ast.NotIn):
            result = terms.negation(truth(result))
        return (
            result
            if place + 1 == len(node.ops)
            else _chained([lambda: result, lambda: from_link(place + 1, right)], True)
        )

    return from_link(0, evaluate(node.left, scope))


def _binary(node: ast.BinOp, scope: Scope) -> Any:
    left, right = evaluate(node.left, scope), evaluate(node.right, scope)
    if type(left) is str and isinstance(node.op, ast.Mod):
        return by_cases(right, partial(texts.with_percent, left))
    return binary(Operator(OPERATORS[type(node.op)]), left, right)


def _unary(node: ast.UnaryOp, scope: Scope) -> Any:
    if isinstance(node.op, ast.Not):
        return terms.negation(condition_of(node.operand, scope))
    value = number(evaluate(node.operand, scope))
    return value if isinstance(node.op, ast.UAdd) else terms.subtract(-isinstance(node.op, ast.Invert), value)


def _subscript(node: ast.Subscript, scope: Scope) -> Any:
    owner = evaluate(node.value, scope)
    if not isinstance(node.slice, ast.Slice):
        key = evaluate(node.slice, scope)
        return item_of(owner, key)
    ends: list[Any] = [part and evaluate(part, scope) for part in (node.slice.lower, node.slice.upper, node.slice.step)]

    def part_of(case: Any) -> Any:
        case = as_tuple(case)
        if kind_of(case) is str:
            return texts.sliced(case, *ends)
        if type(case) is tuple and ends[2] is None and all(end is None or type(end) is int for end in ends):
            return case[slice(*ends)]
        if kind_of(case) not in (list, tuple, range):
            now().refuse("a slice of this is not read")
        return as_kind(kind_of(case), sliced(contents(case), *ends).blocks)

    return by_cases(owner, part_of)


def _taking_a_list(function: Any) -> tuple[Any, ...]:
    """What does the same with one list of arguments, and the arguments that come before that."""
    if (
        isinstance(function, BoundMethod)
        and function.member in ("union", "difference")
        and kind_of(function.owner) in SETS
    ):
        return plain.union if function.member == "union" else plain.difference, function.owner
    return (
        (plain.chain_from_iterable,) if function is itertools.chain else (plain.transposed,) if function is zip else ()
    )


def _keywords(keyword: ast.keyword, scope: Scope) -> list[Any]:
    value = evaluate(keyword.value, scope)
    if keyword.arg:
        return [(keyword.arg, value)]
    pairs = plain_items(contents(DictView(value, DictPart.ITEMS))) if kind_of(value) is dict else None
    if pairs is None or not all(type(name) is str for name, _ in pairs):
        now().refuse("`**` is read only of a dict whose keys are constants")
    return pairs


def is_for_buckets(table: Any, default: ast.expr, scope: Scope) -> bool:
    """Whether `setdefault` gets a new, empty list or set, for a dict that is filled in no other way."""
    text = ast.unparse(default)
    kind = list if text == "[]" else evaluate(default.func, scope) if text in ("set()", "list()") else None  # type: ignore[attr-defined]
    if type(table) is not CollectionRef or kind_of(table) is not dict or kind not in (list, set):
        return False
    return table.store.factory is kind or (table.store.factory is None and not table.store.settings)


def _call(node: ast.Call, scope: Scope) -> Any:
    function = evaluate(node.func, scope)
    if function is super and not node.args:
        while scope.parent:
            scope = scope.parent
        return now().call(super, (scope.look_up("__class__"), scope.first_argument), {})
    written = [*node.args, *(keyword.value for keyword in node.keywords)]
    if function is sum and len(written) == 2 and isinstance(written[1], ast.List):
        function = plain.concatenated
    given = _listed(node.args, scope)
    arguments: Any = plain_items(given)
    if arguments is None and (whole := _taking_a_list(function)):
        function, arguments = whole[0], [*whole[1:], given]
    if arguments is None:
        now().refuse("a call with an unknown number of arguments is not read")
    pairs = [pair for keyword in node.keywords for pair in _keywords(keyword, scope)]
    if len(keywords := dict(pairs)) < len(pairs):
        now().fail("no keyword is given twice")
    scope.visit(node)
    if (
        isinstance(function, BoundMethod)
        and function.member == "setdefault"
        and len(node.args) == len(arguments) == 2
        and not keywords
        and is_for_buckets(function.owner, node.args[1], scope)
    ):
        function.owner.store.factory = kind_of(arguments[1])
        return bucket(function.owner, arguments[0])
    result = now().call(function, tuple(arguments), keywords)
    scope.visit(node)
    return result


def _formatted(node: ast.FormattedValue, scope: Scope) -> Any:
    value = evaluate(node.value, scope)
    if node.format_spec:
        now().refuse("a format in an f-string is not read")
    return text_of([value]) if node.conversion == -1 else SymbolicText((None,))


def closure_of(node: ast.Lambda | ast.FunctionDef, scope: Scope) -> Closure:
    if node.args.kwonlyargs or getattr(node, "decorator_list", None):
        now().refuse("an inner function with a decorator or a keyword-only argument is not read")
    return Closure(node, scope, tuple(evaluate(default, scope) for default in node.args.defaults))


_READINGS: dict[type, Callable[[Any, Scope], Any]] = {
    ast.Constant: lambda node, scope: lifted(node.value),
    ast.Name: lambda node, scope: scope.look_up(node.id),
    ast.Attribute: lambda node, scope: attribute(evaluate(node.value, scope), node.attr),
    ast.BinOp: _binary,
    ast.BoolOp: _and_or,
    ast.IfExp: lambda node, scope: branches(
        branch_on(node.test, scope), lambda: evaluate(node.body, scope), lambda: evaluate(node.orelse, scope)
    ),
    ast.JoinedStr: lambda node, scope: text_of([evaluate(part, scope) for part in node.values]),
    **{ast.FormattedValue: _formatted, ast.Compare: _compare, ast.UnaryOp: _unary, ast.Subscript: _subscript},
    **{ast.Call: _call, ast.Lambda: closure_of, ast.Dict: _dict, ast.NamedExpr: _named},
    **dict.fromkeys((ast.List, ast.Tuple, ast.Set), _display),
    **dict.fromkeys(_COMPREHENSIONS, _comprehension),
}
