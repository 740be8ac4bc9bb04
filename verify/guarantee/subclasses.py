"""A target of a subclass of the declared problem. It must ask the same question, and be valid as declared.

A rule into `Sat` may return a `ThreeSat`. A rule into `ThreeSat` may not return a subclass with wider clauses.
"""

from __future__ import annotations

from collections.abc import Iterator

from reductions.errors import InvalidInstance
from reductions.problems import Problem
from reductions.problems.built_in import is_a_family, members_changed_since
from reductions.reduction import AnyRule

_OF_VALIDITY = {"validate", "prepare", "domain", "scaled", "scaled_together", "__init__"}
_OF_NO_CONSEQUENCE = {"name_of", "completed", "always_feasible", "__repr__", "__str__"}
_OF_THE_SENSE = {"minimise", "minimize", "maximise", "maximize"}


def changed_meaning(declared: type[Problem], made: type[Problem]) -> Iterator[str]:
    """The members through which `made` may ask another question than `declared` does of the same fields."""
    if declared.space is Problem.space:  # It asks no question itself.
        return
    if made._minimises != declared._minimises and declared.has_objective:
        yield "minimise"
    for name in members_changed_since(declared, made):
        if name in _OF_VALIDITY | _OF_NO_CONSEQUENCE | _OF_THE_SENSE or name in declared.fields.keys() & made.fields:
            continue
        is_left_open = is_a_family(declared) and name in ("order", "threshold")
        if not is_left_open and (hasattr(declared, name) or name == "__getattr__"):
            yield name


def may_allow_more(declared: type[Problem], made: type[Problem]) -> bool:
    """Whether an instance of the subclass `made` need not be valid as one of `declared`."""
    changed = () if made is declared else members_changed_since(declared, made)
    return any(name in _OF_VALIDITY or name in declared.fields for name in changed)


def as_declared(declared: type[Problem], target: Problem) -> Problem:
    """The instance of `declared` with the target's fields, or `InvalidInstance`."""
    return declared(**{name: getattr(target, name) for name in declared.fields})


def target_valid_as_declared(rule: AnyRule, source: Problem) -> Problem:
    """`rule.construct(source)`, for a prover to read. It raises wherever the declared problem rejects the target."""
    target: Problem = rule.construct(source)
    if type(target) is not rule.target:
        as_declared(rule.target, target)
    return target


def why_not_as_declared(declared: type[Problem], target: Problem) -> str | None:
    """Why a plain target is no instance of the declared problem, if it is none."""
    if not may_allow_more(declared, type(target)):
        return None
    lead = f"construct returns a {type(target).__name__} that is no valid {declared.__name__}"
    try:
        twin = as_declared(declared, target)
    except InvalidInstance as error:
        return f"{lead}: {error}"
    for name, field in declared.fields.items():
        own, other = getattr(target, name), getattr(twin, name)
        if own != other and (own is None or other is None or field.dump(own) != field.dump(other)):
            return f"{lead}: as one, it would have another `{name}`"
    return None
