"""The methods of networkx's Graph and DiGraph, on a graph whose vertices and edges are there under conditions.

graph = nx.path_graph(3)
if p:
    graph.add_edge(0, 2)
graph.number_of_edges()         # 3 if p else 2
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from reductions.problems.read_only import ReadOnlyAttributes
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.changeable import Lazily, Method, Stream, opened, unaliased
from verify.symbolic.fixed_size.values.graph_parts import Attributes, GraphParts
from verify.symbolic.fixed_size.values.graph_views import ARC_VIEWS, VIEWS, Edges, GraphView, Neighbours
from verify.symbolic.fixed_size.values.iteration import each, for_each
from verify.symbolic.fixed_size.values.keys import key_cases
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Compound,
    IterableValue,
    NotModelled,
    entries,
    is_iterator,
)
from verify.symbolic.fixed_size.values.merging import alternatives, distributed
from verify.symbolic.fixed_size.values.numbers import Whole, same_number, wrap
from verify.symbolic.fixed_size.values.sequences import Items, as_items
from verify.symbolic.fixed_size.values.unpacking import unpacked
from verify.symbolic.smt import Bool, terms

if TYPE_CHECKING:
    import networkx as nx

_INSPECTING = ("has_edge", "has_node", "neighbors", "number_of_nodes", "number_of_edges", "order", "size", "adjacency")
_OF_ARCS = ("successors", "predecessors")
_CHANGING = (
    *("add_node", "add_nodes_from", "add_edge", "add_edges_from", "add_weighted_edges_from"),
    *("remove_edge", "remove_edges_from", "remove_node", "remove_nodes_from"),
)
READING_NAMES = frozenset({*_INSPECTING, *_OF_ARCS, *VIEWS, *ARC_VIEWS, "copy", "subgraph"})


def _is_a_dict(value: Any) -> bool:
    return getattr(value, "kind", type(value)) in (dict, ReadOnlyAttributes)


def _ends(edge: IterableValue) -> Iterable[Hashable]:
    """The two items of an edge. Anything else is left to networkx, which goes by the edge's length."""
    if type(edge) is tuple and len(edge) == 2:
        return edge
    if is_iterator(edge) or current().holds(terms.negation(same_number(as_items(edge).length(), 2))):
        raise Unmergeable("an edge is not a pair")
    return unpacked(edge, 2)


class Network(GraphParts):
    """Its methods have networkx's names and parameters."""

    methods = frozenset({*_INSPECTING, *_CHANGING, "copy", "subgraph", "is_directed", "is_multigraph"})

    def __init__(self, has_arcs: bool = False) -> None:
        super().__init__(has_arcs)
        self.methods = self.methods.union(_OF_ARCS) if has_arcs else self.methods

    def item(self, key: Any) -> Any:
        return self.at(key, KeyError, lambda vertex: Neighbours(self, vertex))

    def attribute(self, name: str) -> GraphView | Method | NotModelled:
        if view := (VIEWS | ARC_VIEWS if self.has_arcs else VIEWS).get(name):
            return view(self)
        return Method(self, name) if name in self.methods else NOT_MODELLED

    def _add_vertex(self, vertex: Hashable, *attributes: Attributes) -> None:
        condition, loose = self._changing("add")
        for own, case in key_cases(vertex, True):
            self.put_vertex(case, terms.conjunction([condition, own]), loose)
            self._describe((case,), own, *attributes)

    def add_node(self, node_for_adding: Hashable, **attributes: Any) -> None:
        self._add_vertex(node_for_adding, attributes)

    def add_nodes_from(self, nodes_for_adding: IterableValue, **attributes: Any) -> None:
        def add(vertex: Any) -> None:
            has_data = type(vertex) is tuple and len(vertex) == 2 and _is_a_dict(vertex[1])
            self._add_vertex(vertex[0], attributes, vertex[1]) if has_data else self._add_vertex(vertex, attributes)

        for_each(nodes_for_adding, add)

    def _add_link(self, u: Hashable, v: Hashable, *attributes: Attributes) -> None:
        self._add_vertex(u)
        self._add_vertex(v)
        condition, loose = self._changing("add")
        for first, one in key_cases(u, True):
            for second, other in key_cases(v, True):
                if (whole := terms.conjunction([condition, first, second])) is not False:
                    self.put_edge(one, other, whole, loose)
                    self._describe((one, other), terms.conjunction([first, second]), *attributes)

    def add_edge(self, u_of_edge: Hashable, v_of_edge: Hashable, **attributes: Any) -> None:
        self._add_link(u_of_edge, v_of_edge, attributes)

    def add_edges_from(self, ebunch_to_add: IterableValue, **attributes: Any) -> None:
        def add(edge: Any) -> None:
            has_data = type(edge) is tuple and len(edge) == 3
            if has_data and not _is_a_dict(edge[2]):
                raise Unmergeable("an edge's attributes are not a dict")
            u, v, *own = edge if has_data else _ends(edge)
            self._add_link(u, v, attributes, *own)

        for_each(ebunch_to_add, lambda edge: distributed(edge, add))

    def add_weighted_edges_from(self, ebunch_to_add: IterableValue, weight: str = "weight", **attributes: Any) -> None:
        def add(edge: IterableValue) -> None:
            u, v, amount = unpacked(edge, 3)
            self._add_link(u, v, attributes, {settled(weight): amount})

        for_each(ebunch_to_add, add)

    def _drop_edge(self, u: Hashable, v: Hashable) -> None:
        condition, _ = self._changing("overwrite")
        for first, one in key_cases(u, True):
            for second, other in key_cases(v, True):
                if self.joined(one, other) is not False:
                    self._unlink(one, other, terms.conjunction([condition, first, second]))

    def remove_edge(self, u: Hashable, v: Hashable) -> None:
        current().fail_if(terms.negation(self.edge_condition(u, v)), self._error, "an edge is not in the graph")
        self._drop_edge(u, v)

    def remove_edges_from(self, edges: IterableValue) -> None:
        def drop(edge: Any) -> None:
            if not isinstance(edge, tuple | list | Items):  # networkx takes a slice of it.
                raise Unmergeable("an edge is not a tuple or a list")
            self._drop_edge(*_ends(edge[:2] if isinstance(edge, tuple) else edge))

        for_each(edges, lambda edge: distributed(edge, drop))

    def _drop_vertex(self, vertex: Hashable) -> None:
        condition, _ = self._changing("overwrite")
        for own, case in key_cases(vertex, True):
            gone = terms.conjunction([condition, own])
            for other in list(self.near[case].slots) if case in self.near else ():
                self._unlink(case, other, gone)
            for other in list(self.back[case].slots) if self.has_arcs and case in self.back else ():
                self._unlink(other, case, gone)
            self.vertices.drop(case, gone)

    def remove_node(self, vertex: Hashable) -> None:
        self.at(vertex, self._error, self._drop_vertex)

    def remove_nodes_from(self, vertices: IterableValue) -> None:
        for_each(vertices, self._drop_vertex)

    def has_edge(self, u: Hashable, v: Hashable) -> Whole:
        return wrap(self.edge_condition(u, v))

    def has_node(self, vertex: Hashable) -> Whole:
        return wrap(self.contains(vertex))

    def neighbors(self, vertex: Hashable) -> Any:
        return current().call(iter, (self.at(vertex, self._error, lambda case: Neighbours(self, case)),), {})

    successors = neighbors

    def predecessors(self, vertex: Hashable) -> Any:
        return current().call(iter, (self.at(vertex, self._error, lambda case: Neighbours(self, case, True)),), {})

    def adjacency(self) -> Stream:
        return Stream(each(Lazily((c, (v, Neighbours(self, v)), loose) for c, v, loose in entries(opened(self)))))

    def number_of_nodes(self) -> Whole:
        return wrap(self.length())

    def number_of_edges(self) -> Whole:
        return wrap(Edges(self).length())

    order, size = number_of_nodes, number_of_edges

    def is_directed(self) -> bool:
        return self.has_arcs

    def is_multigraph(self) -> bool:
        return False

    def copy(self) -> Network:
        twin = Network(self.has_arcs)
        for part, data in self.data.items():
            # The attributes of a part that is gone must not come back when the copy gains that part.
            is_there = not self._has_lost_parts or (self.there(*part) if len(part) == 1 else self.joined(*part))
            twin._describe(part, is_there, data)
        for condition, vertex, loose in self.entries():
            twin.put_vertex(vertex, condition, loose)
        for first, u, loose in self.entries():
            for condition, v, its_own in self.walk(self.near[u]):
                twin.put_edge(u, v, terms.conjunction([first is self.there(u) or first, condition]), loose or its_own)
        return twin

    def subgraph(self, vertices: IterableValue) -> Network | NotModelled:
        """networkx goes through a subgraph in the order of the graph or of a set, whichever is quicker."""
        cases = alternatives(vertices)
        if any(case is None or isinstance(case, int) or self._may_be_a_vertex(case) for _, case in cases):
            return NOT_MODELLED
        wanted, part = current().call(frozenset, (vertices,), {}), Network(self.has_arcs)
        inside = {v: terms.conjunction([self.there(v), _among(v, wanted)]) for v in self.near}
        for vertex, condition in inside.items():
            if condition is not False:
                part.put_vertex(vertex, condition, True)
        for u, v, condition in self.links():
            if (whole := terms.conjunction([condition, inside[u], inside[v]])) is not False:
                part.put_edge(u, v, whole, True)
        part.is_frozen, part.data, part._has_lost_parts, self._has_views = True, self.data, True, True
        return part

    def _may_be_a_vertex(self, value: Any) -> bool:
        kind = value.kind if isinstance(value, Compound) else type(value)
        return issubclass(kind, tuple | frozenset | str | range) and any(isinstance(v, kind) for v in self.near)


def _among(vertex: Hashable, collection: frozenset[Hashable] | Compound) -> Bool:
    return collection.contains(vertex) if isinstance(collection, Compound) else vertex in collection


def _bases(graph: nx.Graph[Hashable]) -> Iterator[nx.Graph[Hashable]]:
    """The graphs that a networkx view looks into. A view is frozen, but it changes when they do."""
    base = getattr(graph, "_graph", None)
    if base is not None:
        yield base
        yield from _bases(base)


def as_network(graph: Any) -> Network | None:
    """The value as a `Network`, if it is a graph. One of networkx's own becomes a frozen copy."""
    graph = unaliased(graph)
    if isinstance(graph, Network):
        return graph
    run, name = current(), f"{type(graph).__module__}.{type(graph).__name__}"
    if name not in ("networkx.classes.graph.Graph", "networkx.classes.digraph.DiGraph") or graph.graph:
        return None
    if any(not getattr(base, "frozen", False) for base in _bases(graph)):
        return None
    if (key := ("graph", id(graph))) not in run.cache or not getattr(graph, "frozen", False):
        network = Network(graph.is_directed())
        for u, near in graph.adjacency():
            network.put_vertex(u, True)
            for v in near:
                network.near[u].put(v, True)
            for v in graph.pred[u] if network.has_arcs else ():
                network.back[u].put(v, True)
            network.data |= {(u, v): data for v, data in near.items() if data}
        network.data |= {(vertex,): data for vertex, data in graph.nodes(data=True) if data}
        network.is_frozen, run.cache[key] = True, (network, graph)
    cached: Network = run.cache[key][0]
    return cached
