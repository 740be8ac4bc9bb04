"""Reading something once for each way in which its branches on the whole instance can go.

`if sum(numbers) % 2: …` gives two readings: one assumes that the sum is odd, and the other that it is even.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.runtime import Deadline, Unfollowable
from verify.symbolic.all_sizes.code.calls import call
from verify.symbolic.all_sizes.reader import Oracle, Outside, Reader, Unreachable, state
from verify.symbolic.terms import Term

_MOST_PATHS = 64


def readings(script: Callable[[], None], oracle: Oracle, deadline: Deadline) -> Iterator[Reader]:
    """Run the script once on each path, and give the reader that it left behind."""
    waiting: list[dict[Term, bool]] = [{}]
    for _ in range(_MOST_PATHS):
        if not waiting:
            return
        state.reader = reader = Reader(waiting.pop(), oracle, deadline, call)
        try:
            with suppress(Unreachable, Outside):
                script()
                reader.is_finished = True
        except Unfollowable:
            if not reader.is_known(False):  # Code that no instance reaches need not be read.
                raise
        decisions = list(reader.decided.items())
        waiting += [dict(decisions[:n]) | {c: not value} for n, (c, value) in enumerate(decisions) if c in reader.forks]
        yield reader
    if waiting:
        reader.refuse(f"the code takes more than {_MOST_PATHS} different ways")
