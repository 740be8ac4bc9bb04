from gadgets.padding import filled, with_padding_zeros
from reductions.labels import classics
from reductions.problems import EqualPartition, Partition
from reductions.reduction import Reduction


class PartitionToEqualPartition(Reduction[Partition, EqualPartition]):
    """Add as many zeros as there are numbers: they even out the counts and leave the sums alone.

    Forward: add zeros to the chosen side until it has {numbers} members. The other side gets the rest.

    Backward: drop the zeros that were added. Neither sum changes.
    """

    citation = "Garg, Kulkarni and Murhekar, in the proof of Theorem 21"
    size = {"numbers": "2*numbers", "bits": "bits"}
    keeps = {"the total": lambda source, target: sum(target.numbers) == sum(source.numbers)}
    example = Partition(numbers=[1, 2, 3])
    labels = classics.partition_to_equal_partition

    def construct(self, source: Partition) -> EqualPartition:
        return EqualPartition(numbers=with_padding_zeros(source.numbers))

    def forward(self, source: Partition, solution: frozenset[int]) -> frozenset[int]:
        n = len(source.numbers)
        return filled(solution, range(2 * n), n)

    def backward(self, source: Partition, solution: frozenset[int]) -> frozenset[int]:
        return frozenset(j for j in solution if j < len(source.numbers))
