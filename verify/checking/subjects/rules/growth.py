"""Warnings that a rule may not take polynomial time, even though its answers are right.

`construct` is run on ever larger sources, to see whether the target's size or the number of lines run grows
exponentially, and whether it calls a solver. These are measurements, not proofs.
"""

from __future__ import annotations

import math
import random
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from types import FrameType
from typing import Any, NamedTuple

from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import draw
from reductions.reduction import AnyRule
from verify.checking.counterexamples.shrinking import integers_in
from verify.checking.subjects.subject import Subject
from verify.generation import UniformChooser
from verify.runtime import Stuck, is_users, place_of_frame, watchdog

_SIZES, _BITS = (3, 4, 6, 8, 10, 12, 14, 16, 18, 20), (2, 4, 6, 8, 10, 12, 14, 16)
_MOST_STEPS, _MOST_BITS, _SECONDS = 300_000, 1_000_000, 1
_SOLVER_MODULES = (
    *("verify.solv", "z3", "pysat", "ortools", "pulp", "gurobipy", "cvc5", "pyscipopt", "highspy", "pycosat"),
    *("cpmpy", "scipy.optimize._milp", "networkx.algorithms.clique"),
)
_MEASURED = "This was measured on a few instances, not proved."


class Measurement(NamedTuple):
    at: int
    bits: int
    steps: int


class _LineCounter:
    """Counts the lines that a user's code runs, and notes the first call from it into a solver."""

    def __init__(self) -> None:
        self.steps = 0
        self.solver_call: str | None = None

    def __call__(self, frame: FrameType, event: str, _: Any) -> _LineCounter | None:
        if event == "line":
            self.steps += 1
            if self.steps > 10 * _MOST_STEPS:
                raise Stuck
        elif event == "call":
            module = frame.f_globals.get("__name__", "")
            if self.solver_call is None and module.startswith(_SOLVER_MODULES):
                self.solver_call = f"{module.split('.')[0]}, at {place_of_frame(frame)}"
            return self if is_users(frame.f_code.co_filename) else None
        return self

    def run(self, rule: AnyRule, source: Problem) -> Problem:
        self.steps, outer = 0, sys.gettrace()
        sys.settrace(self)
        try:
            target: Problem = rule.construct(source)
            return target
        finally:
            sys.settrace(outer)


def _sources(subject: Subject, size: int, bits: int) -> Iterator[Problem]:
    bounds = subject.problem.dimensions()
    dimensions = {
        name: min(most or size, 3 if name.endswith(("width", "alternatives")) else size)
        for name, (_, most) in bounds.items()
    }
    if "agents" in dimensions:
        dimensions["agents"] = 2
    for shape in sorted(
        subject.shapes(dimensions),
        key=lambda shape: (len(shape), "budget" in shape, abs(shape.get("k", 0) - size // 2)),
    ):
        for attempt in range(3):
            with suppress(OutsideShape):
                source = draw(subject.problem, shape, UniformChooser(random.Random(attempt), bits))
                if subject.admits(source):
                    yield source


def _samples(
    rule: AnyRule, subject: Subject, tracer: _LineCounter, points: Sequence[tuple[int, int, int]]
) -> list[Measurement]:
    """A measurement for each point `(x, size, bits)`: the worst of a few sources of that size and bit length."""
    samples = []
    for at, size, bits in points:
        written = steps = 0
        try:
            with watchdog(_SECONDS):
                for source, _ in zip(_sources(subject, size, bits), range(3)):
                    data = tracer.run(rule, source).to_json()
                    written, steps = (
                        max(written, sum(n.bit_length() + 1 for n in integers_in(data))),
                        max(steps, tracer.steps),
                    )
        except (Stuck, Exception):
            break
        samples += [Measurement(at, written, steps)] if written else []
        if written > _MOST_BITS or steps > _MOST_STEPS or tracer.solver_call:
            break
    return samples


def _is_exponential(points: list[tuple[int, int]]) -> bool:
    """Whether the slope on a log-log plot is steep and still rising. A polynomial's slope levels off."""
    if len(points) < 4 or not all(value for _, value in points):
        return False
    (a, first), (b, middle), (c, last) = points[max(len(points) // 2 - 2, 0)], points[len(points) // 2], points[-1]
    early, late = math.log(middle / first) / math.log(b / a), math.log(last / middle) / math.log(c / b)
    return late > 3.5 and late > 1.25 * early + 0.5


def growth_warnings(rule: AnyRule, subject: Subject) -> Iterator[str]:
    tracer = _LineCounter()
    series = {"the size of the source": _samples(rule, subject, tracer, [(n, n, n) for n in _SIZES])}
    if subject.problem.has_numbers():
        series["the bit length of the source's numbers"] = _samples(rule, subject, tracer, [(b, 3, b) for b in _BITS])
    if tracer.solver_call:
        yield f"construct calls a solver ({tracer.solver_call}). A reduction must not solve its source."
    for what, unit, index in (("the target's size", "bits", 1), ("construct's running time", "lines run", 2)):
        # Numbers grow along with the size, so growth in their length alone is the more exact account.
        for varied, samples in reversed(series.items()):
            if _is_exponential(points := [(sample.at, sample[index]) for sample in samples]):
                shown = ", ".join(f"{value:,} at {at}" for at, value in points[-3:])
                yield f"{what} seems to grow exponentially in {varied} ({unit}: {shown}). {_MEASURED}"
                return
