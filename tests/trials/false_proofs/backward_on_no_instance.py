"""IndependentSet on one edge, k=2: backward crashes on the target's optimum."""

from reductions import Reduction
from reductions.problems import Graph, IndependentSet, Problem, Subsets


class MaxIS(Problem):
    graph = Graph()

    def space(self):
        return Subsets(list(self.graph), "vertices")

    def constraints(self, solution):
        for u, v in self.graph.edges:
            yield "independent", not (u in solution and v in solution)

    def objective(self, solution):
        return len(solution)


class NoInstance(Reduction[IndependentSet, MaxIS]):
    def construct(self, source):
        return MaxIS(graph=source.graph)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        assert len(solution) >= source.k
        return solution
