from collections.abc import Sequence

from gadgets.copies import GUARDS_PER_GOOD, copies, guards
from reductions.labels import allocations
from reductions.problems import PrivateLeximin, PrivateMNW, PublicLeximin, PublicMNW
from reductions.proofs.one_copy_of_each import OneCopyOfEach
from reductions.properties import ZERO_ONE
from reductions.rules.models import Private, Public


class PrivateToPublic(OneCopyOfEach[Private, Public]):
    """Giving a good to an agent is choosing her copy of it, and guards allow one copy of each good.

    Forward: choose the owner's copy of each of the {goods} goods. Every guard gets 1, and every real agent gets
    exactly the value of her bundle.

    Backward: an optimum holds one copy of each good, or two guards would have nothing. Among such choices the guards
    always get 1, so the real agents alone decide, just as they do in the source.
    """

    size = {"agents": "population + goods", "population": "population + 2*goods", "goods": "population*goods"}
    size |= {"allowance": "goods", "bits": "bits + 1"}
    keeps = ZERO_ONE
    labels = allocations.private_to_public

    def construct(self, source: Private) -> Public:
        n, m = source.population, source.item_count
        values = copies([source.values[row] for row in source.owner_rows]) + guards(n, m)
        return self.target(values=values, multiplicities=[1] * n + [GUARDS_PER_GOOD] * m, k=m)

    def forward(self, source: Private, solution: Sequence[int]) -> frozenset[int]:
        n = source.population
        return frozenset(j * n + owner for j, owner in enumerate(solution))

    def backward(self, source: Private, solution: frozenset[int]) -> list[int]:
        n = source.population
        return [next((i for i in range(n) if j * n + i in solution), 0) for j in range(source.item_count)]


class PrivateMNWToPublicMNW(PrivateToPublic[PrivateMNW, PublicMNW]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 5"
    example = PrivateMNW(values=[[4, 1, 2], [3, 2, 0]])


class PrivateLeximinToPublicLeximin(PrivateToPublic[PrivateLeximin, PublicLeximin]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 8"
    example = PrivateLeximin(values=[[4, 1, 2], [3, 2, 0]])
