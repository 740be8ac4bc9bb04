"""Which variable a name means. Python settles that from the text alone, so both readers share it.

def count(items):          local:   items, total, add
    total = 0              shared:  total, since `add` assigns it
    def add(x):            `len` is in no scope, and so it is looked up in the module and the built-ins.
        nonlocal total
        total += len(x)
"""

from __future__ import annotations

import ast
import builtins
from collections.abc import Iterable, Iterator
from types import CellType, FunctionType
from typing import Any, NamedTuple, Self

_FUNCTIONS = (ast.FunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Namespace(NamedTuple):
    """The names of one function or comprehension."""

    local: frozenset[str]
    declared_global: frozenset[str] = frozenset()
    shared: frozenset[str] = frozenset()
    """The local ones that an inner function declares `nonlocal`."""


class Rebinding(NamedTuple):
    """One place where a variable is assigned. `x += …` may change the value in place instead."""

    name: str
    is_augmented: bool


class LexicalScope:
    """One call or comprehension, inside its parent. `function` is the real function around them all."""

    def __init__(self, function: FunctionType, namespace: Namespace, parent: Self | None) -> None:
        self.function, self.parent = function, parent
        self.names, self.global_names, self.shared = namespace

    def owner(self, name: str) -> Self | None:
        """The scope that has the variable, or None if it is outside the code that is being read."""
        scope: Self | None = self
        while scope and name not in scope.names:
            scope = None if name in scope.global_names else scope.parent
        return scope

    def outer_cell(self, name: str) -> CellType | None:
        """For a name without an owner: its cell in the real function's closure, or None if it is global."""
        free = self.function.__code__.co_freevars
        if name not in free or name in self.global_names:
            return None
        return (self.function.__closure__ or ())[free.index(name)]

    def outer_value(self, name: str) -> Any:
        """The value of a name without an owner, or `NameError`."""
        if (cell := self.outer_cell(name)) is not None:
            try:
                return cell.cell_contents
            except ValueError:
                raise NameError(f"name {name!r} has no value yet") from None
        for names in (self.function.__globals__, vars(builtins)):
            if name in names:
                return names[name]
        raise NameError(f"name {name!r} is not defined")


def own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Some nodes and all that is inside them, without the bodies of the functions that they define."""
    for node in nodes:
        yield node
        if isinstance(node, _FUNCTIONS):
            defaults = filter(None, [*node.args.defaults, *node.args.kw_defaults])
            yield from own_nodes([*getattr(node, "decorator_list", ()), *defaults])
        else:
            yield from own_nodes(ast.iter_child_nodes(node))


def variables_of(clauses: Iterable[ast.comprehension]) -> set[ast.Name]:
    names = (node for clause in clauses for node in ast.walk(clause.target) if isinstance(node, ast.Name))
    return {name for name in names if isinstance(name.ctx, ast.Store)}


def rebindings(nodes: Iterable[ast.AST]) -> tuple[Rebinding, ...]:
    """Where some code assigns or deletes a variable of its function. A comprehension's variables are its own."""
    own = list(own_nodes(nodes))
    private = variables_of(node for node in own if isinstance(node, ast.comprehension))
    augmented = {node.target for node in own if isinstance(node, ast.AugAssign)}
    found = []
    for node in own:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load) and node not in private:
            found.append(Rebinding(node.id, node in augmented))
        elif isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name:
            found.append(Rebinding(node.name, False))
        elif isinstance(node, ast.alias):
            found.append(Rebinding(imported_name(node), False))
    return tuple(found)


def imported_name(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def namespace_of(parameters: Iterable[str], body: list[ast.stmt] | list[ast.expr]) -> Namespace:
    def declared(kind: type[ast.Global | ast.Nonlocal], nodes: Iterable[ast.AST]) -> frozenset[str]:
        return frozenset(name for node in nodes if isinstance(node, kind) for name in node.names)

    own = list(own_nodes(body))
    declared_global = declared(ast.Global, own)
    local = frozenset([*parameters, *(name for name, _ in rebindings(body))])
    local -= declared_global | declared(ast.Nonlocal, own)
    everything = (node for part in body for node in ast.walk(part))
    return Namespace(local, declared_global, local & declared(ast.Nonlocal, everything))


def assigned_by_walrus(node: ast.AST) -> frozenset[str]:
    return frozenset(inner.target.id for inner in ast.walk(node) if isinstance(inner, ast.NamedExpr))


def keeps_assigned(comprehension: ast.expr, first_iterable: ast.expr, function: ast.AST) -> bool:
    """Whether each `:=` stands directly in a comprehension, and assigns a name that its function has nowhere else."""
    if not (names := assigned_by_walrus(comprehension)):
        return True
    inside = set(ast.walk(comprehension))
    nested = [node for node in inside - {comprehension} if isinstance(node, (*_COMPREHENSIONS, ast.Lambda))]
    return not any(map(assigned_by_walrus, [*nested, first_iterable])) and all(
        names.isdisjoint([getattr(node, "id", ""), getattr(node, "arg", ""), *getattr(node, "names", ())])
        for node in ast.walk(function)
        if node not in inside
    )
