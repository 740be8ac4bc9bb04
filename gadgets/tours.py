"""Gadgets for cycles and paths through every vertex."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, permutations, product
from typing import TYPE_CHECKING

from gadgets.brute_force import (
    arc_sets,
    both_ways,
    full_cycles,
    full_paths,
    graphs,
    is_cover,
)
from gadgets.gadget import Gadget
from gadgets.graphs import Edge, Vertex, frozen_graph
from gadgets.lemmas import states

if TYPE_CHECKING:
    from gadgets.graphs import Graph

CROSSINGS = Gadget(
    "edge crossings",
    "A tour that enters an edge's four vertices on one end's side leaves on that side, with or without a detour "
    "through the other.",
).shaped((0, 0), (1, 0), (0, 1.4), (1, 1.4))
SELECTORS = Gadget("selectors", "Each of the k selectors starts a run through all the edges at one vertex.")
ONE_WAY_STREETS = Gadget(
    "one-way streets", "A vertex becomes a path of three. The middle one forces a tour to pass straight through."
)
LOOSE_ENDS = Gadget(
    "loose ends", "One vertex gets a twin, and each of the two a pendant vertex, at which any full path must end."
)

Gate = tuple[str, Vertex, Vertex]
"""("in", u, v) or ("out", u, v): where the chain of vertex u enters or leaves the crossing of the edge u–v."""
Stop = tuple[str, Vertex]
"""A new vertex: a word for its role, and what it stands for."""
STREET = ("in", "mid", "out")
START, TWIN, END = ("new", "start"), ("new", "twin"), ("new", "end")


def crossings(edges: Iterable[Edge]) -> tuple[list[Gate], list[Edge]]:
    """The four gates of each edge, and the arcs between its two sides. The arcs along a side belong to a chain."""
    gates = [(side, u, v) for edge in edges for u, v in (edge, edge[::-1]) for side in ("in", "out")]
    return gates, [((side, u, v), (side, v, u)) for side, u, v in gates]


def chains(graph: Graph, selectors: Sequence[Vertex]) -> list[Edge]:
    """Arcs through the gates of each vertex in turn, from every selector and back to every selector."""
    arcs: list[Edge] = []
    for u in (u for u in graph if graph.degree(u)):
        chain = [(side, u, v) for v in graph[u] for side in ("in", "out")]
        arcs += pairwise(chain)
        arcs += [arc for selector in selectors for arc in ((selector, chain[0]), (chain[-1], selector))]
    return arcs


@states(CROSSINGS, lambda: [("a", "b")])
def _a_tour_passes_on_both_sides_or_on_one_with_a_detour(u: Vertex, v: Vertex) -> bool:
    gates, across = crossings([(u, v)])
    arcs = {*across, *chains(frozen_graph([u, v], [(u, v)]), [])}
    ways = set()
    for order, cut in product(permutations(gates), (1, 2, 3, 4)):
        passes = [one for one in (order[:cut], order[cut:]) if one]
        if all(one[0][0] == "in" and one[-1][0] == "out" and arcs.issuperset(pairwise(one)) for one in passes):
            ways.add(frozenset((one[0][1], one[-1][1]) for one in passes))  # The sides on which each enters and leaves.
    return ways == {frozenset([(u, u)]), frozenset([(v, v)]), frozenset([(u, u), (v, v)])}


@states(SELECTORS, lambda: product([graph for graph in graphs(3) if graph.edges], (1, 2)))
def _the_vertices_whose_chains_they_start_are_the_covers_of_size_k(graph: Graph, k: int) -> bool:
    gates, across = crossings(graph.edges)
    owner: dict[Vertex, Vertex] = {gate: gate[1] for gate in gates}
    tours = full_cycles([*range(k), *gates], {*across, *chains(graph, range(k))})
    started = {frozenset(owner[gate] for before, gate in pairwise(tour) if before in range(k)) for tour in tours}
    return started == {frozenset(some) for some in combinations(set(owner.values()), k) if is_cover(graph, some)}


def street_stops(vertices: Iterable[Vertex]) -> list[Stop]:
    return [(part, v) for v in vertices for part in STREET]


def one_way_streets(vertices: Iterable[Vertex], arcs: Iterable[Edge]) -> list[Edge]:
    """Undirected edges: a path of three for each vertex, and for each arc an edge from an exit to an entrance."""
    streets = [((one, v), (other, v)) for v in vertices for one, other in pairwise(STREET)]
    return [*streets, *[(("out", u), ("in", v)) for u, v in arcs]]


@states(ONE_WAY_STREETS, lambda: product(["abc"], arc_sets("abc")))
def _the_tours_are_the_directed_ones_read_either_way(vertices: Sequence[Vertex], arcs: Sequence[Edge]) -> bool:
    tours = full_cycles(street_stops(vertices), set(both_ways(one_way_streets(vertices, arcs))))
    forwards = [street_stops(tour) for tour in full_cycles(vertices, arcs)]
    return set(tours) == {way for first, *rest in forwards for way in ((first, *rest), (first, *reversed(rest)))}


def loose_ends(graph: Graph, first: Vertex) -> list[Edge]:
    """The edges at `START`, `TWIN` and `END` that open the graph at `first`. A vertex v is called ("old", v)."""
    return [*[(TWIN, ("old", v)) for v in graph[first]], (START, ("old", first)), (TWIN, END)]


@states(LOOSE_ENDS, lambda: zip(graphs(3) + graphs(4)))
def _the_full_paths_are_the_cycles_opened_at_the_first_vertex(graph: Graph) -> bool:
    vertices = list(graph)
    edges = [*((("old", u), ("old", v)) for u, v in graph.edges), *loose_ends(graph, vertices[0])]
    paths = full_paths([*(("old", v) for v in vertices), START, TWIN, END], set(both_ways(edges)))
    opened = [(START, *(("old", v) for v in tour), TWIN, END) for tour in full_cycles(vertices, both_ways(graph.edges))]
    return set(paths) == {way for path in opened for way in (path, path[::-1])}
