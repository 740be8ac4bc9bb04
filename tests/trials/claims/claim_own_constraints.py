"""A true claim that is refuted, on values=[[1,1]], k=2: the share ignores the constraints of the subclass."""

from reductions.problems import PublicMNW
from verify import Claim
from verify.fairness import prop


class NoNeighbours(PublicMNW):
    def constraints(self, goods):
        yield from super().constraints(goods)
        yield "no two goods in a row", not any(j + 1 in goods for j in goods)


class AloneSheGetsHerShare(Claim[NoNeighbours]):
    hypotheses = {"one agent": lambda it: it.population == 1 and it.k is not None}

    def conclusion(self, instance, goods):
        return prop(instance, goods)
