"""Models of the functions of networkx that build a graph or ask a common question about one.

On the vertices 0, 1 and 2, with the edge (0, 1) there under p and (1, 2) under q:

    nx.has_path(graph, 0, 2)        p and q
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from functools import partial
from itertools import combinations, product
from typing import Any

import networkx as nx

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.library.models import MODELS, AnyCallable, models
from verify.symbolic.fixed_size.values.graph_parts import Ends
from verify.symbolic.fixed_size.values.graphs import Network, as_network
from verify.symbolic.fixed_size.values.keys import key_cases
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, IterableValue, NotModelled, is_unknown
from verify.symbolic.fixed_size.values.merging import by_cases
from verify.symbolic.fixed_size.values.numbers import Whole, wrap
from verify.symbolic.fixed_size.values.operators import kind_of
from verify.symbolic.smt import Bool, Int, terms
from verify.symbolic.stand_ins import plain_networkx


def _on_graphs(function: AnyCallable, model: AnyCallable, count: int = 1, ways: tuple[bool, ...] = (False,)) -> None:
    """The model gets the first `count` arguments as our graphs. `ways` says whether they may be directed."""

    def modelled(*arguments: Any, **keywords: Any) -> Any:
        graphs = [as_network(argument) for argument in arguments[:count]] if current().merges else []
        parameters = model.__code__.co_varnames[: model.__code__.co_argcount]
        is_fit = len(graphs) == count and None not in graphs and set(keywords) <= set(parameters[len(arguments) :])
        if not is_fit or len(arguments) > len(parameters):
            return NOT_MODELLED
        # A stand-in that builds a graph would drop the attributes.
        is_stand_in = model.__module__ == plain_networkx.__name__
        if any(graph is not None and (graph.has_arcs not in ways or (is_stand_in and graph.data)) for graph in graphs):
            return NOT_MODELLED
        is_frozen = any(graph is not None and graph.is_frozen for graph in graphs)
        if model in plain_networkx.IN_PLACE and (
            is_frozen or len(arguments) != 2 or kind_of(arguments[1]) not in (list, tuple, range)
        ):
            return NOT_MODELLED
        if is_stand_in:
            return current().call(model, (*graphs, *arguments[count:]), keywords)
        return model(*graphs, *arguments[count:], **keywords)

    MODELS[function] = modelled


def _graph(has_arcs: bool, contents: IterableValue | None = None, /) -> Network | NotModelled:
    if not current().merges:
        return NOT_MODELLED
    if other := as_network(contents):
        return other.copy() if other.has_arcs == has_arcs else NOT_MODELLED
    graph = Network(has_arcs)
    if contents is not None:
        if kind_of(contents).__name__ not in ("list", "tuple", "set", "generator", "EdgeView", "OutEdgeView"):
            return NOT_MODELLED
        graph.add_edges_from(contents)
    return graph


MODELS[nx.Graph], MODELS[nx.DiGraph] = partial(_graph, False), partial(_graph, True)


@models(nx.freeze)
def _freeze(graph: nx.Graph[Hashable] | Network, /) -> Network | NotModelled:
    if not isinstance(graph, Network) or graph.writing()[0] is not True:
        return NOT_MODELLED
    graph.is_frozen = True
    return graph


def _family(function: AnyCallable) -> None:
    """Model a function such as `path_graph`: networkx builds the graph, and we take a copy that can change."""

    def modelled(size: Whole, /) -> Network | NotModelled:
        if not current().merges or is_unknown(size) or not (graph := as_network(function(size))):
            return NOT_MODELLED
        graph.is_frozen = False
        return graph

    MODELS[function] = modelled


class _Elimination:
    """Takes the vertices away one by one, and links the neighbours of each. `links[u][v]` has a condition for a walk
    of even length from u to v, and one for odd length, through vertices that are gone."""

    def __init__(self, graph: Network, kept: Ends = (), with_parity: bool = False) -> None:
        self.links: dict[Hashable, dict[Hashable, list[Bool]]] = {vertex: {} for vertex in graph.near}
        self.odd_cycles: list[Bool] = []
        self.last_ones: list[Bool] = []
        """For each vertex, whether it is the last of its component to go."""
        for u, v, condition in graph.links():
            self._link(u, v, [False, condition] if with_parity else [condition, False])
        while waiting := [vertex for vertex in self.links if vertex not in kept]:
            vertex = min(waiting, key=lambda other: len(self.links[other]))
            near = self.links.pop(vertex)
            current().path.charge(len(near) ** 2)
            alone = terms.negation(terms.disjunction(walk for walks in near.values() for walk in walks))
            self.last_ones.append(terms.conjunction([graph.there(vertex), alone]))
            for other, walks in near.items():
                del self.links[other][vertex]
                self.odd_cycles.append(terms.conjunction(walks))
            for (u, first), (v, second) in combinations(near.items(), 2):
                joined = [[terms.conjunction([first[p], second[p ^ odd]]) for p in (0, 1)] for odd in (0, 1)]
                self._link(u, v, list(map(terms.disjunction, joined)))

    def _link(self, u: Hashable, v: Hashable, walks: list[Bool]) -> None:
        if u == v:
            self.odd_cycles.append(walks[1])
        else:
            before = self.links[u].get(v, [False, False])
            self.links[u][v] = self.links[v][u] = [terms.disjunction(pair) for pair in zip(before, walks)]


def _walks(graph: Network, kept: Ends = ()) -> tuple[dict[tuple[Hashable, Hashable], Bool], Bool]:
    """The same for arcs: when a walk leads from one kept vertex to another, and when the rest hold a cycle."""
    arcs, cycles = {(u, v): condition for u, v, condition in graph.links()}, []
    waiting = [vertex for vertex in graph.near if vertex not in kept]
    while waiting:
        ends = Counter(end for arc in arcs for end in arc)
        waiting.remove(vertex := min(waiting, key=ends.__getitem__))
        cycles.append(arcs.pop((vertex, vertex), False))
        own = {arc: arcs.pop(arc) for arc in list(arcs) if vertex in arc}
        current().path.charge(len(own) ** 2 + len(arcs))
        for u, v in product([u for u, end in own if end == vertex], [v for start, v in own if start == vertex]):
            through = terms.conjunction([own[u, vertex], own[vertex, v]])
            arcs[u, v] = terms.disjunction([arcs.get((u, v), False), through])
    return arcs, terms.disjunction(cycles)


def _components(graph: Network, must_have_nodes: bool = True) -> Int:
    if must_have_nodes:
        current().fail_if(terms.negation(graph.truth()), nx.NetworkXPointlessConcept, "the graph has no nodes")
    return terms.count(_Elimination(graph).last_ones)


def _is_forest(graph: Network) -> Bool:
    edges = terms.count(condition for _, _, condition in graph.links())
    return terms.at_most(terms.combination([(1, edges), (1, _components(graph))]), graph.length())


def _is_connected(graph: Network) -> Bool:
    return terms.at_most(_components(graph), 1)


def _has_path(graph: Network, source: Hashable, target: Hashable) -> Any:
    for end in (source, target):
        current().fail_if(terms.negation(graph.contains(end)), nx.NodeNotFound, "a node is not in the graph")

    def between(ends: tuple[Hashable, Hashable]) -> Whole:
        if graph.has_arcs:
            return ends[0] == ends[1] or wrap(_walks(graph, ends)[0].get(ends, False))
        return ends[0] == ends[1] or wrap(_Elimination(graph, ends).links[ends[0]].get(ends[1], [False])[0])

    return by_cases([case for case in key_cases((source, target), True) if set(case[1]) <= set(graph.near)], between)


_on_graphs(nx.number_connected_components, lambda graph: wrap(_components(graph, must_have_nodes=False)))
_on_graphs(nx.is_connected, lambda graph: wrap(_is_connected(graph)))
_on_graphs(nx.is_forest, lambda graph: wrap(_is_forest(graph)))
_on_graphs(nx.is_tree, lambda graph: wrap(terms.conjunction([_is_connected(graph), _is_forest(graph)])))
_on_graphs(nx.is_bipartite, lambda g: wrap(terms.negation(terms.disjunction(_Elimination(g, (), True).odd_cycles))))
_on_graphs(nx.has_path, _has_path, ways=(False, True))
_on_graphs(nx.is_directed_acyclic_graph, lambda graph: wrap(terms.negation(_walks(graph)[1])), ways=(True,))
for _name, _stand_in in vars(plain_networkx).items():
    if getattr(_stand_in, "__module__", None) == plain_networkx.__name__:
        _on_graphs(getattr(nx, _name), _stand_in, count=1 + ("H" in _stand_in.__code__.co_varnames))
for _name in ("complete_graph", "path_graph", "cycle_graph", "empty_graph", "star_graph"):
    _family(getattr(nx, _name))
