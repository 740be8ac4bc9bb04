"""Functions of networkx, as plain Python that is read in their place.

Each keeps networkx's order of vertices and edges, and its names for the arguments. On a graph whose only possible
edge (0, 1) is there under the condition p, `number_of_isolates` is read as 0 if p, and else 2.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import combinations
from typing import TypeAlias

import networkx as nx

Graph: TypeAlias = "nx.Graph[Hashable]"


def complement(G: Graph) -> Graph:
    result: Graph = nx.Graph()
    result.add_nodes_from(G)
    result.add_edges_from((u, v) for u in G for v in G if u != v and not G.has_edge(u, v))
    return result


def relabel_nodes(G: Graph, mapping: Mapping[Hashable, Hashable] | Callable[[Hashable], Hashable]) -> Graph:
    names = {v: mapping(v) for v in G} if callable(mapping) else mapping
    result: Graph = nx.Graph()
    result.add_nodes_from(names.get(v, v) for v in G)
    result.add_edges_from((names.get(u, u), names.get(v, v)) for u, v in G.edges)
    return result


def convert_node_labels_to_integers(G: Graph, first_label: int = 0) -> Graph:
    return relabel_nodes(G, {vertex: number for number, vertex in enumerate(G, first_label)})


def compose(G: Graph, H: Graph) -> Graph:
    result: Graph = nx.Graph()
    for graph in (G, H):
        result.add_nodes_from(graph)
        result.add_edges_from(graph.edges)
    return result


def disjoint_union(G: Graph, H: Graph) -> Graph:
    return compose(convert_node_labels_to_integers(G), convert_node_labels_to_integers(H, len(G)))


def empty_graph(n: int | Iterable[Hashable] = 0) -> Graph:
    result: Graph = nx.Graph()
    if isinstance(n, int) and n < 0:
        raise nx.NetworkXError(f"Negative number of nodes not valid: {n}")
    result.add_nodes_from(range(n) if isinstance(n, int) else n)
    return result


def complete_graph(n: int | Iterable[Hashable]) -> Graph:
    nodes = range(n) if isinstance(n, int) else list(n)
    result = empty_graph(n if isinstance(n, int) else nodes)
    result.add_edges_from(combinations(nodes, 2))
    return result


def path_graph(n: int | Iterable[Hashable]) -> Graph:
    nodes = range(n) if isinstance(n, int) else list(n)
    result = empty_graph(n if isinstance(n, int) else nodes)
    add_path(result, nodes)
    return result


def cycle_graph(n: int | Iterable[Hashable]) -> Graph:
    nodes = range(n) if isinstance(n, int) else list(n)
    result = empty_graph(n if isinstance(n, int) else nodes)
    add_cycle(result, nodes)
    return result


def cartesian_product(G: Graph, H: Graph) -> Graph:
    result: Graph = nx.Graph()
    result.add_nodes_from((u, x) for u in G for x in H)
    result.add_edges_from(((u, x), (v, x)) for u, v in G.edges for x in H)
    result.add_edges_from(((u, x), (u, y)) for u in G for x, y in H.edges)
    return result


def isolates(G: Graph) -> Iterator[Hashable]:
    return (vertex for vertex, degree in G.degree if degree == 0)


def number_of_isolates(G: Graph) -> int:
    return sum(1 for _ in isolates(G))


def is_regular(G: Graph) -> bool:
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("the graph has no nodes")
    return all(G.degree[u] == G.degree[v] for u in G for v in G)


def is_k_regular(G: Graph, k: int) -> bool:
    return all(degree == k for _, degree in G.degree)


def is_dominating_set(G: Graph, nbunch: Iterable[Hashable]) -> bool:
    chosen = {vertex for vertex in nbunch if vertex in G}
    return all(vertex in chosen or any(other in chosen for other in G[vertex]) for vertex in G)


def add_path(G_to_add_to: Graph, nodes_for_path: Iterable[Hashable]) -> None:
    nodes = list(nodes_for_path)
    if nodes:
        G_to_add_to.add_node(nodes[0])
    for i in range(1, len(nodes)):
        G_to_add_to.add_edge(nodes[i - 1], nodes[i])


def add_cycle(G_to_add_to: Graph, nodes_for_cycle: Iterable[Hashable]) -> None:
    nodes = list(nodes_for_cycle)
    add_path(G_to_add_to, nodes)
    if nodes:
        G_to_add_to.add_edge(nodes[-1], nodes[0])


def add_star(G_to_add_to: Graph, nodes_for_star: Iterable[Hashable]) -> None:
    nodes = list(nodes_for_star)
    if nodes:
        G_to_add_to.add_node(nodes[0])
    for i in range(1, len(nodes)):
        G_to_add_to.add_edge(nodes[0], nodes[i])


IN_PLACE = (add_path, add_cycle, add_star)
"""These stand in only for a list, tuple or range of nodes: an iterator could see the graph change."""
