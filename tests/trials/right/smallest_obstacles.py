"""Minimal right rules that get no proof for all sizes."""

from reductions import Reduction
from reductions.problems import ExactCover, SetCover, ThreePartition


class DoubleCount(Reduction[ExactCover, SetCover]):
    suffix = "double-count"
    hypotheses = {"pairs": lambda s: all(len(t) == 2 for t in s.sets)}

    def construct(self, s):
        return SetCover(elements=s.elements, sets=s.sets, k=s.elements // 2)


class FewInstances(Reduction[ExactCover, ExactCover]):
    suffix = "few-instances"
    hypotheses = {"x3c": lambda s: s.elements % 3 == 0 and s.elements >= 6 and all(len(t) == 3 for t in s.sets)}

    def construct(self, s):
        return s


class Identity(Reduction[ThreePartition, ThreePartition]):
    def construct(self, s):
        return s
