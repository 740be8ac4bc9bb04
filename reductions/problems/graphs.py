"""Problems that choose vertices or edges of a graph, or divide its vertices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any

from gadgets import Gadget
from gadgets.graphs import frozen_graph
from reductions.problems.coded_spaces import Groups
from reductions.problems.counting import chosen_count
from reductions.problems.fields import Number, Parameter
from reductions.problems.graph_fields import DiGraph, Graph, VerticesOf
from reductions.problems.problem import Constraint, Part, Problem
from reductions.problems.spaces import Choices, EdgeSets, Space, Subsets


class GraphProblem(Problem):
    graph = Graph()

    @cached_property
    def vertices(self) -> list[Any]:
        return list(self.graph)

    @cached_property
    def edges(self) -> list[tuple[Any, Any]]:
        return list(self.graph.edges)

    def space(self) -> Space:
        return Subsets(self.vertices, "vertices")

    def measures(self) -> dict[str, int]:
        return super().measures() | {"edges": self.graph.number_of_edges()}

    def name_of(self, dimension: str, index: int) -> str:
        if dimension == "edges":
            return "{}{}{}".format(self.edges[index][0], "→" if self.graph.is_directed() else "–", self.edges[index][1])
        vertex = self.vertices[index]
        return vertex if isinstance(vertex, str) else f"vertex {vertex}"

    def edge_parts(self, gadget: Gadget | None = None) -> list[Part]:
        """One `Part` for each edge, in the graph's order, that comes from the edge's two ends."""
        index = {vertex: ("vertices", position) for position, vertex in enumerate(self.vertices)}
        return [Part(f"edge {u}–{v}", (index[u], index[v]), gadget) for u, v in self.graph.edges]


class IndependentSet(GraphProblem):
    """Are there at least k vertices with no edge between them?"""

    k = Parameter("vertices")

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at least", self.k, "vertices")
        for u, v in self.edges:
            yield "no edge has both ends chosen", not (u in solution and v in solution), {"edge": (u, v)}


class Clique(GraphProblem):
    """Are there at least k vertices with an edge between every two?"""

    k = Parameter("vertices")

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at least", self.k, "vertices")
        for u, v in combinations([vertex for vertex in self.vertices if vertex in solution], 2):
            yield "every two chosen vertices are joined", self.graph.has_edge(u, v), {"pair": (u, v)}


class VertexCover(GraphProblem):
    """Do at most k vertices touch every edge?"""

    k = Parameter("vertices")

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "vertices")
        for u, v in self.edges:
            yield "every edge has a chosen end", u in solution or v in solution, {"edge": (u, v)}


class DominatingSet(GraphProblem):
    """Are there at most k vertices such that every other vertex is next to one of them?"""

    k = Parameter("vertices")

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "vertices")
        for vertex in self.vertices:
            is_dominated = vertex in solution or any(other in solution for other in self.graph[vertex])
            yield "every vertex is chosen or next to a chosen one", is_dominated, {"vertex": vertex}


class Colouring(GraphProblem):
    def constraints(self, solution: Sequence[int]) -> Iterator[Constraint]:
        colour = dict(zip(self.vertices, solution))
        for u, v in self.edges:
            yield "the ends of every edge differ in colour", colour[u] != colour[v], {"edge": (u, v)}


class ThreeColouring(Colouring):
    """Can the vertices be given the colours 0, 1 and 2 so that the ends of every edge differ?"""

    id = "3-colouring"

    def space(self) -> Space:
        return Choices([3] * len(self.vertices), "vertices", "colour", slots=self.vertices)


class ChromaticNumber(Colouring):
    """Can the vertices be given k colours, counted from 0, so that the ends of every edge differ?"""

    k = Parameter("vertices")

    def space(self) -> Space:
        return Choices([self.k] * len(self.vertices), "vertices", "colour", slots=self.vertices)


class CliqueCover(GraphProblem):
    """Can the vertices be split into at most k cliques?"""

    k = Parameter("vertices")

    def space(self) -> Space:
        return Groups(self.vertices, self.k, "vertices")

    def constraints(self, solution: Sequence[frozenset[Any]]) -> Iterator[Constraint]:
        for u, v in combinations(self.vertices, 2):
            is_fine = self.graph.has_edge(u, v) or not any(u in group and v in group for group in solution)
            yield "every two vertices of a group are joined", is_fine, {"pair": (u, v)}


def _has_no_cycle(arcs: Iterable[tuple[Any, Any]]) -> bool:
    import networkx

    return networkx.is_directed_acyclic_graph(networkx.DiGraph(list(arcs)))


class FeedbackVertexSet(GraphProblem):
    """Do at most k vertices meet every cycle of a directed graph?"""

    graph = DiGraph()
    k = Parameter("vertices")

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "vertices")
        left = [(u, v) for u, v in self.edges if u not in solution and v not in solution]
        yield "no cycle is left without the chosen vertices", _has_no_cycle(left)


class FeedbackArcSet(GraphProblem):
    """Do at most k arcs meet every cycle of a directed graph?"""

    graph = DiGraph()
    k = Parameter("arcs")

    def space(self) -> Space:
        return EdgeSets(self.graph)

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "arcs")
        yield (
            "no cycle is left without the chosen arcs",
            _has_no_cycle(arc for arc in self.edges if arc not in solution),
        )


class MaxCut(GraphProblem):
    """Which set of vertices has the most weight on the edges that leave it?"""

    always_feasible = True
    graph = Graph(weight=Number())
    threshold = Number(total_of="vertices").maybe("threshold")

    def objective(self, solution: frozenset[Any]) -> int:
        return sum(w for u, v, w in self.graph.edges(data="weight") if (u in solution) != (v in solution))


class SteinerTree(GraphProblem):
    """Which edges of least weight connect all the terminals?"""

    minimise = True
    graph = Graph(weight=Number())
    terminals = VerticesOf("graph")
    threshold = Number(total_of="vertices").maybe("threshold")

    def space(self) -> Space:
        return EdgeSets(self.graph)

    def constraints(self, solution: frozenset[Any]) -> Iterator[Constraint]:
        import networkx

        chosen = frozen_graph(self.vertices, [edge for edge in self.edges if edge in solution])
        for u, v in pairwise([vertex for vertex in self.vertices if vertex in self.terminals]):
            yield "the chosen edges connect the terminals", networkx.has_path(chosen, u, v), {"pair": (u, v)}

    def objective(self, solution: frozenset[Any]) -> int:
        return sum(w for u, v, w in self.graph.edges(data="weight") if (u, v) in solution)
