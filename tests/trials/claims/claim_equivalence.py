"""A true claim that is refuted, on values=[[],[]]: with two agents EF is Prop, but two results never compare equal."""

from reductions.problems import PrivateMNW
from verify import Claim
from verify.fairness import ef, prop


class EfIsPropForTwo(Claim[PrivateMNW]):
    solutions = "feasible"
    hypotheses = {"two agents": lambda it: it.population == 2}

    def conclusion(self, instance, owners):
        return ef(instance, owners) == prop(instance, owners)
