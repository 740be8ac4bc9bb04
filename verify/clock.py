"""Deadlines, and a way to stop a user's code that never returns."""

import ctypes
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from verify.errors import OutOfTime


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds

    @property
    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0)

    def within(self, seconds: float) -> float:
        """`seconds`, or what is left if that is less."""
        left = self.left
        return seconds if left is None else min(left, seconds)

    def check(self) -> None:
        if self.left == 0:
            raise OutOfTime("the time limit was reached")


class Stuck(OutOfTime):
    """Raised inside code that ran for too long."""


@contextmanager
def watchdog(seconds: float) -> Iterator[None]:
    """Raise `Stuck` in this thread after `seconds`, and again until the block ends. A long C call delays it."""
    thread, done, guard = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    def bark() -> None:
        wait = min(seconds, threading.TIMEOUT_MAX)
        while not done.wait(wait):
            with guard:
                if not done.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Stuck))
            wait = 1

    threading.Thread(target=bark, daemon=True).start()
    try:
        yield
    finally:
        with guard:
            done.set()
