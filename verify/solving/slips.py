"""Slips in a user's definition that Python runs without complaint, and that would give a wrong answer."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches
from fractions import Fraction

from reductions.errors import Slip
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition
from reductions.problems.spaces import Solution
from reductions.problems.truths import as_truth
from verify.solving.enumeration import space_to_list

_PAIRS = '`constraints` must yield pairs, such as `yield "the items fit", weight <= limit`'
_CLOSENESS = 0.9


def _is_ours(problem: type[Problem]) -> bool:
    return problem.__module__.startswith(("reductions.", "verify.")) or built_in_definition(problem) is not None


def require_no_slip(instance: Problem, solutions: Collection[Solution]) -> None:
    """Raise `Slip` if these solutions were accepted by accident, or if floats may be why there are none."""
    if _is_ours(type(instance)):
        return
    if not solutions:
        return _require_exact_comparison(instance)
    _require_no_misspelling(type(instance))
    space = space_to_list(instance)
    largest = max(solutions, key=len)
    for solution in solutions:
        space.require_within_cap(solution)
    for solution in dict.fromkeys((next(iter(solutions)), largest)):
        is_feasible = _meets_plain_constraints(instance, solution)
        if is_feasible and instance.has_objective and instance.objective(solution) is None:
            raise Slip(f"`objective` of {type(instance).__name__} gives None; is a `return` missing?")


def _meets_plain_constraints(instance: Problem, solution: Solution) -> bool:
    """A constraint may rely on those before it, so none is run after one that is broken."""
    name = type(instance).__name__
    for constraint in instance.constraints(solution):
        parts: tuple[object, ...] = tuple(constraint) if isinstance(constraint, tuple | list) else ()
        has_figures = len(parts) == 3 and isinstance(parts[2], Mapping)
        if not (len(parts) == 2 or has_figures) or (isinstance(parts[1], str) and not isinstance(parts[0], str)):
            raise Slip(f"{_PAIRS}, but that of {name} gives {brief(constraint)}")
        if not as_truth(parts[1], f"the constraint {brief(parts[0])} of {name}"):
            return False
    return bool(instance.is_feasible(solution))


def _require_no_misspelling(problem: type[Problem]) -> None:
    if all(getattr(problem, name) is getattr(Problem, name) for name in ("constraints", "is_feasible", "accepts")):
        methods = [name for name in set(dir(problem)) - set(dir(Problem)) if callable(getattr(problem, name))]
        for name in get_close_matches("constraints", methods, 1, _CLOSENESS):
            raise Slip(f"`{name}` in {problem.__name__} has no effect; did you mean `constraints`?")


def _require_exact_comparison(instance: Problem) -> None:
    """The float 7 / 10 is below the threshold 7/10."""
    if instance.has_objective and isinstance(instance.threshold, Fraction) and instance.threshold.denominator > 1:
        space, value = instance.space(), None
        with suppress(Exception):  # Nothing is promised of the objective on a solution that is not feasible.
            value = instance.objective(space.from_digits(space.first_row()))
        if isinstance(value, float):
            raise Slip(
                f"`objective` of {type(instance).__name__} gives a float, which may miss the threshold "
                f"{instance.threshold} by rounding; give Fraction(a, b) in place of a / b"
            )
