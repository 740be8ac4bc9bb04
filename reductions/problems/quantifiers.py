"""“There is” and “for all” over a second space, for use inside a constraint."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space
from reductions.problems.truths import as_truth

Test = Callable[[Any], Any]
FINDERS: list[Callable[[Space, Test], Any]] = [lambda space, test: next(filter(test, space), None)]
"""The last one finds a solution that passes a test, or None. The solvers add theirs when they are imported."""


class Witness(Problem):
    """Does some solution in a space pass a test?"""

    _space: Space
    _test: Test

    def __init__(self, space: Space, test: Test) -> None:
        vars(self).update(_space=space, _test=test, _sizes={})

    def space(self) -> Space:
        return self._space

    def constraints(self, solution: Any) -> Iterator[Constraint]:
        yield "the test is passed", self._test(solution)


def exists(space: Space, test: Test) -> bool:
    """Whether some solution in a space, such as `Subsets(...)`, passes a test."""
    witness = FINDERS[-1](space, lambda solution: as_truth(test(solution), "the test of `exists`"))
    if witness is not None:
        space.require_within_cap(witness)
    return witness is not None


def for_all(space: Space, test: Test) -> bool:
    """Whether every solution in a space, such as `Subsets(...)`, passes a test."""
    return not exists(space, lambda solution: not as_truth(test(solution), "the test of `for_all`"))
