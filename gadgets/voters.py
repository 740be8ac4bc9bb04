"""Gadgets of the hardness proofs in committee elections. A ballot lists the approved candidates."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from gadgets.brute_force import (
    graphs,
)
from gadgets.edges import numbered_ends
from gadgets.gadget import Gadget
from gadgets.graphs import Vertex
from gadgets.lemmas import states

if TYPE_CHECKING:
    from gadgets.graphs import Graph

LONERS = Gadget("fans", "Voters who approve one vertex alone bring every vertex to the same number of approvals.")
BYSTANDERS = Gadget("bystanders", "They set the quota, so that the edges of a clique are just enough to fill it.")


def fans(vertices: Sequence[Vertex], graph: Graph) -> list[list[int]]:
    """Ballots that, with one for each edge, give each of the n vertices n approvals."""
    return [[index] for index, v in enumerate(vertices) for _ in range(len(vertices) - graph.degree(v))]


@states(LONERS, lambda: zip(graphs(4)))
def _every_vertex_has_n_approvals(graph: Graph) -> bool:
    added, n = fans(list(graph), graph), len(graph)
    approvals = chain(*numbered_ends(graph, graph.edges), *added)
    return all(len(ballot) == 1 for ballot in added) and sorted(approvals) == sorted([*range(n)] * n)


def with_bystanders(
    ballots: list[list[int]], theirs: list[int], level: int, quota: int, needed: int
) -> list[list[int]]:
    """Bystanders who lack `needed` voters to fill `level` quotas, and then blank ballots that fix the quota.

    The committee has 2·(level − 1) seats. The level is at least 3, and the quota exceeds the number of `ballots`.
    """
    voters = ballots + [theirs] * (level * quota - needed)
    return voters + [[]] * (2 * (level - 1) * quota - len(voters))


@states(BYSTANDERS, lambda: [(m, level, needed) for m in range(5) for level in (3, 4) for needed in range(1, m + 1)])
def _they_fill_their_quotas_just_with_the_needed_voters(edges: int, level: int, needed: int) -> bool:
    voters, seats = with_bystanders([[0]] * edges, [1], level, edges + 1, needed), 2 * (level - 1)
    fill = [(voters.count([1]) + joining) * seats >= level * len(voters) for joining in range(edges + 1)]
    return fill == [joining >= needed for joining in range(edges + 1)]
