"""The curve of each edge: straight where nothing is in the way, and otherwise around it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fairreduce.drawing.layouts import HALF_HEIGHT, Arrangement, Point

_STEPS = np.linspace(0, 1, 49)[:, None]
_WEIGHTS = np.hstack([math.comb(3, i) * _STEPS**i * (1 - _STEPS) ** (3 - i) for i in range(4)])
_BENDS = (0, 40, -40, 80, -80, 130, -130, 190, -190, 250, -250)
_CLEARANCE = 7


class Route(NamedTuple):
    path: str
    head: str | None
    """The corners of an arc's arrowhead."""
    middle: Point
    """Where its weight stands. That is off centre, since edges often cross at their centres."""
    corners: tuple[Point, Point]


def arrowhead(tip: Point, behind: Point, length: float = 10) -> str:
    dx, dy = ((tip[axis] - behind[axis]) * length / (math.dist(tip, behind) or 1) for axis in (0, 1))
    corners = [tip, *((tip[0] - dx + side * 0.4 * dy, tip[1] - dy - side * 0.4 * dx) for side in (1, -1))]
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)


class Router:
    def __init__(self, arrangement: Arrangement, widths: Mapping[Any, float], has_arcs: bool) -> None:
        self._has_arcs = has_arcs
        self._at, self._widths, self._place = arrangement.at, widths, {v: i for i, v in enumerate(arrangement.at)}
        self._centres = np.array(list(self._at.values()), np.float32).reshape(-1, 2)
        self._reach = np.array([(widths[v] / 2, HALF_HEIGHT) for v in self._at], np.float32).reshape(-1, 2) + _CLEARANCE
        self._outlines = [(set(copy.vertices), copy.box) for copy in arrangement.copies if copy.box]

    def _costs(self, curves: Any, u: Any, v: Any) -> tuple[Any, Any]:
        """For each curve, a cost for the vertices and the other gadgets in its way; and its length."""
        points = _WEIGHTS @ curves
        xs, ys = (points[:, :, axis].astype(np.float32) for axis in (0, 1))
        near = [
            abs(own[:, :, None] - self._centres[:, axis]) < self._reach[:, axis] for axis, own in enumerate((xs, ys))
        ]
        inside = (near[0] & near[1]).any(axis=1)
        inside[:, [self._place[u], self._place[v]]] = False
        cost = 1000.0 * inside.sum(axis=1)
        for vertices, (x, y, width, height) in self._outlines:
            if u not in vertices and v not in vertices:
                cost += (40 if self._has_arcs else 10) * (
                    (xs > x) & (ys > y) & (xs < x + width) & (ys < y + height)
                ).sum(axis=1)
        return cost, np.linalg.norm(np.diff(points, axis=1), axis=2).sum(axis=1)

    def _curve(self, u: Any, v: Any, is_bent: bool) -> Any:
        start, end = np.array(self._at[u]), np.array(self._at[v])
        along = end - start
        across = np.array([-along[1], along[0]]) / (np.linalg.norm(along) or 1)

        def curve(first: float, second: float, near: float = 0.3, far: float = 0.3) -> list[Any]:
            return [start, start + near * along + first * across, end - far * along + second * across, end]

        direct = np.array([curve(11 * is_bent, 11 * is_bent)])
        if not self._costs(direct, u, v)[0][0] or len(self._at) > 60:
            return direct[0]
        options = np.array([curve(*choice) for choice in product(_BENDS, _BENDS, (0.1, 0.3), (0.1, 0.3))])
        cost, length = self._costs(options, u, v)
        return options[np.argmin(cost + length)]

    def route(self, u: Any, v: Any, is_bent: bool) -> Route:
        """Two arcs between the same vertices are bent apart. An arc's head touches the rim of its vertex."""
        curve = self._curve(u, v, is_bent)
        points, head = _WEIGHTS @ curve, None
        if self._has_arcs:
            fine = np.linspace(0, 1, 400)
            dense = np.column_stack([np.interp(fine, _STEPS[:, 0], points[:, axis]) for axis in (0, 1)])
            straight_part = (self._widths[v] / 2 - HALF_HEIGHT, 0)
            outside = np.linalg.norm(np.maximum(np.abs(dense - curve[3]) - straight_part, 0), axis=1) > HALF_HEIGHT
            last = max(np.flatnonzero(outside).max(initial=0), 3)
            head = arrowhead(tuple(dense[last]), tuple(dense[last - 3]))
        numbers = [f"{x:.1f},{y:.1f}" for x, y in curve]
        middle, low, high = (tuple(point.round(1).tolist()) for point in (points[18], points.min(0), points.max(0)))
        return Route(f"M{numbers[0]} C{' '.join(numbers[1:])}", head, middle, (low, high))
