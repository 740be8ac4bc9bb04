"""Versions of a rule with one thing taken away, and what the checker finds on them."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any

from gadgets import Gadget
from reductions.problems import Problem
from reductions.problems.problem import sizes_of, values_of
from reductions.promises import promise_of
from reductions.reduction import AnyRule, Labels, Reduction
from verify.checking import Counterexample, Options, RuleSubject, first_counterexample
from verify.teaching.examples import Example, labels_or_none

Change = Callable[[Problem, Problem], Problem]


@dataclass(frozen=True)
class Breakage:
    title: str
    counterexample: Counterexample | None
    labels: Labels
    """For the counterexample's target."""


def _is_everything(gadget: Gadget, labels: Labels) -> bool:
    return any(parts and all(part.gadget == gadget for part in parts) for parts in labels.values())


def gadgets_in(labels: Labels) -> list[Gadget]:
    """In the order of building: those that make up a whole dimension come before those added to one."""
    found = dict.fromkeys(part.gadget for parts in labels.values() for part in parts if part.gadget)
    return sorted(found, key=lambda gadget: not _is_everything(gadget, labels))


def _changed(rule: AnyRule, change: Change) -> AnyRule:
    """Without the maps where answers alone can refute, since the target's items may have moved."""
    members: dict[str, Any] = {"source": rule.source, "target": rule.target, "takes_threshold": rule.takes_threshold}
    members["construct"] = lambda _, source: change(source, rule.construct(source))
    members |= {"hypotheses": rule.steps[0].hypotheses, "promise": promise_of(rule)}
    if rule.has_backward and any(step.source.has_objective and not step.takes_threshold for step in rule.steps):
        members["backward"] = lambda _, source, solution: rule.backward(source, solution)
    changed: AnyRule = type("Changed", (Reduction,), members)()
    return changed


def _without(rule: AnyRule, gadget: Gadget) -> Change:
    def change(source: Problem, target: Problem) -> Problem:
        for dimension, parts in reversed(list(rule.labels(source).items())):
            for index in reversed(range(len(parts))):
                target = target.without(dimension, index) if parts[index].gadget == gadget else target
        return target

    return change


def _nudges(target: Problem) -> list[tuple[str, Change]]:
    """For a rule whose gadgets are the whole construction, there is still a number to get wrong."""
    whole_numbers = [name for name, value in values_of(target).items() if name in ("k", "target", "budget", "capacity")]
    if whole_numbers:
        name = whole_numbers[0]
        return [(f"Raise {name} by one", lambda _, t: t.replace(**{name: values_of(t)[name] + 1}))]
    first = next(iter(target.dimensions()))
    return [
        (
            f"Leave out the last of the {first}",
            lambda _, t: t.without(first, sizes_of(t)[first] - 1) if sizes_of(t)[first] > 1 else t,
        )
    ]


def _is_lively(source: Problem) -> bool:
    """No dimension, set or clause is empty, no agent is indifferent, and k is positive."""
    items = [item for value in values_of(source).values() if isinstance(value, tuple) for item in value]
    rows, sets = ([item for item in items if isinstance(item, kind)] for kind in (tuple, frozenset))
    return all(sizes_of(source).values()) and all(map(any, rows)) and all(sets)


def _counterexample(rule: AnyRule) -> Counterexample | None:
    """A lively one teaches more than the very smallest, which is often empty."""
    for extra in ({"nothing is empty": _is_lively}, {}):
        narrowed = copy(rule)
        narrowed.hypotheses = {**rule.hypotheses, **extra}
        if failure := first_counterexample(
            RuleSubject(narrowed), Options(("exhaustive", "random"), count=100, effort=0.2)
        ):
            return failure
    return None


def breakages(rule: AnyRule, example: Example) -> list[Breakage]:
    labels, found = example.labels, []
    dimension = example.target.space().dimension

    def is_removable(gadget: Gadget) -> bool:
        moves_solutions = not example.target.is_question and any(p.gadget == gadget for p in labels.get(dimension, ()))
        return not _is_everything(gadget, labels) and not moves_solutions

    changes: list[tuple[str, Change, Gadget | None]]
    changes = [(f"Take away the {g.name}", _without(rule, g), g) for g in gadgets_in(labels) if is_removable(g)]
    for title, change, gone in changes or [(title, change, None) for title, change in _nudges(example.target)]:
        failure = _counterexample(_changed(rule, change))
        kept: Labels = {}
        if failure and failure.target:
            whole = labels_or_none(rule, failure.source, rule.construct(failure.source))
            kept = {name: [part for part in parts if not gone or part.gadget != gone] for name, parts in whole.items()}
            kept = {name: parts for name, parts in kept.items() if len(parts) == failure.target.measures()[name]}
        if failure or gone:  # A nudge may be harmless, as when it only breaks a symmetry, and then teaches nothing.
            found.append(Breakage(title, failure, kept))
    return found
