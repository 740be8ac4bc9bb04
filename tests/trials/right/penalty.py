"""Independent set to QUBO, with an edge as heavy as all vertices together."""

from reductions import Reduction
from reductions.problems import IndependentSet, Qubo


class Penalty(Reduction[IndependentSet, Qubo]):
    def construct(self, source):
        vertices, weight = list(source.graph), len(source.graph)
        matrix = [[-1 if u == v else weight if source.graph.has_edge(u, v) else 0 for v in vertices] for u in vertices]
        return Qubo(matrix=matrix, threshold=-source.k)

    def forward(self, source, chosen):
        return {i for i, v in enumerate(source.graph) if v in chosen}

    def backward(self, source, ones):
        return {v for i, v in enumerate(source.graph) if i in ones}
