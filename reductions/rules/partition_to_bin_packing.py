from collections.abc import Sequence

from reductions.labels import karp
from reductions.problems import BinPacking, Partition
from reductions.reduction import Reduction


class PartitionToBinPacking(Reduction[Partition, BinPacking]):
    """Offer two bins, each of which holds half of the total.

    Forward: put each side into a bin.

    Backward: neither bin holds more than half, so each holds exactly half.
    """

    citation = "Garey and Johnson 1979"
    size = {"items": "numbers", "k": "2"}
    example = Partition(numbers=[4, 5, 6, 7, 8])
    labels = karp.partition_to_bin_packing

    def construct(self, source: Partition) -> BinPacking:
        return BinPacking(weights=source.numbers, capacity=sum(source.numbers) // 2, k=2)

    def forward(self, source: Partition, solution: frozenset[int]) -> list[frozenset[int]]:
        return [solution, frozenset(range(len(source.numbers))) - solution]

    def backward(self, source: Partition, solution: Sequence[frozenset[int]]) -> frozenset[int]:
        return solution[0]
