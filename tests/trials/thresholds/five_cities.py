"""From five cities on, without a threshold, it squares the distances."""

from reductions import Reduction
from reductions.problems import TravellingSalesman


class Rule(Reduction[TravellingSalesman, TravellingSalesman]):
    hypotheses = {"five cities": lambda s: len(s.distances) >= 5}

    def construct(self, s):
        if s.threshold is None:
            return TravellingSalesman(distances=[[d * d for d in row] for row in s.distances])
        return TravellingSalesman(distances=[[2 * d for d in row] for row in s.distances], threshold=2 * s.threshold)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
