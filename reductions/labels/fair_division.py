"""Labels for the hardness proofs of fair division and committee elections."""

from typing import Any

from gadgets.division import BLOCKERS, PRIZE, SHARED_GOODS, TOKENS, WATCHERS, later_triples
from gadgets.edges import EDGE_ITEMS
from gadgets.voters import BYSTANDERS, LONERS
from reductions.problems.problem import Part, sizes_of
from reductions.reduction import Labels

_TWO = [Part("agent 0"), Part("agent 1")]


def _if_they_fit(rule: Any, source: Any, labels: Labels) -> Labels:
    """A special case of a rule has a fixed target, whose items are just numbered."""
    sizes = sizes_of(target := rule.construct(source))
    if all(len(parts) == sizes[dimension] for dimension, parts in labels.items()):
        return labels
    return {dimension: [Part(part.name) for part in target.parts(dimension)] for dimension in labels}


def partition_to_envy_free(rule: Any, source: Any) -> Labels:
    return {"agents": _TWO, "goods": source.parts("numbers")}


def partition_to_pareto_improvement(rule: Any, source: Any) -> Labels:
    return {"agents": _TWO, "goods": [*source.parts("numbers"), Part("the prize", gadget=PRIZE)]}


def chromatic_number_to_envy_free(rule: Any, source: Any) -> Labels:
    watchers = [
        Part(f"{part.name} #{i}", part.origin, WATCHERS) for part in source.edge_parts(WATCHERS) for i in (1, 2, 3)
    ]
    colours = [Part(f"colour {colour}") for colour in range(min(source.k, len(source.vertices)))]
    tokens = [Part(f"token {i}", watcher.origin, TOKENS) for i, watcher in enumerate(watchers)]
    return _if_they_fit(rule, source, {"agents": colours + watchers, "goods": source.parts("vertices") + tokens})


def matching_to_private_leximin_gap(rule: Any, source: Any) -> Labels:
    elements = [part for side in "yz" for part in source.parts("elements", side + " {}")]
    later = later_triples(source.triples)
    blockers = [Part(f"spare for x {source.triples[j][0]}", (("triples", j),), BLOCKERS) for j in later]
    return _if_they_fit(rule, source, {"agents": source.parts("triples"), "goods": elements + blockers})


def vertex_cover_to_private_mnw(rule: Any, source: Any) -> Labels:
    edges = source.edge_parts(EDGE_ITEMS)
    prizes = [Part(f"prize {i}") for i in range(min(source.k, len(source.vertices)))]
    shared = [
        Part(f"{edge.name} at {end}", edge.origin, SHARED_GOODS)
        for edge, ends in zip(edges, source.edges)
        for end in ends
    ]
    return {"agents": source.parts("vertices") + edges, "goods": prizes + edges + shared}


def independent_set_to_pav(rule: Any, source: Any) -> Labels:
    vertices, n = source.parts("vertices"), len(source.vertices)
    fans = [
        part
        for part, v in zip(source.parts("vertices", "fan of {}", LONERS), source.graph)
        for _ in range(n - source.graph.degree(v))
    ]
    return {"candidates": vertices, "voters": source.edge_parts() + fans}


def vertex_cover_to_chamberlin_courant(rule: Any, source: Any) -> Labels:
    return {"candidates": source.parts("vertices"), "voters": source.edge_parts(EDGE_ITEMS)}


def clique_to_ejr_violation(rule: Any, source: Any) -> Labels:
    sizes, vertices, edges = sizes_of(rule.construct(source)), source.parts("vertices"), source.edge_parts()
    candidates = [Part(f"extra {i}") for i in range(sizes["candidates"] - len(vertices))]
    voters = [Part(f"other {i}", gadget=BYSTANDERS) for i in range(sizes["voters"] - len(edges))]
    return _if_they_fit(rule, source, {"candidates": vertices + candidates, "voters": edges + voters})
