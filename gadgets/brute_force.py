"""All small cases of a kind, and plain definitions, for stating the gadgets' lemmas."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import TYPE_CHECKING, TypeVar

from gadgets.graphs import Edge, Vertex, frozen_graph

if TYPE_CHECKING:
    from gadgets.graphs import Graph

Item = TypeVar("Item")
Table = Sequence[Sequence[int]]
"""A row for each agent, and a column for each good."""


def subsets(items: Iterable[Item]) -> list[tuple[Item, ...]]:
    listed = list(items)
    return [subset for size in range(len(listed) + 1) for subset in combinations(listed, size)]


def sequences(items: Iterable[Item], longest: int) -> list[tuple[Item, ...]]:
    listed = list(items)
    return [sequence for length in range(longest + 1) for sequence in product(listed, repeat=length)]


def tables(agents: int, goods: int, values: Iterable[int]) -> Iterator[Table]:
    return product(product(values, repeat=goods), repeat=agents)


def set_systems(elements: int, most_sets: int) -> list[tuple[int, Table]]:
    return [(elements, sets) for sets in sequences(subsets(range(elements)), most_sets)]


def graphs(vertices: int) -> list[Graph]:
    """Every graph on the vertices "a", "b" and so on. They are no numbers, so that none is mistaken for its index."""
    names = "abcdefgh"[:vertices]
    return [frozen_graph(names, edges) for edges in subsets(combinations(names, 2))]


def arc_sets(vertices: Iterable[Vertex]) -> list[tuple[Edge, ...]]:
    return subsets(permutations(vertices, 2))


def utilities(values: Table, goods: Collection[int]) -> list[int]:
    return [sum(row[good] for good in goods) for row in values]


def decided_utilities(values: Sequence[Table], decisions: Sequence[int]) -> list[int]:
    """For issues, of which each has one alternative picked."""
    return [sum(issue[picked] for issue, picked in zip(row, decisions, strict=True)) for row in values]


def bundles_of(owners: Sequence[int], agents: int) -> list[list[int]]:
    return [[good for good, owner in enumerate(owners) if owner == agent] for agent in range(agents)]


def private_utilities(values: Table, owners: Sequence[int]) -> list[int]:
    return [sum(row[good] for good in bundle) for row, bundle in zip(values, bundles_of(owners, len(values)))]


def is_half(numbers: Sequence[int], side: Collection[int]) -> bool:
    return 2 * sum(numbers[index] for index in side) == sum(numbers)


def is_true(literal: int, true_variables: Collection[int]) -> bool:
    return (abs(literal) in true_variables) == (literal > 0)


def is_cover(graph: Graph, chosen: Collection[Vertex]) -> bool:
    return all(u in chosen or v in chosen for u, v in graph.edges)


def both_ways(edges: Iterable[Edge]) -> list[Edge]:
    return [arc for u, v in edges for arc in ((u, v), (v, u))]


def has_a_cycle(arcs: Iterable[Edge]) -> bool:
    """Arcs that lead nowhere are dropped until none is left, or all that are left lead on."""
    left = list(arcs)
    onward = [(u, v) for u, v in left if any(v == start for start, _ in left)]
    return bool(left) and (onward == left or has_a_cycle(onward))


def full_paths(vertices: Collection[Vertex], arcs: Collection[Edge], *start: Vertex) -> Iterator[tuple[Vertex, ...]]:
    """The paths that begin with `start` and visit every vertex once."""
    if len(start) == len(vertices):
        yield start
    for vertex in vertices:
        if vertex not in start and (not start or (start[-1], vertex) in arcs):
            yield from full_paths(vertices, arcs, *start, vertex)


def full_cycles(vertices: Sequence[Vertex], arcs: Collection[Edge]) -> list[tuple[Vertex, ...]]:
    """The cycles through every vertex, each written from the first vertex."""
    return [path for path in full_paths(vertices, arcs, vertices[0]) if (path[-1], path[0]) in arcs]


def colourings(edges: Sequence[Edge], fixed: dict[Vertex, int]) -> list[dict[Vertex, int]]:
    """The proper colourings of the edges' ends with 0, 1 and 2 that extend `fixed`."""
    if any(u in fixed and fixed[u] == fixed.get(v) for u, v in edges):
        return []
    free = [end for edge in edges for end in edge if end not in fixed]
    return [found for c in range(3) for found in colourings(edges, fixed | {free[0]: c})] if free else [fixed]
