"""Summing up the shapes that a method covered in full, as in "at most 2 agents, at most 4 goods (numbers ≤ 3)".

The words must claim no more than was covered, so every restriction is named in the brackets.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from reductions.problems import Graph, Integer, Problem
from reductions.problems.chooser import Shape
from reductions.problems.fields import Names
from reductions.problems.shapes import describe_shape, parameters_in
from reductions.wording import counted
from verify.checking.subjects.subject import Subject
from verify.checking.tasks.tally import ShapeEntry


@dataclass(frozen=True)
class Reach:
    """Every instance whose dimensions have these sizes, and that keeps to the limits."""

    sizes: dict[str, range]
    bound: int | None
    limits: tuple[str, ...]

    def __str__(self) -> str:
        sizes = ", ".join(_sizes_in_words(name.replace("_", " "), sizes) for name, sizes in self.sizes.items())
        return (sizes or "any contents") + _in_brackets(self.limits)


def _sizes_in_words(name: str, sizes: range) -> str:
    least, most = sizes[0], sizes[-1]
    if name.split()[-1:] == ["width"]:
        return f"{name} {most}" if least == most else f"{name} {least} to {most}" if least else f"{name} {most} at most"
    lead = "exactly" if least == most else f"{least} to" if least else "at most"
    return f"{lead} {counted(most, name)}" if most else f"no {name}"


def _in_brackets(limits: Sequence[str]) -> str:
    return f" ({'; '.join(limits)})" if limits else ""


def _least_bound(covered: Iterable[ShapeEntry]) -> int | None:
    return min((entry["bound"] for entry in covered if entry["bound"] is not None), default=None)


def reach_of(
    subject: Subject, covered: Sequence[ShapeEntry], empty: Iterable[ShapeEntry], provisos: Sequence[str] = ()
) -> Reach | None:
    """The largest box of dimensions in which each shape is covered or empty, and not all are empty."""
    dimensions = subject.problem.dimensions()
    inhabited = {describe_shape(entry["shape"]) for entry in covered}
    known = {describe_shape(entry["shape"]): entry for entry in (*empty, *covered)}
    names: dict[tuple[int, ...], list[str]] = {}

    def inside(box: Iterable[range]) -> list[ShapeEntry] | None:
        found: list[str] = []
        for sizes in product(*box):
            if sizes not in names:
                names[sizes] = list(map(describe_shape, subject.shapes(dict(zip(dimensions, sizes)))))
            if not all(name in known for name in names[sizes]):
                return None
            found += names[sizes]
        return None if inhabited.isdisjoint(found) else [known[name] for name in found]

    corners = {tuple(entry["shape"][name] for name in dimensions) for entry in covered}
    corners -= {(0,) * len(dimensions)} if dimensions else set()  # The empty instance alone is not worth a claim.
    for corner in sorted(corners, key=lambda sizes: (min(sizes, default=0), math.prod(sizes), sizes), reverse=True):
        for least in (0, 1):
            box = {name: range(max(least, low), top + 1) for top, (name, (low, _)) in zip(corner, dimensions.items())}
            if found := inside(box.values()):
                shapes, bound = [entry["shape"] for entry in found], _least_bound(found)
                # A dimension that is covered in full, such as the width in 3-SAT, goes without saying.
                said = {name: sizes for name, sizes in box.items() if sizes[0] or sizes[-1] != dimensions[name][1]}
                limits = (*_limits_on_settings(subject.problem, shapes), *_limits(subject.problem, shapes, bound))
                return Reach(said, bound, (*limits, *provisos))
    return None


def every_instance_with(
    subject: Subject, covered: Sequence[ShapeEntry], empty: Iterable[ShapeEntry], provisos: Sequence[str] = ()
) -> str:
    """What is covered, as a box of dimensions if there is one, and otherwise by the largest shape."""
    if reach := reach_of(subject, covered, empty, provisos):
        words, bound = str(reach), reach.bound
    else:
        largest, bound = (
            max((entry["shape"] for entry in covered), key=lambda s: sum(s.values())),
            _least_bound(covered),
        )
        others = f" and {counted(len(covered) - 1, 'other shapes')}" * (len(covered) > 1)
        limits = [*_limits(subject.problem, [largest], bound), *provisos]
        words = f"{describe_shape(largest)}{others}{_in_brackets(limits)}"
    return f"every instance with {words}" + "; unbounded numbers" * (bound is None and subject.problem.has_numbers())


def limits_on_samples(subject: Subject, provisos: Sequence[str]) -> str:
    """The brackets for instances that were only searched: which setting of the threshold they all have, if any."""
    field, settings = subject.problem.fields.get("threshold"), subject.extra_settings
    has_one_setting = field is not None and field.optional and len(settings) == 1
    return _in_brackets([*["threshold given" if settings[0] else "no threshold"] * has_one_setting, *provisos])


def _limits_on_settings(problem: type[Problem], shapes: Sequence[Shape]) -> Iterator[str]:
    for number in dict.fromkeys(number for shape in shapes for number in parameters_in(problem, shape)):
        pairs = f"{number.up_to} × ({number.up_to} - 1)" + " / 2" * (number.per_pair == 1)
        yield f"{number.name} ≤ {(pairs if number.per_pair else number.up_to).replace('_', ' ')} + 1"
    if "multiplicity" not in problem.dimensions() and "multiplicities" in problem.fields:
        yield from {f"multiplicities ≤ {shape['multiplicity']}" for shape in shapes if "multiplicity" in shape}
    for name in _optional(problem):
        field = problem.fields[name]
        if all(field.drawn_with in shape for shape in shapes) and not field.tied_by:
            yield f"{name} given"


def _limits(problem: type[Problem], shapes: Sequence[Shape], bound: int | None) -> Iterator[str]:
    """The restrictions that all instances of these shapes meet, and other valid instances need not."""
    kinds = [kind for field in problem.fields.values() for kind in field.inner()]
    if bound is not None:
        is_signed = any(isinstance(kind, Integer) for kind in kinds)
        yield f"numbers from {-bound} to {bound}" if is_signed else f"numbers ≤ {bound}"
        if any(kind.has_fractions for kind in kinds):
            yield f"a fraction is such a number over d, with one d ≤ {bound + 1} for all"
    yield from _absent_fields(problem, shapes)
    if any(isinstance(kind, Graph) for kind in kinds):
        yield "named 0, 1, … in order"
    if own := draws_with_own_code(problem):
        yield f"only values that are drawn for {' and '.join(own)}"


def _optional(problem: type[Problem]) -> list[str]:
    """The optional fields to mention. One that comes only with another, as costs do with a budget, is left out."""
    fields = problem.fields.items()
    return [name for name, field in fields if field.optional and (not field.tied_by or field.drawn_with == name)]


def _absent_fields(problem: type[Problem], shapes: Sequence[Shape]) -> Iterator[str]:
    absent = [
        "names" if isinstance(problem.fields[name], Names) else name
        for name in _optional(problem)
        if not any(problem.fields[name].drawn_with in shape for shape in shapes)
    ]
    if absent:
        *most, last = dict.fromkeys(absent)
        yield f"no {', '.join(most)} or {last}" if most else f"no {last}"


def draws_with_own_code(problem: type[Problem]) -> list[str]:
    """The user's classes that parse or draw values themselves. They may accept values that are never drawn."""
    kinds = [kind for field in problem.fields.values() for kind in field.inner()]
    makers: list[tuple[type, str]] = [(problem, "prepare"), (problem, "__init__")]
    makers += [(type(kind), method) for kind in kinds for method in ("parse", "draw", "settings")]
    own = [cls.__name__ for cls, method in makers if not getattr(cls, method).__module__.startswith("reductions.")]
    return list(dict.fromkeys(own))
