"""Watching a definition's `exists` and `for_all`: recording their witnesses, and finding out whether one is large."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context

from reductions.problems import Problem
from reductions.problems.quantifiers import Test
from reductions.problems.spaces import Solution, Space

Found = list[tuple[Space, Test, Solution]]
recorded: ContextVar[Found | None] = ContextVar("recorded", default=None)
is_probing: ContextVar[bool] = ContextVar("is_probing", default=False)


class LargeQuantifier(BaseException):
    """Ends a probe. A made-up answer in its place could be kept, by a cached property for one."""


@contextmanager
def recording(found: Found | None) -> Iterator[None]:
    token = recorded.set(found)
    try:
        yield
    finally:
        recorded.reset(token)


def needs_refinement(instance: Problem) -> bool:
    """Whether a run of the constraints on one candidate meets a quantifier that is best not written out."""

    def probe() -> None:
        is_probing.set(True)
        recorded.set(None)
        with suppress(Exception):  # A real fault in the definition comes up again when it is solved.
            list(instance.constraints(instance.space().from_digits(instance.space().first_row())))

    try:
        copy_context().run(probe)  # However the probe ends, its settings end with it.
    except LargeQuantifier:
        return True
    return False
