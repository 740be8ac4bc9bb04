from collections.abc import Sequence

from reductions.labels import karp
from reductions.problems import JobSequencing, SubsetSum
from reductions.reduction import Reduction


class SubsetSumToJobSequencing(Reduction[SubsetSum, JobSequencing]):
    """Make a job of each number, with that number as its time and its penalty, and the target as its deadline.

    Forward: run the chosen numbers first. They end on the deadline, and the others cost the total less the target.

    Backward: the jobs that are on time take at most the target, and the budget allows them no less.
    """

    citation = "Karp 1972"
    size = {"jobs": "numbers + 1"}
    example = SubsetSum(numbers=[3, 5, 7, 2], target=10)
    labels = karp.subset_sum_to_job_sequencing

    def construct(self, source: SubsetSum) -> JobSequencing:
        numbers, spare = source.numbers, sum(source.numbers) - source.target
        if spare < 0:
            return JobSequencing(times=[1], deadlines=[0], penalties=[1], budget=0)
        return JobSequencing(times=numbers, deadlines=[source.target] * len(numbers), penalties=numbers, budget=spare)

    def forward(self, source: SubsetSum, solution: frozenset[int]) -> list[int]:
        jobs = range(len(source.numbers))
        return [job for job in jobs if job in solution] + [job for job in jobs if job not in solution]

    def backward(self, source: SubsetSum, solution: Sequence[int]) -> frozenset[int]:
        return frozenset(solution).difference(self.construct(source).late_jobs(solution))
