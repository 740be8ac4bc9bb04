"""Telling a user's code from ours and from libraries', and pointing into it."""

import inspect
import linecache
import sys
import sysconfig
import traceback
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from reductions.reduction import code_objects

_ROOT = Path(__file__).parents[2]
_RULES = tuple(str(_ROOT / "reductions" / folder) for folder in ("rules", "proofs"))
_TOOLKIT = tuple(str(_ROOT / package / "_")[:-1] for package in ("fairreduce", "verify", "reductions", "gadgets"))
_LIBRARIES = (*(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")), "<frozen", "<class 'networkx")


@cache
def is_users(filename: str) -> bool:
    return not filename.startswith(_TOOLKIT + _LIBRARIES)


def is_shown(filename: str) -> bool:
    """Whether messages point into a file: a user's, or that of a built-in rule."""
    return is_users(filename) or filename.startswith(_RULES)


def describe_place(filename: str, line: int) -> str:
    shown = Path(filename).relative_to(_ROOT).as_posix() if filename.startswith(_TOOLKIT) else filename
    text = linecache.getline(filename, line).strip()
    return f"{shown}, line {line}" + (f": {text}" if text else "")


def _line_before(frame: FrameType) -> int:
    """A watchdog may strike at a loop's jump back, which has no line: Python then gives None, or -1."""
    lines = [line for start, _, line in frame.f_code.co_lines() if line and start <= frame.f_lasti]
    return lines[-1] if lines else frame.f_code.co_firstlineno


def _innermost(frames: Iterable[tuple[FrameType, int | None]]) -> str | None:
    """The place in the rule's own code, given frames from the inside out."""
    for frame, line in frames:
        filename = frame.f_code.co_filename
        if is_shown(filename):
            return describe_place(filename, line if line and line > 0 else _line_before(frame))
        if frame.f_globals.get("__name__", "").startswith("verify.checking"):
            break
    return None


def place_of_error(error: BaseException) -> str | None:
    """Code that was read, and not run by Python, has no frames, so its place is noted on the error."""
    noted: str | None = getattr(error, "place_in_code", None)
    return noted or _innermost(reversed(list(traceback.walk_tb(error.__traceback__))))


def place_of_frame(frame: FrameType) -> str | None:
    return _innermost(traceback.walk_stack(frame))


def reachable_code(*roots: Any) -> Iterator[CodeType]:
    """The user's functions that some classes or functions hold, or name."""
    waiting, seen = list(roots), set()
    while waiting:
        item = waiting.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if inspect.isclass(item):
            waiting += [member for cls in item.__mro__[:-1] for member in vars(cls).values() if _holds_code(member)]
        elif type(item) is dict:
            waiting += filter(_holds_code, item.values())
        elif inner := next(filter(None, (getattr(item, a, None) for a in ("__wrapped__", "fget", "func"))), None):
            waiting.append(inner)
        if inspect.isfunction(item) and is_users(item.__code__.co_filename):
            codes = list(code_objects(item.__code__))
            yield from codes
            names = {name for code in codes for name in code.co_names}
            scopes = [item.__globals__]
            scopes += [vars(v) for n in sorted(names) if isinstance(v := item.__globals__.get(n), ModuleType)]
            scopes += [vars(sys.modules[name]) for name in sorted(names) if name in sys.modules]  # Local imports.
            named = [scope[name] for scope in scopes for name in sorted(names) if name in scope]
            waiting += filter(_holds_code, [*named, *inspect.getclosurevars(item).nonlocals.values()])


def _holds_code(item: Any) -> bool:
    if inspect.isclass(item):
        return is_users(getattr(sys.modules.get(item.__module__), "__file__", None) or "<frozen")
    return callable(item) or type(item) is dict or hasattr(type(item), "__get__")


def constants_in(*roots: Any) -> list[int]:
    """The numbers written in a user's code, or named there. Faults gather around them."""
    codes = list(reachable_code(*roots))
    names = {name for code in codes for name in code.co_names}
    classes = [cls for root in roots if inspect.isclass(root) for cls in root.__mro__]
    functions = [
        member for cls in classes for member in map(inspect.unwrap, filter(inspect.isfunction, vars(cls).values()))
    ]
    own = [function for function in functions if is_users(function.__code__.co_filename)]
    scopes = [*map(vars, classes), *(function.__globals__ for function in own)]
    values = [constant for code in codes for constant in code.co_consts]
    values += [scope[name] for scope in scopes for name in names if name in scope]
    for function in own:
        values += [*(function.__defaults__ or ()), *inspect.getclosurevars(function).nonlocals.values()]
    numbers = {value for value in values if type(value) in (int, float)}
    numbers |= {
        len(value)
        for value in values
        if type(value) in (tuple, list)
        or (type(value) is str and value.isalnum() and len(set(value)) == len(value) > 7)
    }
    return sorted({abs(int(number)) for number in numbers if 3 < abs(number) < 10**100})
