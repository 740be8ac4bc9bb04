"""Wrong claims whose counterexamples are small, but which hardly any random instance refutes."""

from reductions.problems import PrivateMNW, PublicMNW
from verify import Claim
from verify.fairness import ejr, mms


class MnwIsTwoThirdsMms(Claim[PrivateMNW]):
    """Wrong on [[8, 3, 5], [5, 3, 1]]."""

    hypotheses = {"values are positive": lambda it: all(value > 0 for row in it.values for value in row)}

    def conclusion(self, instance, owners):
        return mms(instance, owners, alpha="2/3")


class MnwIsEjr(Claim[PublicMNW]):
    """Wrong for k = 3, if four voters approve a and b, one c, and one d."""

    hypotheses = {"approvals": lambda it: it.k is not None and all(value <= 1 for row in it.values for value in row)}

    def conclusion(self, instance, goods):
        return ejr(instance, goods)
