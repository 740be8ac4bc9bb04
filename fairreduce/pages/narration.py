"""The proof's two directions with one instance's numbers, as sentences."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from fairreduce.pages.slots import slots_of
from reductions import InputError, Reduction
from reductions.limits import brief
from reductions.problems import Amounts, Groups, Orders, Problem, Subsets, Together
from reductions.problems.allocation import Allocation, PublicDecisions
from reductions.problems.problem import describe, faults_of
from reductions.promises import promise_of, worth
from reductions.reduction import Labels
from verify import Counterexample
from verify.teaching import Example


def solution_text(instance: Problem, labels: Labels, solution: Any) -> str:
    space = instance.space()
    picks = list(zip(slots_of(instance, labels), space.digits(solution)))
    if isinstance(space, Subsets):
        return "{" + "; ".join(slot.name for slot, is_chosen in picks if is_chosen) + "}"
    if isinstance(space, Orders):
        return "(" + " → ".join(slot.options[digit] for slot, digit in picks) + ")"
    if isinstance(space, Groups):
        groups = ([slot.name for slot, digit in picks if digit == group] for group in range(space.count))
        return " ".join("{" + "; ".join(group) + "}" for group in groups)
    if isinstance(instance, PublicDecisions) or isinstance(space, Together | Amounts):
        return "{" + "; ".join(f"{slot.name} → {slot.options[digit]}" for slot, digit in picks) + "}"
    # Colours and owners are best read class by class.
    classes: dict[str, list[str]] = {}
    for slot, digit in sorted(picks, key=lambda pick: pick[1]):
        classes.setdefault(slot.options[digit], []).append(slot.name)
    return ", ".join(f"{option} for {{{'; '.join(names)}}}" for option, names in classes.items()) or "{}"


def _worth(instance: Problem, solution: Any) -> str:
    if broken := faults_of(instance, solution):
        return f"That fails: {broken[0]}."
    if isinstance(instance, Allocation):
        goal = "" if instance.threshold is None else f", which reaches the threshold {brief(instance.threshold)}"
        return f"The utilities are {brief(instance.utilities(solution), 120)}: {instance.objective(solution)}{goal}."
    if instance.has_objective:
        goal = "" if instance.threshold is None else f", and the threshold is {instance.threshold}"
        return f"Its objective is {instance.objective(solution)}{goal}."
    shown = [
        describe(c)
        for c in instance.constraints(solution)
        if len(c) == 3 and all(isinstance(v, int) for v in c[2].values()) and len(c[2]) > 1
    ]
    return f"In it, {' and '.join(shown)}, and no other constraint is broken." if shown else "It breaks no constraint."


def _carried(start: tuple[str, Problem, Labels], end: tuple[str, Problem, Labels], solution: Any, image: Any) -> str:
    (name, instance, labels), (other_name, other, other_labels) = start, end
    kind = "a certificate" if instance.is_question else "an optimum"
    text = f"In the {name}, {solution_text(instance, labels, solution)} is {kind}. {_worth(instance, solution)}"
    if image is None:
        return text
    return f"{text} It maps to {solution_text(other, other_labels, image)} in the {other_name}. {_worth(other, image)}"


def witness_text(failure: Counterexample, labels: Labels) -> str | None:
    """The solution that a counterexample speaks of, in the picture's names."""
    ends = [(failure.target, labels), (failure.source, {})]
    for instance, own in reversed(ends) if failure.blame == "forward" else ends:
        with suppress(InputError):
            if (
                instance
                and failure.solution is not None
                and instance.accepts(found := instance.space().load(failure.solution))
            ):
                return f"Here {brief(failure.solution)} is {solution_text(instance, own, found)}." if found else None
    return None


def _none(name: str, instance: Problem) -> str:
    return f"none of the {name}'s {brief(instance.space().size)} candidate solutions is a certificate"


def title_of(example: Example) -> str:
    if not example.source.is_question:
        return "An instance"
    return "A no-instance" if example.source_solution is None else "A yes-instance"


def _outcome(name: str, instance: Problem, labels: Labels, solution: Any) -> str:
    if solution is None:
        return f"The {name} {'is a no-instance' if instance.is_question else 'has no feasible solution'}."
    result = "is a yes-instance" if instance.is_question else f"has the optimum {worth(instance, solution)}"
    return f"The {name} {result}, by {solution_text(instance, labels, solution)}."


def walkthrough(rule: Reduction[Any, Any], example: Example) -> list[tuple[str, str]]:
    """Headings with their paragraphs."""
    source, target = ("source", example.source, dict[str, Any]()), ("target", example.target, example.labels)
    mine, theirs = example.source_solution, example.target_solution
    if promise := promise_of(rule):
        ends = (_outcome(end[0], end[1], end[2], solution) for end, solution in ((source, mine), (target, theirs)))
        return [("The promise", f"It is that {promise.text(rule.target, example.source)}. {' '.join(ends)}")]
    if mine is None and theirs is None:
        text = f"A solver finds that {_none('source', example.source)}. A certificate of the target would give one, "
        return [("No stays no", f"{text}by the backward direction; and indeed {_none('target', example.target)}.")]
    steps = [
        (
            "Forward",
            _none("source", example.source).capitalize() + "."
            if mine is None
            else _carried(source, target, mine, example.forward_image),
        )
    ]
    steps.append(
        (
            "Backward",
            _none("target", example.target).capitalize() + "."
            if theirs is None
            else _carried(target, source, theirs, example.backward_image),
        )
    )
    if not example.source.is_question and mine is not None and rule.has_backward:
        best = example.source.objective(mine)
        text = (
            f"Ask whether the source can reach {best}, and the answer is yes: the target's optimum maps back to that."
        )
        steps.append(("Yes and no", f"{text} Ask for anything more, and it is no, since that image is an optimum."))
    return steps
