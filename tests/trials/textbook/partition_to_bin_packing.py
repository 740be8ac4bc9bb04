"""Partition to Bin Packing with two bins (Garey and Johnson)."""

from reductions import Reduction
from reductions.problems import Choices, Count, ListOf, Number, Partition, Problem


class BinPacking(Problem):
    """Do the items fit in the bins?"""

    id = "bin-packing-mine"
    sizes = ListOf(Number(), "items")
    bins = Count()
    capacity = Number(total_of="items")

    def space(self):
        return Choices([self.bins] * len(self.sizes), "items")

    def constraints(self, packing):
        for b in range(self.bins):
            load = sum(size for size, where in zip(self.sizes, packing) if where == b)
            yield f"bin {b} is within its capacity", load <= self.capacity


class PartitionToBinPacking(Reduction[Partition, BinPacking]):
    id = "partition-to-bin-packing-mine"

    def construct(self, source):
        # With an odd total, two bins of the rounded-down half are too small.
        return BinPacking(sizes=source.numbers, bins=2, capacity=sum(source.numbers) // 2)

    def forward(self, source, solution):
        return [0 if i in solution else 1 for i in range(len(source.numbers))]

    def backward(self, source, solution):
        return [i for i, b in enumerate(solution) if b == 0]
