"""networkx's views of a graph that holds unknowns: its nodes, edges, neighbours, degrees and attributes.

If the edge (0, 1) is there under p, and (0, 2) under q:

    1 in graph[0]           p
    graph.degree[0]         how many of p and q hold
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterator
from typing import Any

from verify.symbolic.fixed_size.code.natives import native
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.changeable import Alias, Method
from verify.symbolic.fixed_size.values.graph_parts import GraphParts
from verify.symbolic.fixed_size.values.kinds import (
    NOT_MODELLED,
    Compound,
    Convert,
    Entry,
    NotModelled,
    Version,
    entries,
    is_unknown,
    truth,
)
from verify.symbolic.fixed_size.values.merging import distributed
from verify.symbolic.fixed_size.values.numbers import Whole, wrap
from verify.symbolic.fixed_size.values.positions import counted
from verify.symbolic.fixed_size.values.sequences import Items, as_items
from verify.symbolic.fixed_size.values.unpacking import unpacked
from verify.symbolic.smt import Bool, Int, terms


class GraphView(Compound):
    """One of networkx's views of a graph. It is called `name` there."""

    name: str

    def __init__(self, graph: GraphParts) -> None:
        self._graph = graph

    @property
    def graph(self) -> GraphParts:
        if isinstance(self._graph, Alias):
            raise Unmergeable("a view of a graph is used after the graph was handed over")
        return self._graph

    @property
    def kind(self) -> type:  # type: ignore[override]
        return type(getattr(self.graph.kind(), self.name))

    def called(self) -> GraphView | NotModelled:
        """What calling the view gives, as in `graph.edges()`."""
        return self

    def version(self) -> Version:
        return self._graph.version()

    def plain(self, convert: Convert) -> Any:
        return getattr(convert(self._graph), self.name)


class _ByVertex(GraphView):
    def entries(self) -> Iterator[Entry]:
        return self.graph.entries()

    def length(self) -> Int:
        return self.graph.length()

    def contains(self, item: Hashable) -> Bool:
        return self.graph.has_key(item)


class Vertices(_ByVertex):
    name = "nodes"

    def item(self, key: Any) -> Any:
        return self.graph.at(key, KeyError, lambda vertex: self.graph.lent_data((vertex,)))

    def called(self, data: bool | str = False, default: Any = None) -> GraphView | NotModelled:
        return WithData.of(self, data, default)


class Adjacency(_ByVertex):
    name = "adj"

    def item(self, key: Any) -> Any:
        return self.graph.at(key, KeyError, lambda vertex: Neighbours(self.graph, vertex, self.name == "pred"))


class Predecessors(Adjacency):
    name = "pred"


class WithData(GraphView):
    """The nodes or edges, each with all its attributes or with one."""

    def __init__(self, view: GraphView, data: bool | str, default: Any) -> None:
        super().__init__(view._graph)
        self.name, self._view, self._data, self._default = view.name, view, data, default

    @classmethod
    def of(cls, view: GraphView, data: bool | str, default: Any) -> GraphView | NotModelled:
        return view if data is False else NOT_MODELLED if is_unknown(data) else cls(view, data, default)

    @property
    def kind(self) -> type:  # type: ignore[override]
        return type(getattr(self.graph.kind(), self.name)(data=True))

    def entries(self) -> Iterator[Entry]:
        for condition, item, loose in self._view.entries():
            part = (item,) if self.name == "nodes" else item
            data = self.graph.lent_data(part) if self._data is True else self.graph.data_of(part)
            yield condition, (*part, data if self._data is True else data.get(self._data, self._default)), loose

    def version(self) -> Version:
        return super().version(), sum(getattr(data, "writes", 0) for data in self.graph.data.values())

    def contains(self, item: Any) -> Bool:
        raise Unmergeable("`in` on a view with attributes is not followed")

    def called(self) -> GraphView | NotModelled:
        return NOT_MODELLED

    def plain(self, convert: Convert) -> Any:
        return super().plain(convert)(data=self._data, default=convert(self._default))


class Neighbours(GraphView):
    name = "adj"

    def __init__(self, graph: GraphParts, vertex: Hashable, is_backwards: bool = False) -> None:
        super().__init__(graph)
        self.vertex, self._way = vertex, -1 if is_backwards else 1

    def entries(self) -> Iterator[Entry]:
        return self.graph.walk((self.graph.near if self._way > 0 else self.graph.back)[self.vertex])

    def contains(self, item: Hashable) -> Bool:
        return self.graph.edge_condition(*(self.vertex, item)[:: self._way])

    def item(self, key: Any) -> Any:
        return self.graph.edge_data(*(self.vertex, key)[:: self._way])

    def plain(self, convert: Convert) -> Any:
        return getattr(convert(self._graph), "adj" if self._way > 0 else "pred")[self.vertex]


class Edges(GraphView):
    name = "edges"

    def entries(self) -> Iterator[Entry]:
        return self.graph.edge_entries()

    def length(self) -> Int:
        if self.graph.vertices.is_loose:
            return terms.count(condition for _, _, condition in self.graph.links())
        return counted([condition for condition, _, _ in self.entries()])

    def contains(self, item: Any) -> Bool:
        def has(case: Any) -> Any:
            if isinstance(case, tuple | Items) and (pair := as_items(case)).is_dense and len(pair.values) == 2:
                return wrap(self.graph.edge_condition(*unpacked(case, 2)))
            return native(operator.contains, (self, case), {}, is_pure=True, needs_plain_numbers=True)

        return truth(distributed(item, has))

    def item(self, key: Any) -> Any:
        return NOT_MODELLED if type(key) is slice else self.graph.edge_data(*unpacked(key, 2))

    methods = frozenset({"data"})

    def attribute(self, name: str) -> Method | NotModelled:
        return Method(self, name) if name in self.methods else NOT_MODELLED

    def data(self, data: bool | str = True, default: Any = None) -> GraphView | NotModelled:
        return WithData.of(self, data, default)

    def called(
        self, nbunch: Hashable = None, data: bool | str = False, *, default: Any = None
    ) -> GraphView | NotModelled:
        if nbunch is None:
            return WithData.of(self, data, default)
        is_vertex = data is False and current().known(self.graph.contains(nbunch)) is True
        return EdgesAt(self.graph, nbunch) if is_vertex else NOT_MODELLED


class EdgesAt(Neighbours):
    @property
    def kind(self) -> type:  # type: ignore[override]
        return type(self.graph.kind().edges([]))

    def entries(self) -> Iterator[Entry]:
        return ((c, (self.vertex, other), loose) for c, other, loose in entries(self.graph.item(self.vertex)))

    def contains(self, item: Any) -> Bool:
        raise Unmergeable("`in` on the edges at one vertex is not followed")

    def item(self, key: Any) -> Any:
        return NOT_MODELLED

    def plain(self, convert: Convert) -> Any:
        return convert(self._graph).edges(convert(self.vertex))


class Degrees(GraphView):
    name = "degree"

    def _of(self, vertex: Hashable) -> Whole:
        graph = self.graph
        graph.reading()
        ways = {"degree": (graph.near, graph.back), "out_degree": (graph.near,), "in_degree": (graph.back,)}[self.name]
        edges = [slot.there for way in ways[: 1 + graph.has_arcs] for slot in way[vertex].slots.values()]
        return wrap(terms.count([*edges, not graph.has_arcs and graph.joined(vertex, vertex)]))

    def entries(self) -> Iterator[Entry]:
        return ((c, (vertex, self._of(vertex)), loose) for c, vertex, loose in self.graph.entries())

    def item(self, key: Any) -> Any:
        return self.graph.at(key, KeyError, self._of)

    def called(self, vertex: Hashable = None) -> Any:
        if vertex is None or current().holds(terms.negation(self.graph.contains(vertex))):
            return self if vertex is None else NOT_MODELLED
        return self.item(vertex)


class InDegrees(Degrees):
    name = "in_degree"


class OutDegrees(Degrees):
    name = "out_degree"


VIEWS: dict[str, type[GraphView]] = {"nodes": Vertices, "edges": Edges, "degree": Degrees, "adj": Adjacency}
ARC_VIEWS: dict[str, type[GraphView]] = {
    "succ": Adjacency,
    "pred": Predecessors,
    "out_edges": Edges,
    "in_degree": InDegrees,
    "out_degree": OutDegrees,
}
