"""Where a user's code branches. The instances on which a reading is checked must go both ways at each such place."""

from __future__ import annotations

import ast
from dataclasses import dataclass
from typing import NamedTuple

from verify.runtime import describe_place, is_shown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.logic import Bool, Term, terms


class Way(NamedTuple):
    """One outcome of one test in the code."""

    file: str
    position: tuple[int, int, int | None, int | None]
    test: str
    is_true: bool

    def __str__(self) -> str:
        place = describe_place(self.file, self.position[0]).partition(": ")[0]
        return f"`{self.test:.60}` is {str(self.is_true).lower()} ({place})"


@dataclass(frozen=True, eq=False)
class Branch:
    """One reading of a test: it is reached for the indices that meet the guard, once so many assumptions hold."""

    file: str
    test: ast.expr
    indices: tuple[Term, ...]
    guard: tuple[Term, ...]
    condition: Bool
    assumed: int

    def way(self, is_true: bool) -> Way:
        test = self.test
        position = test.lineno, test.col_offset, test.end_lineno, test.end_col_offset
        return Way(self.file, position, ast.unparse(test), is_true)

    def conditions(self, is_true: bool) -> tuple[Bool, ...]:
        return *self.guard, self.condition if is_true else terms.negation(self.condition)


def noted(condition: Bool, test: ast.expr, file: str) -> Bool:
    """The condition, which is the truth of a test that the code branches on."""
    reader = now()
    if isinstance(condition, Term) and is_shown(file):
        reader.log(
            reader.branches, Branch(file, test, reader.indices, reader.guard, condition, len(reader.assumptions))
        )
    return condition
