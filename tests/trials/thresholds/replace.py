"""From five cities on: `replace` passes the threshold on undoubled."""

from reductions import Reduction
from reductions.problems import TravellingSalesman


class Rule(Reduction[TravellingSalesman, TravellingSalesman]):
    hypotheses = {"five cities": lambda s: len(s.distances) >= 5}

    def construct(self, s):
        return s.replace(distances=[[2 * d for d in row] for row in s.distances])

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
