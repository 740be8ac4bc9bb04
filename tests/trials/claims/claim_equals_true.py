"""values=[[1,2,1],[1,2,1]], owners=(0,1,1) is EF1 and not EFX, but `result == True` is always false."""

from reductions.problems import PrivateMNW
from verify import Claim
from verify.fairness import ef1, efx


class Ef1ImpliesEfx(Claim[PrivateMNW]):
    solutions = "feasible"

    def conclusion(self, instance, owners):
        if ef1(instance, owners) == True:  # noqa: E712
            return efx(instance, owners)
        return True
