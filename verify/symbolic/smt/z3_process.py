"""Talking to z3 in a child process. Its own time-outs can overrun; a child can be killed.

with borrowed_z3() as z3:
    z3.ask("(assert false)(check-sat)", seconds=10).strip()     # "unsat"
"""

from __future__ import annotations

import atexit
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from verify.runtime import OutOfTime, SolverFault


class Z3Process:
    def __init__(self) -> None:
        # -P keeps the server's folder, whose module names are ordinary words, off the child's import path.
        command = [sys.executable, "-P", str(Path(__file__).with_name("z3_server.py"))]
        self._child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        self._replies: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._owner = os.getpid()
        self.is_alive = True
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self._child.stdout
        with self._child.stdout as replies:
            for line in replies:
                self._replies.put(line)
        self._replies.put("")

    def _send(self, request: str | None) -> None:
        assert self._child.stdin
        with suppress(BrokenPipeError):  # The missing reply reports it.
            self._child.stdin.write(json.dumps(request) + "\n")
            self._child.stdin.flush()

    def forget(self) -> None:
        """Start a new z3 context, so that no answer depends on earlier work."""
        self._send(None)

    def ask(self, commands: str, seconds: float | None) -> str:
        try:
            self._send(commands)
            reply = self._replies.get(timeout=None if seconds is None else min(max(seconds, 0), threading.TIMEOUT_MAX))
        except BaseException as error:
            self.kill()
            if isinstance(error, queue.Empty):
                raise OutOfTime("z3 ran out of time") from None
            raise
        if not reply:
            self.kill()
            raise SolverFault("z3 stopped without an answer; it may have run out of memory")
        return str(json.loads(reply))

    def kill(self) -> None:
        if self.is_alive and self._owner == os.getpid():
            self._child.kill()
            self._child.wait()
            with suppress(OSError):
                assert self._child.stdin
                self._child.stdin.close()
        self.is_alive = False


_idle: list[Z3Process] = []


@atexit.register
def _kill_idle() -> None:
    while _idle:
        _idle.pop().kill()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


@contextmanager
def borrowed_z3() -> Iterator[Z3Process]:
    try:
        process = _idle.pop()
    except IndexError:
        process = Z3Process()
    try:
        yield process
    finally:
        if process.is_alive:
            process.forget()
            _idle.append(process)
