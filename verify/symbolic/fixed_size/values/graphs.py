"""networkx graphs whose vertices and edges are there under conditions, in networkx's own order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.changeable import Changeable, Lazily, Method, Stream, opened, unaliased
from verify.symbolic.fixed_size.values.graph_views import ARC_VIEWS, VIEWS, Edges, Neighbours
from verify.symbolic.fixed_size.values.kinds import (
    Compound,
    Entry,
    OneOf,
    by_cases,
    decided,
    distributed,
    each,
    entries,
    for_each,
    when,
)
from verify.symbolic.fixed_size.values.numbers import wrap
from verify.symbolic.fixed_size.values.tables import Keys, Table, key_cases, unpacked
from verify.symbolic.smt import Bool, Int, Model, terms

_INSPECTING = ("has_edge", "has_node", "neighbors", "number_of_nodes", "number_of_edges", "order", "size", "adjacency")
_OF_ARCS = ("successors", "predecessors")
_CHANGING = (
    *("add_node", "add_nodes_from", "add_edge", "add_edges_from", "add_weighted_edges_from"),
    *("remove_edge", "remove_edges_from", "remove_node", "remove_nodes_from"),
)
READING_NAMES = frozenset({*_INSPECTING, *_OF_ARCS, *VIEWS, *ARC_VIEWS, "copy", "subgraph"})


def _is_a_dict(value: Any) -> bool:
    return getattr(value, "kind", type(value)) is dict


class Network(Changeable):
    """A Graph or DiGraph. An edge's condition implies those of its ends."""

    methods = frozenset({*_INSPECTING, *_CHANGING, "copy", "subgraph", "is_directed", "is_multigraph"})

    def __init__(self, has_arcs: bool = False) -> None:
        import networkx

        super().__init__()
        self.kind, self._error = networkx.DiGraph if has_arcs else networkx.Graph, networkx.NetworkXError
        self.has_arcs, self.vertices = has_arcs, Keys()
        self.methods = self.methods.union(_OF_ARCS) if has_arcs else self.methods
        self.near: dict[Any, Keys] = {}
        self.back: dict[Any, Keys] = {} if has_arcs else self.near
        """For each vertex, those from which an edge leads to it."""
        self.data: dict[tuple[Any, ...], Any] = {}
        """The attributes of (v,) or of (u, v), where there may be any."""
        self._has_views = self._has_lost_parts = self._has_lent_data = False

    def put_vertex(self, vertex: Any, condition: Bool, loose: bool = False) -> None:
        if vertex is None:
            raise ValueError("None cannot be a node")
        self.vertices.put(vertex, condition, loose)
        self.near.setdefault(vertex, Keys())
        self.back.setdefault(vertex, Keys())

    def put_data(self, part: tuple[Any, ...], data: Any) -> None:
        self.data[part] = self.data[part if self.has_arcs else part[::-1]] = data

    def data_of(self, part: tuple[Any, ...]) -> Any:
        if part not in self.data:
            table = Table()
            table.born, table.stamp = self.born, self.stamp
            if self.is_frozen:
                table.run = None  # type: ignore[assignment]
                return table
            self.put_data(part, table)
        return self.data[part]

    def lent_data(self, part: tuple[Any, ...]) -> Any:
        self._has_lent_data = True
        return self.data_of(part)

    def edge_data(self, u: Any, v: Any) -> Any:
        current().fail_if(terms.negation(self._has_edge(u, v)), KeyError, "an edge is not in the graph")
        return by_cases([c for c in key_cases((u, v), True) if self.joined(*c[1]) is not False], self.lent_data)

    def _describe(self, part: tuple[Any, ...], condition: Bool, *attributes: Any) -> None:
        if self._has_lost_parts and self.data:
            raise Unmergeable("a graph with attributes gains parts after it lost some")
        for given in (given for given in attributes if type(given) is not dict or given):
            when(condition, lambda given=given: self.data_of(part).update(given))  # type: ignore[misc]

    def put_edge(self, u: Any, v: Any, condition: Bool, loose: bool = False) -> None:
        self.near[u].put(v, condition, loose)
        self.back[v].put(u, condition, loose)

    def there(self, vertex: Any) -> Bool:
        slot = self.vertices.slots.get(vertex)
        return slot is not None and slot.there

    def joined(self, u: Any, v: Any) -> Bool:
        slot = self.near[u].slots.get(v) if u in self.near else None
        return slot is not None and slot.there

    def links(self) -> Iterator[tuple[Any, Any, Bool]]:
        """Each possible edge once, for a use in which their order plays no part."""
        self.reading()
        seen = set()
        for u, near in self.near.items():
            yield from (
                (u, v, slot.there) for v, slot in near.slots.items() if v not in seen and slot.there is not False
            )
            seen |= set() if self.has_arcs else {u}

    def _changing(self, use: str) -> tuple[Bool, bool]:
        if self.is_frozen:
            raise self._error("Frozen graph can't be modified")
        if self._has_views:
            raise Unmergeable("a graph changes after a view of it was taken")
        self._has_lost_parts |= use == "overwrite"
        return self.writing(use)

    def _walk(self, keys: Keys) -> Iterator[Entry]:
        self.reading()
        for condition, slot in keys.arrivals():
            yield condition, slot.key, keys.is_loose
            if type(self) is not Network:
                raise Unmergeable("a graph is handed over while it is gone through")

    def entries(self) -> Iterator[Entry]:
        return self._walk(self.vertices)

    def edge_entries(self) -> Iterator[Entry]:
        seen: dict[Any, Bool] = {}
        for first, u, loose in self.entries():
            if loose and len(self.near) > 1 and not self.has_arcs:  # Even the order of an edge's two ends is not known.
                raise Unmergeable("the result may depend on the order of a set")
            is_only_place = first is self.there(u)
            for condition, v, its_own in self._walk(self.near[u]):
                earlier = v in seen and (seen[v] is self.there(v) or seen[v])
                if (
                    whole := terms.conjunction([is_only_place or first, condition, terms.negation(earlier)])
                ) is not False:
                    yield whole, (u, v), its_own or (loose and self.has_arcs)
            if not self.has_arcs:
                seen[u] = terms.disjunction([seen.get(u, False), first])

    def length(self) -> Int:
        self.reading()
        return self.vertices.length()

    def contains(self, item: Any) -> Bool:
        self.reading()
        if not isinstance(item, OneOf) and getattr(getattr(item, "kind", type(item)), "__hash__", None) is None:
            return False
        return terms.disjunction(terms.conjunction([c, self.there(vertex)]) for c, vertex in key_cases(item, True))

    def equals(self, other: Any) -> Any:
        return self is other

    def at(self, vertex: Any, error: type[Exception], answer: Callable[[Any], Any]) -> Any:
        """Something about a vertex that must be there."""
        current().fail_if(terms.negation(self.contains(vertex)), error, "a node is not in the graph")
        return by_cases([case for case in key_cases(vertex, True) if case[1] in self.near], answer)

    def item(self, key: Any) -> Any:
        return self.at(key, KeyError, lambda vertex: Neighbours(self, vertex))

    def attribute(self, name: str) -> Any:
        if view := (VIEWS | ARC_VIEWS if self.has_arcs else VIEWS).get(name):
            return view(self)
        return Method(self, name) if name in self.methods else NotImplemented

    def _add_vertex(self, vertex: Any, *attributes: Any) -> None:
        condition, loose = self._changing("add")
        for own, case in key_cases(vertex, True):
            self.put_vertex(case, terms.conjunction([condition, own]), loose)
            self._describe((case,), own, *attributes)

    def add_node(self, node_for_adding: Any, **attributes: Any) -> None:
        self._add_vertex(node_for_adding, attributes)

    def add_nodes_from(self, nodes_for_adding: Any, **attributes: Any) -> None:
        def add(vertex: Any) -> None:
            has_data = type(vertex) is tuple and len(vertex) == 2 and _is_a_dict(vertex[1])
            self._add_vertex(vertex[0], attributes, vertex[1]) if has_data else self._add_vertex(vertex, attributes)

        for_each(nodes_for_adding, add)

    def _add_link(self, u: Any, v: Any, *attributes: Any) -> None:
        self._add_vertex(u)
        self._add_vertex(v)
        condition, loose = self._changing("add")
        for first, one in key_cases(u, True):
            for second, other in key_cases(v, True):
                if (whole := terms.conjunction([condition, first, second])) is not False:
                    self.put_edge(one, other, whole, loose)
                    self._describe((one, other), terms.conjunction([first, second]), *attributes)

    def add_edge(self, u_of_edge: Any, v_of_edge: Any, **attributes: Any) -> None:
        self._add_link(u_of_edge, v_of_edge, attributes)

    def add_edges_from(self, ebunch_to_add: Any, **attributes: Any) -> None:
        def add(edge: Any) -> None:
            has_data = type(edge) is tuple and len(edge) == 3
            if has_data and not _is_a_dict(edge[2]):
                raise Unmergeable("an edge's attributes are not a dict")
            u, v, *own = edge if has_data else unpacked(edge, 2)
            self._add_link(u, v, attributes, *own)

        for_each(ebunch_to_add, lambda edge: distributed(edge, add))

    def add_weighted_edges_from(self, ebunch_to_add: Any, weight: Any = "weight", **attributes: Any) -> None:
        def add(edge: Any) -> None:
            u, v, amount = unpacked(edge, 3)
            self._add_link(u, v, attributes, {settled(weight): amount})

        for_each(ebunch_to_add, add)

    def _drop_edge(self, u: Any, v: Any) -> None:
        condition, _ = self._changing("overwrite")
        for first, one in key_cases(u, True):
            for second, other in key_cases(v, True):
                if self.joined(one, other) is not False:
                    self._unlink(one, other, terms.conjunction([condition, first, second]))

    def _unlink(self, u: Any, v: Any, condition: Bool) -> None:
        self.near[u].drop(v, condition)
        self.back[v].drop(u, condition)

    def remove_edge(self, u: Any, v: Any) -> None:
        current().fail_if(terms.negation(self._has_edge(u, v)), self._error, "an edge is not in the graph")
        self._drop_edge(u, v)

    def remove_edges_from(self, edges: Any) -> None:
        for_each(edges, lambda edge: self._drop_edge(*unpacked(edge, 2)))

    def _drop_vertex(self, vertex: Any) -> None:
        condition, _ = self._changing("overwrite")
        for own, case in key_cases(vertex, True):
            gone = terms.conjunction([condition, own])
            for other in list(self.near[case].slots) if case in self.near else ():
                self._unlink(case, other, gone)
            for other in list(self.back[case].slots) if self.has_arcs and case in self.back else ():
                self._unlink(other, case, gone)
            self.vertices.drop(case, gone)

    def remove_node(self, vertex: Any) -> None:
        self.at(vertex, self._error, self._drop_vertex)

    def remove_nodes_from(self, vertices: Any) -> None:
        for_each(vertices, self._drop_vertex)

    def _has_edge(self, u: Any, v: Any) -> Bool:
        self.reading()
        pairs = (
            (first, second, self.joined(a, b)) for first, a in key_cases(u, True) for second, b in key_cases(v, True)
        )
        return terms.disjunction([terms.conjunction(pair) for pair in pairs])

    def has_edge(self, u: Any, v: Any) -> Any:
        return wrap(self._has_edge(u, v))

    def has_node(self, vertex: Any) -> Any:
        return wrap(self.contains(vertex))

    def neighbors(self, vertex: Any) -> Any:
        return current().call(iter, (self.at(vertex, self._error, lambda case: Neighbours(self, case)),), {})

    successors = neighbors

    def predecessors(self, vertex: Any) -> Any:
        return current().call(iter, (self.at(vertex, self._error, lambda case: Neighbours(self, case, True)),), {})

    def adjacency(self) -> Any:
        return Stream(each(Lazily((c, (v, Neighbours(self, v)), loose) for c, v, loose in entries(opened(self)))))

    def number_of_nodes(self) -> Any:
        return wrap(self.length())

    def number_of_edges(self) -> Any:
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
            for condition, v, its_own in self._walk(self.near[u]):
                twin.put_edge(u, v, terms.conjunction([first is self.there(u) or first, condition]), loose or its_own)
        return twin

    def subgraph(self, vertices: Any) -> Any:
        """networkx goes through a subgraph in the order of the graph or of a set, whichever is quicker."""
        cases = vertices.cases if isinstance(vertices, OneOf) else [(True, vertices)]
        if any(case is None or isinstance(case, int) or self._may_be_a_vertex(case) for _, case in cases):
            return NotImplemented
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

    def _made(self, is_there: Callable[[Bool], bool], convert: Callable[[Any], Any]) -> Any:
        import networkx

        graph: Any = self.kind()
        for vertex in [slot.key for condition, slot in self.vertices.order if is_there(condition)]:
            graph.add_nodes_from([(vertex, convert(self.data.get((vertex,), {})))])
        made: dict[Any, dict[str, Any]] = {}
        tables = [(self.near, graph._adj, 1), *([(self.back, graph._pred, -1)] if self.has_arcs else [])]
        for ours, theirs, way in tables:
            for u, v in ((w, slot.key) for w in graph for there, slot in ours[w].order if is_there(there)):
                if (key := (u, v)[::way] if self.has_arcs else frozenset((u, v))) not in made:
                    made[key] = dict(convert(self.data.get((u, v)[::way], {})))
                theirs[u][v] = made[key]
        return networkx.freeze(graph) if self.is_frozen else graph

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        self.reading()
        if self.vertices.is_loose or any(near.is_loose for near in (*self.near.values(), *self.back.values())):
            raise Unmergeable("the result may depend on the order of a set")
        if (self._has_lent_data or self._has_views) and not self.is_frozen:
            raise Unmergeable("a graph is handed over after a view of it or of its attributes was taken")
        return self._made(decided, settled)

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        return self._made(model.value, convert)


def _among(vertex: Any, collection: Any) -> Bool:
    return collection.contains(vertex) if isinstance(collection, Compound) else vertex in collection


def _bases(graph: Any) -> Iterator[Any]:
    """The graphs that one of networkx's own is a view of. It is frozen, but follows their changes."""
    while (graph := getattr(graph, "_graph", None)) is not None:
        yield graph


def as_network(graph: Any) -> Network | None:
    """Ours, or a frozen copy of a networkx Graph or DiGraph."""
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
    return run.cache[key][0]  # type: ignore[no-any-return]
