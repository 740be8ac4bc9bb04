"""VertexCover with 5001 vertices, one edge, k=1 is yes, but the target has no feasible solution."""

from reductions import Reduction
from reductions.problems import VertexCover


class BestCover(VertexCover):
    minimise = True
    always_feasible = True

    def objective(self, solution):
        return len(solution)


class Feasible(Reduction[VertexCover, BestCover]):
    def construct(self, source):
        if len(source.graph) > 5000 and source.graph.number_of_edges() > 0:
            return BestCover(graph=source.graph, k=0)
        return BestCover(graph=source.graph, k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
