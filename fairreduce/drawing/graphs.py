"""A graph instance, laid out for drawing."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import networkx

from fairreduce.drawing.grids import Entry, Namer
from reductions.problems import EdgeSets, Graph, Problem, VertexOf, VerticesOf
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.problem import values_of
from reductions.reduction import Labels
from reductions.wording import one_line

Point = tuple[float, float]
CHARACTER_WIDTH = 7.4


@dataclass(frozen=True)
class Vertex:
    entry: Entry
    x: float
    y: float
    width: float
    is_singled_out: bool = False
    """Whether a field names it, such as the terminals, or it is on the second side."""


@dataclass(frozen=True)
class Edge:
    entry: Entry
    ends: tuple[int, int]
    path: str
    head: str | None
    """The corners of an arc's arrowhead."""
    middle: Point


@dataclass(frozen=True)
class GraphPicture:
    width: float
    height: float
    vertices: list[Vertex]
    edges: list[Edge]


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _clutter(graph: Any, at: dict[Any, Point], widths: dict[Any, float]) -> float:
    """Crossings, and much worse, vertices that cover each other or an edge."""
    score = 0.0
    for (a, b), (c, d) in combinations(graph.edges, 2):
        p, q, r, s = at[a], at[b], at[c], at[d]
        score += len({a, b, c, d}) == 4 and _turn(p, q, r) * _turn(p, q, s) < 0 and _turn(r, s, p) * _turn(r, s, q) < 0
    for u, v in combinations(graph, 2):
        score += 20 * (abs(at[u][0] - at[v][0]) < (widths[u] + widths[v]) / 2 + 8 and abs(at[u][1] - at[v][1]) < 40)
    for u, v in graph.edges:
        along = [
            (at[u][0] + (at[v][0] - at[u][0]) * t / 12, at[u][1] + (at[v][1] - at[u][1]) * t / 12) for t in range(13)
        ]
        for other in set(graph) - {u, v}:
            score += 6 * any(
                abs(x - at[other][0]) < widths[other] / 2 + 3 and abs(y - at[other][1]) < 18 for x, y in along
            )
    return score


def _layout(graph: Any, widths: dict[Any, float], width: float, height: float) -> dict[Any, Point]:
    margin = max(widths.values(), default=0) / 2 + 6

    def fitted(raw: dict[Any, Any]) -> dict[Any, Point]:
        def scale(axis: int, low: float, high: float) -> dict[Any, float]:
            least, most = min(p[axis] for p in raw.values()), max(p[axis] for p in raw.values())
            spread = most - least
            return {
                v: low + (high - low) * ((p[axis] - least) / spread if spread > 1e-6 else 0.5) for v, p in raw.items()
            }

        xs, ys = scale(0, margin, width - margin), scale(1, 22, height - 22)
        return {vertex: (round(float(xs[vertex]), 1), round(float(ys[vertex]), 1)) for vertex in raw}

    if not len(graph):
        return {}
    layouts = [fitted(networkx.circular_layout(graph))]
    if graph.number_of_edges() > 80 or not 5 < len(graph) <= 60:  # Small graphs on the same vertices then look alike.
        return layouts[0]
    layouts += [
        fitted(networkx.spring_layout(graph, seed=seed, weight=None, k=1.4 / math.sqrt(len(graph))))
        for seed in range(24)
    ]
    return min(layouts, key=lambda at: _clutter(graph, at, widths))


def _edge(start: Vertex, end: Vertex, is_arc: bool, is_bent: bool) -> tuple[str, str | None, Point]:
    """Two arcs between the same vertices are bent apart. An arc stops at the rim of its vertex."""
    dx, dy = end.x - start.x, end.y - start.y
    bend = is_bent * 16 / (math.hypot(dx, dy) or 1)
    control = (start.x + dx / 2 - dy * bend, start.y + dy / 2 + dx * bend)
    dx, dy = (part / (math.dist(control, (end.x, end.y)) or 1) for part in (end.x - control[0], end.y - control[1]))
    back = is_arc * min(end.width / 2 / max(abs(dx), 1e-6), 15 / max(abs(dy), 1e-6))
    x, y = end.x - dx * back, end.y - dy * back
    corners = [(x, y), (x - 10 * dx - 4 * dy, y - 10 * dy + 4 * dx), (x - 10 * dx + 4 * dy, y - 10 * dy - 4 * dx)]
    head = " ".join(f"{a:.1f},{b:.1f}" for a, b in corners) if is_arc else None
    middle = (
        round(0.35 * start.x + 0.48 * control[0] + 0.17 * x, 1),
        round(0.35 * start.y + 0.48 * control[1] + 0.17 * y, 1),
    )
    return f"M{start.x},{start.y} Q{control[0]:.1f},{control[1]:.1f} {x:.1f},{y:.1f}", head, middle


def _singled_out(instance: Problem, graph: Any) -> set[Any]:
    named = ((instance.fields[name], value) for name, value in values_of(instance).items())
    found = [
        value if isinstance(field, VerticesOf) else [value] for field, value in named if isinstance(field, VertexOf)
    ]
    return set().union(*found, [vertex for vertex, side in graph.nodes(data=SIDE) if side])


def graph_picture(instance: Problem, labels: Labels) -> GraphPicture | None:
    graph = next(
        (value for name, value in values_of(instance).items() if isinstance(instance.fields[name], Graph)), None
    )
    if graph is None:
        return None
    names = Namer(instance, labels)
    entries = {
        v: replace(e, text=one_line(e.text.removeprefix("vertex "), 22))
        for v, e in zip(graph, names.entries("vertices"))
    }
    widths = {vertex: max(len(entry.text) * CHARACTER_WIDTH + 16, 30) for vertex, entry in entries.items()}
    width = min(max(280, 9 * math.sqrt(sum(widths.values())) + max(widths.values(), default=0) + 16 * len(graph)), 1400)
    height = 44 if len(graph) < 3 else width * (0.62 if len(graph) < 9 else 0.85)
    at = _layout(networkx.Graph(graph) if graph.is_directed() else graph, widths, width, height)
    marked, number = _singled_out(instance, graph), {vertex: index for index, vertex in enumerate(graph)}
    vertices = {
        vertex: Vertex(entry, *at[vertex], widths[vertex], vertex in marked) for vertex, entry in entries.items()
    }
    edges, is_chosen = [], isinstance(instance.space(), EdgeSets)
    for index, (u, v, weight) in enumerate(graph.edges(data=WEIGHT)):
        entry = (
            names.entry("edges", index)
            if "edges" in labels
            else Entry("", gadget=entries[u].gadget or entries[v].gadget)
        )
        entry = replace(
            entry, text="" if weight is None else one_line(weight, 12), choice=f"{index}:1" if is_chosen else None
        )
        shape = _edge(vertices[u], vertices[v], graph.is_directed(), graph.is_directed() and graph.has_edge(v, u))
        edges.append(Edge(entry, (number[u], number[v]), *shape))
    return GraphPicture(round(width), round(height), list(vertices.values()), edges)
