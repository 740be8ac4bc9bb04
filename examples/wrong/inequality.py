from reductions import Reduction
from reductions.problems import Knapsack, Partition


class Inequality(Reduction[Partition, Knapsack]):
    """Asks for at least half of the total, where the source needs exactly half."""

    def construct(self, source):
        doubled = [2 * a for a in source.numbers]
        return Knapsack(weights=doubled, profits=doubled, capacity=sum(doubled), target=sum(source.numbers))
