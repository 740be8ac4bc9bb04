from collections.abc import Sequence

from gadgets.ownership import twins
from reductions.labels import allocations
from reductions.problems import Partition, PrivateLeximin, PrivateMNW
from reductions.properties import TWO_AGENTS
from reductions.reduction import Reduction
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
    labels = allocations.partition_to_private

    def construct(self, source: Partition) -> Private:
        rows = twins(source.numbers)
        return self.target(values=rows, threshold=self.target.order.level_for(2, sum(source.numbers)))

    def forward(self, source: Partition, solution: frozenset[int]) -> list[int]:
        return [0 if j in solution else 1 for j in range(len(source.numbers))]

    def backward(self, source: Partition, solution: Sequence[int]) -> frozenset[int]:
        return frozenset(j for j, owner in enumerate(solution) if owner == 0)


class PartitionToPrivateMNW(PartitionToPrivate[PrivateMNW]):
    pass


class PartitionToPrivateLeximin(PartitionToPrivate[PrivateLeximin]):
    pass
