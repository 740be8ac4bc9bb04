"""A true claim (EF1 exists for monotone valuations) that is refuted, as on values=[[2,2,2],[2,2,2]]: others'
bundles ignore `utilities`.
"""

from reductions.problems import PrivateMNW
from verify import Claim
from verify.fairness import ef1


class Capped(PrivateMNW):
    """Nobody enjoys more than 1."""

    def utilities(self, owners):
        return [min(total, 1) for total in super().utilities(owners)]


class Ef1Exists(Claim[Capped]):
    solutions = "some feasible"

    def conclusion(self, instance, owners):
        return ef1(instance, owners)
