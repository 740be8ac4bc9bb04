"""The page about one rule."""

from __future__ import annotations

from typing import Any

from markupsafe import Markup

from fairreduce.pages.listing import listings
from fairreduce.pages.narration import title_of, walkthrough
from fairreduce.pages.rendering import render
from fairreduce.pages.scenes import scene_data, scenes_for
from reductions import Reduction
from reductions.explanation import proof_of
from reductions.promises import promise_of
from reductions.reduction import Chain
from verify.teaching import Example, Lesson, gadgets_in, labels_or_none


def _between(rule: Reduction[Any, Any], example: Example) -> list[dict[str, Any]]:
    """The instances that a chain passes through."""
    instances = rule.stages(example.source) if isinstance(rule, Chain) else []
    return [
        {"rule": step, "source": before, "target": after, "labels": labels_or_none(step, before, after)}
        for step, before, after in zip(rule.steps, instances, instances[1:-1])
    ]


def rule_page(lesson: Lesson, in_site: bool = False) -> str:
    rule, promise = lesson.rule, promise_of(lesson.rule)
    scenes = [
        {
            "scene": scene,
            "data": scene_data(rule, scene),
            "gadgets": gadgets_in(scene.example.labels),
            "presets": [
                {
                    "title": title_of(example),
                    "between": _between(rule, example),
                    "walkthrough": walkthrough(rule, example),
                }
                for example, _ in scene.presets
            ],
        }
        for scene in scenes_for(rule, lesson.examples)
    ]
    steps = [{"rule": step, "proof": proof_of(step), "code": listings(step)} for step in rule.steps]
    return render(
        "rule.html",
        promise=promise and promise.text(rule.target),
        lesson=lesson,
        rule=rule,
        idea=proof_of(rule).idea,
        scenes=scenes,
        steps=steps,
        written=lesson.proof and Markup(lesson.proof.html),
        root="../" if in_site else None,
    )
