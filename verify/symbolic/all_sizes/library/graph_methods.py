"""The methods and constructors of networkx graphs that are read."""

from __future__ import annotations

from functools import partial
from typing import Any

import networkx as nx

from verify.symbolic.all_sizes.library.functions import MODELS, models
from verify.symbolic.all_sizes.library.methods import method, own
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import graphs
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.containers import got
from verify.symbolic.all_sizes.values.equality import SETS, require_hashable
from verify.symbolic.all_sizes.values.iteration import contains, contents, is_mapping, item_of, items, size, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    BoundMethod,
    CollectionRef,
    Either,
    ItemBlock,
    PendingIterator,
    SymbolicGraph,
    SymbolicSequence,
    by_cases,
    parts_of,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.stores import current, new, write
from verify.symbolic.logic import terms

_GRAPHS = (nx.Graph, nx.DiGraph, SymbolicGraph)


def _describe(owner: Any, parts: tuple[ItemBlock, ...], attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        graphs.describe(owner, [block._replace(value=(block.value, value)) for block in parts], name)


@method(_GRAPHS, "add_node")
def _add_node(owner: Any, vertex: Any, /, **attributes: Any) -> None:
    _add_nodes(owner, (vertex,), **attributes)


@method(_GRAPHS, "add_nodes_from")
def _add_nodes(owner: Any, vertices: Any, /, **attributes: Any) -> None:
    graphs.add_vertices(own(owner), blocks := items(vertices).blocks)
    _describe(owner, tuple(block._replace(value=(block.value,)) for block in blocks), attributes)


@method(_GRAPHS, "add_edge")
def _add_edge(owner: Any, u: Any, v: Any, /, **attributes: Any) -> None:
    graphs.add_edges(own(owner), [single((u, v))])
    _describe(owner, (single((u, v)),), attributes)


def _rows(edges: Any, length: int) -> tuple[ItemBlock, ...]:
    if by_cases(edges, lambda case: kind_of(case) in (nx.Graph, nx.DiGraph)) is not False:
        now().refuse("edges that are the vertices of a graph are not read")
    return each(items(edges).blocks, lambda edge: unpacked(edge, length))


@method(_GRAPHS, "add_edges_from")
def _add_edges(owner: Any, pairs: Any, /, **attributes: Any) -> None:
    graphs.add_edges(own(owner), blocks := _rows(pairs, 2))
    _describe(owner, blocks, attributes)


@method(_GRAPHS, "add_weighted_edges_from")
def _add_weighted_edges(owner: Any, triples: Any, /) -> None:
    blocks = _rows(triples, 3)
    graphs.add_edges(own(owner), [block._replace(value=block.value[:2]) for block in blocks])
    graphs.describe(owner, [block._replace(value=(block.value[:2], block.value[2])) for block in blocks], "weight")


@method(_GRAPHS, "remove_nodes_from")
def _remove_nodes(owner: Any, vertices: Any, /) -> None:
    if any(isinstance(part, CollectionRef) and part.store is own(owner).store for part in parts_of(vertices)):
        now().refuse("a graph is emptied by a loop over itself")
    for block in (blocks := items(vertices).blocks):
        require_hashable(block.value)
    write(own(owner), "remove node", blocks)


@method(_GRAPHS, "remove_node")
def _remove_node(owner: Any, vertex: Any, /) -> None:
    now().require(contains(owner, vertex), "what is removed is a vertex")
    _remove_nodes(owner, (vertex,))


@method(_GRAPHS, "remove_edges_from")
def _remove_edges(owner: Any, pairs: Any, /) -> None:
    for block in (blocks := each(items(pairs).blocks, _ends)):
        require_hashable(block.value)
    write(own(owner), "remove edge", blocks)


def _ends(pair: Any) -> tuple[Any, ...]:
    if by_cases(pair, lambda case: kind_of(case) in (tuple, list)) is not True:
        now().refuse("an edge that is not a tuple or a list is not read")
    return unpacked(pair, 2)


@method(_GRAPHS, "remove_edge")
def _remove_edge(owner: Any, u: Any, v: Any, /) -> None:
    now().require(graphs.is_joined(current(owner), u, v), "what is removed is an edge")
    _remove_edges(owner, ((u, v),))


@method([SymbolicGraph], "subgraph")
def _subgraph(owner: Any, vertices: Any, /) -> Any:
    if kind_of(vertices) not in (list, PendingIterator, *SETS):
        now().refuse("`subgraph` is read only of a list or a set")
    if kind_of(vertices) is frozenset:  # networkx would take it for one vertex.
        now().require(terms.negation(contains(owner, vertices)), "the set is not itself a vertex")
    for block in (wanted := contents(vertices)).blocks:
        require_hashable(block.value)
    return graphs.part_of(owner, wanted)


@method(_GRAPHS, "edges")
def _edges(owner: Any, one: Any = None, /, data: Any = False, *, default: Any = None) -> Any:
    if one is None:
        return _view(owner, "edges", data, default)
    if data is not False:
        now().refuse("the edges at one vertex are not read with their attributes")
    return SymbolicSequence(
        SymbolicGraph, tuple(b._replace(value=(one, b.value)) for b in graphs.around(_fixed(owner), one).blocks)
    )


def _view(owner: Any, name: str, data: Any, default: Any) -> Any:
    def with_data(item: Any) -> tuple[Any, ...]:
        found = AttributeDict(owner.data, item if name == "edges" else (item,))
        return *found.part, found if data is True else _attribute(found, data, default)

    if data is False:
        return BoundMethod(owner, name)
    return SymbolicSequence(SymbolicGraph, each(items(BoundMethod(_fixed(owner), name)).blocks, with_data))


@method([AttributeDict], "get")
def _attribute(owner: AttributeDict, name: Any, default: Any = None, /) -> Any:
    if type(name) is not str:
        now().refuse("the name of an attribute must be a constant")
    return got(owner.data, (name, *owner.part), default)


def _fixed(graph: Any) -> SymbolicGraph:
    """A view of a graph that may still change would have to follow it."""
    if not isinstance(graph, SymbolicGraph):
        now().refuse("this view of a graph that is being built is not read")
    return graph


def _degree(name: str, owner: Any, vertex: Any = None, /) -> Any:
    return BoundMethod(owner, name) if vertex is None else item_of(BoundMethod(owner, name), vertex)


def _neighbours(way: int, owner: Any, vertex: Any, /) -> PendingIterator:
    """networkx looks the vertex up at once, even if the iterator is never used."""
    require_hashable(vertex)
    now().require(contains(owner, vertex), "the vertex is in the graph")
    return PendingIterator(lambda: graphs.around(current(owner), vertex, way))


def _graph(kind: type, given: Any = (), /) -> Any:
    if kind_of(given) in _GRAPHS and (graph := current(given)).has_arcs == (kind is nx.DiGraph):
        return graphs.copy_of(graph)
    is_edges = getattr(given, "member", "") == "edges" or not (is_mapping(given) or kind_of(given) in _GRAPHS)
    if isinstance(given, Either) or not is_edges:
        now().refuse("a graph made of this is not read")
    _add_edges(made := new(kind), given)
    return made


@models(nx.freeze)
def _freeze(graph: Any, /) -> Any:
    found = current(graph)
    if graph is not found:
        if graph.store.indices != now().indices:
            now().refuse("a graph is frozen inside a loop")
        graph.store.is_frozen = True
    return found


MODELS.update({kind: partial(_graph, kind) for kind in (nx.Graph, nx.DiGraph)})
for _name in graphs.DEGREES:
    method(_GRAPHS, _name)(partial(_degree, _name))
method(_GRAPHS, "nodes")(lambda owner, /, data=False, default=None: _view(owner, "nodes", data, default))
method(_GRAPHS, "is_directed")(
    lambda owner, /: owner.has_arcs if isinstance(owner, SymbolicGraph) else kind_of(owner) is nx.DiGraph
)
method(_GRAPHS, "predecessors")(partial(_neighbours, -1))
method(_GRAPHS, "copy")(lambda owner, /: graphs.copy_of(current(owner)))
method(_GRAPHS, "neighbors", "successors")(partial(_neighbours, 1))
method(_GRAPHS, "has_edge")(lambda owner, u, v, /: graphs.is_joined(current(owner), u, v))
method(_GRAPHS, "has_node")(lambda owner, vertex, /: contains(owner, vertex))
method(_GRAPHS, "number_of_nodes", "order")(lambda owner, /: size(owner))
method(_GRAPHS, "number_of_edges", "size")(
    lambda owner, /: size(BoundMethod(graphs.for_counting(current(owner)), "edges"))
)
