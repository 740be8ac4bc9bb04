"""The sizes up to which every instance is covered, in words that are true as read."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from reductions.problems import Graph, Parameter
from reductions.problems.chooser import Shape
from reductions.problems.shapes import describe_shape
from reductions.wording import counted
from verify.checking.subject import Subject


@dataclass(frozen=True)
class Reach:
    """Every instance whose dimensions lie between `least` and `most`, and whose numbers are at most `bound`."""

    least: int
    most: dict[str, int]
    bound: int | None
    limits: tuple[str, ...]
    """What else these instances have in common."""

    def __str__(self) -> str:
        lead = "1 to" if self.least else "at most"
        sizes = [
            f"width {size} at most"
            if name == "width"
            else f"{lead if size > self.least else 'exactly'} {counted(size, name)}"
            for name, size in self.most.items()
        ]
        return ", ".join(sizes).replace("exactly 0", "no") + (f" ({'; '.join(self.limits)})" if self.limits else "")


def reach_of(subject: Subject, covered: Sequence[Mapping[str, Any]], empty: Iterable[Shape]) -> Reach | None:
    """The largest box of dimensions in which each shape is covered or empty, and not all are empty."""
    bounds, dimensions = (
        {describe_shape(entry["shape"]): entry["bound"] for entry in covered},
        subject.problem.dimensions(),
    )
    vacant, shapes = set(map(describe_shape, empty)), [entry["shape"] for entry in covered]
    corners = {tuple(shape[name] for name in dimensions) for shape in shapes}
    names: dict[tuple[int, ...], list[str]] = {}

    def inside(corner: tuple[int, ...], least: int) -> list[str] | None:
        found = []
        for sizes in product(*(range(max(least, low), top + 1) for top, (low, _) in zip(corner, dimensions.values()))):
            if sizes not in names:
                names[sizes] = list(map(describe_shape, subject.shapes(dict(zip(dimensions, sizes)))))
            if not all(name in bounds or name in vacant for name in names[sizes]):
                return None
            found += [name for name in names[sizes] if name in bounds]
        return found

    corners -= {(0,) * len(dimensions)} if dimensions else set()  # The empty instance alone is not worth a claim.
    for corner in sorted(corners, key=lambda sizes: (min(sizes, default=0), math.prod(sizes), sizes), reverse=True):
        for least in (0, 1):
            if found := inside(corner, least):
                bound = min((bounds[name] for name in found if bounds[name] is not None), default=None)
                most = {name: size for name, size in zip(dimensions, corner) if size != dimensions[name][1] or least}
                return Reach(least, most, bound, _limits(subject, shapes, bound))
    return None


def _limits(subject: Subject, shapes: list[Shape], bound: int | None) -> tuple[str, ...]:
    fields, settings = subject.problem.fields, {name for shape in shapes for name in shape}
    limits = [
        f"{name} ≤ {field.up_to} + 1"
        for name, field in fields.items()
        if isinstance(field, Parameter) and name in settings
    ]
    limits += [f"numbers ≤ {bound}"] * (bound is not None)
    limits += ["multiplicities ≤ 2"] * ("multiplicity" in settings)
    limits += [
        f"no {name}"
        for name in sorted(subject.left_out)
        if {"budget": "budget", "multiplicity": "multiplicities"}[name] in fields
    ]
    return (*limits, *["named 0, 1, …"] * any(isinstance(field, Graph) for field in fields.values()))
