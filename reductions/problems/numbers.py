"""Problems on lists of numbers."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from reductions.problems.coded_spaces import Groups, Orders
from reductions.problems.fields import ListOf, Number, Parameter
from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space, Subsets


class NumberList(Problem):
    """Numbers, of which a solution chooses some by index."""

    scaled_together = (("numbers", "target"),)
    numbers = ListOf(Number(), "numbers")

    def space(self) -> Space:
        return Subsets(range(len(self.numbers)), "numbers")

    def even_split(self, side: frozenset[int]) -> Constraint:
        chosen, whole = sum(self.numbers[i] for i in side), sum(self.numbers)
        return "both sides have the same sum", 2 * chosen == whole, {"chosen": chosen, "the rest": whole - chosen}


class Partition(NumberList):
    """Can the numbers be split into two sides with the same sum?"""

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield self.even_split(solution)


class EqualPartition(NumberList):
    """Can the numbers be split into two sides with the same sum and the same count?"""

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        chosen, n = len(solution), len(self.numbers)
        yield "both sides have equally many numbers", 2 * chosen == n, {"chosen": chosen, "the rest": n - chosen}
        yield self.even_split(solution)


class SubsetSum(NumberList):
    """Do some of the numbers add up to exactly the target?"""

    target = Number(total_of="numbers")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        reached = sum(self.numbers[i] for i in solution)
        yield "the chosen numbers add up to the target", reached == self.target, {"sum": reached, "target": self.target}


class Knapsack(Problem):
    """Do some items weigh at most the capacity and earn at least the target?"""

    scaled_together = (("weights", "capacity"), ("profits", "target"))
    weights = ListOf(Number(), "items")
    profits = ListOf(Number(), "items")
    capacity = Number(total_of="items")
    target = Number(total_of="items")

    def space(self) -> Space:
        return Subsets(range(len(self.weights)), "items")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        weight, profit = sum(self.weights[i] for i in solution), sum(self.profits[i] for i in solution)
        yield "the items fit", weight <= self.capacity, {"weight": weight, "capacity": self.capacity}
        yield "the items earn the target", profit >= self.target, {"profit": profit, "target": self.target}


class BinPacking(Problem):
    """Do the items fit into k bins of one capacity?"""

    scaled_together = (("weights", "capacity"),)
    weights = ListOf(Number(), "items")
    capacity = Number(total_of="items")
    k = Parameter("items")

    def space(self) -> Space:
        return Groups(range(len(self.weights)), self.k, "items")

    def constraints(self, solution: Sequence[frozenset[int]]) -> Iterator[Constraint]:
        for index, items in enumerate(solution):
            load = sum(self.weights[item] for item in items)
            yield f"bin {index} holds its items", load <= self.capacity, {"load": load, "capacity": self.capacity}


class ThreePartition(Problem):
    """Can the numbers be split into triples that each add up to the target?"""

    id = "3-partition"
    scaled_together = (("numbers", "target"),)
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")
    domain = {
        "the numbers can be put in threes": lambda it: len(it.numbers) % 3 == 0,
        "their mean is a third of the target": lambda it: 3 * sum(it.numbers) == len(it.numbers) * it.target,
        "each is between a quarter and a half of it": lambda it: all(2 * a < it.target < 4 * a for a in it.numbers),
    }

    def space(self) -> Space:
        return Groups(range(len(self.numbers)), len(self.numbers) // 3, "numbers", interchangeable=True)

    def constraints(self, solution: Sequence[frozenset[int]]) -> Iterator[Constraint]:
        for index, group in enumerate(solution):
            reached = sum(self.numbers[i] for i in group)
            yield f"group {index} adds up to the target", reached == self.target, {"sum": reached}


class JobSequencing(Problem):
    """Can the jobs run one after another so that the penalties of the late ones stay within the budget?"""

    scaled_together = (("times", "deadlines"), ("penalties", "budget"))
    times = ListOf(Number(), "jobs")
    deadlines = ListOf(Number(total_of="jobs"), "jobs")
    penalties = ListOf(Number(), "jobs")
    budget = Number(total_of="jobs")

    def space(self) -> Space:
        return Orders(range(len(self.times)), "jobs")

    def late_jobs(self, order: Sequence[int]) -> list[int]:
        ends = accumulate(self.times[job] for job in order)
        return [job for job, end in zip(order, ends) if end > self.deadlines[job]]

    def constraints(self, solution: Sequence[int]) -> Iterator[Constraint]:
        paid = sum(self.penalties[job] for job in self.late_jobs(solution))
        yield "the penalties are within the budget", paid <= self.budget, {"paid": paid, "budget": self.budget}
