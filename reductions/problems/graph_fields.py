"""Fields that hold a networkx graph, or some of its vertices."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, combinations
from typing import Any

from gadgets.graphs import frozen_graph
from reductions.errors import InputError, InvalidInstance
from reductions.limits import brief, require_count
from reductions.problems.chooser import Chooser, Shape
from reductions.problems.fields import Bounds, Demands, Field, ListOf, Sizes, inner_field
from reductions.problems.parser import L, N, Parser
from reductions.problems.plain_parser import listed
from reductions.problems.read_only import (
    NO_ATTRIBUTES,
    ReadOnlyAttributes,
    frozen_with_shared_attributes,
    with_read_only_attributes,
)
from reductions.problems.vertices import vertex_from_json, vertex_to_json

WEIGHT, SIDE = "weight", "bipartite"
"""networkx's own names for these attributes."""
_SIDES = ReadOnlyAttributes({SIDE: 0}), ReadOnlyAttributes({SIDE: 1})
_DROPPED = "the weights of a graph's edges are dropped, as its field has none; declare it as Graph(weight=Number())"


class Graph(Field[Any]):
    """A frozen copy of a networkx graph without loops. Drawn graphs have the vertices 0, 1, 2, …

    With `weight`, a field such as `Number()`, each edge keeps its attribute "weight". No other attribute is kept.
    """

    is_directed = has_sides = False
    weight: Field[Any] | None = None
    dimension = "vertices"
    dimension_attributes = ("dimension",)

    def __init__(self, weight: Field[Any] | None = None) -> None:
        if weight is not None:
            weight = inner_field(weight, "`weight`")
            if weight.own_dimensions() or weight.demands():
                raise InputError(f"`weight` takes a kind of number, such as Number(), not a {type(weight).__name__}")
        self.weight, self.has_numbers = weight, weight is not None
        self.has_fractions = weight is not None and weight.has_fractions

    def empty(self) -> Any:
        import networkx

        return networkx.DiGraph() if self.is_directed else networkx.Graph()

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        graph = parser.graph(value, self)
        parser.require_room(count := parser.length(graph), "vertices")
        parser.has_size(self.dimension, count)
        parser.require_no_loops(
            graph, lambda v: f"the vertex {brief(v)} is joined to itself, but graphs here have no loops"
        )
        return parser.frozen_graph(graph, self)

    def _as_networkx(self, value: Any) -> Any:
        import networkx

        given = value if isinstance(value, networkx.Graph) else self._from_json(value)
        if given.is_directed() != self.is_directed:
            raise InvalidInstance("expected a directed graph" if self.is_directed else "expected an undirected graph")
        if given.is_multigraph() and self.weight:
            raise InvalidInstance("expected a graph with at most one edge between two vertices, not a multigraph")
        return given

    def _from_json(self, data: Any) -> Any:
        keys = ["nodes", "edges", *["left"] * self.has_sides]
        if not isinstance(data, Mapping) or set(data) != set(keys):
            wanted = ", ".join(f'"{key}": [...]' for key in keys)
            raise InvalidInstance(f"expected a networkx graph, or {{{wanted}}}, not {brief(data)}")
        graph, vertices = self.empty(), list(map(vertex_from_json, listed(data["nodes"])))
        require_count(len(vertices), "vertices")
        graph.add_nodes_from(vertices)
        if len(graph) < len(vertices):
            raise InvalidInstance("a vertex is listed twice")
        for edge in map(listed, listed(data["edges"])):
            if not 2 <= len(edge) <= 2 + bool(self.weight):
                raise InvalidInstance(f"an edge has two ends{' and a weight' * bool(self.weight)}, not {brief(edge)}")
            u, v = map(vertex_from_json, edge[:2])
            if u not in graph or v not in graph:
                raise InvalidInstance(f"the edge {brief([u, v])} has an end that is not among the nodes")
            if self.weight and graph.has_edge(u, v):
                raise InvalidInstance(f"the edge {brief([u, v])} is listed twice")
            graph.add_edge(u, v, **dict(zip([WEIGHT], edge[2:])))
        if self.has_sides:
            if not (left := set(map(vertex_from_json, listed(data["left"])))) <= set(graph):
                raise InvalidInstance("left: it has a vertex that is not among the nodes")
            graph._node.update({vertex: {SIDE: int(vertex not in left)} for vertex in graph})
        return graph

    def _frozen_copy(self, given: Any, sizes: Sizes) -> Any:
        """Each vertex gets its neighbours in the order of the vertices, so that equal graphs are iterated alike.

        This fills in networkx's own tables, which takes a third of the time of `add_edges_from`.
        """

        graph, near = self.empty(), {vertex: dict[Any, Any]() for vertex in given}
        arriving = given._pred if self.is_directed else given._adj
        for v, mine in near.items():
            for u, data in arriving[v].items():
                shared = None if self.is_directed else mine.get(u)
                if shared is None:
                    shared = self._kept(u, v, data, sizes) if data or self.weight else NO_ATTRIBUTES
                near[u][v] = shared
        graph._adj.update(near)
        graph._node.update({v: _SIDES[_side_of(given, v)] if self.has_sides else NO_ATTRIBUTES for v in near})
        if self.is_directed:
            graph._pred.update({vertex: {} for vertex in near})
            for u, v, data in graph.edges(data=True):
                graph._pred[v][u] = data
        return frozen_with_shared_attributes(graph)

    def _kept(self, u: Any, v: Any, data: Mapping[str, Any], sizes: Sizes) -> dict[str, Any]:
        if self.weight is None:
            if data.get(WEIGHT, 1) != 1:
                warnings.warn(_DROPPED, stacklevel=1)
            return NO_ATTRIBUTES
        if data and WEIGHT not in data:
            raise InvalidInstance(f'the edge {brief([u, v])} has {brief(next(iter(data)))}, but no "{WEIGHT}"')
        try:
            return _weighing(self.weight.parse(data.get(WEIGHT, 1), sizes))
        except InvalidInstance as error:
            raise InvalidInstance(f"the weight of the edge {brief([u, v])}: {error.cause}") from None

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        count = shape[self.dimension]
        if not (self.is_directed or self.has_sides or self.weight):
            return frozen_graph(range(count), chooser.edges(count))
        graph = self.empty()
        if self.has_sides:
            sides = chooser.sides(count)
            graph.add_nodes_from([(vertex, {SIDE: side}) for vertex, side in enumerate(sides)])
            pairs = [(u, v) for u, v in combinations(range(count), 2) if sides[u] != sides[v] and chooser.flag()]
        else:
            graph.add_nodes_from(range(count))
            pairs = chooser.arcs(count) if self.is_directed else chooser.edges(count)
        for u, v in pairs:
            graph.add_edge(u, v, **({WEIGHT: self.weight.draw(shape, chooser)} if self.weight else {}))
        return graph

    def dump(self, value: Any) -> dict[str, Any]:
        names = {vertex: vertex_to_json(vertex) for vertex in value}
        edges = [[names[u], names[v]] for u, v in value.edges]
        if self.weight:
            edges = [[*ends, self.weight.dump(weight)] for ends, weight in zip(edges, _weights(value))]
        left = {"left": [names[v] for v, side in value.nodes(data=SIDE) if not side]} if self.has_sides else {}
        return {"nodes": list(names.values()), "edges": edges, **left}

    def dimensions(self) -> Bounds:
        return {self.dimension: (0, None)} | (self.weight.dimensions() if self.weight else {})

    def own_dimensions(self) -> tuple[str, ...]:
        return (self.dimension,)

    def entries(self, sizes: Mapping[str, int]) -> int:
        # An edge of a networkx graph takes as much memory as about ten numbers in a table.
        return 10 * (sizes[self.dimension] + sizes.get("edges", 0))

    def words(self, value: Any) -> int:
        return len(value) + sum(map(len, value._adj.values())) * (1 + self.is_directed)

    def numbers(self, value: Any) -> Iterable[int]:
        return chain.from_iterable(map(self.weight.numbers, _weights(value))) if self.weight else ()

    def with_numbers(self, value: Any, change: Callable[[int], int]) -> Any:
        if self.weight is None:
            return value
        return _reweighted(value, {(u, v): self.weight.with_numbers(w, change) for u, v, w in value.edges(data=WEIGHT)})

    def renamed(self, value: Any, graph: str, names: Mapping[Any, Any]) -> Any:
        if graph != self.name:
            return value
        changed = self.empty()
        changed.add_nodes_from((new, value.nodes[old]) for old, new in names.items())
        staying = ((u, v, data) for u, v, data in value.edges(data=True) if u in names and v in names)
        changed.add_edges_from((names[u], names[v], data) for u, v, data in staying)
        return changed

    def names_without(self, value: Any, dimension: str, index: int) -> Mapping[Any, Any] | None:
        if dimension != self.dimension:
            return None
        kept = [vertex for position, vertex in enumerate(value) if position != index]
        return dict(zip(kept, range(len(kept)) if list(value) == list(range(len(value))) else kept))

    def without(self, value: Any, dimension: str, index: int) -> Any:
        edges = list(value.edges) if dimension == "edges" else []
        return _less(value, edges[index]) if index < len(edges) else value

    def simpler(self, value: Any) -> Iterator[Any]:
        yield self.renamed(value, self.name, {vertex: index for index, vertex in enumerate(value)})
        yield from (_less(value, edge) for edge in value.edges)
        for u, v, weight in value.edges(data=WEIGHT):
            yield from (_reweighted(value, {(u, v): w}) for w in (self.weight.simpler(weight) if self.weight else ()))


class DiGraph(Graph):
    """A frozen copy of a `networkx.DiGraph` without loops. Two vertices may have an arc each way."""

    is_directed = True


class Bipartite(Graph):
    """A graph whose vertices have the attribute "bipartite", 0 or 1, and whose edges all join the two sides."""

    has_sides = True

    def demands(self) -> Demands:
        name = self.name
        return {f"each edge of {name} joins its two sides": lambda instance: _goes_across(getattr(instance, name))}


def _goes_across(graph: Any) -> bool:
    return all(graph.nodes[u][SIDE] != graph.nodes[v][SIDE] for u, v in graph.edges)


def _side_of(graph: Any, vertex: Any) -> int:
    if (side := graph.nodes[vertex].get(SIDE)) not in (0, 1):
        raise InvalidInstance(f"the vertex {brief(vertex)} needs a side, as in add_node(v, {SIDE}=0) or {SIDE}=1")
    return int(side)


@lru_cache(maxsize=4096, typed=True)
def _weighing(weight: Hashable) -> ReadOnlyAttributes:
    return ReadOnlyAttributes({WEIGHT: weight})


def _weights(graph: Any) -> Iterator[Any]:
    return (weight for _, _, weight in graph.edges(data=WEIGHT))


def _less(graph: Any, edge: tuple[Any, Any]) -> Any:
    copy = graph.copy()
    copy.remove_edge(*edge)
    return copy


def _reweighted(graph: Any, weights: Mapping[tuple[Any, Any], Any]) -> Any:
    copy = graph.copy()
    copy.add_weighted_edges_from((u, v, weight) for (u, v), weight in weights.items())
    return copy


def _is_vertex(vertex: Any, graph: Any) -> bool:
    return graph is not None and vertex in graph


class VertexOf(Field[Any]):
    """One vertex, by its name, of the graph in an earlier field."""

    dimension = "vertices"

    def __init__(self, graph: str = "graph") -> None:
        self.graph = graph

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        return parser.vertex(value)

    def demands(self) -> Demands:
        name, graph = self.name, self.graph
        return {f"{name} is a vertex": lambda it: _is_vertex(getattr(it, name), getattr(it, graph))}

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        return chooser.among(range(shape[self.dimension]))

    def dump(self, value: Any) -> Any:
        return vertex_to_json(value)

    def renamed(self, value: Any, graph: str, names: Mapping[Any, Any]) -> Any:
        return names.get(value) if graph == self.graph else value


class VerticesOf(VertexOf):
    """A frozenset of vertices, by their names, of the graph in an earlier field."""

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        return parser.set_of(value, parser.vertex)

    def demands(self) -> Demands:
        name, graph = self.name, self.graph
        return {
            f"the {name} are vertices": lambda it: all(_is_vertex(v, getattr(it, graph)) for v in getattr(it, name))
        }

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        return chooser.subset(range(shape[self.dimension]))

    def dump(self, value: Any) -> Any:
        return sorted(map(vertex_to_json, value), key=lambda name: (len(repr(name)), repr(name)))

    def renamed(self, value: Any, graph: str, names: Mapping[Any, Any]) -> Any:
        return [names[vertex] for vertex in value if vertex in names] if graph == self.graph else value

    def simpler(self, value: Any) -> Iterator[Any]:
        return (value - {vertex} for vertex in sorted(value, key=repr))


def protect_graphs(field: Field[Any], value: Any) -> None:
    """Make the attributes of each graph in a field's value read-only again, after pickling or copying."""
    if isinstance(field, Graph):
        with_read_only_attributes(value)
    elif isinstance(field, ListOf) and any(isinstance(kind, Graph) for kind in field.inner()):
        for item in value:
            protect_graphs(field.item, item)


def graph_of(instance: Any) -> Any:
    """An instance's first graph, or None."""
    graphs = (getattr(instance, name) for name, field in instance.fields.items() if isinstance(field, Graph))
    return next((graph for graph in graphs if graph is not None), None)
