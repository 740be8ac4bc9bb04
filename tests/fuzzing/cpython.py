"""Running a generated program in CPython, whose result is the truth, and what a comparison with it can end in."""

import linecache
import sys
import traceback
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.fuzzing import prelude

_FIRST_LOOK, _MOST_LINES, _LARGEST = 20, 1_500, 150


class Verdict(NamedTuple):
    """`kind` is "read", "refused", "skipped" if no input could be compared, or else the name of a fault."""

    kind: str
    detail: str = ""
    inputs: int = 0
    """How many inputs agreed."""

    @property
    def is_fault(self):
        return self.kind not in ("read", "refused", "skipped")


def crash(error):
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return Verdict(f"crash: {type(error).__name__} in {Path(frame.filename).name}, {frame.name}", str(error))


class Raised(NamedTuple):
    error: type


class TooLong(BaseException):
    """The program may never end, or its values grow too large."""


@contextmanager
def loaded(text):
    """The function that a text defines, with its source where the readers look for it."""
    filename, names = f"<program {hash(text)}>", dict(vars(prelude))
    linecache.cache[filename] = (len(text), None, text.splitlines(keepends=True), filename)
    try:
        with warnings.catch_warnings(action="ignore"):
            exec(compile(text, filename, "exec"), names)
        yield names["program"]
    finally:
        del linecache.cache[filename]


def parameters(function):
    return function.__code__.co_varnames[: function.__code__.co_argcount]


def _size(value):
    if isinstance(value, int | prelude.Fraction):
        return value.numerator.bit_length() + value.denominator.bit_length()
    return len(value) if type(value) in (list, str, set, dict, prelude.deque) else 0


def _holds_too_much(frame):
    """Its callers count too, as every look may fall into a function that a loop calls."""
    while frame.f_code is not outcome.__code__:
        if frame.f_globals.get("Job") is prelude.Job and max(map(_size, frame.f_locals.values()), default=0) > _LARGEST:
            return True
        frame = frame.f_back
    return False


def outcome(function, arguments):
    """What a call returns, or Raised. It is stopped after a number of lines, so no clock decides."""
    lines, outer = 0, sys.gettrace()

    def on_line(frame, event, argument):
        nonlocal lines
        lines += 1
        if lines > _FIRST_LOOK and lines % 8 == 0 and _holds_too_much(frame):
            raise TooLong
        if lines > _MOST_LINES:
            raise TooLong
        return on_line

    sys.settrace(lambda frame, *_: on_line if frame.f_globals.get("Job") is prelude.Job else None)
    try:
        return function(*arguments)
    except Exception as error:
        return Raised(type(error))
    finally:
        sys.settrace(outer)


def shown(names, arguments):
    def one(value):
        return f"{list(value)} with {list(value.edges(data='weight'))}" if hasattr(value, "edges") else repr(value)

    return ", ".join(f"{name}={one(value)}" for name, value in zip(names, arguments))
