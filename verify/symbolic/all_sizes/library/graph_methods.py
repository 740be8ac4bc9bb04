"""Models of the constructors and methods of networkx graphs.

For a graph of the source with n vertices, where e(u, v) says that u ≠ v are joined:

    graph.has_edge(u, v)                  e(u, v)
    graph.number_of_edges()               Σ u < v < n: (1 if e(u, v) else 0)
    made.add_edge(u, v)                   an entry in the log of `made`; see `values.stores`
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

import networkx as nx

from verify.symbolic.all_sizes.library.methods import own
from verify.symbolic.all_sizes.library.registry import method, models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import graphs
from verify.symbolic.all_sizes.values.blocks import each, single
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import got
from verify.symbolic.all_sizes.values.equality import SETS, require_hashable
from verify.symbolic.all_sizes.values.graphs import Direction, current_graph
from verify.symbolic.all_sizes.values.iteration import contains, contents, is_mapping, item_of, items, size, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    BoundMethod,
    CollectionRef,
    DataView,
    Either,
    ItemBlock,
    PendingIterator,
    SymbolicGraph,
    SymbolicSequence,
    Value,
    holds,
    parts_of,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.stores import Verb, current, new, write
from verify.symbolic.logic import Bool, Int, terms

_GRAPHS = (nx.Graph, nx.DiGraph, SymbolicGraph)
"""The `kind_of` a graph that is being built is its networkx class."""

_PARAMETERS = ("self", "node_for_adding", "nodes_for_adding", "u_of_edge", "v_of_edge", "ebunch_to_add")
"""networkx's methods take these keywords for their own arguments, and not for attributes."""

# Making a graph


@models(nx.Graph)
def _graph(given: Value = (), /) -> CollectionRef:
    return _made_of(nx.Graph, given)


@models(nx.DiGraph)
def _digraph(given: Value = (), /) -> CollectionRef:
    return _made_of(nx.DiGraph, given)


def _made_of(kind: type, given: Value) -> CollectionRef:
    """A copy of a graph of the same kind, or the graph of some edges."""
    if kind_of(given) in _GRAPHS and (graph := current_graph(given)).has_arcs == (kind is nx.DiGraph):
        return graphs.copy_of(graph)
    is_edge_view = isinstance(given, BoundMethod) and given.member == "edges"
    if not is_edge_view and (is_mapping(given) or kind_of(given) in (*_GRAPHS, DataView, Either)):
        now().refuse("a graph made of this is not read")
    _add_edges(made := new(kind), given)
    return made


@method(_GRAPHS, "copy")
def _copy(owner: Value, /) -> CollectionRef:
    return graphs.copy_of(current_graph(owner))


@method([SymbolicGraph], "subgraph")
def _subgraph(owner: SymbolicGraph, vertices: Value, /) -> SymbolicGraph:
    if kind_of(vertices) not in (list, PendingIterator, *SETS):
        now().refuse("`subgraph` is read only of a list or a set")
    if kind_of(vertices) is frozenset:  # networkx would take it for one vertex.
        now().require(terms.negation(contains(owner, vertices)), "the set is not itself a vertex")
    for block in (wanted := contents(vertices)).blocks:
        require_hashable(block.value)
    return graphs.subgraph(owner, wanted)


@models(nx.freeze)
def _freeze(graph: Value, /) -> Value:
    found = current(graph)
    if isinstance(graph, CollectionRef):
        if graph.store.indices != now().indices:
            now().refuse("a graph is frozen inside a loop")
        graph.store.is_frozen = True
    return found


# Adding


def _describe(owner: Value, parts: Sequence[ItemBlock[tuple[Value, ...]]], attributes: Mapping[str, Value]) -> None:
    """Give the same attributes to each (vertex,) or (end, end)."""
    for name, value in attributes.items():
        if name in _PARAMETERS:
            now().refuse(f"an attribute named `{name}` is not read")
        graphs.set_attribute(own(owner), name, [block.with_value((block.value, value)) for block in parts])


@method(_GRAPHS, "add_node")
def _add_node(owner: Value, vertex: Value, /, **attributes: Value) -> None:
    _add_nodes(owner, (vertex,), **attributes)


@method(_GRAPHS, "add_nodes_from")
def _add_nodes(owner: Value, vertices: Value, /, **attributes: Value) -> None:
    graphs.add_vertices(own(owner), blocks := items(vertices).blocks)
    _describe(owner, [block.with_value((block.value,)) for block in blocks], attributes)


@method(_GRAPHS, "add_edge")
def _add_edge(owner: Value, u: Value, v: Value, /, **attributes: Value) -> None:
    graphs.add_edges(own(owner), [single((u, v))])
    _describe(owner, [single((u, v))], attributes)


def _rows(edges: Value, length: int) -> tuple[ItemBlock[tuple[Value, ...]], ...]:
    """Each edge as a tuple of this length."""
    if by_cases(edges, lambda case: kind_of(case) in (nx.Graph, nx.DiGraph)) is not False:
        now().refuse("edges that are the vertices of a graph are not read")

    def row(edge: Value) -> tuple[Value, ...]:
        if holds(edge, PendingIterator):  # networkx may ask for its length.
            now().refuse("an edge that is an iterator is not read")
        return unpacked(edge, length)

    return each(items(edges).blocks, row)


@method(_GRAPHS, "add_edges_from")
def _add_edges(owner: Value, pairs: Value, /, **attributes: Value) -> None:
    graphs.add_edges(own(owner), blocks := _rows(pairs, 2))
    _describe(owner, blocks, attributes)


@method(_GRAPHS, "add_weighted_edges_from")
def _add_weighted_edges(owner: Value, triples: Value, /) -> None:
    blocks = _rows(triples, 3)
    graphs.add_edges(own(owner), [block.with_value(block.value[:2]) for block in blocks])
    graphs.set_attribute(own(owner), "weight", [b.with_value((b.value[:2], b.value[2])) for b in blocks])


# Removing


@method(_GRAPHS, "remove_nodes_from")
def _remove_nodes(owner: Value, vertices: Value, /) -> None:
    if any(isinstance(part, CollectionRef) and part.store is own(owner).store for part in parts_of(vertices)):
        now().refuse("a graph is emptied by a loop over itself")
    for block in (blocks := items(vertices).blocks):
        require_hashable(block.value)
    write(own(owner), Verb.REMOVE_VERTEX, blocks)


@method(_GRAPHS, "remove_node")
def _remove_node(owner: Value, vertex: Value, /) -> None:
    now().require(contains(owner, vertex), "what is removed is a vertex")
    _remove_nodes(owner, (vertex,))


@method(_GRAPHS, "remove_edges_from")
def _remove_edges(owner: Value, pairs: Value, /) -> None:
    for block in (blocks := each(items(pairs).blocks, _ends)):
        require_hashable(block.value)
    write(own(owner), Verb.REMOVE_EDGE, blocks)


def _ends(pair: Value) -> tuple[Value, ...]:
    if by_cases(pair, lambda case: kind_of(case) in (tuple, list)) is not True:
        now().refuse("an edge that is not a tuple or a list is not read")
    return unpacked(pair, 2)


@method(_GRAPHS, "remove_edge")
def _remove_edge(owner: Value, u: Value, v: Value, /) -> None:
    now().require(_has_edge(owner, u, v), "what is removed is an edge")
    _remove_edges(owner, ((u, v),))


# Asking


@method(_GRAPHS, "is_directed")
def _is_directed(owner: Value, /) -> bool:
    return owner.has_arcs if isinstance(owner, SymbolicGraph) else kind_of(owner) is nx.DiGraph


@method(_GRAPHS, "has_node")
def _has_node(owner: Value, vertex: Value, /) -> Bool:
    return contains(owner, vertex)


@method(_GRAPHS, "has_edge")
def _has_edge(owner: Value, u: Value, v: Value, /) -> Bool:
    return graphs.is_joined(current_graph(owner), u, v)


@method(_GRAPHS, "number_of_nodes", "order")
def _number_of_nodes(owner: Value, /) -> Int:
    return size(owner)


@method(_GRAPHS, "number_of_edges", "size")
def _number_of_edges(owner: Value, /) -> Int:
    return size(BoundMethod(graphs.for_counting(current_graph(owner)), "edges"))


@method(_GRAPHS, "neighbors", "successors")
def _successors(owner: Value, vertex: Value, /) -> PendingIterator:
    return _neighbours(owner, vertex, Direction.OUT)


@method(_GRAPHS, "predecessors")
def _predecessors(owner: Value, vertex: Value, /) -> PendingIterator:
    return _neighbours(owner, vertex, Direction.IN)


def _neighbours(owner: Value, vertex: Value, direction: Direction) -> PendingIterator:
    """networkx looks the vertex up at once, even if the iterator is never used."""
    require_hashable(vertex)
    now().require(contains(owner, vertex), "the vertex is in the graph")
    return PendingIterator(lambda: graphs.neighbours(current_graph(owner), vertex, direction))


def _degree(name: str, owner: Value, vertex: Value = None, /) -> Value:
    return BoundMethod(owner, name) if vertex is None else item_of(BoundMethod(owner, name), vertex)


for _name in graphs.DEGREES:
    method(_GRAPHS, _name)(partial(_degree, _name))


@method(_GRAPHS, "nodes")
def _nodes(owner: Value, /, data: Value = False, default: Value = None) -> Value:
    if data is False:
        return BoundMethod(owner, "nodes")
    graph = _fixed(owner)
    blocks = each(graph.vertices.blocks, lambda vertex: _with_data(graph, (vertex,), data, default))
    return SymbolicSequence(DataView, blocks)


@method(_GRAPHS, "edges")
def _edges(owner: Value, vertex: Value = None, /, data: Value = False, *, default: Value = None) -> Value:
    if vertex is None and data is False:
        return BoundMethod(owner, "edges")
    if vertex is not None and data is not False:
        now().refuse("the edges at one vertex are not read with their attributes")
    graph = _fixed(owner)
    if vertex is not None:
        near = graphs.neighbours(graph, vertex).blocks
        return SymbolicSequence(DataView, tuple(block.with_value((vertex, block.value)) for block in near))
    return SymbolicSequence(DataView, each(graphs.edges(graph).blocks, lambda e: _with_data(graph, e, data, default)))


def _with_data(graph: SymbolicGraph, part: tuple[Value, ...], data: Value, default: Value) -> tuple[Value, ...]:
    """(vertex,) or (end, end), followed by all its attributes if `data` is True, or else by the one of that name."""
    found = AttributeDict(graph.data, part)
    return *part, found if data is True else _attribute(found, data, default)


@method([AttributeDict], "get")
def _attribute(owner: AttributeDict, name: Value, default: Value = None, /) -> Value:
    if type(name) is not str:
        now().refuse("the name of an attribute must be a constant")
    return got(owner.data, (name, *owner.part), default)


def _fixed(graph: Value) -> SymbolicGraph:
    """A view of a graph that may still change would have to follow it."""
    if not isinstance(graph, SymbolicGraph):
        now().refuse("this view of a graph that is being built is not read")
    return graph
