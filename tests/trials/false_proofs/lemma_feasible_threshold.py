"""MaxCut(one edge, threshold=1): the empty side breaks the lemma, which is said of every feasible solution."""

from reductions import Reduction, lemma
from reductions.problems import MaxCut


class Same(Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        return MaxCut(graph=source.graph, threshold=source.threshold)

    def forward(self, source, side):
        return side

    def backward(self, source, side):
        return side

    @lemma(solutions="feasible")
    def every_cut_is_large(self, source, side):
        """Every feasible solution reaches the threshold."""
        return source.objective(side) >= source.threshold
