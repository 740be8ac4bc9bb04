"""Names for what a solution settles, and for the ways to settle each."""

from __future__ import annotations

from typing import NamedTuple

from fairreduce.drawing.entries import Namer
from fairreduce.drawing.grids import agent_entries
from reductions.problems import EdgeSets, Orders, Problem, Subsets, Together
from reductions.problems.allocation import PrivateGoods
from reductions.problems.problem import sizes_of
from reductions.problems.spaces import Space
from reductions.reduction import Labels


class Slot(NamedTuple):
    name: str
    options: list[str]


def item_names(instance: Problem, labels: Labels, space: Space) -> list[str]:
    names = Namer(instance, labels)
    if isinstance(space, EdgeSets) and "vertices" in sizes_of(instance):
        ends = {v: names.entry("vertices", i).text.removeprefix("vertex ") for i, v in enumerate(space.graph)}
        return [f"{ends[u]} {'→' if space.graph.is_directed() else '–'} {ends[v]}" for u, v in space.graph.edges]
    if sizes_of(instance).get(space.dimension) != len(space.radices):
        return [f"item {slot}" for slot in range(len(space.radices))]
    return [entry.text for entry in names.entries(space.dimension)]


def slots_of(instance: Problem, labels: Labels, space: Space | None = None) -> list[Slot]:
    is_whole, space = space is None, instance.space() if space is None else space
    if isinstance(space, Together):
        return [slot for part in space.spaces for slot in slots_of(instance, labels, part)]
    items, names = item_names(instance, labels, space), Namer(instance, labels)
    if isinstance(space, Orders):
        return [Slot(f"place {place + 1}", items) for place in range(len(items))]
    if isinstance(space, Subsets):
        return [Slot(item, ["left out", "chosen"]) for item in items]
    if isinstance(instance, PrivateGoods):
        return [Slot(item, [entry.text for entry in agent_entries(instance, names)]) for item in items]
    numbered = ([f"{getattr(space, 'choice', 'option')} {i}" for i in range(radix)] for radix in space.radices)
    return [
        Slot(item, (list(names.options(slot)) if is_whole else []) or options)
        for slot, (item, options) in enumerate(zip(items, numbered))
    ]
