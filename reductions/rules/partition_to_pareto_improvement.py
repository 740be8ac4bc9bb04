from collections.abc import Sequence

from gadgets.division import with_prize
from reductions.labels import fair_division
from reductions.problems import ParetoImprovement, Partition
from reductions.reduction import Reduction


class PartitionToParetoImprovement(Reduction[Partition, ParetoImprovement]):
    """One agent holds a prize and the other all the numbers. A trade suits both just if it is for half of them.

    Forward: the prize goes for one side. That leaves its owner as well off, and the buyer gains 1.

    Backward: without the prize moving nobody can gain. Its owner asks half of the total for it, and the buyer pays less
    than one number's step above that. So testing Pareto optimality is coNP-hard.
    """

    citation = "Aziz, Biró, Lang, Lesca and Monnot 2019"
    size = {"agents": "2", "goods": "numbers + 1"}
    example = Partition(numbers=[1, 2, 3, 4])
    labels = fair_division.partition_to_pareto_improvement

    def construct(self, source: Partition) -> ParetoImprovement:
        return ParetoImprovement(values=with_prize(source.numbers), owners=[1] * len(source.numbers) + [0])

    def forward(self, source: Partition, solution: frozenset[int]) -> list[int]:
        return [int(index not in solution) for index in range(len(source.numbers))] + [1]

    def backward(self, source: Partition, solution: Sequence[int]) -> frozenset[int]:
        return frozenset(index for index in range(len(source.numbers)) if solution[index] == 0)
