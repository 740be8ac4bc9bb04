"""Attributes of a graph that cannot be changed. `networkx.freeze` guards only the vertices and edges themselves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

if TYPE_CHECKING:
    import networkx as nx


class ReadOnlyAttributes(dict[str, Any]):
    """The attributes of a vertex, an edge or a graph in an instance. Every kind of copy of them is a plain dict."""

    __slots__ = ()

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("an instance's graph cannot be changed; change a copy, such as graph.copy()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return dict, (dict(self),)


NO_ATTRIBUTES = ReadOnlyAttributes()
"""Edges with equal attributes share one object, since one for each would double the time to build a graph."""


def frozen_with_shared_attributes(graph: nx.Graph[Hashable]) -> nx.Graph[Hashable]:
    """Freeze a graph whose attributes are read-only. In a deep or pickled copy, each edge gets a dict of its own."""
    import networkx

    tables = vars(graph)
    tables["__getstate__"] = partial(_unshared_state, type(graph), tables["_node"], tables["_adj"])
    graph.graph = NO_ATTRIBUTES
    networkx.freeze(graph)
    return graph


def _unshared_state(
    kind: type[nx.Graph[Hashable]],
    vertices: Mapping[Hashable, ReadOnlyAttributes],
    neighbours: Mapping[Hashable, Mapping[Hashable, ReadOnlyAttributes]],
) -> dict[str, Any]:
    import networkx

    copy = kind()
    copy.add_nodes_from(vertices.items())
    copy.add_edges_from((u, v, data) for u, near in neighbours.items() for v, data in near.items())
    return dict(vars(networkx.freeze(copy)))


def with_read_only_attributes(graph: nx.Graph[Hashable]) -> nx.Graph[Hashable]:
    """The same graph, changed in place. Both ends of an edge still share one dict."""
    if type(graph.graph) is ReadOnlyAttributes:
        return graph
    tables = vars(graph)
    leaving, arriving = tables["_adj"], tables.get("_pred", tables["_adj"])
    for u, near in leaving.items():
        tables["_node"][u] = ReadOnlyAttributes(tables["_node"][u])
        for v, data in near.items():
            if type(data) is not ReadOnlyAttributes:
                near[v] = arriving[v][u] = ReadOnlyAttributes(data)
    graph.graph = ReadOnlyAttributes(graph.graph)
    return graph
