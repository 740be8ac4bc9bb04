"""Stopping a user's code that does not return."""

import ctypes
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType
from typing import Any

from verify.runtime.errors import Stuck
from verify.runtime.user_code import is_users

_AGAIN_AFTER, _LONGEST = 0.5, 1e8
_ends: list[float] = []
"""When each open watchdog of the main thread strikes."""


def watchdog(seconds: float) -> AbstractContextManager[None]:
    """Raise `Stuck` in this thread after `seconds`, and again until the block ends.

    A signal also ends a sleep or a huge power, so it is used where it is free. Nothing ends a long call into C.
    """
    is_main = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    has_signal = is_main and (bool(_ends) or signal.getsignal(signal.SIGALRM) == signal.SIG_DFL)
    return (_by_signal if has_signal else _by_thread)(min(seconds, _LONGEST))


def _arm() -> None:
    signal.setitimer(signal.ITIMER_REAL, max(min(_ends) - time.monotonic(), 1e-3) if _ends else 0, _AGAIN_AFTER)


def _raise_on_next_line(frame: FrameType, event: str, _: Any) -> Any:
    if event == "line" and _ends:
        raise Stuck
    return _raise_on_next_line


def _is_freeing(frame: FrameType) -> bool:
    """Python only prints an error from a destructor. A SAT solver that is half deleted is later deleted twice."""
    return any(
        outer.f_code.co_name == "__del__"
        or (outer.f_code.co_name == "delete" and outer.f_globals.get("__name__") == "pysat.solvers")
        for outer, _ in traceback.walk_stack(frame)
    )


def _is_importing(frame: FrameType | None) -> bool:
    """Whether a library is being imported. One that is stopped halfway raises `ImportError` from then on."""
    while frame and not is_users(frame.f_code.co_filename):
        if frame.f_code.co_filename.startswith("<frozen importlib._bootstrap"):
            return True
        frame = frame.f_back
    return False


def _strike(_: int, frame: FrameType | None) -> None:
    if not _ends or (frame and (frame.f_code.co_filename == __file__ or _is_freeing(frame) or _is_importing(frame))):
        return
    if time.monotonic() > min(_ends) + _AGAIN_AFTER / 2 and sys.gettrace() is None:
        # The first strike was swallowed. A trace function can strike inside the handler that did it.
        sys.settrace(lambda *_: None)
        while frame and not frame.f_globals.get("__name__", "").startswith("verify.checking"):
            if is_users(frame.f_code.co_filename):
                frame.f_trace = _raise_on_next_line
            frame = frame.f_back
    raise Stuck


@contextmanager
def _by_signal(seconds: float) -> Iterator[None]:
    tracer, depth = sys.gettrace(), len(_ends)
    if not depth:
        signal.signal(signal.SIGALRM, _strike)
    _ends.append(time.monotonic() + seconds)
    try:
        _arm()
        yield
    finally:
        del _ends[depth:]
        _arm()
        if not depth:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)


@contextmanager
def _by_thread(seconds: float) -> Iterator[None]:
    thread, done, guard = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    def bark() -> None:
        wait = min(seconds, threading.TIMEOUT_MAX)
        while not done.wait(wait):
            with guard:
                if not done.is_set() and not _is_importing(sys._current_frames().get(thread.value)):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Stuck))
            wait = _AGAIN_AFTER

    threading.Thread(target=bark, daemon=True).start()
    try:
        yield
    finally:
        with guard:
            done.set()
