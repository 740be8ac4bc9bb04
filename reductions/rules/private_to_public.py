from collections.abc import Sequence

from gadgets import has, subset
from gadgets.copies import COPIES, GUARDS, GUARDS_PER_GOOD, copies, guards
from gadgets.logic import weighted_sum
from reductions.problems import PrivateLeximin, PrivateMNW, PublicLeximin, PublicMNW
from reductions.problems.problem import Part
from reductions.properties import ZERO_ONE
from reductions.reduction import Labels, Reduction
from reductions.rules.models import Private, Public


class PrivateToPublic(Reduction[Private, Public]):
    """Giving a good to an agent is choosing her copy of it, and guards allow one copy of each good.

    Forward: choose the owner's copy of each of the {goods} goods. Every guard gets 1, and every real agent gets
    exactly the value of her bundle.

    Backward: an optimum holds one copy of each good, or two guards would have nothing. Among such choices the guards
    always get 1, so the real agents alone decide, just as they do in the source.
    """

    size = {"agents": "population + goods", "population": "population + 2*goods", "goods": "population*goods"}
    size |= {"allowance": "goods", "bits": "bits + 1"}
    keeps = ZERO_ONE

    def construct(self, source: Private) -> Public:
        n, m = source.population, source.item_count
        values = copies([source.values[row] for row in source.owner_rows]) + guards(n, m)
        return self.target(values=values, multiplicities=[1] * n + [GUARDS_PER_GOOD] * m, k=m)

    def forward(self, source: Private, solution: Sequence[int]) -> frozenset[int]:
        n = source.population
        return subset({j * n + i: owner == i for j, owner in enumerate(solution) for i in range(n)})

    def backward(self, source: Private, solution: frozenset[int]) -> list[int]:
        n = source.population
        return [weighted_sum([has(solution, j * n + i) for i in range(n)], range(n)) for j in range(source.item_count)]

    def labels(self, source: Private) -> Labels:
        rows, goods = source.parts("agents"), source.parts("goods")
        owners = [rows[row] for row in source.owner_rows]
        return {
            "agents": owners + source.parts("goods", "guards of {}", GUARDS),
            "goods": [Part(f"{g.name} for {a.name}", g.origin + a.origin, COPIES) for g in goods for a in owners],
        }


class PrivateMNWToPublicMNW(PrivateToPublic[PrivateMNW, PublicMNW]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 5"
    example = PrivateMNW(values=[[4, 1, 2], [3, 2, 0]])


class PrivateLeximinToPublicLeximin(PrivateToPublic[PrivateLeximin, PublicLeximin]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 8"
    example = PrivateLeximin(values=[[4, 1, 2], [3, 2, 0]])
