"""networkx graphs: building one, and asking about its vertices and edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from verify.families.blocks import every, exact, is_before, is_shuffled, kept, pinned
from verify.families.context import now
from verify.families.equality import equal, is_member, may_be_equal, require_hashable
from verify.families.repeats import comparable, distinct, firsts, shuffled
from verify.families.stores import CONTENTS, Log, new, write
from verify.families.values import Block, Either, Network, Ref, Seq, opened
from verify.logic import Bool, terms


def _network(ref: Ref, log: Log) -> Network:
    gone = {kind: [exact(block) for verb, block in log if verb == f"remove {kind}"] for kind in ("node", "edge")}

    def staying(block: Block, **doomed_by: Sequence[Any]) -> Block:
        for kind in (kind for kind in doomed_by if gone[kind]):
            later = [kept(b, is_before(block.key, b.key)) for b in map(opened, gone[kind])]
            block = kept(exact(block), terms.conjunction(terms.negation(is_member(v, later)) for v in doomed_by[kind]))
        return block

    mentions, links = [], []
    for verb, block in ((verb, opened(block)) for verb, block in log if not verb.startswith("remove")):
        ends = [block.value] if verb == "node" else block.value
        if verb != "link":
            each_end = (block._replace(value=end, key=(*block.key, side)) for side, end in enumerate(ends))
            mentions += [staying(end, node=[end.value]) for end in each_end]
        if verb != "node":
            links.append(staying(block, node=ends, edge=[ends, ends[::-1]]))
    return Network(Seq(list, firsts(mentions)), Seq(list, tuple(links)))


CONTENTS[nx.Graph] = _network


def _require_names(vertices: Iterable[Any]) -> None:
    for vertex in vertices:
        require_hashable(vertex)
        if _may_be_none(vertex):
            now().refuse("a vertex may be None")


def _may_be_none(vertex: Any) -> bool:
    return any(map(_may_be_none, (vertex.then, vertex.otherwise))) if isinstance(vertex, Either) else vertex is None


def add_vertices(graph: Ref, blocks: Sequence[Block]) -> None:
    _require_names(block.value for block in blocks)
    write(graph, "node", blocks)


def add_edges(graph: Ref, pairs: Sequence[Block]) -> None:
    _require_names(end for block in pairs for end in block.value)
    write(graph, "edge", pairs)


def copy_of(graph: Network) -> Ref:
    copy = new(nx.Graph, graph.vertices.blocks, "node")
    write(copy, "link", graph.links.blocks)
    return copy


def is_joined(graph: Network, u: Any, v: Any) -> Bool:
    return terms.disjunction(is_member(pair, graph.links.blocks) for pair in ((u, v), (v, u)))


def require_no_loop(graph: Network) -> None:
    is_simple = every(graph.links.blocks, lambda link: terms.negation(equal(*link.value)))
    now().require(is_simple, "no vertex is joined to itself")


def _may_be_joined(graph: Network, u: Any, v: Any) -> bool:
    return any(may_be_equal(link.value, pair) for link in graph.links.blocks for pair in ((u, v), (v, u)))


def neighbours(graph: Network, vertex: Any) -> Seq:
    near = (opened(block) for block in graph.vertices.blocks if _may_be_joined(graph, vertex, block.value))
    found = [
        b for block in near if (b := pinned(kept(block, is_joined(graph, vertex, block.value)))).guard is not False
    ]
    return Seq(list, tuple(found if graph.has_sorted_edges else shuffled(found)))


def edges(graph: Network) -> Seq:
    """As networkx lists them: each from the end that is earlier among the vertices."""
    if "edges" not in graph.links.cache:
        found, vertices = [], comparable(graph.vertices.blocks)
        for u in map(opened, vertices):
            near = list(map(opened, vertices))
            mixed = near if graph.has_sorted_edges else shuffled(near, str(now().tick()), (*now().indices, *u.indices))
            for v, place in zip(near, mixed):
                if _may_be_joined(graph, u.value, v.value) and (is_earlier := is_before(u.key, v.key)) is not False:
                    guard = terms.conjunction([u.guard, v.guard, is_earlier, is_joined(graph, u.value, v.value)])
                    once = terms.conjunction([u.once, v.once])
                    found.append(
                        pinned(Block(u.indices + v.indices, guard, (u.value, v.value), u.key + place.key, once))
                    )
        graph.links.cache["edges"] = Seq(list, tuple(block for block in found if block.guard is not False))
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    return graph.links.cache["edges"]  # type: ignore[no-any-return]


def around(graph: Network, vertex: Any) -> Seq:
    now().require(is_member(vertex, graph.vertices.blocks), "the vertex is in the graph")
    if not graph.has_sorted_edges:
        require_no_loop(graph)
    return neighbours(graph, vertex)


def for_counting(graph: Network) -> Network:
    """The same graph, but perhaps in a simpler order."""
    if not any(map(is_shuffled, graph.vertices.blocks)):
        return graph
    require_no_loop(graph)
    return Network(Seq(list, distinct(graph.vertices.blocks)), Seq(list, graph.links.blocks), has_sorted_edges=True)
