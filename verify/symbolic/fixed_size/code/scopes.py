"""The variables of the code that is read. One that is assigned under a guard keeps its earlier values beneath.

After `x = 1` and `if a > 0: x = 2`, the variable has two layers, and reading it gives ite(a > 0, 2, 1).
"""

from __future__ import annotations

from dataclasses import dataclass
from types import FunctionType
from typing import Any, NamedTuple

from verify.runtime import is_shown
from verify.symbolic.fixed_size.guards import Guard, Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import shared
from verify.symbolic.fixed_size.values.kinds import Cases
from verify.symbolic.fixed_size.values.merging import merged
from verify.symbolic.smt import Bool, terms
from verify.symbolic.syntax.forms import Form, JumpKind
from verify.symbolic.syntax.scoping import LexicalScope, Namespace

_UNSET, _UNCERTAIN = object(), object()
"""The second is what a variable holds after a loop whose last round is not known."""


@dataclass(slots=True)
class _Layer:
    guard: Guard
    value: Any
    below: Any


class Jump(NamedTuple):
    """A `return`, `break` or `continue` that was taken where the guard holds."""

    kind: JumpKind
    guard: Guard
    value: Any = None


class Scope(LexicalScope):
    """The variables of one call or comprehension, and the jumps that it has made."""

    def __init__(
        self, function: FunctionType, namespace: Namespace, parent: Scope | None, is_comprehension: bool = False
    ) -> None:
        super().__init__(function, namespace, parent)
        self.is_comprehension = is_comprehension
        self.run = run = current()
        self.base, self.stamp = run.guard, run.stamp()
        self.values: dict[str, Any] = {}
        self.jumps: list[Jump] = []
        filename = function.__code__.co_filename
        self.file = filename if is_shown(filename) else None

    def visit(self, form: Form) -> None:
        """Count one step of work, and note the line for messages."""
        self.run.step()
        if self.file:
            self.run.where = self.file, form.line

    def read(self, name: str) -> Any:
        scope = self if name in self.names else self.owner(name)
        if scope is None:
            return self.outer_value(name)
        run, value = self.run, scope.values.get(name, _UNSET)
        if run.loops:
            run.note((scope, name), scope.stamp, "read")
        if type(value) is _Layer:
            if run.guard.implies(value.guard):
                value = value.value
            else:
                return scope._merge_layers(name, value)
        if value is _UNSET or value is _UNCERTAIN:
            _fail(name, value, True)
        return value

    def _merge_layers(self, name: str, layer: Any) -> Any:
        run, top = self.run, layer
        cases: Cases = []
        none_yet: Bool = True
        while none_yet is not False:
            is_layer = type(layer) is _Layer
            here = run.known(layer.guard.given(run.guard)) if is_layer else True
            value, condition = layer.value if is_layer else layer, terms.conjunction([none_yet, here])
            if value is _UNSET or value is _UNCERTAIN:
                _fail(name, value, condition)
            elif condition is not False:
                cases.append((condition, value))
            none_yet, layer = terms.conjunction([none_yet, terms.negation(here)]), is_layer and layer.below
        result = merged(cases)
        self.values[name] = result if self.base.implies(run.guard) else _Layer(run.guard, result, top)
        return result

    def assign(self, name: str, value: Any) -> None:
        if self.is_comprehension and name in self.names:
            self.values[name] = value
            return
        scope, run = self.owner(name), self.run
        if scope is None:
            return self._assign_outer(name, value)
        for loop in run.loops:
            if scope.stamp < loop.began:
                if (scope, name) in loop.uses:
                    raise Unmergeable("the result may depend on the order of a set")
                loop.temporaries.add((scope, name))
        scope._store(name, value)

    def add_to(self, name: str, change: Any) -> bool:
        """`name += change` on whole numbers, which may be done in any order. False if it is no local number."""
        scope, run = self.owner(name), self.run
        if scope is None or scope.is_comprehension:
            return False
        loops, run.loops = run.loops, []
        try:
            old = self.read(name)
        finally:
            run.loops = loops
        if not isinstance(old, int):
            return False
        run.note((scope, name), scope.stamp, "add")
        scope._store(name, old + change)
        return True

    def _store(self, name: str, value: Any) -> None:
        run = self.run
        guard = run.guard_for(self.stamp)
        below = self.values.get(name, _UNSET)
        while type(below) is _Layer and below.guard.implies(guard):
            below = below.below
        self.values[name] = value if self.base.implies(guard) else _Layer(guard, value, below)

    def _assign_outer(self, name: str, value: Any) -> None:
        self.run.commit()
        if (cell := self.outer_cell(name)) is not None:
            cell.cell_contents = shared(value)
        else:
            self.function.__globals__[name] = shared(value)

    def unset(self, name: str) -> None:
        self.read(name)
        if self.owner(name) is None:
            self.run.refuse("an outer variable is deleted")
        self.assign(name, _UNSET)

    def forget(self, name: str) -> None:
        self.values[name] = _UNCERTAIN


def _fail(name: str, value: Any, condition: Bool) -> None:
    if value is _UNCERTAIN and condition is not False:
        raise Unmergeable(f"`{name}` is used after a loop whose last round is not known")
    current().fail_if(condition, UnboundLocalError, f"the variable {name!r} has no value yet")
