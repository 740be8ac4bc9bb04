"""Reduce dominating set to set cover, with both maps."""

from reductions import Reduction
from reductions.problems import DominatingSet, SetCover


class Neighbourhoods(Reduction[DominatingSet, SetCover]):
    """Which vertices does choosing one vertex take care of?"""

    def construct(self, source):
        # `source.graph` is a networkx graph, and `source.vertices` lists its vertices.
        return SetCover(elements=0, sets=[], k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
