"""Guessing how many rounds a `while` loop takes. A wrong guess loses the proof, and does no other harm.

With i = 0 before it, `while i < n: …; i += 2` is guessed to take (n + 1) // 2 rounds. The steps come from `idioms`.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import reduce

from verify.symbolic.all_sizes.code.expressions import evaluate
from verify.symbolic.all_sizes.code.scopes import Frame
from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values.iteration import size
from verify.symbolic.all_sizes.values.kinds import is_number
from verify.symbolic.logic import Int, terms
from verify.symbolic.syntax import forms, idioms
from verify.symbolic.syntax.operators import Operator


def _until_closed(gap: idioms.Gap, frame: Frame) -> Int | None:
    left, right = evaluate(gap.left, frame), evaluate(gap.right, frame)
    if not (is_number(left) and is_number(right)):
        return None
    width = terms.multiply(1 if gap.op in (Operator.LT, Operator.LE) else -1, terms.subtract(right, left))
    is_strict = gap.op in (Operator.LT, Operator.GT)
    return terms.quotient(terms.add(width, gap.step - is_strict), gap.step)


def _until_the_end(scanned: forms.Subscript, frame: Frame) -> Int | None:
    """A search along a list stops before the list does."""
    start = evaluate(scanned.key, frame)
    return terms.subtract(size(evaluate(scanned.owner, frame)), start) if is_number(start) else None


def rounds_of(loop: idioms.Counting, frame: Frame) -> tuple[Int, Collection[forms.If | None]]:
    """The most rounds that the loop takes, and the parts of its test that hold in all of them."""
    reader, mark = now(), len(now().trail)
    counts: dict[forms.If | None, Int] = {}
    with reader.trial(), suppress(Unreachable), reader.watching() as watch:
        counts = {check: count for check, gap in loop.gaps.items() if (count := _until_closed(gap, frame)) is not None}
        if not counts and loop.scanned and (count := _until_the_end(loop.scanned, frame)) is not None:
            counts[None] = count
    if watch.writes or not counts:
        reader.refuse("this `while` is not read, as its test does not show how many rounds it takes")
    reader.undo_to(mark)
    return reduce(terms.minimum, counts.values()), counts.keys()
