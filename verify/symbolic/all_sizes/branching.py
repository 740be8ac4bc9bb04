"""Where a user's code branches. The instances on which a reading is checked must go both ways at each such place.

Reading `if x > 0:` in a loop over `numbers` notes a `Branch` with the condition numbers(i) > 0. Its two `Way`s ask for
an instance with a positive number, and for one with a number that is not.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from verify.runtime import describe_place, is_shown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.logic import Bool, Term, terms
from verify.symbolic.syntax.forms import Expression, Position


class Way(NamedTuple):
    """One outcome of one test in the code."""

    file: str
    position: Position
    test: str
    is_true: bool

    def __str__(self) -> str:
        place = describe_place(self.file, self.position[0]).partition(": ")[0]
        return f"`{self.test:.60}` is {str(self.is_true).lower()} ({place})"


@dataclass(frozen=True, eq=False)
class Branch:
    """One reading of a test: it is reached for the indices that meet the guard, once so many assumptions hold."""

    file: str
    test: Expression
    indices: tuple[Term, ...]
    guard: tuple[Term, ...]
    condition: Bool
    assumed: int

    def way(self, is_true: bool) -> Way:
        return Way(self.file, self.test.position, self.test.text, is_true)

    def conditions(self, is_true: bool) -> tuple[Bool, ...]:
        return *self.guard, self.condition if is_true else terms.negation(self.condition)


def noted(condition: Bool, test: Expression, file: str) -> Bool:
    """The condition, which is the truth of a test that the code branches on."""
    reader = now()
    if isinstance(condition, Term) and is_shown(file):
        reader.log(
            reader.branches, Branch(file, test, reader.indices, reader.guard, condition, len(reader.assumptions))
        )
    return condition
