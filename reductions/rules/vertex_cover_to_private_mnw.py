from collections.abc import Sequence
from itertools import combinations
from typing import Any

from gadgets.division import with_shared_goods
from gadgets.padding import filled
from reductions.labels import fair_division
from reductions.problems import PrivateMNW, VertexCover
from reductions.reduction import Reduction, on_first_use


class CubicVertexCoverToPrivateMNW(Reduction[VertexCover, PrivateMNW]):
    """Make agents of vertices and edges. A vertex reaches 15 by one of k prizes, or by the three goods it shares.

    Forward: fill the cover up to {k} vertices, and give each a prize. Their shared goods go to their edges, which
    get 15 or 21.

    Backward: count a prize as three shared goods. Each good past her third multiplies a vertex's utility by less than
    7/5, and each one past her first an edge's by at most 7/5; losing one costs more. So the threshold is reached only
    if every vertex has a prize or all three of its goods, and every edge a shared good: the prizes mark a cover.
    """

    hypotheses = {"the graph is cubic": lambda source: all(degree == 3 for _, degree in source.graph.degree)}
    citation = "Lee 2017"
    size = {"agents": "vertices + edges", "goods": "vertices + 3*edges"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(4), "edges": list(combinations(range(4), 2))}, k=3)
    )
    labels = fair_division.vertex_cover_to_private_mnw

    def construct(self, source: VertexCover) -> PrivateMNW:
        vertices, edges, k = source.vertices, source.edges, min(source.k, len(source.vertices))
        rows = with_shared_goods(vertices, edges, k)
        top, bottom = 15 ** len(rows) * 7 ** (3 * k) * 5 ** len(edges), 5 ** (3 * k) * 7 ** len(edges)
        return PrivateMNW(values=rows, threshold=-(-top // bottom))

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> list[int]:
        n, number = len(source.vertices), {vertex: index for index, vertex in enumerate(source.vertices)}
        cover = filled(frozenset(number[v] for v in solution), range(n), source.k)
        shared = [n + j if number[v] in cover else number[v] for j, edge in enumerate(source.edges) for v in edge]
        return [*sorted(cover), *range(n, n + len(source.edges)), *shared]

    def backward(self, source: VertexCover, solution: Sequence[int]) -> frozenset[Any]:
        winners = solution[: min(source.k, len(source.vertices))]
        return frozenset(vertex for index, vertex in enumerate(source.vertices) if index in winners)
