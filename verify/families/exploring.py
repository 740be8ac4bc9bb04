"""Reading something once for each way in which its branches on the whole instance can go."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.families.calls import call
from verify.families.context import Dead, Oracle, Outside, Reader, state
from verify.logic import Term
from verify.runtime import Deadline, Unfollowable

_MOST_PATHS = 64


def readings(script: Callable[[], None], oracle: Oracle, deadline: Deadline) -> Iterator[Reader]:
    waiting: list[dict[Term, bool]] = [{}]
    for _ in range(_MOST_PATHS):
        if not waiting:
            return
        state.reader = reader = Reader(waiting.pop(), oracle, deadline, call)
        try:
            with suppress(Dead, Outside):
                script()
                reader.is_finished = True
        except Unfollowable:
            if not oracle(reader.assumptions, False):  # Code that no instance reaches need not be read.
                raise
        decisions = list(reader.decided.items())
        waiting += [dict(decisions[:n]) | {c: not value} for n, (c, value) in enumerate(decisions) if c in reader.forks]
        yield reader
    if waiting:
        reader.refuse(f"the code takes more than {_MOST_PATHS} different ways")
