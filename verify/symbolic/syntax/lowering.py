"""The one pass from Python's syntax tree to `forms`. It does all that depends on the text alone.

Several kinds of syntax become one form, where Python's meaning stays the same:

    x: int = 1    def x(): …    import x    f(x)    pass      are each an `Assign`
    a != b        a is not b    a not in b                    are `==`, `is` and `in`, marked as negated
    with a, b: …                                              is one `With` inside another

A function is not read at all if it has `match`, a class, `async`, a private name, or a `yield` whose value is used.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from types import GeneratorType
from typing import Any

from verify.symbolic.syntax import forms, idioms, scoping
from verify.symbolic.syntax.arguments import Signature
from verify.symbolic.syntax.forms import Body, Expression, Statement, Target
from verify.symbolic.syntax.operators import Operator

FunctionNode = ast.FunctionDef | ast.Lambda
_ComprehensionNode = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp

_OPERATORS: dict[type, Operator] = {
    ast.Add: Operator.ADD,
    ast.Sub: Operator.SUB,
    ast.Mult: Operator.MUL,
    ast.MatMult: Operator.MATMUL,
    ast.Div: Operator.TRUEDIV,
    ast.FloorDiv: Operator.FLOORDIV,
    ast.Mod: Operator.MOD,
    ast.Pow: Operator.POW,
    ast.LShift: Operator.LSHIFT,
    ast.RShift: Operator.RSHIFT,
    ast.BitAnd: Operator.AND,
    ast.BitOr: Operator.OR,
    ast.BitXor: Operator.XOR,
    ast.Lt: Operator.LT,
    ast.LtE: Operator.LE,
    ast.Gt: Operator.GT,
    ast.GtE: Operator.GE,
    ast.Eq: Operator.EQ,
    ast.NotEq: Operator.EQ,
    ast.Is: Operator.IS,
    ast.IsNot: Operator.IS,
    ast.In: Operator.IN,
    ast.NotIn: Operator.IN,
    ast.USub: Operator.NEG,
    ast.UAdd: Operator.POS,
    ast.Invert: Operator.INVERT,
}
_KINDS: dict[type, type] = {
    ast.List: list,
    ast.Tuple: tuple,
    ast.Set: set,
    ast.ListComp: list,
    ast.SetComp: set,
    ast.DictComp: dict,
    ast.GeneratorExp: GeneratorType,
}
_CONVERSIONS: dict[int, Callable[[Any], str]] = {ord("s"): str, ord("r"): repr, ord("a"): ascii}


class _NoForm(Exception):
    """The function uses syntax that neither reader follows."""


def lowered(node: FunctionNode) -> forms.Definition | None:
    """A function as forms, or None if it uses syntax that has none."""
    try:
        # Its decorators and defaults have been evaluated already, so they may be anything.
        return _definition(node, (), (), ())
    except _NoForm:
        return None


def _definition(
    node: FunctionNode,
    decorators: tuple[Expression, ...],
    defaults: tuple[Expression, ...],
    keyword_defaults: tuple[tuple[str, Expression], ...],
) -> forms.Definition:
    given = node.args
    only, either, keyword_only = (tuple(p.arg for p in ps) for ps in (given.posonlyargs, given.args, given.kwonlyargs))
    star, double_star = (parameter.arg if parameter else None for parameter in (given.vararg, given.kwarg))
    signature = Signature(only + either, either + keyword_only, keyword_only, star, double_star)
    parts = node.body if isinstance(node, ast.FunctionDef) else [node.body]
    namespace = scoping.namespace_of(filter(None, (*only, *either, *keyword_only, star, double_star)), parts)
    inside = _Lowering(node, next(iter(signature.positional), None))
    body = inside.body(node.body) if isinstance(node, ast.FunctionDef) else inside.expression(node.body)
    is_generator = any(isinstance(part, ast.Yield | ast.YieldFrom) for part in scoping.own_nodes(parts))
    return forms.Definition(
        signature, namespace, body, is_generator, decorators, defaults, keyword_defaults, origin=node
    )


@dataclass(frozen=True)
class _Lowering:
    """Lowers what stands in one function. `instance` is the variable from which `super()` takes its object."""

    function: FunctionNode
    instance: str | None

    def body(self, nodes: Iterable[ast.stmt]) -> Body:
        return tuple(statement for node in nodes for statement in self._statements(node))

    def _statements(self, node: ast.stmt) -> Iterator[Statement]:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            yield self._statement(node)
            return
        for alias in node.names:
            if isinstance(node, ast.ImportFrom):
                value = forms.Import(node.module or "", alias.name, node.level, bool(alias.asname), origin=node)
            else:
                value = forms.Import(alias.name, None, 0, bool(alias.asname), origin=node)
            yield forms.Assign((forms.Name(scoping.imported_name(alias), origin=node),), value, origin=node)

    def _statement(self, node: ast.stmt) -> Statement:
        lower, body = self.expression, self.body
        match node:
            case ast.Expr(ast.Yield(value) | ast.YieldFrom(value) as inner):
                return forms.Yield(self._or_none(value, node), isinstance(inner, ast.YieldFrom), origin=node)
            case ast.Expr(value):
                return forms.Assign((), lower(value), origin=node)
            case ast.Assign(targets, value):
                return forms.Assign(tuple(map(self._target, targets)), lower(value), origin=node)
            case ast.AnnAssign(target, _, ast.expr() as value):
                return forms.Assign((self._target(target),), lower(value), origin=node)
            case ast.AnnAssign(ast.Name()) | ast.Pass() | ast.Nonlocal():  # Python evaluates any other target.
                return forms.Assign((), forms.Constant(None, origin=node), origin=node)
            case ast.FunctionDef(name):
                return forms.Assign((forms.Name(name, origin=node),), self._inner_function(node), origin=node)
            case ast.AugAssign(target, op, value):
                has_walrus = bool(scoping.assigned_by_walrus(value))
                return forms.Augment(_OPERATORS[type(op)], self._place(target), lower(value), has_walrus, origin=node)
            case ast.If():
                test, then, otherwise = lower(node.test), body(node.body), body(node.orelse)
                return forms.If(test, then, otherwise, idioms.as_setdefault(test, then, otherwise, node), origin=node)
            case ast.For():
                parts = self._target(node.target), lower(node.iter), body(node.body), body(node.orelse)
                return forms.For(*parts, scoping.rebindings([node]), origin=node)
            case ast.While():
                test, repeated, otherwise = lower(node.test), body(node.body), body(node.orelse)
                idiom = idioms.as_draining(test, repeated, otherwise) or idioms.as_counting(test, repeated, node)
                return forms.While(test, repeated, otherwise, scoping.rebindings([node]), idiom, origin=node)
            case ast.Return(value):
                return forms.Leave("return", self._optional(value), origin=node)
            case ast.Break() | ast.Continue():
                return forms.Leave("break" if isinstance(node, ast.Break) else "continue", origin=node)
            case ast.Raise(error, cause):
                return forms.Raise(self._optional(error), self._optional(cause), origin=node)
            case ast.Assert():
                return forms.Assert(lower(node.test), origin=node)
            case ast.Try():
                handlers = (
                    forms.Handler(self._optional(h.type), h.name, body(h.body), origin=h) for h in node.handlers
                )
                return forms.Try(body(node.body), tuple(handlers), body(node.orelse), body(node.finalbody), origin=node)
            case ast.With():
                inside = body(node.body)
                for item in reversed(node.items):
                    bound = self._target(item.optional_vars) if item.optional_vars else None
                    inside = (forms.With(lower(item.context_expr), bound, inside, origin=node),)
                return inside[0]
            case ast.Delete(targets):
                return forms.Delete(tuple(map(self._target, targets)), origin=node)
            case ast.Global():
                return forms.Global(origin=node)
        raise _NoForm

    def _target(self, node: ast.expr) -> Target:
        if not isinstance(node, ast.Tuple | ast.List):
            return self._place(node)
        star = next((place for place, part in enumerate(node.elts) if isinstance(part, ast.Starred)), None)
        targets = (self._target(part.value if isinstance(part, ast.Starred) else part) for part in node.elts)
        return forms.Unpacking(tuple(targets), star, origin=node)

    def _place(self, node: ast.expr) -> forms.Name | forms.Attribute | forms.Subscript:
        match node:
            case ast.Name(name) if not _is_private(name):
                return forms.Name(name, origin=node)
            case ast.Attribute(owner, name) if not _is_private(name):
                return forms.Attribute(self.expression(owner), name, origin=node)
            case ast.Subscript(owner, key):
                return forms.Subscript(self.expression(owner), self.expression(key), origin=node)
        raise _NoForm

    def expression(self, node: ast.expr) -> Expression:
        lower = self.expression
        match node:
            case ast.Constant(value):
                return forms.Constant(value, origin=node)
            case ast.Slice(start, stop, step):
                return forms.Slice(tuple(self._or_none(end, node) for end in (start, stop, step)), origin=node)
            case ast.List(items) | ast.Tuple(items) | ast.Set(items):
                return self._display(_KINDS[type(node)], items, node)
            case ast.Dict(keys, values):
                return forms.DictDisplay(tuple(zip(map(self._optional, keys), map(lower, values))), origin=node)
            case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                return self._comprehension(node)
            case ast.BinOp(left, op, right):
                return forms.Binary(_OPERATORS[type(op)], lower(left), lower(right), origin=node)
            case ast.UnaryOp(ast.Not(), operand):
                return forms.Negation(lower(operand), origin=node)
            case ast.UnaryOp(sign, operand):
                return forms.Unary(_OPERATORS[type(sign)], lower(operand), origin=node)
            case ast.BoolOp(word, operands):
                return forms.AndOr(isinstance(word, ast.And), tuple(map(lower, operands)), origin=node)
            case ast.Compare(left, relations, operands):
                links = (
                    forms.Link(_OPERATORS[type(op)], isinstance(op, ast.NotEq | ast.IsNot | ast.NotIn), lower(right))
                    for op, right in zip(relations, operands)
                )
                return forms.Compare(lower(left), tuple(links), origin=node)
            case ast.IfExp(test, then, otherwise):
                return forms.Conditional(lower(test), lower(then), lower(otherwise), origin=node)
            case ast.NamedExpr(ast.Name(name), assigned) if not _is_private(name):
                return forms.Walrus(name, lower(assigned), origin=node)
            case ast.JoinedStr():
                return self._f_string(node)
            case ast.Call():
                return self._call(node)
            case ast.Lambda():
                return self._inner_function(node)
        return self._place(node)

    def _optional(self, node: ast.expr | None) -> Expression | None:
        return self.expression(node) if node else None

    def _or_none(self, node: ast.expr | None, around: forms.Origin) -> Expression:
        return self.expression(node) if node else forms.Constant(None, origin=around)

    def _display(self, kind: type, nodes: Sequence[ast.expr], origin: ast.expr) -> forms.Display:
        items = tuple(
            forms.Starred(self.expression(node.value), origin=node)
            if isinstance(node, ast.Starred)
            else self.expression(node)
            for node in nodes
        )
        is_constant_set = kind is set and not any(isinstance(node, ast.Name) for node in ast.walk(origin))
        compiled = compile(ast.Expression(origin), "", "eval") if is_constant_set else None
        return forms.Display(kind, items, forms.Starred in map(type, items), compiled, origin=origin)

    def _comprehension(self, node: _ComprehensionNode) -> forms.Comprehension:
        if any(clause.is_async for clause in node.generators):
            raise _NoForm
        # Where Python runs a comprehension as a function of its own, `super()` finds no object in it.
        is_inlined = sys.version_info >= (3, 12) and not isinstance(node, ast.GeneratorExp)
        inside = self if is_inlined else replace(self, instance=None)
        clauses = tuple(
            forms.Clause(
                inside._target(clause.target),
                (inside if level else self).expression(clause.iter),
                tuple(map(inside.expression, clause.ifs)),
                frozenset(name.id for name in scoping.variables_of(node.generators[level:])),
            )
            for level, clause in enumerate(node.generators)
        )
        key, element = (node.key, node.value) if isinstance(node, ast.DictComp) else (None, node.elt)
        return forms.Comprehension(
            _KINDS[type(node)],
            clauses,
            inside._optional(key),
            inside.expression(element),
            scoping.assigned_by_walrus(node),
            scoping.keeps_assigned(node, node.generators[0].iter, self.function),
            origin=node,
        )

    def _f_string(self, node: ast.JoinedStr) -> forms.FString:
        def write(values: Sequence[tuple[Any, str]]) -> str:
            waiting, pieces = iter(values), []
            for part in node.values:
                if isinstance(part, ast.FormattedValue):
                    (value, style), convert = next(waiting), _CONVERSIONS.get(part.conversion)
                    pieces.append(format(convert(value) if convert else value, style))
                else:
                    pieces.append(ast.literal_eval(part))
            return "".join(pieces)

        parts = tuple(
            forms.Placeholder(self.expression(p.value), p.conversion in _CONVERSIONS, self._optional(p.format_spec))
            if isinstance(p, ast.FormattedValue)
            else ast.literal_eval(p)
            for p in node.values
        )
        return forms.FString(parts, write, origin=node)

    def _call(self, node: ast.Call) -> forms.Call:
        function, arguments = self.expression(node.func), self._display(tuple, node.args, node)
        keywords = tuple((keyword.arg, self.expression(keyword.value)) for keyword in node.keywords)
        if arguments.items:
            return forms.Call(function, arguments, keywords, None, idioms.empty_class(arguments.items[-1]), origin=node)
        return forms.Call(function, arguments, keywords, None if keywords else self.instance, origin=node)

    def _inner_function(self, node: FunctionNode) -> forms.Definition:
        lower, named = self.expression, zip(node.args.kwonlyargs, node.args.kw_defaults)
        decorators = tuple(map(lower, getattr(node, "decorator_list", ())))
        keyword_defaults = tuple((parameter.arg, lower(default)) for parameter, default in named if default)
        return _definition(node, decorators, tuple(map(lower, node.args.defaults)), keyword_defaults)


def _is_private(name: str) -> bool:
    """Inside a class, Python would rename it."""
    return name.startswith("__") and not name.endswith("__")
