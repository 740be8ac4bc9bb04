"""`nx.is_directed_acyclic_graph`. Its answer is an unknown, which the fact `ranked_or_cyclic` ties to the arcs."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from verify.symbolic.all_sizes.library.registry import models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import definite
from verify.symbolic.all_sizes.values.equality import spelling
from verify.symbolic.all_sizes.values.iteration import unpacked
from verify.symbolic.all_sizes.values.kinds import Either, SymbolicGraph, Value
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import terms
from verify.symbolic.logic.cycles import ArcFamilies, Arcs, VertexName
from verify.symbolic.proofs import facts
from verify.symbolic.terms import Bool, Memo

_graphs = Memo[tuple[Arcs, ...], ArcFamilies]()


def _names(vertex: Value, condition: Bool = True) -> Iterator[tuple[Bool, VertexName]]:
    """Each name that a vertex may have, with its condition."""
    if isinstance(vertex, Either):
        yield from _names(vertex.then, terms.conjunction([condition, vertex.condition]))
        yield from _names(vertex.otherwise, terms.conjunction([condition, terms.negation(vertex.condition)]))
    else:
        yield condition, VertexName(*(spelling(vertex) or now().refuse("a cycle among such vertices is not read")))


@models(nx.is_directed_acyclic_graph)
def _is_acyclic(given: Value, /) -> Bool:
    graph = current(given)
    if not isinstance(graph, SymbolicGraph) or not graph.has_arcs or now().indices:
        now().refuse("whether this has a cycle is not read")
    families = tuple(
        Arcs(block.indices, terms.conjunction([block.guard, is_tail, is_head]), tail, head)
        for block in definite(graph.links.blocks)
        for is_tail, tail in _names(unpacked(block.value, 2)[0])
        for is_head, head in _names(unpacked(block.value, 2)[1])
    )
    arcs = _graphs().setdefault(families, ArcFamilies(f"cycles:{len(_graphs())}", families))
    now().note_fact(facts.ranked_or_cyclic(arcs))
    return arcs.is_acyclic
