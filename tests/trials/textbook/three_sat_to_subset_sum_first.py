"""3-CNF-SAT to SUBSET-SUM (CLRS, Theorem 34.15), in base 10."""

from reductions import Reduction
from reductions.problems import SubsetSum, ThreeSat


class ThreeSatToSubsetSum(Reduction[ThreeSat, SubsetSum]):
    """A digit per variable and per clause; two numbers per variable, two slacks per clause."""

    def construct(self, source):
        n = source.variables
        m = len(source.clauses)
        numbers = []
        target = 0
        for i in range(1, n + 1):
            pos = 10 ** (m + i - 1)
            neg = 10 ** (m + i - 1)
            for j in range(m):
                if i in source.clauses[j]:
                    pos += 10**j
                if -i in source.clauses[j]:
                    neg += 10**j
            numbers.append(pos)
            numbers.append(neg)
            target += 10 ** (m + i - 1)
        for j in range(m):
            numbers.append(10**j)
            numbers.append(2 * 10**j)
            target += 4 * 10**j
        return SubsetSum(numbers=numbers, target=target)

    def forward(self, source, solution):
        n = source.variables
        picked = []
        true_literals = set()
        for i in range(1, n + 1):
            if i in solution:
                picked.append(2 * i - 2)
                true_literals.add(i)
            else:
                picked.append(2 * i - 1)
                true_literals.add(-i)
        for j, clause in enumerate(source.clauses):
            missing = 4 - len(set(clause) & true_literals)
            if missing % 2 == 1:
                picked.append(2 * n + 2 * j)
            if missing >= 2:
                picked.append(2 * n + 2 * j + 1)
        return picked

    def backward(self, source, solution):
        true_vars = []
        for i in range(1, source.variables + 1):
            if 2 * i - 2 in solution:
                true_vars.append(i)
        return true_vars
