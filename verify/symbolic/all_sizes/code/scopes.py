"""The variables of the code that is read. Each has a history: its values, with the conditions of their assignments.

After `x = 1` and `if numbers[i] > 0: x = 2`, looking up x gives ite(numbers(i) > 0, 2, 1).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from types import FunctionType
from typing import NamedTuple

from verify.runtime import describe_place, is_shown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.containers import set_item
from verify.symbolic.all_sizes.values.iteration import item_of, lifted
from verify.symbolic.all_sizes.values.kinds import CollectionRef, Symbolic, UnreadValue, Value
from verify.symbolic.all_sizes.values.stores import new
from verify.symbolic.logic import Bool, Term, terms
from verify.symbolic.syntax.forms import Definition, Form, JumpKind
from verify.symbolic.syntax.scoping import LexicalScope, Namespace


class TakenJump(NamedTuple):
    """A `return`, `break` or `continue` that is taken where the guard holds."""

    kind: JumpKind
    guard: tuple[Term, ...]
    value: Value = None


Cases = list[tuple[Bool, Value]]
"""Values with conditions. The first whose condition holds is meant."""


class Later(NamedTuple):
    """What a loop assigned, if it did. That is worked out only if the variable is read."""

    cases: Callable[[], Cases]


HistoryEntry = tuple[tuple[Term, ...], "Value | Later"]
History = tuple[HistoryEntry, ...]


def cases_of(history: History, is_peeking: bool = False) -> Iterator[tuple[Bool, Value]]:
    """The latest first. To peek is to leave out the work of finding what a loop assigned."""
    for guard, value in reversed(history):
        if (condition := terms.conjunction(guard)) is False:
            continue
        if not isinstance(value, Later):
            yield condition, value
        elif is_peeking:
            yield condition, UnreadValue("a variable is set in a loop")
        else:
            yield from ((terms.conjunction([condition, when]), case) for when, case in value.cases())


class Frame(LexicalScope):
    """The variables of one call or comprehension, and the jumps that it has made."""

    def __init__(
        self, function: FunctionType, namespace: Namespace, parent: Frame | None, is_generator: bool = False
    ) -> None:
        super().__init__(function, namespace, parent)
        self.file = function.__code__.co_filename
        self.stamp, self.given = now().tick(), set(now().guard)
        self.histories: dict[str, History] = {}
        self.jumps: list[TakenJump] = []
        self.yielded = new(list) if is_generator else None
        self.cells = new(dict) if self.shared else None
        """The variables that inner functions assign. They are kept in a dict, where a loop sees them change."""

    def cells_for(self, name: str) -> CollectionRef | None:
        """The dict in which a variable is kept, if any."""
        owner = self.owner(name)
        return owner.cells if owner and name in owner.shared else None

    def visit(self, form: Form) -> None:
        """Note the line for messages."""
        if is_shown(self.file):
            now().place = describe_place(self.file, form.line)

    def assign(self, name: str, value: Value | Later) -> None:
        if cells := self.cells_for(name):
            assert not isinstance(value, Later)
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
        cases: Cases = []
        unset: Bool = True
        for when, value in cases_of(self.histories.get(name, ()), is_peeking):
            condition = now().simplified(when)
            if terms.conjunction([unset, condition]) is not False:
                cases.append((condition, value))
                if (unset := terms.conjunction([unset, terms.negation(condition)])) is False:
                    break
        return cases, unset

    def look_up(self, name: str) -> Value:
        if (owner := self.owner(name)) is None:
            try:
                return lifted(self.outer_value(name))
            except NameError:
                now().fail(f"`{name}` is defined")
        if name in owner.shared:
            return item_of(owner.cells, name)
        now().note("reads", owner.stamp, (owner, name))
        cases, unset = owner.cases(name)
        now().require(terms.negation(unset), f"`{name}` has a value")
        return merged(cases)


@dataclass(eq=False)
class InnerFunction(Symbolic):
    """A function that was defined while reading."""

    is_pinned = True
    definition: Definition
    frame: Frame
    defaults: tuple[Value, ...]
    made_inside: tuple[Term, ...] = field(default_factory=lambda: now().indices)
