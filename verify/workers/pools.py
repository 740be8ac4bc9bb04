"""`Workers`: one interface for running jobs in this process, in child processes or on a cluster, with a journal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from verify.workers.cluster import Cluster
from verify.workers.journal import Journal, open_journal
from verify.workers.processes import Job, Lost, Processes

Result = TypeVar("Result")
Progress = Callable[[int, int, str], None]
"""It is told how many pieces are done, how many there are, and what is being done."""


@dataclass
class Workers:
    pool: Processes | Cluster | None = None
    """None runs everything in this process."""
    journal: Journal | None = None

    def run(self, jobs: Iterable[Job | None]) -> Iterator[tuple[Any, Any]]:
        """Each job's key and result, in the order in which they finish.

        The next job is taken only when a worker is free, so earlier results can decide later jobs. A None in place of a
        job means "wait for a result". A job that the journal holds is not run again.
        """
        running = 0
        for job in jobs:
            if job and self.journal and repr(job.key) in self.journal.results:
                yield job.key, self.journal.results[repr(job.key)]
            elif job and self.pool is None:
                yield self._recorded(job, job.work())
            elif self.pool:
                if job:
                    self.pool.submit(job)
                    running += 1
                most = self.pool.slots - 1 if job else running - 1
                while running > most:
                    for finished in self.pool.finished():
                        running -= 1
                        yield self._recorded(*finished)
        while running and self.pool:
            for finished in self.pool.finished():
                running -= 1
                yield self._recorded(*finished)

    def in_order(self, jobs: Sequence[Callable[[], Result]], name: str, progress: Progress) -> list[Result]:
        """The results of a list of jobs. `name` tells it from the campaign's other lists."""
        results: dict[int, Result] = {}
        for (_, index), result in self.run(Job((name, index), job) for index, job in enumerate(jobs)):
            results[index] = result
            progress(len(results), len(jobs), name)
        return [results[index] for index in range(len(jobs))]

    def _recorded(self, job: Job, result: Any) -> tuple[Any, Any]:
        if self.journal and job.is_recorded and not isinstance(result, Lost):
            self.journal.record(repr(job.key), result)
        return job.key, result


@contextmanager
def workers(
    jobs: int = 1, scheduler: str | None = None, journal: Path | None = None, campaign: str = "", apart: bool = False
) -> Iterator[Workers]:
    """With `apart`, even one job runs in a process of its own."""
    with ExitStack() as stack:
        # The processes come first, or they would hold the journal's lock.
        pool = Cluster(scheduler) if scheduler else Processes(jobs) if jobs > 1 or apart else None
        if pool:
            stack.enter_context(closing(pool))
        yield Workers(pool, stack.enter_context(open_journal(journal, campaign)))
