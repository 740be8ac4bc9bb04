"""Processes on this machine. One that overruns its time is killed, whatever it is doing."""

from __future__ import annotations

import faulthandler
import multiprocessing
import os
import re
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, NamedTuple

from verify.runtime import SolverFault, describe_place, is_shown

# A forked child starts at once, with everything imported. Elsewhere forking is not safe.
_CONTEXT = multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")
_NOTICE_SECONDS = 0.2


class Job(NamedTuple):
    key: Hashable
    """Names the job in the results and, by its `repr`, in the journal."""
    work: Callable[[], Any]
    seconds: float | None = None
    """After this long the job is stopped by force, where that can be done, and its result is `Lost`."""
    is_recorded: bool = True
    """Whether its result, which must then be plain JSON, goes into the journal."""


class Lost(NamedTuple):
    """Stands for the result of a job whose process crashed, or was killed at its time limit."""

    place: str | None
    """Where a user's code was at the time."""
    has_crashed: bool


def _serve(connection: Connection, trace: str) -> None:
    """A child's main loop: receive a job, run it, and send back its result or its error.

    The child ignores Ctrl-C, keeps off standard output, and ends when its parent does.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = os.fdopen(os.dup(2), "w", buffering=1, errors="backslashreplace")
    threading.Thread(target=_follow_parent, args=(os.getppid(),), daemon=True).start()
    with Path(trace).open("w") as frames, suppress(EOFError, OSError):
        faulthandler.enable(frames, all_threads=False)
        while True:
            work, seconds = connection.recv()
            if seconds is not None:  # This timer needs nothing from the interpreter, so it works when that is stuck.
                faulthandler.dump_traceback_later(max(seconds - _NOTICE_SECONDS, 0.01), file=frames)
            try:
                reply: tuple[Any, BaseException | None] = work(), None
            except BaseException as error:
                reply = None, error
            faulthandler.cancel_dump_traceback_later()
            try:
                connection.send(reply)
            except Exception as error:
                connection.send((None, SolverFault(f"a worker could not send its result: {reply[1] or error!r}")))
    os._exit(0)


def _follow_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


class _Process:
    def __init__(self, trace: Path) -> None:
        self.connection, theirs = _CONTEXT.Pipe()
        self._trace, self._process = trace, _CONTEXT.Process(target=_serve, args=(theirs, str(trace)))
        self._process.start()
        theirs.close()
        self.job: Job | None = None
        self.end = 0.0

    def kill(self) -> str | None:
        """Returns the place in a user's code at which it was last seen."""
        self._process.kill()
        self._process.join()
        self.connection.close()
        frames = (
            re.findall(r'File "(.*)", line (\d+)', self._trace.read_text(errors="replace"))
            if self._trace.exists()
            else []
        )
        return next((describe_place(file, int(line)) for file, line in frames if is_shown(file)), None)


class Processes:
    def __init__(self, slots: int) -> None:
        self.slots, self._folder = slots, tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._started = 0
        self._processes = [self._new() for _ in range(slots)]

    def _new(self) -> _Process:
        self._started += 1
        return _Process(Path(self._folder.name, str(self._started)))

    def submit(self, job: Job) -> None:
        process = next(process for process in self._processes if process.job is None)
        process.job, process.end = job, time.monotonic() + (1e9 if job.seconds is None else job.seconds)
        process.connection.send((job.work, job.seconds))

    def finished(self) -> Iterator[tuple[Job, Any]]:
        busy = [process for process in self._processes if process.job]
        ready = wait([p.connection for p in busy], min(max(min(p.end for p in busy) - time.monotonic(), 0), 1))
        for process in busy:
            if process.connection in ready or time.monotonic() >= process.end:
                job, process.job = process.job, None
                assert job
                yield job, self._result(process, job, process.connection in ready)

    def _result(self, process: _Process, job: Job, is_ready: bool) -> Any:
        with suppress(EOFError, ConnectionError):
            if is_ready:
                result, error = process.connection.recv()
                if error is not None:
                    raise error
                return result
        place = process.kill()
        if job.seconds is None:
            raise SolverFault("a worker was lost; it may have run out of memory")
        self._processes[self._processes.index(process)] = self._new()
        return Lost(place, has_crashed=is_ready)

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        self._folder.cleanup()
