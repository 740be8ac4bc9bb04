"""Where a user's code branches. The instances on which a reading is checked must go both ways at each such place.

Reading `if x > 0:` in a loop over `numbers` notes a `Branch` with the condition numbers(i) > 0. Its two `Way`s ask for
an instance with a positive number, and for one with a number that is not. A loop is a branch too: its body must run.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from verify.runtime import describe_place, is_shown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.logic import Bool, Term, terms
from verify.symbolic.syntax.forms import Expression, Position
from verify.symbolic.terms import IndexVariable


class Way(NamedTuple):
    """One outcome of one test in the code."""

    file: str
    position: Position
    test: str
    is_true: bool
    is_a_loop: bool = False

    def __str__(self) -> str:
        place = describe_place(self.file, self.position[0]).partition(": ")[0]
        if self.is_a_loop:
            return f"the loop over `{self.test:.60}` has a round ({place})"
        return f"`{self.test:.60}` is {str(self.is_true).lower()} ({place})"


@dataclass(frozen=True, eq=False)
class Branch:
    """One reading of a test: it is reached for the indices that meet the guard, once so many assumptions hold."""

    file: str
    test: Expression
    indices: tuple[IndexVariable, ...]
    guard: tuple[Term, ...]
    condition: Bool
    assumed: int

    def way(self, is_true: bool) -> Way:
        return Way(self.file, self.test.position, self.test.text, is_true, is_a_loop=self.condition is True)

    def conditions(self, is_true: bool) -> tuple[Bool, ...]:
        return *self.guard, self.condition if is_true else terms.negation(self.condition)


def noted(condition: Bool, test: Expression, file: str) -> Bool:
    """The condition, which is the truth of a test that the code branches on."""
    if isinstance(condition, Term):
        _note(condition, test, file)
    return condition


def note_round(iterable: Expression, file: str) -> None:
    """A round of a loop over this expression is being read."""
    if now().indices or now().guard:
        _note(True, iterable, file)


def _note(condition: Bool, test: Expression, file: str) -> None:
    reader = now()
    if is_shown(file):
        branch = Branch(file, test, reader.indices, reader.guard, condition, len(reader.assumptions))
        reader.log(reader.branches, branch)
