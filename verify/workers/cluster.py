"""Running jobs on the workers of a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from typing import Any

from reductions.errors import InputError
from verify.runtime import SolverFault
from verify.workers.processes import Job

_SECONDS_TO_CONNECT = SECONDS_WITHOUT_A_WORKER = 10


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask; install fairreduce with the extra [dask]") from None
        dask: Any = distributed
        try:
            self._client = dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
            self._client.wait_for_workers(1, timeout=3 * _SECONDS_TO_CONNECT)
        except (OSError, ValueError) as error:
            raise InputError(f"there is no Dask scheduler with a worker at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self.slots = max(sum(self._client.nthreads().values()), 2)
        self._running: dict[Future[Any], Job] = {}
        self._last_seen = time.monotonic()

    def submit(self, job: Job) -> None:
        self._running[self._executor.submit(job.work)] = job

    def finished(self) -> Iterator[tuple[Job, Any]]:
        done = wait(self._running, timeout=1, return_when=FIRST_COMPLETED).done
        try:
            if done or self._client.nthreads():
                self._last_seen = time.monotonic()
            results = [(self._running.pop(future), future.result()) for future in done]
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or type(error).__module__.startswith("distributed"):
                raise SolverFault(f"a worker or the scheduler was lost ({type(error).__name__})") from None
            raise
        if time.monotonic() - self._last_seen > SECONDS_WITHOUT_A_WORKER:
            raise SolverFault(
                f"the cluster has had no worker for {SECONDS_WITHOUT_A_WORKER} s; start one and run the command again, "
                "which with --journal goes on where it stopped"
            )
        return iter(results)

    def close(self) -> None:
        self._client.close()
