"""Somewhere to run functions. Every kind is a `concurrent.futures.Executor`."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from verify.errors import SolverFault

Key = TypeVar("Key")


@dataclass
class Workers:
    executor: Executor | None = None
    """None runs everything in this process."""
    slots: int = 1

    def run(self, jobs: Iterator[tuple[Key, Callable[[], Any]]]) -> Iterator[tuple[Key, Any]]:
        """Results as they come. Jobs are drawn only when there is room, so earlier results can cancel later jobs."""
        if self.executor is None:
            yield from ((key, job()) for key, job in jobs)
            return
        running: dict[Future[Any], Key] = {}
        while True:
            for key, job in jobs:
                running[self.executor.submit(job)] = key
                if len(running) >= 2 * self.slots:
                    break
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                try:
                    yield running.pop(future), future.result()
                except BrokenProcessPool:
                    raise SolverFault("a worker process died; the code being checked may have ended it") from None


def prepare_child() -> None:
    """The parent alone answers Ctrl-C and writes results, and no child outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    parent = multiprocessing.parent_process()

    def follow_parent() -> None:
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def workers(jobs: int = 1) -> Iterator[Workers]:
    if jobs == 1:
        yield Workers()
        return
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), prepare_child)
    try:
        yield Workers(pool, jobs)
    finally:
        for child in set(multiprocessing.active_children()) - others:
            child.kill()
        pool.shutdown(cancel_futures=True)
