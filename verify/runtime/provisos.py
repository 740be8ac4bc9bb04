"""Collecting the conditions on a result, such as "where its notions are defined", from wherever they come up."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("provisos", default=None)


@contextmanager
def collecting_provisos(found: list[str]) -> Iterator[None]:
    token = _collected.set(found)
    try:
        yield
    finally:
        _collected.reset(token)


def note_proviso(text: str) -> None:
    """A reader calls this as it stands, on whichever branch it meets it."""
    if (found := _collected.get()) is not None and text not in found:
        found.append(text)
