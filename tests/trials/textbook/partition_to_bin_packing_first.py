"""Partition to Bin Packing with two bins (Garey and Johnson, SR1; Vazirani, Theorem 9.2)."""

from reductions import Reduction
from reductions.problems import Choices, Count, ListOf, Number, Partition, Problem


class BinPacking(Problem):
    """Do the items fit in the bins? A solution gives each item's bin."""

    bins = Count()
    sizes = ListOf(Number(), "items")
    capacity = Number()

    def space(self):
        return Choices([self.bins] * len(self.sizes), "items")

    def constraints(self, solution):
        for b in range(self.bins):
            load = sum(size for size, where in zip(self.sizes, solution) if where == b)
            yield f"bin {b} does not overflow", load <= self.capacity


class PartitionToBinPacking(Reduction[Partition, BinPacking]):
    """Two bins of half the total. If the total is odd, rounding down leaves too little room."""

    def construct(self, source):
        return BinPacking(bins=2, sizes=source.numbers, capacity=sum(source.numbers) // 2)

    def forward(self, source, solution):
        return [0 if i in solution else 1 for i in range(len(source.numbers))]

    def backward(self, source, solution):
        for item, where in enumerate(solution):
            if where == 0:
                yield item
