from reductions import Reduction
from reductions.problems import MonotoneSat, VertexCover


class CountedFromOne(Reduction[VertexCover, MonotoneSat]):
    """Variables count from 1 and vertices from 0, and the backward map forgets to convert."""

    def construct(self, source):
        variable = {vertex: x for x, vertex in enumerate(source.graph, 1)}
        clauses = [[variable[u], variable[v]] for u, v in source.graph.edges]
        return MonotoneSat(variables=len(source.graph), clauses=clauses, k=source.k)

    def forward(self, source, solution):
        return {x for x, vertex in enumerate(source.graph, 1) if vertex in solution}

    def backward(self, source, solution):
        return solution
