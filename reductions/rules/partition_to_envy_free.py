from collections.abc import Sequence

from reductions.labels import fair_division
from reductions.problems import EnvyFree, Partition
from reductions.reduction import Reduction


class PartitionToEnvyFree(Reduction[Partition, EnvyFree]):
    """Let two agents both value each number at its size.

    Forward: with one side each, both bundles are worth the same to both.

    Backward: neither has less than the other, so each has half.
    """

    citation = "Lipton, Markakis, Mossel and Saberi 2004"
    size = {"agents": "2", "goods": "numbers"}
    example = Partition(numbers=[4, 5, 6, 7, 8])
    labels = fair_division.partition_to_envy_free

    def construct(self, source: Partition) -> EnvyFree:
        return EnvyFree(values=[source.numbers, source.numbers])

    def forward(self, source: Partition, solution: frozenset[int]) -> list[int]:
        return [int(index in solution) for index in range(len(source.numbers))]

    def backward(self, source: Partition, solution: Sequence[int]) -> frozenset[int]:
        return frozenset(index for index, owner in enumerate(solution) if owner == 1)
