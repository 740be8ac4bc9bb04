"""Where a graph's vertices go: by its gadgets if it has labels that name some, and otherwise by its edges."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import networkx

from reductions.problems.problem import Part

Point = tuple[float, float]
HALF_HEIGHT = 14
_COLUMN, _ROW, _PADDING, _TITLE, _TAG, _COPY_GAP, _ROW_GAP, _WIDEST_ROW = 54, 52, 10, 18, 24, 36, 56, 1300


@dataclass
class Copy:
    """The vertices that one gadget adds for one item of the source."""

    vertices: list[Any]
    part: Part
    box: tuple[float, float, float, float] | None = None
    """Its outline's left, top, width and height."""


@dataclass
class Arrangement:
    at: dict[Any, Point]
    copies: list[Copy] = field(default_factory=list)
    captions: list[tuple[str, Point]] = field(default_factory=list)
    tagged: dict[tuple[Any, Any], Any] = field(default_factory=dict)
    """Edges that would cross the whole picture to a hub, each with its other end. That end gets a tag instead."""


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _clutter(graph: Any, at: dict[Any, Point], widths: Mapping[Any, float]) -> float:
    """Crossings, and much worse, vertices that cover each other."""
    score = 0.0
    for (a, b), (c, d) in combinations(graph.edges, 2):
        p, q, r, s = at[a], at[b], at[c], at[d]
        score += len({a, b, c, d}) == 4 and _turn(p, q, r) * _turn(p, q, s) < 0 and _turn(r, s, p) * _turn(r, s, q) < 0
    for u, v in combinations(graph, 2):
        score += 20 * (abs(at[u][0] - at[v][0]) < (widths[u] + widths[v]) / 2 + 8 and abs(at[u][1] - at[v][1]) < 40)
    return score


def _ring(vertices: Sequence[Any], widths: Mapping[Any, float], side: float = 96) -> dict[Any, Point]:
    """Clockwise from the top left, with a level top edge."""
    count, widest = len(vertices), max((widths[vertex] for vertex in vertices), default=0)
    side = min(side, 60) if count > 8 else side
    radius = side / (2 * math.sin(math.pi / max(count, 2)))
    stretch = max(1.15, (widest + 24) / side)
    angles = (math.pi * (2 * place - 1) / count for place in range(count))
    return {v: (stretch * radius * math.sin(a), -radius * math.cos(a)) for v, a in zip(vertices, angles)}


def _by_edges(graph: Any, widths: Mapping[Any, float]) -> Arrangement:
    layouts = [_ring(list(graph), widths, 130 if networkx.is_weighted(graph) else 96)]
    if 5 < len(graph) <= 60 and graph.number_of_edges() <= min(80, 2.4 * len(graph)):
        scale = 46 * math.sqrt(len(graph)) + max(widths.values())
        for seed in range(8):
            raw = networkx.spring_layout(graph, seed=seed, weight=None, k=1.4 / math.sqrt(len(graph)))
            layouts.append({vertex: (1.2 * scale * float(x), scale * float(y)) for vertex, (x, y) in raw.items()})
    return Arrangement(min(layouts, key=lambda at: _clutter(graph, at, widths)) if layouts[1:] else layouts[0])


def _rows_of(parts: Mapping[Any, Part]) -> list[list[Copy]]:
    rows: dict[Any, dict[Any, Copy]] = {}
    for vertex, part in parts.items():
        row = rows.setdefault((part.gadget, part.origin[0][0] if part.origin else None), {})
        key = part.origin if part.gadget else part.origin[:1] or vertex
        row.setdefault(key, Copy([], part)).vertices.append(vertex)
    return [list(row.values()) for row in rows.values()]


def _shape(copy: Copy, graph: Any, widths: Mapping[Any, float]) -> dict[Any, Point]:
    vertices, places = copy.vertices, getattr(copy.part.gadget, "places", ())
    if len(places) != len(vertices):
        is_triangle = len(vertices) == 3 == graph.subgraph(vertices).number_of_edges()
        if len(vertices) > 3 and copy.part.origin:
            return _ring(vertices, widths, 56)
        places = [(0, 0), (1.3, 0), (0.65, 1.1)] if is_triangle else [(column, 0) for column in range(len(vertices))]
    level = [(u, v, p, q) for (u, p), (v, q) in combinations(zip(vertices, places), 2) if p[1] == q[1] and p != q]
    column = max([_COLUMN, *(((widths[u] + widths[v]) / 2 + 26) / abs(p[0] - q[0]) for u, v, p, q in level)])
    return {vertex: (x * column, y * _ROW) for vertex, (x, y) in zip(vertices, places)}


def _tagged(rows: list[list[Copy]], edges: Sequence[tuple[Any, Any]], has_arcs: bool) -> dict[tuple[Any, Any], Any]:
    """A hub is a gadget that stands for no item of the source, such as a palette."""
    depth = {vertex: number for number, row in enumerate(rows) for copy in row for vertex in copy.vertices}
    hubs = {v for row in rows for copy in row if copy.part.gadget and not copy.part.origin for v in copy.vertices}
    return {
        (u, v): v if u in hubs else u
        for u, v in edges
        if (u in hubs) != (v in hubs) and (has_arcs or abs(depth[u] - depth[v]) > 1)
    }


def _placed_row(row: list[Copy], graph: Any, widths: Mapping[Any, float], found: Arrangement, top: float) -> float:
    """Centred on x = 0, in as many lines as it needs. The result is where it ends."""
    members = [vertex for copy in row for vertex in copy.vertices]
    is_plain = not row[0].part.gadget and len(members) == len(row)
    if is_plain and graph.subgraph(members).number_of_edges():
        row, shapes = [Copy(members, row[0].part)], [_ring(members, widths, 84)]
    else:
        shapes = [_shape(copy, graph, widths) for copy in row]
    margin = _PADDING + _TAG * any(vertex in members for vertex in found.tagged.values())
    title = _TITLE * (not is_plain and len(members) > len(row) and bool(row[0].part.origin))
    left = min(x - widths[v] / 2 for shape in shapes for v, (x, _) in shape.items()) - margin / 2 - _PADDING / 2
    width = max(x + widths[v] / 2 for shape in shapes for v, (x, _) in shape.items()) + margin / 2 + _PADDING / 2 - left
    heights = [y for shape in shapes for _, y in shape.values()]
    above, height = (
        title + margin + HALF_HEIGHT - min(heights),
        max(heights) - min(heights) + title + 2 * (margin + HALF_HEIGHT),
    )
    step = width + (_COPY_GAP if len(members) > len(row) else _PADDING)
    per_line = min(len(row), max(int(_WIDEST_ROW // step), 1))
    start = -(per_line * step - step + width) / 2
    if gadget := row[0].part.gadget:
        found.captions.append((gadget.name, (start, top - 6)))
    for number, (copy, shape) in enumerate(zip(row, shapes)):
        x, y = start + number % per_line * step, top + number // per_line * (height + _ROW_GAP)
        found.at |= {vertex: (x - left + dx, y + above + dy) for vertex, (dx, dy) in shape.items()}
        copy.box = None if is_plain else (x, y, width, height)
        found.copies.append(copy)
    return top + math.ceil(len(row) / per_line) * (height + _ROW_GAP)


def arranged(graph: Any, parts: Mapping[Any, Part], widths: Mapping[Any, float]) -> Arrangement:
    """`parts` has a label for every vertex. The copies of each gadget get one shape, and stand in a row."""
    rows, simple = _rows_of(parts), graph.to_undirected()
    has_copies = any(copy.part.gadget or len(copy.vertices) > 1 for row in rows for copy in row)
    if not has_copies or len(graph) > 200:
        return _by_edges(simple, widths)
    found, top = Arrangement({}, tagged=_tagged(rows, list(graph.edges), graph.is_directed())), 0.0
    if len(rows) == 2 and len(rows[1]) == 1 and [index for _, index in rows[1][0].part.origin] == [0]:
        rows.reverse()  # A ring begins at the top, so a gadget on its first vertex goes above it.
    for row in rows:
        top = _placed_row(row, simple, widths, found, top)
    return found
