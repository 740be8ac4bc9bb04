from gadgets.complementary import complementary_values
from gadgets.padding import filled
from reductions.labels import allocations
from reductions.problems import EqualPartition, PublicLeximin, PublicMNW
from reductions.properties import TWO_AGENTS
from reductions.reduction import Reduction
from reductions.rules.models import Public


class EqualPartitionToPublic(Reduction[EqualPartition, Public]):
    """Numbers are goods. One agent likes large numbers and one likes small ones, and half of the goods are chosen.

    Forward: one side of an equal split of the {numbers} numbers gives both agents the same utility, which is what
    the threshold asks for.

    Backward: half of the goods always give the two agents the same sum of utilities, and fewer goods give less. The
    threshold is reached only by sharing that sum equally, so the chosen numbers carry half of the total. If every
    number is 0, any half will do.
    """

    size = {"agents": "2", "population": "2", "goods": "numbers", "allowance": "numbers", "bits": "bits + numbers + 2"}
    keeps = TWO_AGENTS
    example = EqualPartition(numbers=[1, 2, 3, 4])
    labels = allocations.equal_partition_to_public
    has_a_long_proof = True

    def construct(self, source: EqualPartition) -> Public:
        m = len(source.numbers)
        if m % 2:
            return self.target(values=[[0] * m] * 2, k=0, threshold=self.target.order.level_for(2, 1))
        values, level = complementary_values(source.numbers)
        return self.target(values=values, k=m // 2, threshold=self.target.order.level_for(2, level))

    def forward(self, source: EqualPartition, solution: frozenset[int]) -> frozenset[int]:
        return solution

    def backward(self, source: EqualPartition, solution: frozenset[int]) -> frozenset[int]:
        m = len(source.numbers)
        return filled(solution, range(m), m // 2)


class EqualPartitionToPublicMNW(EqualPartitionToPublic[PublicMNW]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 21"


class EqualPartitionToPublicLeximin(EqualPartitionToPublic[PublicLeximin]):
    citation = "Garg, Kulkarni and Murhekar, Theorem 24"
