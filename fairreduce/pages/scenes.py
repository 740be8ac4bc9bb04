"""A scene is a source and its target on a page, with all that the script needs to change them and to try solutions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from fairreduce.drawing.entries import Namer
from fairreduce.pages.slots import slots_of
from reductions import Reduction
from reductions.limits import long_integers
from reductions.problems import EdgeSets, Groups, JobSequencing, ListOf, Number, Orders, Problem, Subsets, Together
from reductions.problems.allocation import Allocation, PrivateGoods
from reductions.problems.editing import Address, Control, edits_to
from reductions.problems.graph_fields import Graph, graph_of
from reductions.problems.problem import values_of
from reductions.problems.tours import TravellingSalesman
from reductions.problems.welfare import Nash
from verify.teaching import Example, Room, Tracing, fixed_tracing, live_tracing


@dataclass
class Scene:
    tracing: Tracing | None
    """None if even the one instance could not be traced. The figures are then all that is shown."""
    presets: list[tuple[Example, dict[Address, int]]] = field(default_factory=list)
    """The examples that its controls can be set to."""
    why_fixed: str = ""

    @property
    def example(self) -> Example:
        return self.presets[0][0]

    @property
    def controls(self) -> list[Control]:
        return self.tracing.controls if self.tracing else []

    def room(self, side: str) -> Room | None:
        return self.tracing.rooms[side] if self.tracing else None


def scenes_for(rule: Reduction[Any, Any], examples: list[Example]) -> Iterator[Scene]:
    """The first example can be changed. Another that is one of its edits shares its scene."""
    found = live_tracing(rule, examples[0].source) if examples else ""
    live, why = (None, found) if isinstance(found, str) else (found, "")
    edits = [edits_to(examples[0].source, live.controls, example.source) if live else None for example in examples]
    if presets := [(example, own) for example, own in zip(examples, edits) if own]:
        yield Scene(live, presets)
    yield from (Scene(fixed_tracing(rule, e.source), [(e, {})], why) for e, own in zip(examples, edits) if not own)


def _drawing(instance: Problem) -> dict[str, str] | None:
    """For a solution that the instance's own figure does not show well."""
    space, fields = instance.space(), instance.fields
    if isinstance(instance, JobSequencing):
        return {"kind": "schedule", "lengths": "times", "limits": "deadlines"}
    if isinstance(instance, TravellingSalesman):
        return {"kind": "tour", "lengths": "distances"}
    lists = [
        n
        for n, f in fields.items()
        if isinstance(f, ListOf) and (f.dimension, type(f.item)) == (space.dimension, Number)
    ]
    limits = [name for name in values_of(instance) if type(fields[name]) is Number]
    return (
        {"kind": "bins", "lengths": lists[0], "limit": limits[0]}
        if isinstance(space, Groups) and lists and limits
        else None
    )


def _side(instance: Problem, room: Room) -> dict[str, Any]:
    space, names, graph = instance.space(), Namer(instance, {}, room.sizes), graph_of(instance)
    kinds = {Subsets: "subset", Orders: "order", Groups: "groups"}
    data: dict[str, Any] = {
        "kind": next((name for kind, name in kinds.items() if isinstance(space, kind)), "choices"),
        "dimension": "edges" if isinstance(space, EdgeSets) else space.dimension,
        "choice": getattr(space, "choice", "option"),
        "areGroupsAlike": getattr(space, "interchangeable", False),
        "isOpenPath": getattr(instance, "is_closed", True) is False,
        "slots": [slot._asdict() for slot in slots_of(instance, {})] if isinstance(space, Together) else None,
        "names": {name: [names.usual_name(name, i) for i in range(size)] for name, size in room.sizes.items()},
        "graph": next((name for name, kind in instance.fields.items() if isinstance(kind, Graph)), None),
        "hasArcs": graph is not None and graph.is_directed(),
        "isQuestion": instance.is_question,
        "sign": -1 if instance._minimises else 1,
        "drawing": _drawing(instance),
    }
    if isinstance(instance, Allocation):
        data |= {
            "order": "nash" if instance.order is Nash else "leximin",
            "isOwned": isinstance(instance, PrivateGoods),
        }
    return data


def _preset(rule: Reduction[Any, Any], scene: Scene, example: Example, edits: dict[Address, int]) -> dict[str, Any]:
    ends = {"source": (example.source, example.source_solution), "target": (example.target, example.target_solution)}
    best = {side: None if s is None else list(map(int, end.space().digits(s))) for side, (end, s) in ends.items()}
    own = (
        fixed_tracing(rule, example.source) if scene.controls and scene.tracing and not scene.tracing.is_whole else None
    )
    return {"values": [str(edits[c.address]) for c in scene.controls], "best": best, "program": own and own.program}


def scene_data(rule: Reduction[Any, Any], scene: Scene) -> dict[str, Any] | None:
    """Numbers that may be large are text, since a page's own are floats."""
    if (tracing := scene.tracing) is None:
        return None
    with long_integers():
        return {
            "program": tracing.program,
            "controls": [{"address": c.address, "options": c.options, "least": str(c.least)} for c in scene.controls],
            "presets": [_preset(rule, scene, *preset) for preset in scene.presets],
            "source": _side(scene.example.source, tracing.rooms["source"]) | {"hasMap": rule.has_forward},
            "target": _side(scene.example.target, tracing.rooms["target"]) | {"hasMap": rule.has_backward},
        }
