"""Whether a directed graph has a cycle. The answer is an unknown, with a witness for each of its two values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import networkx as nx

from verify.symbolic.all_sizes.library.registry import models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import definite, every, some
from verify.symbolic.all_sizes.values.equality import equal, spelling
from verify.symbolic.all_sizes.values.kinds import Either, ItemBlock, SymbolicGraph
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Function, terms
from verify.symbolic.smt import notes


def _spelt(vertex: Any) -> Any:
    if isinstance(vertex, Either):
        return Either(vertex.condition, _spelt(vertex.then), _spelt(vertex.otherwise))
    return spelling(vertex) or now().refuse("a cycle among such vertices is not read")


def _about(name: str, vertex: Any, is_truth: bool = False) -> Any:
    if isinstance(vertex, Either):
        sides = (_about(name, side, is_truth) for side in (vertex.then, vertex.otherwise))
        return (terms.choose_truth if is_truth else terms.choose)(vertex.condition, *sides)
    pattern, numbers = _spelt(vertex)
    return terms.apply(Function(f"{name}.{pattern}", is_truth=is_truth), *numbers)


@models(nx.is_directed_acyclic_graph)
def _is_acyclic(given: Any, /) -> Bool:
    """If so, every arc leads up in rank. If not, among some vertices there is an arc, and each leads on to another."""
    graph = current(given)
    if not isinstance(graph, SymbolicGraph) or not graph.has_arcs or now().indices:
        now().refuse("whether this has a cycle is not read")
    arcs, name = definite(graph.links.blocks), f"cycles:{len(notes('cycles'))}"
    notes("cycles")[name] = [arc._replace(value=tuple(map(_spelt, arc.value))) for arc in arcs]

    def is_on_it(arc: ItemBlock) -> Bool:
        return terms.conjunction(_about(f"{name}.on", end, is_truth=True) for end in arc.value)

    def leads_on(arc: ItemBlock) -> Bool:
        follows = some(arcs, lambda other: terms.conjunction([equal(other.value[0], arc.value[1]), is_on_it(other)]))
        return terms.implication(is_on_it(arc), follows)

    answer = terms.apply(Function(f"{name}.none", is_truth=True))
    is_ranked = every(arcs, lambda arc: terms.below(*(_about(f"{name}.rank", end) for end in arc.value)))
    now().assume(
        terms.choose_truth(answer, is_ranked, terms.conjunction([some(arcs, is_on_it), every(arcs, leads_on)]))
    )
    return answer


def witness(name: str, arcs: list[Any]) -> Callable[..., Any]:
    """What one of those unknowns is for plain arcs, whose ends are spelt."""
    graph: Any = nx.DiGraph(arcs)
    _, role, *pattern = name.split(".", 2)
    is_acyclic = nx.is_directed_acyclic_graph(graph)
    if role == "none":
        return lambda: is_acyclic
    if role == "rank":
        ranks = {vertex: rank for rank, vertex in enumerate(nx.topological_sort(graph))} if is_acyclic else {}
        return lambda *numbers: ranks.get((*pattern, numbers), 0)
    cycle = set() if is_acyclic else {arc[0] for arc in nx.find_cycle(graph)}
    return lambda *numbers: (*pattern, numbers) in cycle
