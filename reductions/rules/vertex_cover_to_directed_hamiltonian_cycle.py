from collections.abc import Sequence
from typing import Any

from gadgets.graphs import frozen_digraph
from gadgets.tours import chains, crossings
from reductions.labels import karp
from reductions.problems import DirectedHamiltonianCycle, VertexCover
from reductions.problems.tours import steps_of
from reductions.reduction import Reduction, on_first_use


def _selectors(source: VertexCover) -> list[Any]:
    """With no edge to cover, two of them make a cycle by themselves."""
    return [("selector", i) for i in range(min(source.k, len(source.vertices)) if source.edges else 2)]


class VertexCoverToDirectedHamiltonianCycle(Reduction[VertexCover, DirectedHamiltonianCycle]):
    """Give each edge an entrance and an exit at each end, chain those at one vertex, and add k selectors.

    Forward: from a selector, run along the chain of a vertex of the cover, and on to the next selector. At an edge
    whose other end is not in the cover, take the detour through that end's two vertices.

    Backward: a run never changes chains, and there are at most {k} runs. Every edge is visited by a run of one of its
    ends, so the vertices whose chains the selectors enter are a cover.
    """

    citation = "Karp 1972"
    size = {"vertices": "4*edges + vertices + 2", "edges": "8*edges + 2*vertices**2 + vertices + 2"}
    example = on_first_use(
        lambda: VertexCover(graph={"nodes": range(4), "edges": [[0, 1], [0, 2], [0, 3], [1, 2], [2, 3]]}, k=2)
    )
    labels = karp.vertex_cover_to_directed_hamiltonian_cycle

    def construct(self, source: VertexCover) -> DirectedHamiltonianCycle:
        selectors = _selectors(source)
        gates, across = crossings(source.edges)
        ring = [(one, other) for one, other in steps_of(selectors, is_closed=True) if one != other]
        arcs = [*ring, *across, *chains(source.graph, selectors)]
        return DirectedHamiltonianCycle(graph=frozen_digraph([*selectors, *gates], arcs))

    def forward(self, source: VertexCover, solution: frozenset[Any]) -> list[Any]:
        cover = [u for u in source.vertices if u in solution]
        tour: list[Any] = []
        for index, selector in enumerate(_selectors(source)):
            tour.append(selector)
            for u, v in [(own, other) for own in cover[index : index + 1] for other in source.graph[own]]:
                detour = [] if v in solution else [("in", v, u), ("out", v, u)]
                tour += [("in", u, v), *detour, ("out", u, v)]
        return tour

    def backward(self, source: VertexCover, solution: Sequence[Any]) -> frozenset[Any]:
        steps = steps_of(solution, is_closed=True)
        return frozenset(to[1] for start, to in steps if start[0] == "selector" and to[0] != "selector")
