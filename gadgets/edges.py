"""Gadgets that stand for the edges of a graph."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, product
from typing import TYPE_CHECKING

from gadgets.brute_force import (
    Table,
    graphs,
    has_a_cycle,
    is_cover,
    set_systems,
    subsets,
)
from gadgets.gadget import Gadget
from gadgets.graphs import Edge, Vertex, frozen_graph
from gadgets.lemmas import states

if TYPE_CHECKING:
    from gadgets.graphs import Graph

EDGE_ITEMS = Gadget("edges as demands", "Each edge becomes a demand that only its two ends can meet.")
EDGE_VERTICES = Gadget(
    "edge vertices",
    "Each edge gets a new vertex joined to its two ends. Only the ends, or that vertex itself, can dominate it.",
)
COLOUR_SLOTS = Gadget(
    "colour slots", "Each edge has one slot for each colour, and a slot is covered once, so its ends cannot share it."
)
SPARE_SETS = Gadget("spare sets", "A slot that neither end of its edge uses is covered by a set of its own.")
NON_EDGES = Gadget("missing edges", "Two vertices with no edge between them share an element, so not both are taken.")
TWO_WAY_ARCS = Gadget("two-way arcs", "An edge becomes a cycle of two arcs, which only its two ends can break.")
SPLIT_VERTICES = Gadget(
    "split vertices", "A vertex becomes an arc, which every cycle through the vertex must use, so cutting it is enough."
)
TOLLS = Gadget("tolls", "An edge to an element costs so much that the budget pays for only one at each element.")


def numbered_ends(vertices: Iterable[Vertex], edges: Iterable[Edge], first: int = 0) -> list[list[int]]:
    """For each edge, the numbers of the two vertices that can meet its demand. They count from `first`."""
    number = {vertex: index for index, vertex in enumerate(vertices, first)}
    return [[number[u], number[v]] for u, v in edges]


def edges_at(vertices: Iterable[Vertex], edges: Iterable[Edge]) -> list[list[int]]:
    """For each vertex, the numbers of the edges whose demands it meets."""
    touched: dict[Vertex, list[int]] = {vertex: [] for vertex in vertices}
    for element, edge in enumerate(edges):
        for end in edge:
            touched[end].append(element)
    return list(touched.values())


@states(EDGE_ITEMS, lambda: zip(graphs(4)))
def _the_demands_that_are_met_are_those_of_the_touched_edges(graph: Graph) -> bool:
    vertices, ends, at = list(graph), numbered_ends(graph, graph.edges), edges_at(graph, graph.edges)
    return all(
        {j for j, edge in enumerate(graph.edges) if any(vertices[i] in edge for i in chosen)}
        == {j for j, pair in enumerate(ends) if any(i in pair for i in chosen)}
        == {j for i in chosen for j in at[i]}
        for chosen in subsets(range(len(vertices)))
    )


def edge_triangles(edges: Iterable[Edge]) -> tuple[list[tuple[str, Vertex, Vertex]], list[Edge]]:
    """A new vertex ("edge", u, v) for each edge, and the sides of its triangle with ("vertex", u) and ("vertex", v)."""
    new = [("edge", u, v) for u, v in edges]
    sides = [(("vertex", u), ("vertex", v)) for _, u, v in new]
    spokes = [(("vertex", end), edge) for edge in new for end in edge[1:]]
    return new, [*sides, *spokes]


@states(EDGE_VERTICES, lambda: zip(graphs(4)))
def _its_only_neighbours_are_the_two_ends_which_are_joined(graph: Graph) -> bool:
    new, sides = edge_triangles(graph.edges)
    grown = frozen_graph(new, sides)
    ends = [(("vertex", u), ("vertex", v)) for u, v in graph.edges]
    return all({*grown[tip]} == {*pair} and grown.has_edge(*pair) for tip, pair in zip(new, ends, strict=True))


def colour_slots(edges: Iterable[Edge]) -> list[tuple[Edge, int]]:
    return list(product(edges, range(3)))


def colour_sets(vertices: Sequence[Vertex], slots: Iterable[tuple[Edge, int]]) -> list[list[int]]:
    """For each vertex and colour: the vertex, and that colour's slots on its edges. Vertices are numbered first."""
    sets = {(vertex, colour): [i] for i, vertex in enumerate(vertices) for colour in range(3)}
    for element, (edge, colour) in enumerate(slots, len(vertices)):
        for end in edge:
            sets[end, colour].append(element)
    return list(sets.values())


def spare_sets(vertices: Sequence[Vertex], slots: Sequence[tuple[Edge, int]]) -> list[list[int]]:
    return [[len(vertices) + slot] for slot in range(len(slots))]


def _covered_by(graph: Graph, colours: Sequence[int]) -> list[int]:
    """The elements in the sets of a colouring, each as often as it is covered."""
    sets = colour_sets(list(graph), colour_slots(graph.edges))
    return [element for i, colour in enumerate(colours) for element in sets[3 * i + colour]]


@states(COLOUR_SLOTS, lambda: product(graphs(3), product(range(3), repeat=3)))
def _a_colouring_has_disjoint_sets_just_if_it_is_proper(graph: Graph, colours: Sequence[int]) -> bool:
    covered, of = _covered_by(graph, colours), dict(zip(graph, colours))
    return (len(set(covered)) == len(covered)) == all(of[u] != of[v] for u, v in graph.edges)


@states(SPARE_SETS, lambda: product(graphs(3), product(range(3), repeat=3)))
def _they_cover_just_the_slots_that_a_colouring_leaves(graph: Graph, colours: Sequence[int]) -> bool:
    slots, covered = colour_slots(graph.edges), set(_covered_by(graph, colours))
    spare = spare_sets(list(graph), slots)
    rest = [element for one in spare if covered.isdisjoint(one) for element in one]
    holds_no_vertex = all(min(one) >= len(graph) for one in spare)
    return holds_no_vertex and sorted([*covered, *rest]) == list(range(len(graph) + len(slots)))


def missing_edges(vertices: Iterable[Vertex], graph: Graph) -> list[Edge]:
    return [(u, v) for u, v in combinations(vertices, 2) if not graph.has_edge(u, v)]


def missing_at(vertices: Iterable[Vertex], missing: Sequence[Edge]) -> list[set[int]]:
    """For each vertex, the numbers of the edges that it lacks."""
    return [{index for index, pair in enumerate(missing) if vertex in pair} for vertex in vertices]


@states(NON_EDGES, lambda: zip(graphs(4)))
def _two_sets_are_disjoint_just_if_their_vertices_are_joined(graph: Graph) -> bool:
    sets = dict(zip(graph, missing_at(graph, missing_edges(graph, graph))))
    return all(sets[u].isdisjoint(sets[v]) == graph.has_edge(u, v) for u, v in combinations(graph, 2))


def two_way_arcs(vertices: Iterable[Vertex], graph: Graph) -> list[Edge]:
    return [(u, v) for u in vertices for v in graph[u]]


@states(TWO_WAY_ARCS, lambda: zip(graphs(4)))
def _removing_vertices_breaks_every_cycle_just_if_they_are_a_cover(graph: Graph) -> bool:
    arcs = two_way_arcs(graph, graph)
    return all(
        has_a_cycle((u, v) for u, v in arcs if u not in gone and v not in gone) != is_cover(graph, gone)
        for gone in subsets(graph)
    )


Half = tuple[str, Vertex]
"""("in", v) or ("out", v)."""


def split_vertices(vertices: Sequence[Vertex], graph: Graph) -> tuple[list[Half], list[tuple[Half, Half]]]:
    """The halves of the vertices, and the arcs: one inside each vertex, and one each way along each edge."""
    halves = [(side, v) for v in vertices for side in ("in", "out")]
    inner = [(("in", v), ("out", v)) for v in vertices]
    outer = [(("out", u), ("in", v)) for u in vertices for v in graph[u]]
    return halves, [*inner, *outer]


@states(SPLIT_VERTICES, lambda: zip(graphs(3)))
def _cut_arcs_start_from_a_cover_and_the_inner_arcs_of_a_cover_suffice(graph: Graph) -> bool:
    _, arcs = split_vertices(list(graph), graph)
    cuts = [set(cut) for cut in subsets(arcs) if not has_a_cycle(arc for arc in arcs if arc not in cut)]
    covers = [chosen for chosen in subsets(graph) if is_cover(graph, chosen)]
    return all(is_cover(graph, [v for (_, v), _ in cut]) for cut in cuts) and all(
        {(("in", v), ("out", v)) for v in cover} in cuts for cover in covers
    )


def tolls(elements: int, sets: Sequence[Collection[int]]) -> tuple[list[tuple[Vertex, Vertex, int]], int]:
    """A weighted edge from each set to each of its elements, and a budget: a toll and 1 more for each element."""
    toll = elements + 1
    edges: list[tuple[Vertex, Vertex, int]]
    edges = [(("set", j), ("element", e), toll) for j, members in enumerate(sets) for e in sorted(members)]
    return edges, elements * toll + elements


@states(TOLLS, lambda: set_systems(3, most_sets=2))
def _the_budget_reaches_every_element_by_one_edge_and_never_by_two(elements: int, sets: Table) -> bool:
    edges, budget = tolls(elements, sets)
    reaching = [bought for bought in subsets(edges) if len({end for _, end, _ in bought}) == elements]
    left = [(len(bought), budget - sum(toll for _, _, toll in bought)) for bought in reaching]
    return all(money == elements if count == elements else money < 0 for count, money in left)
