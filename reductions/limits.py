"""Limits on size, and integers longer than Python will convert by default."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from reductions.errors import TooLarge

MAX_ENTRIES = 50_000_000
MAX_COUNT = 5_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_DIGITS = 1_000_000

_digits_lock = threading.RLock()


def require_room(entries: int, what: str) -> None:
    if entries > MAX_ENTRIES:
        raise TooLarge(f"{what} would hold up to {brief(entries)} entries; the limit is {MAX_ENTRIES:,}")


def require_count(count: int, what: str) -> None:
    if count > MAX_COUNT:
        raise TooLarge(f"{brief(count)} {what} are too many; the limit is {MAX_COUNT:,}")


@contextmanager
def long_integers() -> Iterator[None]:
    """Lift the interpreter's 4,300-digit limit on `int` and `str`, and put it back."""
    with _digits_lock:
        before = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            yield
        finally:
            sys.set_int_max_str_digits(before)


def brief(value: object, width: int = 60) -> str:
    """A value for a message: short enough for one line, with any control characters escaped."""
    if type(value) is int and value.bit_length() > 3 * width:
        return f"about {'-' * (value < 0)}10^{(value.bit_length() - 1) * 30103 // 100000}"
    with long_integers():
        text = repr(value)
    return text if len(text) <= width else text[: width - 1] + "…"
