"""Knapsack(weights=[1,1], profits=[1,1], capacity=2, target=2) is yes, but the target is no."""

from reductions import Reduction
from reductions.problems import Knapsack


class Sentinel(Reduction[Knapsack, Knapsack]):
    def construct(self, source):
        profits, previous = [], -1
        for item in zip(source.weights, source.profits):
            profits.append(0 if item == previous else item[1])
            previous = item
        return Knapsack(weights=source.weights, profits=profits, capacity=source.capacity, target=source.target)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
