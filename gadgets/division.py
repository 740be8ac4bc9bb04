"""Gadgets of the hardness proofs in fair division."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, product
from typing import TYPE_CHECKING

from gadgets.brute_force import (
    Table,
    bundles_of,
    graphs,
    is_half,
    private_utilities,
    sequences,
    subsets,
    utilities,
)
from gadgets.gadget import Gadget
from gadgets.graphs import Edge, Vertex
from gadgets.lemmas import states

if TYPE_CHECKING:
    from gadgets.graphs import Graph

PRIZE = Gadget("prize", "Its owner gives it up for half of the rest, and the other agent would pay just over half.")
TOKENS = Gadget("tokens", "Watchers count tokens, so nobody may hold two, or one together with an end of an edge.")
WATCHERS = Gadget(
    "watchers", "Three agents watch each edge. One of them has neither end, and so envies a bundle that has both."
)
BLOCKERS = Gadget(
    "spare goods", "They satisfy all but one of the triples at a first element. That one needs two goods."
)
SHARED_GOODS = Gadget("shared goods", "A vertex without a prize needs all three of its own, and an edge at least one.")


def with_prize(numbers: Sequence[int]) -> list[list[int]]:
    """The values of the prize's owner and of the other agent: for the numbers, and last for the prize."""
    worth, half = [4 * number for number in numbers], 2 * sum(numbers)
    return [[*worth, half], [*worth, half + 1]]


@states(PRIZE, lambda: zip(sequences(range(4), longest=3)))
def _a_trade_helps_one_and_hurts_neither_just_if_it_is_for_half(numbers: Sequence[int]) -> bool:
    values, n = with_prize(numbers), len(numbers)
    before = private_utilities(values, [1] * n + [0])

    def improves(price: Collection[int]) -> bool:
        after = private_utilities(values, [int(j not in price) for j in range(n)] + [1])
        return after != before and all(new >= old for new, old in zip(after, before))

    return all(improves(price) == is_half(numbers, price) for price in subsets(range(n)))


def watchers(vertices: Sequence[Vertex], edges: Iterable[Edge], tokens: int) -> list[list[int]]:
    """Three rows for each edge, over the vertices and then the tokens. There must be a token for each row."""
    return [[int(v in edge) for v in vertices] + [1] * tokens for edge in edges for _ in range(3)]


def _is_envy_free(rows: Table, owners: Sequence[int], agents: int) -> bool:
    """The agents after those of the rows value nothing."""
    worth = [utilities(rows, bundle) for bundle in bundles_of(owners, agents)]
    return all(worth[agent][agent] >= other[agent] for agent in range(len(rows)) for other in worth)


@states(TOKENS, lambda: zip(range(3)))
def _without_envy_a_token_lies_alone(idle_agents: int) -> bool:
    rows, agents = watchers("ab", [("a", "b")], tokens=3), 3 + idle_agents
    fair = [owners for owners in product(range(agents), repeat=5) if _is_envy_free(rows, owners, agents)]
    lie_alone = all(owners.count(holder) == 1 for owners in fair for holder in owners[2:])
    return lie_alone and bool(fair) == (idle_agents >= 2)


@states(WATCHERS, lambda: zip(graph for graph in graphs(3) if len(graph.edges) <= 2))
def _with_a_token_each_they_keep_the_ends_of_an_edge_apart_and_with_others(graph: Graph) -> bool:
    tokens = 3 * len(graph.edges)
    rows, agents = watchers(list(graph), graph.edges, tokens), tokens + 2
    allocations = [dict(zip(graph, owners)) for owners in product(range(agents), repeat=len(graph))]
    return all(
        _is_envy_free(rows, [*owner.values(), *range(tokens)], agents)
        == all(tokens <= owner[u] != owner[v] >= tokens for u, v in graph.edges)
        for owner in allocations
    )


def later_triples(triples: Table) -> list[int]:
    """The triples that are not the first with their x. Each brings a spare good."""
    return [j for j, (x, _, _) in enumerate(triples) if any(x == t[0] for t in triples[:j])]


def with_spare_goods(elements: int, triples: Table) -> list[list[int]]:
    """A row for each triple, over the y's, the z's and the spare goods."""
    side, spares = range(elements), [triples[j][0] for j in later_triples(triples)]
    return [
        [int(e == y) for e in side] + [int(e == z) for e in side] + [2 * (own == x) for own in spares]
        for x, y, z in triples
    ]


@states(BLOCKERS, lambda: product([2], combinations(product(range(2), repeat=3), 3)))
def _at_each_x_all_but_one_reach_2_by_a_spare_good_and_that_one_by_y_and_z(elements: int, triples: Table) -> bool:
    rows = with_spare_goods(elements, triples)
    spares = range(2 * elements, len(rows[0]))
    for row, (x, y, z) in zip(rows, triples):
        hers = {good for good in spares if row[good]}
        rivals = [other for other in rows if any(other[good] for good in hers)]
        if len(hers) != sum(triple[0] == x for triple in triples) - 1 or (hers and len(rivals) != len(hers) + 1):
            return False
        for goods in subsets(range(len(row))):
            if (sum(row[good] for good in goods) >= 2) != bool(hers & {*goods} or {y, elements + z} <= {*goods}):
                return False
    return True


def with_shared_goods(vertices: Sequence[Vertex], edges: Sequence[Edge], k: int) -> list[list[int]]:
    """Rows for the vertices and the edges of a cubic graph, over k prizes, the edges and the edges' ends."""
    shared = [(edge, end) for edge in edges for end in edge]
    rows = [[15] * k + [0] * len(edges) + [5 * (end == v) for _, end in shared] for v in vertices]
    rows += [[0] * k + [9 * (e == own) for e in edges] + [6 * (e == own) for e, _ in shared] for own in edges]
    return rows


@states(SHARED_GOODS, lambda: product(graphs(4)[-1:], range(3)))
def _a_vertex_needs_a_prize_or_all_three_and_an_edge_her_own_good_and_one(cubic: Graph, k: int) -> bool:
    def least_bundles(row: Sequence[int]) -> set[frozenset[int]]:
        """Those that are worth 15, and less without any one of their goods."""
        liked = subsets(good for good, value in enumerate(row) if value)
        enough = [frozenset(goods) for goods in liked if sum(row[good] for good in goods) >= 15]
        return {goods for goods in enough if not any(other < goods for other in enough)}

    edges = list(cubic.edges)
    ends, first = [end for edge in edges for end in edge], k + len(edges)
    needs = [[*([p] for p in range(k)), [first + i for i, end in enumerate(ends) if end == v]] for v in cubic]
    needs += [[[k + j, first + 2 * j + side] for side in (0, 1)] for j in range(len(edges))]
    rows = with_shared_goods(list(cubic), edges, k)
    return list(map(least_bundles, rows)) == [set(map(frozenset, bundles)) for bundles in needs]
