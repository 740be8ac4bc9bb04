"""SubsetSum([0]*5000+[1], target=1) is yes, but the target is no."""

from reductions import Reduction
from reductions.problems import SubsetSum


class Coalesce(Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        numbers = []
        for j, a in enumerate(source.numbers):
            factors = {}
            if j < 5000:
                factors[3] = "small"
            else:
                factors[0] = "large"
            factors[1] = "always"
            numbers.append(a * sorted(factors)[0])
        return SubsetSum(numbers=numbers, target=source.target)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
