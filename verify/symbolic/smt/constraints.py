"""Clauses and linear constraints over 0/1 variables, which count from 1.

The clause [1, -2] is "x1 or not x2", and `Row([(3, 1), (2, -2)], None, 4)` is 3·x1 + 2·(1 − x2) ≤ 4.
"""

from typing import NamedTuple

Terms = list[tuple[int, int]]
"""Pairs of a positive coefficient and a literal: a variable, or with a minus sign its negation."""


class Row(NamedTuple):
    terms: Terms
    low: int | None
    high: int | None


class ReifiedRow(NamedTuple):
    """The variable `gate` is true exactly when the sum is at least `least`, which is positive and within reach."""

    gate: int
    terms: Terms
    least: int


class Constraints:
    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.rows: list[Row] = []
        self.comparisons: list[ReifiedRow] = []
        self.groups: list[range] = []
        """Variables of which exactly one is true."""
        self.with_helpers = 0
        """The number of variables, counting those that an encoding adds for its own use."""

    def helper(self) -> int:
        self.with_helpers += 1
        return self.with_helpers
