from itertools import combinations

from gadgets.graphs import weighted_graph
from reductions.labels import karp
from reductions.problems import MaxCut, Partition
from reductions.reduction import Reduction


class PartitionToMaxCut(Reduction[Partition, MaxCut]):
    """Join every two numbers by an edge that weighs their product.

    Forward: a cut weighs the sum of one side times the sum of the other, which for even sides is a quarter of the
    total squared.

    Backward: for uneven sides that product is smaller.
    """

    citation = "Karp 1972"
    size = {"vertices": "numbers", "edges": "numbers**2"}
    example = Partition(numbers=[1, 2, 3, 4])
    labels = karp.partition_to_max_cut

    def construct(self, source: Partition) -> MaxCut:
        edges = [(i, j, a * b) for (i, a), (j, b) in combinations(enumerate(source.numbers), 2)]
        graph = weighted_graph(range(len(source.numbers)), edges)
        return MaxCut(graph=graph, threshold=(sum(source.numbers) ** 2 + 3) // 4)

    def forward(self, source: Partition, solution: frozenset[int]) -> frozenset[int]:
        return solution

    def backward(self, source: Partition, solution: frozenset[int]) -> frozenset[int]:
        return solution
