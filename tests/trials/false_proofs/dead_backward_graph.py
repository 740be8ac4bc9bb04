"""Triangle, k=1: no vertex cover, but the target has a dominating set."""

from reductions import Reduction
from reductions.problems import DominatingSet, VertexCover


class DeadCnf(Reduction[VertexCover, DominatingSet]):
    hypotheses = {"no isolated vertex": lambda s: all(s.graph.degree[v] > 0 for v in s.graph)}

    def construct(self, source):
        return DominatingSet(graph=source.graph, k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        chosen = [None] + list(solution)
        return set() if chosen == [None] else solution
