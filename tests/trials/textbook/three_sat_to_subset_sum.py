"""3-SAT to Subset Sum, with a decimal digit per variable and per clause (CLRS)."""

from reductions import Reduction
from reductions.problems import SubsetSum, ThreeSat


class ThreeSatToSubsetSum(Reduction[ThreeSat, SubsetSum]):
    id = "3-sat-to-subset-sum-mine"

    def construct(self, source):
        n = source.variables
        m = len(source.clauses)
        numbers = []
        target = 0
        for i in range(1, n + 1):
            for lit in (i, -i):
                value = 10 ** (m + i - 1)
                for j in range(m):
                    if lit in source.clauses[j]:
                        value += 10**j
                numbers.append(value)
            target += 10 ** (m + i - 1)
        # Slack of 1 and 2 lifts a clause's digit to 4 from 1, 2 or 3, but not from 0.
        for j in range(m):
            numbers.append(10**j)
            numbers.append(2 * 10**j)
            target += 4 * 10**j
        return SubsetSum(numbers=numbers, target=target)

    def forward(self, source, solution):
        n = source.variables
        chosen = []
        true_literals = set()
        for i in range(1, n + 1):
            if i in solution:
                chosen.append(2 * i - 2)
                true_literals.add(i)
            else:
                chosen.append(2 * i - 1)
                true_literals.add(-i)
        for j, clause in enumerate(source.clauses):
            missing = 4 - len(true_literals & set(clause))
            if missing in (1, 3):
                chosen.append(2 * n + 2 * j)
            if missing in (2, 3):
                chosen.append(2 * n + 2 * j + 1)
        return chosen

    def backward(self, source, solution):
        return [i // 2 + 1 for i in solution if i < 2 * source.variables and i % 2 == 0]
