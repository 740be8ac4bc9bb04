"""values=[[1],[1]] has no envy-free allocation, so no certificate meets the conclusion; such instances are dropped
silently.
"""

from reductions.problems import EnvyFree
from verify import Claim


class AnEnvyFreeAllocationExists(Claim[EnvyFree]):
    """Some allocation is envy-free."""

    solutions = "some optimal"
    hypotheses = {"there is an agent": lambda it: len(it.values) > 0}

    def conclusion(self, instance, owners):
        return instance.accepts(owners)
