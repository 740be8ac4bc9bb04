"""Variables. Each has a history of values, with the conditions under which they were assigned."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any, NamedTuple

from verify.runtime import describe_place, is_shown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.containers import set_item
from verify.symbolic.all_sizes.values.iteration import item_of, lifted
from verify.symbolic.all_sizes.values.kinds import Symbolic, UnreadValue, merged
from verify.symbolic.logic import Bool, Term, terms


class Jump(NamedTuple):
    kind: type
    """`ast.Return`, `ast.Break` or `ast.Continue`."""
    guard: tuple[Term, ...]
    value: Any = None


Cases = list[tuple[Bool, Any]]
History = tuple[tuple[tuple[Term, ...], Any], ...]


class Later(NamedTuple):
    """What a loop assigned, if it did. That is worked out only if the variable is read."""

    cases: Callable[[], Cases]


def cases_of(history: History, is_peeking: bool = False) -> Iterator[tuple[Bool, Any]]:
    """The latest first."""
    for guard, value in reversed(history):
        if (condition := terms.conjunction(guard)) is False:
            continue
        if not isinstance(value, Later):
            yield condition, value
        elif is_peeking:
            yield condition, UnreadValue("a variable is set in a loop")
        else:
            yield from ((terms.conjunction([condition, when]), case) for when, case in value.cases())


class Scope:
    def __init__(self, function: FunctionType, names: frozenset[str], parent: Scope | None = None) -> None:
        self.function, self.names, self.parent = function, names, parent
        self.file = function.__code__.co_filename
        self.stamp, self.given = now().tick(), set(now().guard)
        self.histories: dict[str, History] = {}
        self.jumps: list[Jump] = []
        self.yielded: Any = None
        self.first_argument: Any = None
        self.definition: Any = parent and parent.definition
        self.shared: frozenset[str] = frozenset()
        """The variables that inner functions assign. They are kept in a dict, where a loop sees them change."""
        self.cells: Any = None

    def cells_for(self, name: str) -> Any:
        """The dict in which a variable is kept, if any."""
        if name in self.names:
            return self.cells if name in self.shared else None
        return self.parent and self.parent.cells_for(name)

    def visit(self, node: Any) -> None:
        if is_shown(self.file):
            now().place = describe_place(self.file, node.lineno)

    def assign(self, name: str, value: Any) -> None:
        if cells := self.cells_for(name):
            return set_item(cells, name, value)
        if name not in self.names:
            now().refuse(f"assigning to `{name}` is not read")
        now().note("writes", self.stamp, (self, name))
        guard = tuple(part for part in now().guard if part not in self.given)
        self.histories[name] = (
            *(self.histories.get(name, ()) if guard or isinstance(value, Later) else ()),
            (guard, value),
        )

    def cases(self, name: str, is_peeking: bool = False) -> tuple[Cases, Bool]:
        """The values that a variable may have here, and the condition that it has none."""
        cases, unset = [], True
        for when, value in cases_of(self.histories.get(name, ()), is_peeking):
            condition = now().simplified(when)
            if terms.conjunction([unset, condition]) is not False:
                cases.append((condition, value))
                if (unset := terms.conjunction([unset, terms.negation(condition)])) is False:  # type: ignore[assignment]
                    break
        return cases, unset

    def look_up(self, name: str) -> Any:
        if cells := self.cells_for(name):
            return item_of(cells, name)
        if name in self.names:
            now().note("reads", self.stamp, (self, name))
            cases, unset = self.cases(name)
            now().require(terms.negation(unset), f"`{name}` has a value")
            return merged(cases)
        if self.parent:
            return self.parent.look_up(name)
        function = self.function
        cells = dict(zip(function.__code__.co_freevars, function.__closure__ or ()))
        try:
            return lifted(cells[name].cell_contents if name in cells else (vars(builtins) | function.__globals__)[name])
        except (KeyError, ValueError):
            now().fail(f"`{name}` is defined")


@dataclass(eq=False)
class Closure(Symbolic):
    is_pinned = True
    definition: ast.FunctionDef | ast.Lambda
    scope: Scope
    defaults: tuple[Any, ...]
    made_inside: tuple[Term, ...] = field(default_factory=lambda: now().indices)
