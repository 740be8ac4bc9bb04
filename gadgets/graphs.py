"""Building a graph without importing networkx until it is needed."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

Vertex = Hashable
Edge = tuple[Vertex, Vertex]

if TYPE_CHECKING:
    import networkx

    Graph = networkx.Graph[Vertex]


def frozen_graph(vertices: Iterable[Hashable], edges: Iterable[tuple[Any, Any]]) -> Any:
    import networkx

    graph: Any = networkx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    return networkx.freeze(graph)


def frozen_digraph(vertices: Iterable[Hashable], arcs: Iterable[tuple[Any, Any]]) -> Any:
    import networkx

    graph: Any = networkx.DiGraph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(arcs)
    return networkx.freeze(graph)


def weighted_graph(vertices: Iterable[Hashable], edges: Iterable[tuple[Any, Any, Any]]) -> Any:
    import networkx

    graph: Any = networkx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_weighted_edges_from(edges)
    return networkx.freeze(graph)
