"""A graph instance as shapes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import networkx

from fairreduce.drawing.entries import Entry, Namer
from fairreduce.drawing.layouts import HALF_HEIGHT, Arrangement, Copy, Point, arranged
from fairreduce.drawing.routes import Route, Router, arrowhead
from reductions.problems import EdgeSets, Graph, Problem, VertexOf, VerticesOf
from reductions.problems.editing import Address
from reductions.problems.graph_fields import SIDE, WEIGHT, graph_of
from reductions.problems.problem import Part, values_of
from reductions.problems.vertices import vertex_to_json
from reductions.wording import one_line, singular
from verify.teaching import Room

CHARACTER_WIDTH = 7.4
_STUB, _MARGIN = 13, 10


@dataclass(frozen=True)
class Vertex:
    entry: Entry
    name: Any
    """As in JSON."""
    at: Point
    width: float
    is_singled_out: bool
    """Whether a field names it, such as the terminals, or it is on the second side."""


@dataclass(frozen=True)
class Edge:
    entry: Entry
    ends: list[Any]
    route: Route
    is_tagged: bool
    weight_address: Address | None


@dataclass(frozen=True)
class Tag:
    """A stub at a vertex, with the names of the hubs that its edges lead to."""

    path: str
    head: str | None
    at: Point
    hubs: list[tuple[Entry, list[Any]]]
    """Each with the ends of its edge."""


@dataclass(frozen=True)
class Outline:
    title: str
    box: tuple[float, ...]
    vertices: list[Any]
    entry: Entry


@dataclass(frozen=True)
class GraphPicture:
    box: tuple[int, int, int, int]
    vertices: list[Vertex]
    edges: list[Edge]
    tags: list[Tag]
    outlines: list[Outline]
    captions: list[tuple[str, Point]]


def _short(name: str) -> str:
    """In "clause 0: a", the first part names the outline and the second the vertex."""
    return one_line(name.partition(": ")[2] or name.removeprefix("vertex "), 22)


def _title(copy: Copy, source: Problem | None) -> str:
    lead, colon, _ = copy.part.name.partition(": ")
    if colon or len(copy.vertices) == 1:
        return one_line(lead, 30) if colon else ""
    names = (source.name_of(*item) if source else f"{singular(item[0])} {item[1]}" for item in copy.part.origin)
    try:
        return one_line(", ".join(names), 30)
    except IndexError:
        return ""


def _singled_out(instance: Problem, graph: Any) -> set[Any]:
    named = ((instance.fields[name], value) for name, value in values_of(instance).items())
    found = [
        value if isinstance(field, VerticesOf) else [value] for field, value in named if isinstance(field, VertexOf)
    ]
    return set().union(*found, [vertex for vertex, side in graph.nodes(data=SIDE) if side])


def _tags(arrangement: Arrangement, entries: dict[Any, Entry], graph: Any) -> list[Tag]:
    gathered: dict[tuple[Any, bool], list[tuple[Any, Any]]] = defaultdict(list)
    for edge, vertex in arrangement.tagged.items():
        gathered[vertex, graph.is_directed() and vertex == edge[1]].append(edge)
    tags, copies = [], {vertex: copy for copy in arrangement.copies for vertex in copy.vertices}
    for (vertex, arrives), edges in gathered.items():
        (x, y), heights = arrangement.at[vertex], [arrangement.at[other][1] for other in copies[vertex].vertices]
        way = 1 if y > (min(heights) + max(heights)) / 2 else -1
        x += 0 if y in (min(heights), max(heights)) else 24
        rim, tip = (x, y + way * HALF_HEIGHT), (x, y + way * (HALF_HEIGHT + _STUB))
        head = arrowhead(*((rim, tip) if arrives else (tip, rim)), 7) if graph.is_directed() else None
        hubs = [
            (replace(entries[u if v == vertex else v], is_absent=not graph.has_edge(u, v)), _ends(u, v))
            for u, v in edges
        ]
        start = arrangement.at[vertex]
        tags.append(
            Tag(
                f"M{start[0]:.1f},{y:.1f} L{x:.1f},{tip[1]:.1f}",
                head,
                (round(x, 1), round(tip[1] + 3 + way * 7, 1)),
                hubs,
            )
        )
    return tags


def _ends(*vertices: Any) -> list[Any]:
    return list(map(vertex_to_json, vertices))


def _edges(names: Namer, drawn: Any, entries: dict[Any, Entry], arrangement: Arrangement, router: Router) -> list[Edge]:
    instance, graph = names.instance, graph_of(names.instance)
    field, kind = next((name, kind) for name, kind in instance.fields.items() if isinstance(kind, Graph))
    index, number = {edge: i for i, edge in enumerate(graph.edges)}, {vertex: i for i, vertex in enumerate(graph)}
    edges, is_chosen = [], isinstance(instance.space(), EdgeSets)
    for u, v in drawn.edges:
        place = index.get((u, v), None if graph.is_directed() else index.get((v, u)))
        entry = Entry("", gadget=entries[v].gadget or entries[u].gadget, is_absent=place is None)
        if place is not None:
            weight = graph[u][v].get(WEIGHT)
            entry = names.entry("edges", place) if "edges" in names.labels else entry
            entry = replace(
                entry, text="" if weight is None else one_line(weight, 12), choice=f"{place}:1" if is_chosen else None
            )
        pair = (number.get(u), number.get(v))
        route = router.route(u, v, graph.is_directed() and drawn.has_edge(v, u))
        entry = replace(entry, role=None, address=(field, "edge", *pair))
        weight_address = (field, "weight", *pair) if kind.weight else None
        edges.append(Edge(entry, _ends(u, v), route, (u, v) in arrangement.tagged, weight_address))
    return edges


def graph_picture(names: Namer, room: Room | None = None, source: Problem | None = None) -> GraphPicture | None:
    """With `room`, it also holds each vertex and edge that an edit can add. `source` names the gadgets' outlines."""
    graph = graph_of(names.instance)
    if graph is None or not (room.vertices if room else graph):
        return None
    entries = {vertex: names.entry("vertices", index) for index, vertex in enumerate(graph)}
    known = dict(zip(graph, names.labels.get("vertices", ()))) | {
        v: p for v, p in (room.vertices if room else {}).items() if p
    }
    parts = {
        v: known.get(v) or Part(entries[v].text if v in entries else str(v)) for v in (room.vertices if room else graph)
    }
    for vertex, part in parts.items():
        entry = entries.get(vertex) or Entry(part.name, is_absent=True)
        entries[vertex] = replace(entry, text=_short(entry.text), role=None)
    widths = {vertex: max(len(_short(part.name)) * CHARACTER_WIDTH + 14, 30) for vertex, part in parts.items()}
    drawn: Any = networkx.DiGraph() if graph.is_directed() else networkx.Graph()
    drawn.add_nodes_from(parts)
    drawn.add_edges_from(room.edges if room else graph.edges(data=True))
    networkx.set_edge_attributes(drawn, {e: 1 for e in drawn.edges if names.instance.has_numbers()}, WEIGHT)
    arrangement = arranged(drawn, parts, widths)
    at = arrangement.at = {vertex: (round(x, 1), round(y, 1)) for vertex, (x, y) in arrangement.at.items()}
    marked = _singled_out(names.instance, graph)
    vertices = [Vertex(entries[v], vertex_to_json(v), at[v], round(widths[v], 1), v in marked) for v in parts]
    edges = _edges(names, drawn, entries, arrangement, Router(arrangement, widths, graph.is_directed()))
    outlines = [
        Outline(
            _title(copy, source),
            tuple(round(side, 1) for side in copy.box),
            _ends(*copy.vertices),
            Entry(
                "",
                gadget=copy.part.gadget and copy.part.gadget.name,
                is_absent=not any(v in graph for v in copy.vertices),
            ),
        )
        for copy in arrangement.copies
        if copy.box
    ]
    corners = [
        (x + side * v.width / 2, y + side * (HALF_HEIGHT + 6)) for v in vertices for x, y in [v.at] for side in (1, -1)
    ]
    corners += [corner for edge in edges if not edge.is_tagged for corner in edge.route.corners]
    corners += [corner for x, y, w, h in (o.box for o in outlines) for corner in ((x, y - 12), (x + w, y + h))]
    (left, top), (right, bottom) = ([pick(values) for values in zip(*corners)] for pick in (min, max))
    box = (
        round(left - _MARGIN),
        round(top - _MARGIN),
        round(right - left + 2 * _MARGIN),
        round(bottom - top + 2 * _MARGIN),
    )
    return GraphPicture(box, vertices, edges, _tags(arrangement, entries, graph), outlines, arrangement.captions)
