from collections.abc import Sequence

from gadgets import has, if_else, subset
from gadgets.ownership import TWINS
from reductions.problems import Partition, PrivateLeximin, PrivateMNW
from reductions.problems.problem import Part
from reductions.properties import TWO_AGENTS
from reductions.reduction import Labels, Reduction
from reductions.rules.models import Private


class PartitionToPrivate(Reduction[Partition, Private]):
    """Numbers are goods, and two agents value them alike. Values are doubled so that half the total is whole.

    Forward: give each agent one side of an even split of the {numbers} numbers. Each gets half of everything.

    Backward: the two utilities have a fixed sum, so the threshold is reached only when they are equal.
    """

    citation = "Folklore"
    size = {"agents": "2", "population": "2", "goods": "numbers", "bits": "bits + 1"}
    keeps = TWO_AGENTS
    example = Partition(numbers=[3, 1, 4, 2])

    def construct(self, source: Partition) -> Private:
        doubled = [2 * a for a in source.numbers]
        return self.target(values=[doubled, doubled], threshold=self.target.order.level_for(2, sum(source.numbers)))

    def forward(self, source: Partition, solution: frozenset[int]) -> list[int]:
        return [if_else(has(solution, j), 0, 1) for j in range(len(source.numbers))]

    def backward(self, source: Partition, solution: Sequence[int]) -> frozenset[int]:
        return subset({j: owner == 0 for j, owner in enumerate(solution)})

    def labels(self, source: Partition) -> Labels:
        return {"agents": [Part("first twin"), Part("second twin", gadget=TWINS)], "goods": source.parts("numbers")}


class PartitionToPrivateMNW(PartitionToPrivate[PrivateMNW]):
    pass


class PartitionToPrivateLeximin(PartitionToPrivate[PrivateLeximin]):
    pass
