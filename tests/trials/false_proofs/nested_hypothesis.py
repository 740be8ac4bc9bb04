"""VertexCover(one edge, k=1): construct raises HypothesisError, though this rule states no hypothesis."""

from reductions import Reduction
from reductions.problems import IndependentSet, VertexCover


class Helper(Reduction[VertexCover, IndependentSet]):
    suffix = "helper"
    hypotheses = {"k is below half": lambda s: 2 * s.k < len(s.graph)}

    def construct(self, source):
        return IndependentSet(graph=source.graph, k=len(source.graph) - source.k)


helper = Helper()
del Helper


class Mine(Reduction[VertexCover, IndependentSet]):
    def construct(self, source):
        return helper.construct(source)

    def forward(self, source, cover):
        return {v for v in source.graph if v not in cover}

    def backward(self, source, chosen):
        return {v for v in source.graph if v not in chosen}
