"""Refusing what Python would take for true by accident, such as a generator that lacks its `all(…)`."""

from collections.abc import Iterator, Mapping
from inspect import isroutine
from typing import Any

from reductions.errors import Slip


def _is_a_truth(value: Any) -> bool:
    return isinstance(value, bool) or hasattr(value, "holds") or getattr(value, "dtype", None) == "bool"


def as_truth(value: Any, what: str) -> Any:
    """The result of a user's test, or `Slip` if it is true whatever the test found. `what` names the test."""
    if type(value) is bool:
        return value
    if isinstance(value, Iterator):
        raise Slip(f"{what} gives a generator, which is always true; put it in all(…) or any(…)")
    if isroutine(value):
        raise Slip(f"{what} gives a function, which is always true; call it")
    items = list(value.values()) if isinstance(value, Mapping) else value
    if isinstance(items, list | tuple | set | frozenset) and any(map(_is_a_truth, items)):
        raise Slip(f"{what} gives several truth values, which is always true; put them in all(…) or any(…)")
    return value
