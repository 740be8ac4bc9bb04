"""Hamiltonian Cycle to Travelling Salesman, with distances 1 and 2 (Garey and Johnson)."""

from reductions import Reduction
from reductions.problems import Choices, Graph, ListOf, Number, Problem


def legs(tour):
    return [(tour[i], tour[(i + 1) % len(tour)]) for i in range(len(tour))]


class HamiltonianCycle(Problem):
    """Is there a cycle that visits every vertex exactly once?"""

    id = "hamiltonian-cycle-mine"
    graph = Graph()

    def space(self):
        n = len(self.graph)
        return Choices([n] * n, "vertices")

    def constraints(self, order):
        nodes = list(self.graph)
        yield "a cycle has at least three vertices", len(nodes) >= 3
        yield "no vertex is repeated", len(set(order)) == len(nodes)
        for a, b in legs(order):
            yield "each step follows an edge", self.graph.has_edge(nodes[a], nodes[b])


class TravellingSalesman(Problem):
    """Is there a tour of all cities whose length is at most the bound?"""

    id = "tsp-mine"
    distance = ListOf(ListOf(Number(), "cities"), "cities")
    bound = Number(total_of="cities")

    def space(self):
        n = len(self.distance)
        return Choices([n] * n, "cities")

    def constraints(self, tour):
        yield "no city is repeated", len(set(tour)) == len(self.distance)
        length = sum(self.distance[a][b] for a, b in legs(tour))
        yield "the tour is within the bound", length <= self.bound


class HamiltonianCycleToTsp(Reduction[HamiltonianCycle, TravellingSalesman]):
    id = "hamiltonian-cycle-to-tsp-mine"
    hypotheses = {"at least three vertices": lambda source: len(source.graph) >= 3}

    def construct(self, source):
        g = source.graph
        distance = [[0 if u == v else 1 if g.has_edge(u, v) else 2 for v in g] for u in g]
        return TravellingSalesman(distance=distance, bound=len(g))

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
