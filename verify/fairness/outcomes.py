"""What the results of all notions share: they act as truth values."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from verify.runtime import OutOfTime

_must_be_decided: ContextVar[bool] = ContextVar("must_be_decided", default=False)


@contextmanager
def deciding_every_notion() -> Iterator[None]:
    """In this block, using an undecided result as a truth value is `OutOfTime`. Elsewhere it counts as false."""
    token = _must_be_decided.set(True)
    try:
        yield
    finally:
        _must_be_decided.reset(token)


class Outcome:
    """True when `holds` is. It compares as that truth value, so `ef(…) == prop(…)` says that both hold or neither."""

    holds: bool | None

    def __bool__(self) -> bool:
        if self.holds is None and _must_be_decided.get():
            raise OutOfTime("a notion was not decided in time")
        return bool(self.holds)

    def __eq__(self, other: object) -> bool:
        return bool(self) == (bool(other) if isinstance(other, Outcome) else other)

    def __hash__(self) -> int:
        return hash(bool(self))
