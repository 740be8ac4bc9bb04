"""networkx graphs: building one, and asking about its vertices and edges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import every, exact, is_before, is_shuffled, kept, pinned
from verify.symbolic.all_sizes.values.equality import equal, is_member, may_be_equal, require_hashable
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    CollectionRef,
    Either,
    ItemBlock,
    SymbolicDict,
    SymbolicGraph,
    SymbolicSequence,
    holds,
    opened,
)
from verify.symbolic.all_sizes.values.positions import length
from verify.symbolic.all_sizes.values.repeats import comparable, distinct, firsts, shuffled
from verify.symbolic.all_sizes.values.stores import CONTENTS, Log, new, write
from verify.symbolic.logic import Bool, Int, terms

DEGREES = ("degree", "in_degree", "out_degree")


def _network(ref: CollectionRef, log: Log) -> SymbolicGraph:
    gone = {kind: [exact(block) for verb, block in log if verb == f"remove {kind}"] for kind in ("node", "edge")}
    has_arcs, data = ref.store.kind is nx.DiGraph, tuple(exact(block) for verb, block in log if verb == "data")
    if data and any(gone.values()):
        now().refuse("removing parts of a graph that has attributes is not read")

    def staying(block: ItemBlock, **doomed_by: Sequence[Any]) -> ItemBlock:
        for kind in (kind for kind in doomed_by if gone[kind]):
            later = [kept(b, is_before(block.key, b.key)) for b in map(opened, gone[kind])]
            block = kept(exact(block), terms.conjunction(terms.negation(is_member(v, later)) for v in doomed_by[kind]))
        return block

    mentions, links = [], []
    for verb, block in ((verb, opened(block)) for verb, block in log if verb in ("node", "edge", "link")):
        ends = [block.value] if verb == "node" else block.value
        if verb != "link":
            each_end = (block._replace(value=end, key=(*block.key, side)) for side, end in enumerate(ends))
            mentions += [staying(end, node=[end.value]) for end in each_end]
        if verb != "node":
            links.append(staying(block, node=ends, edge=[ends] if has_arcs else [ends, ends[::-1]]))
    return SymbolicGraph(
        SymbolicSequence(list, firsts(mentions)),
        SymbolicSequence(list, tuple(links)),
        False,
        has_arcs,
        SymbolicDict(dict, data),
    )


CONTENTS[nx.Graph] = CONTENTS[nx.DiGraph] = _network


def _require_names(vertices: Iterable[Any]) -> None:
    for vertex in vertices:
        require_hashable(vertex)
        if _may_be_none(vertex):
            now().refuse("a vertex may be None")


def _may_be_none(vertex: Any) -> bool:
    return any(map(_may_be_none, (vertex.then, vertex.otherwise))) if isinstance(vertex, Either) else vertex is None


def add_vertices(graph: CollectionRef, blocks: Sequence[ItemBlock]) -> None:
    _require_names(block.value for block in blocks)
    write(graph, "node", blocks)


def add_edges(graph: CollectionRef, pairs: Sequence[ItemBlock]) -> None:
    _require_names(end for block in pairs for end in block.value)
    write(graph, "edge", pairs)


def describe(graph: CollectionRef, parts: Sequence[ItemBlock], name: str) -> None:
    """Each block holds (vertex,) or (end, end), and then the value of an attribute."""
    if holds(tuple(block.value for block in parts), CollectionRef):
        now().refuse("an attribute that can change is not read")
    ways = (1,) if graph.store.kind is nx.DiGraph else (1, -1)
    entries = [
        b._replace(value=((name, *b.value[0][::way]), b.value[1]), key=(*b.key, way))
        for b in parts
        for way in ways[: len(b.value[0])]
    ]
    write(graph, "data", entries)


def copy_of(graph: SymbolicGraph) -> CollectionRef:
    copy = new(nx.DiGraph if graph.has_arcs else nx.Graph, graph.vertices.blocks, "node")
    write(copy, "link", graph.links.blocks)
    write(copy, "data", graph.data.assigned)
    return copy


def part_of(graph: SymbolicGraph, wanted: SymbolicSequence) -> SymbolicGraph:
    """networkx goes through a subgraph in the order of the graph or of a set, whichever is quicker."""

    def inside(blocks: Iterable[ItemBlock], ends: Callable[[Any], Any]) -> list[ItemBlock]:
        return [
            kept(b, terms.conjunction(is_member(v, wanted.blocks) for v in ends(b.value))) for b in map(opened, blocks)
        ]

    vertices = shuffled(distinct(inside(graph.vertices.blocks, lambda vertex: [vertex])))
    links = SymbolicSequence(list, tuple(inside(graph.links.blocks, lambda pair: pair)))
    data = SymbolicDict(dict, tuple(inside(graph.data.assigned, lambda entry: entry[0][1:])))
    return replace(
        graph, vertices=SymbolicSequence(list, tuple(vertices)), links=links, has_sorted_edges=False, data=data
    )


def _ways(graph: SymbolicGraph, u: Any, v: Any) -> list[tuple[Any, Any]]:
    return [(u, v)] if graph.has_arcs else [(u, v), (v, u)]


def is_joined(graph: SymbolicGraph, u: Any, v: Any) -> Bool:
    return terms.disjunction(is_member(pair, graph.links.blocks) for pair in _ways(graph, u, v))


def attributes_at(graph: Any, *part: Any) -> AttributeDict:
    if not isinstance(graph, SymbolicGraph):
        now().refuse("the attributes of a graph that is being built are not read")
    is_there = is_joined(graph, *part) if len(part) == 2 else is_member(part[0], graph.vertices.blocks)
    now().require(is_there, "the edge or vertex is in the graph")
    return AttributeDict(graph.data, part)


def require_no_loop(graph: SymbolicGraph) -> None:
    is_simple = every(graph.links.blocks, lambda link: terms.negation(equal(*link.value)))
    now().require(is_simple, "no vertex is joined to itself")


def _may_be_joined(graph: SymbolicGraph, u: Any, v: Any) -> bool:
    return any(may_be_equal(link.value, pair) for link in graph.links.blocks for pair in _ways(graph, u, v))


def neighbours(graph: SymbolicGraph, vertex: Any, way: int = 1) -> SymbolicSequence:
    """With `way` -1, those from which an arc leads to the vertex."""
    near = (opened(block) for block in graph.vertices.blocks if _may_be_joined(graph, *(vertex, block.value)[::way]))
    joined = (pinned(kept(block, is_joined(graph, *(vertex, block.value)[::way]))) for block in near)
    found = [block for block in joined if block.guard is not False]
    return SymbolicSequence(list, tuple(found if graph.has_sorted_edges else shuffled(found)))


def edges(graph: SymbolicGraph) -> SymbolicSequence:
    """As networkx lists them: each from the end that is earlier among the vertices."""
    if "edges" not in graph.links.cache:
        found, vertices = [], comparable(graph.vertices.blocks)
        for u in map(opened, vertices):
            near = list(map(opened, vertices))
            mixed = near if graph.has_sorted_edges else shuffled(near, str(now().tick()), (*now().indices, *u.indices))
            for v, place in zip(near, mixed):
                is_earlier = _may_be_joined(graph, u.value, v.value) and (graph.has_arcs or is_before(u.key, v.key))
                if is_earlier is not False:
                    guard = terms.conjunction([u.guard, v.guard, is_earlier, is_joined(graph, u.value, v.value)])
                    once = terms.conjunction([u.once, v.once])
                    found.append(
                        pinned(ItemBlock(u.indices + v.indices, guard, (u.value, v.value), u.key + place.key, once))
                    )
        graph.links.cache["edges"] = SymbolicSequence(list, tuple(block for block in found if block.guard is not False))
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    return graph.links.cache["edges"]  # type: ignore[no-any-return]


def around(graph: SymbolicGraph, vertex: Any, way: int = 1) -> SymbolicSequence:
    now().require(is_member(vertex, graph.vertices.blocks), "the vertex is in the graph")
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    return neighbours(graph, vertex, way)


def degree(graph: SymbolicGraph, vertex: Any, name: str) -> Int:
    ways = {"in_degree": [-1], "out_degree": [1], "degree": [1, -1] if graph.has_arcs else [1]}[name]
    return terms.add(*(length(around(graph, vertex, way)) for way in ways))


def for_counting(graph: SymbolicGraph) -> SymbolicGraph:
    """The same graph, but perhaps in a simpler order."""
    if not any(map(is_shuffled, graph.vertices.blocks)):
        return graph
    require_no_loop(graph)
    vertices, links = (
        SymbolicSequence(list, distinct(graph.vertices.blocks)),
        SymbolicSequence(list, graph.links.blocks),
    )
    return replace(graph, vertices=vertices, links=links, has_sorted_edges=True)
