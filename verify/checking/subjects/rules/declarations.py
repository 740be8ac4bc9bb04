"""Testing a rule's `size`, `keeps` and `labels` on one source and its target."""

from reductions.errors import Slip
from reductions.limits import brief
from reductions.polynomial import polynomial
from reductions.problems import Problem
from reductions.problems.problem import sizes_of
from reductions.problems.truths import as_truth
from reductions.reduction import AnyRule
from reductions.wording import suggestion


def broken_declaration(rule: AnyRule, source: Problem, target: Problem, with_labels: bool) -> str | None:
    """Which declaration is false here, in words, or None."""
    try:
        untrue = _size(rule, source, target) or _kept(rule, source, target)
        return untrue or (_labels(rule, source, target) if with_labels else None)
    except Slip:
        raise
    except Exception as error:
        return f"checking its size, kept properties and labels raised {type(error).__name__}: {error}"


def _size(rule: AnyRule, source: Problem, target: Problem) -> str | None:
    if not rule.size:
        return None
    given, reached = source.measures(), target.measures()
    for name, formula in rule.size.items():
        bound = polynomial(formula)
        for measure, known in [(name, reached), *((used, given) for used in bound.names)]:
            if measure not in known:
                return f"the size formula for {name} names an unknown measure {measure!r}; {suggestion(measure, known)}"
        if reached[name] > bound.at(given):
            return (
                f"it declares {name} ≤ {formula} = {brief(bound.at(given))}, but the target has {brief(reached[name])}"
            )
    return None


def _kept(rule: AnyRule, source: Problem, target: Problem) -> str | None:
    broken = (name for name, holds in rule.keeps.items() if not as_truth(holds(source, target), f"{name!r} in `keeps`"))
    return next((f"it declares '{name}', which is not so here" for name in broken), None)


def _labels(rule: AnyRule, source: Problem, target: Problem) -> str | None:
    labels = rule.labels(source)
    sizes = target.measures() if labels else {}
    for dimension, parts in labels.items():
        if len(parts) != sizes.get(dimension):
            return f"it labels {len(parts)} {dimension}, but the target has {sizes.get(dimension, 'none')}"
        for part in parts:
            if not all(0 <= index < sizes_of(source).get(name, 0) for name, index in part.origin):
                return f"the label {part.name!r} points at {part.origin}, which the source does not have"
    return None
