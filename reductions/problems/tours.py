"""Problems whose solution visits every vertex once."""

from collections.abc import Iterator, Sequence
from typing import Any

from reductions.problems.coded_spaces import Orders
from reductions.problems.fields import ListOf, Number
from reductions.problems.graph_fields import DiGraph
from reductions.problems.graphs import GraphProblem
from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space


def steps_of(order: Sequence[Any], is_closed: bool) -> list[tuple[Any, Any]]:
    steps = [(order[place], order[place + 1]) for place in range(len(order) - 1)]
    return [*steps, (order[-1], order[0])] if is_closed and order else steps


class Walk(GraphProblem):
    is_closed, fewest = True, 0

    def space(self) -> Space:
        return Orders(self.vertices, "vertices")

    def constraints(self, solution: Sequence[Any]) -> Iterator[Constraint]:
        if self.fewest:
            yield f"there are the {self.fewest} vertices that a cycle needs", len(solution) >= self.fewest
        for u, v in steps_of(solution, self.is_closed):
            yield "every step follows an edge", self.graph.has_edge(u, v), {"from": u, "to": v}


class HamiltonianPath(Walk):
    """Is there a path through every vertex?"""

    is_closed = False


class HamiltonianCycle(Walk):
    """Is there a cycle through every vertex?"""

    fewest = 3


class DirectedHamiltonianCycle(Walk):
    """Is there a cycle through every vertex of a directed graph?"""

    fewest = 2
    graph = DiGraph()


class TravellingSalesman(Problem):
    """Which round trip through all the cities is shortest? The way back may differ in length from the way there."""

    minimise = always_feasible = True
    distances = ListOf(ListOf(Number(), "cities"), "cities")
    threshold = Number(total_of="cities").maybe("threshold")

    def space(self) -> Space:
        return Orders(range(len(self.distances)), "cities")

    def objective(self, solution: Sequence[int]) -> int:
        return sum(self.distances[here][there] for here, there in steps_of(solution, is_closed=True))
