from reductions.problems import PublicMNW
from verify import Claim
from verify.fairness import rrs


class MNWIsRRS(Claim[PublicMNW]):
    """Every MNW allocation gives each agent her whole round-robin share."""

    hypotheses = {"k is given": lambda instance: instance.k is not None}

    def conclusion(self, instance, solution):
        return rrs(instance, solution)
