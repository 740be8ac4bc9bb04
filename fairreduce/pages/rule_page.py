"""The page about one rule."""

from __future__ import annotations

from functools import partial
from typing import Any

from fairreduce.drawing.grids import Namer, agent_entries
from fairreduce.pages.narration import walkthrough
from fairreduce.pages.rendering import render
from fairreduce.pages.slots import slots_of
from reductions import Reduction
from reductions.explanation import proof_of
from reductions.limits import long_integers
from reductions.problems import Orders, Problem, Subsets
from reductions.problems.allocation import Allocation
from reductions.problems.welfare import Nash
from reductions.promises import promise_of
from reductions.reduction import Chain, Labels
from verify.teaching import Example, Lesson, gadgets_in, judge_terms, labels_or_none, map_terms


def _digits(numbers: Any) -> Any:
    """As text, since a page's own numbers are floats."""
    with long_integers():
        return (
            numbers
            if numbers is None
            else list(map(str, numbers))
            if isinstance(numbers, list | tuple)
            else str(numbers)
        )


def _side(instance: Problem, labels: Labels, best: Any) -> dict[str, Any]:
    space = instance.space()
    is_subset, slots = isinstance(space, Subsets), slots_of(instance, labels)
    data: dict[str, Any] = {"radices": list(space.radices), "isSubset": is_subset, "isOrder": isinstance(space, Orders)}
    data |= {"slots": [slot.name for slot in slots], "options": None if is_subset else [slot.options for slot in slots]}
    data |= {"isOnVertices": space.dimension == "vertices", "sign": -1 if instance._minimises else 1}
    data["best"] = None if best is None else list(map(int, space.digits(best)))
    data["first"] = next(map(list, space.rows()), None)
    data |= {
        "isQuestion": instance.is_question,
        "threshold": _digits(instance.threshold),
        "judge": judge_terms(instance),
    }
    if isinstance(instance, Allocation):
        data["order"] = "nash" if instance.order is Nash else "leximin"
        data["agents"] = [entry.text for entry in agent_entries(instance, Namer(instance, labels))]
        data["weights"] = _digits(instance.utility_weights)
    return data


def scene_data(rule: Reduction[Any, Any], example: Example) -> dict[str, Any]:
    """What the page's script needs to light up parts and to judge any solution."""
    source, target = example.source, example.target
    data = {
        "source": _side(source, {}, example.source_solution),
        "target": _side(target, example.labels, example.target_solution),
    }
    rule.construct(source)  # A user's maps may rely on what construct last saw.
    data["source"]["map"] = map_terms(source, target, partial(rule.forward, source)) if rule.has_forward else None
    data["target"]["map"] = map_terms(target, source, partial(rule.backward, source)) if rule.has_backward else None
    data["origins"] = {
        f"{dimension}:{index}": [f"{name}:{item}" for name, item in part.origin]
        for dimension, parts in example.labels.items()
        for index, part in enumerate(parts)
    }
    return data


def _stages(rule: Reduction[Any, Any], example: Example) -> list[dict[str, Any]]:
    instances = rule.stages(example.source) if isinstance(rule, Chain) else [example.source, example.target]
    return [
        {"rule": step, "proof": proof_of(step, before), "target": after, "labels": labels_or_none(step, before, after)}
        for step, before, after in zip(rule.steps, instances, instances[1:])
    ]


def title_of(example: Example) -> str:
    if not example.source.is_question:
        return "An instance"
    return "A no-instance" if example.source_solution is None else "A yes-instance"


def rule_page(lesson: Lesson, in_site: bool = False) -> str:
    rule, promise = lesson.rule, promise_of(lesson.rule)
    scenes = [
        {
            "title": title_of(example),
            "example": example,
            "data": scene_data(rule, example),
            "gadgets": gadgets_in(example.labels),
            "stages": _stages(rule, example),
            "walkthrough": walkthrough(rule, example),
        }
        for example in lesson.examples
    ]
    return render(
        "rule.html",
        promise=promise and promise.text(rule.target),
        lesson=lesson,
        rule=rule,
        idea=proof_of(rule).idea,
        scenes=scenes,
        root="../" if in_site else None,
    )
