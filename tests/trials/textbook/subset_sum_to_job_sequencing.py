"""Subset Sum (Karp's KNAPSACK) to Job Sequencing with deadlines and penalties (Karp 1972)."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, SubsetSum


class JobSequencing(Problem):
    """Can one machine run the jobs so that the late ones cost at most `limit`?

    A solution is the set of jobs that are on time. They run first, earliest deadline first.
    """

    times = ListOf(Number(), "jobs")
    deadlines = ListOf(Number(), "jobs")
    penalties = ListOf(Number(), "jobs")
    limit = Number()

    def space(self):
        return Subsets(range(len(self.times)), "jobs")

    def constraints(self, solution):
        jobs = range(len(self.times))
        for j in jobs:
            finish = sum(self.times[i] for i in jobs if i in solution and self.deadlines[i] <= self.deadlines[j])
            yield f"job {j} is on time if chosen", j not in solution or finish <= self.deadlines[j]
        yield "the penalty is within the limit", sum(self.penalties[j] for j in jobs if j not in solution) <= self.limit


class SubsetSumToJobSequencing(Reduction[SubsetSum, JobSequencing]):
    """Time and penalty are both the number, and every deadline is the target."""

    hypotheses = {"the target is at most the total": lambda source: source.target <= sum(source.numbers)}

    def construct(self, source):
        a = list(source.numbers)
        return JobSequencing(times=a, deadlines=[source.target] * len(a), penalties=a, limit=sum(a) - source.target)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
