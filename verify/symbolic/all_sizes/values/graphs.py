"""networkx graphs: building one, and asking about its vertices and edges.

For a graph of the source with n vertices, where e(u, v) says that u ≠ v are joined:

    graph.edges                 (u, v) for each u < v < n with e(u, v)
    graph.degree[u]             Σ v < n: (1 if e(u, v) else 0)

A graph's `links` are the pairs as they were added, with repeats. `edges` lists each once, as networkx does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto

import networkx as nx

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import every, is_before, is_shuffled, kept, pinned
from verify.symbolic.all_sizes.values.equality import equal, is_key, is_member, may_be_equal, require_hashable
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    CollectionRef,
    Either,
    Item,
    ItemBlock,
    Pair,
    SymbolicDict,
    SymbolicGraph,
    SymbolicSequence,
    Value,
    holds,
    opened,
)
from verify.symbolic.all_sizes.values.positions import length
from verify.symbolic.all_sizes.values.repeats import comparable, distinct, shuffled
from verify.symbolic.all_sizes.values.stores import Verb, current, new, write
from verify.symbolic.logic import Bool, Int, terms


class Direction(Enum):
    """Along the arcs that leave a vertex, or back along those that enter it."""

    OUT = auto()
    IN = auto()


DEGREES = ("degree", "in_degree", "out_degree")
"""The names of a graph's views of degrees."""


def current_graph(graph: Value) -> SymbolicGraph:
    """`current`, for a value that is known to be a graph."""
    found = current(graph)
    assert isinstance(found, SymbolicGraph)
    return found


# Building


def _require_names(vertices: Iterable[Value]) -> None:
    for vertex in vertices:
        require_hashable(vertex)
        if _may_be_none(vertex):
            now().refuse("a vertex may be None")


def _may_be_none(vertex: Value) -> bool:
    return any(map(_may_be_none, (vertex.then, vertex.otherwise))) if isinstance(vertex, Either) else vertex is None


def add_vertices(graph: CollectionRef, blocks: Sequence[ItemBlock]) -> None:
    _require_names(block.value for block in blocks)
    write(graph, Verb.ADD_VERTEX, blocks)


def add_edges(graph: CollectionRef, pairs: Sequence[ItemBlock[tuple[Value, ...]]]) -> None:
    _require_names(end for block in pairs for end in block.value)
    write(graph, Verb.ADD_EDGE, pairs)


def set_attribute(
    graph: CollectionRef, name: str, blocks: Sequence[ItemBlock[tuple[tuple[Value, ...], Value]]]
) -> None:
    """Each block holds (vertex,) or (end, end), and then the attribute's value there."""
    if holds(tuple(block.value for block in blocks), CollectionRef):
        now().refuse("an attribute that can change is not read")
    entries = []
    for block in blocks:
        part, value = block.value
        for way in (1, -1) if len(part) == 2 and graph.store.kind is not nx.DiGraph else (1,):
            entries.append(block.with_value(((name, *part[::way]), value))._replace(key=(*block.key, way)))
    write(graph, Verb.SET_ATTRIBUTE, entries)


def copy_of(graph: SymbolicGraph) -> CollectionRef:
    copy = new(nx.DiGraph if graph.has_arcs else nx.Graph, graph.vertices.blocks, Verb.ADD_VERTEX)
    write(copy, Verb.COPY_EDGE, graph.links.blocks)
    write(copy, Verb.SET_ATTRIBUTE, graph.data.assigned)
    return copy


def subgraph(graph: SymbolicGraph, wanted: SymbolicSequence) -> SymbolicGraph:
    """The order of its vertices is unknown: networkx takes that of the graph or of a set, whichever is quicker."""

    def inside(blocks: Iterable[ItemBlock[Item]], ends: Callable[[Item], Iterable[Value]]) -> list[ItemBlock[Item]]:
        return [
            kept(b, terms.conjunction(is_member(v, wanted.blocks) for v in ends(b.value))) for b in map(opened, blocks)
        ]

    def described_by(entry: Pair) -> tuple[Value, ...]:
        name_and_part = entry[0]
        assert isinstance(name_and_part, tuple)
        return name_and_part[1:]

    vertices = SymbolicSequence(list, tuple(shuffled(distinct(inside(graph.vertices.blocks, lambda vertex: [vertex])))))
    links = SymbolicSequence(list, tuple(inside(graph.links.blocks, lambda pair: pair)))
    data = SymbolicDict(dict, tuple(inside(graph.data.assigned, described_by)))
    return replace(graph, vertices=vertices, links=links, has_sorted_edges=False, data=data)


# Asking


def _as_links(graph: SymbolicGraph, u: Value, v: Value) -> list[Pair]:
    """The ways in which an edge from u to v may stand among the links."""
    return [(u, v)] if graph.has_arcs else [(u, v), (v, u)]


def is_joined(graph: SymbolicGraph, u: Value, v: Value) -> Bool:
    require_hashable((u, v))
    return terms.disjunction(is_member(pair, graph.links.blocks) for pair in _as_links(graph, u, v))


def _may_be_joined(graph: SymbolicGraph, u: Value, v: Value) -> bool:
    return any(may_be_equal(link.value, pair) for link in graph.links.blocks for pair in _as_links(graph, u, v))


def attributes_at(graph: Value, *part: Value) -> AttributeDict:
    """`graph.nodes[v]` or `graph.edges[u, v]`."""
    if not isinstance(graph, SymbolicGraph):
        now().refuse("the attributes of a graph that is being built are not read")
    is_there = is_joined(graph, *part) if len(part) == 2 else is_key(part[0], graph.vertices.blocks)
    now().require(is_there, "the edge or vertex is in the graph")
    return AttributeDict(graph.data, part)


def require_no_loop(graph: SymbolicGraph) -> None:
    is_simple = every(graph.links.blocks, lambda link: terms.negation(equal(*link.value)))
    now().require(is_simple, "no vertex is joined to itself")


def edges(graph: SymbolicGraph) -> SymbolicSequence[Pair]:
    """The edges as networkx lists them: each once, from the end that is earlier among the vertices."""
    cache = graph.links.cache
    if cache.edges is None:
        found, vertices = [], comparable(graph.vertices.blocks)
        for u in map(opened, vertices):
            near = list(map(opened, vertices))
            mixed = near if graph.has_sorted_edges else shuffled(near, str(now().tick()), (*now().indices, *u.indices))
            for v, place in zip(near, mixed):
                is_listed = _may_be_joined(graph, u.value, v.value) and (graph.has_arcs or is_before(u.key, v.key))
                if is_listed is not False:
                    guard = terms.conjunction([u.guard, v.guard, is_listed, is_joined(graph, u.value, v.value)])
                    once = terms.conjunction([u.once, v.once])
                    edge = ItemBlock(u.indices + v.indices, guard, (u.value, v.value), u.key + place.key, once)
                    found.append(pinned(edge))
        cache.edges = SymbolicSequence(list, tuple(block for block in found if block.guard is not False))
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    return cache.edges


def neighbours(graph: SymbolicGraph, vertex: Value, direction: Direction = Direction.OUT) -> SymbolicSequence:
    """The neighbours of a vertex, with the obligation that it is in the graph."""

    def arc(other: ItemBlock) -> Pair:
        return (vertex, other.value) if direction is Direction.OUT else (other.value, vertex)

    now().require(is_key(vertex, graph.vertices.blocks), "the vertex is in the graph")
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    near = (opened(block) for block in graph.vertices.blocks if _may_be_joined(graph, *arc(block)))
    joined = (pinned(kept(block, is_joined(graph, *arc(block)))) for block in near)
    found = [block for block in joined if block.guard is not False]
    return SymbolicSequence(list, tuple(found if graph.has_sorted_edges else shuffled(found)))


def degree(graph: SymbolicGraph, vertex: Value, name: str) -> Int:
    """`graph.<name>[vertex]`, for a name among `DEGREES`."""
    directions = {
        "degree": [Direction.OUT, Direction.IN] if graph.has_arcs else [Direction.OUT],
        "in_degree": [Direction.IN],
        "out_degree": [Direction.OUT],
    }[name]
    return terms.add(*(length(neighbours(graph, vertex, direction)) for direction in directions))


def for_counting(graph: SymbolicGraph) -> SymbolicGraph:
    """The same graph with its vertices in a simpler order, for a question whose answer does not depend on the order."""
    if not any(map(is_shuffled, graph.vertices.blocks)):
        return graph
    require_no_loop(graph)
    vertices = SymbolicSequence(list, distinct(graph.vertices.blocks))
    links = SymbolicSequence(list, graph.links.blocks)  # A new object, as the list of edges is cached on it.
    return replace(graph, vertices=vertices, links=links, has_sorted_edges=True)
