"""Families of graphs. The size is the number of vertices."""

import random
from collections.abc import Iterable
from itertools import combinations

from gadgets.graphs import frozen_graph
from reductions.problems import HamiltonianCycle, IndependentSet, ThreeColouring
from reductions.problems.tours import steps_of
from verify.generation.known import Family, Known, at_least, obstructed, planted, shuffled

_COLOURING_DEGREE = 4.6


def _graph(size: int, edges: Iterable[tuple[int, int]]) -> object:
    return frozen_graph(range(size), edges)


def _hidden_cliques(size: int, answer: bool, rng: random.Random) -> Known:
    """The vertices fall into cliques, with random edges between. A yes-instance spares one vertex of each."""
    at_least(size, 4)
    count, order = max(2, round(size**0.55)), shuffled(range(size), rng)
    cliques = [order[start::count] for start in range(count)]
    edges = [pair for clique in cliques for pair in combinations(clique, 2)]
    for first, second in combinations(cliques, 2):
        side = min(len(first), len(second))
        others = shuffled(second[1:], rng)
        ring = [second[0], *others]
        for shift in rng.sample(range(1, len(ring)), min(max(1, round(side / 5)), len(ring) - 1)):
            # Whole matchings, so that the spared vertices have the same degree as the rest.
            edges += [(u, ring[(i + shift) % len(ring)]) for i, u in enumerate(first) if i < len(ring)]
    instance = IndependentSet(graph=_graph(size, edges), k=count + (not answer))
    if answer:
        return planted(instance, [clique[0] for clique in cliques])
    return obstructed(instance, "the vertices fall into fewer than k cliques", "cliques", cliques=cliques)


def _colouring(size: int, answer: bool, rng: random.Random) -> Known:
    at_least(size, 4)
    order = shuffled(range(size), rng)
    colour = {vertex: position % 3 for position, vertex in enumerate(order)}
    edges: set[tuple[int, int]] = set()
    while len(edges) < min(round(_COLOURING_DEGREE * size / 2), size * size // 4):
        u, v = sorted(rng.sample(order, 2))
        edges |= {(u, v)} if colour[u] != colour[v] else set()
    if answer:
        return planted(ThreeColouring(graph=_graph(size, edges)), colour)
    # Two triangles on one edge give their tips one colour. A chain of them ends next to where it began.
    chain = shuffled(order, rng)[: 3 * ((size - 1) // 3) + 1]
    forced = [
        pair
        for i in range(0, len(chain) - 1, 3)
        for pair in combinations(chain[i : i + 4], 2)
        if pair != (chain[i], chain[i + 3])
    ]
    noise = shuffled(sorted(edges), rng)[: max(len(edges) - len(forced) - 1, 0)]
    instance = ThreeColouring(graph=_graph(size, [*forced, (chain[0], chain[-1]), *noise]))
    why = "a chain of double triangles forces two neighbours to share a colour"
    return obstructed(instance, why, "double-triangles", chain=chain)


def _tour(size: int, answer: bool, rng: random.Random) -> Known:
    """A cycle among random chords. For no, the chords spare a set of over half of the vertices, which none joins."""
    at_least(size, 5)
    order = shuffled(range(size), rng)
    apart = order[: 0 if answer else size // 2 + 1]
    rest = order[len(apart) :]
    edges = steps_of(order, is_closed=True) if answer else [(u, v) for u in apart for v in rng.sample(rest, 2)]
    edges += [(u, v) for u in rest for v in [rng.choice(order)] if u != v and (not answer or rng.random() < 0.6)]
    instance = HamiltonianCycle(graph=_graph(size, edges))
    if answer:
        return planted(instance, order)
    return obstructed(
        instance, "over half of the vertices have no edge between them", "independent-majority", apart=apart
    )


TOUR = [Family("planted", _tour, ("yes",)), Family("counting", _tour, ("no",))]
INDEPENDENT_SET = [Family("planted", _hidden_cliques, ("yes",)), Family("counting", _hidden_cliques, ("no",))]
COLOURING = [Family("planted", _colouring, ("yes",)), Family("chain", _colouring, ("no",))]
