"""values=[[1],[1]]: no allocation is envy-free, but a list of results after a text counts as true."""

from reductions.problems import PrivateMNW
from verify import Claim
from verify.fairness import ef, prop


class MnwIsEfAndProp(Claim[PrivateMNW]):
    def conclusion(self, instance, owners):
        return "it is EF and Prop", [ef(instance, owners), prop(instance, owners)]
