"""Values that depend on a condition: doing something in each case, and merging the results.

    row = (a, b) if c else (a,)           Either(c, (a, b), (a,))
    len(row)                              2 if c else 1

Each case is read under its own condition, so an obligation that arises there has to hold only in that case.
If the condition depends on no index, `by_cases` follows each case on a path of its own instead.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import overload

from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values.kinds import Either, UnreadValue, Value, either
from verify.symbolic.logic import Bool, Int, terms


def merged(cases: Iterable[tuple[Bool, Value]]) -> Value:
    """The value of the first case whose condition holds. The caller knows that one does."""
    possible = [case for case in cases if case[0] is not False]
    if not possible:
        now().fail("the code gives a value")
    value = possible[-1][1]
    for condition, other in reversed(possible[:-1]):
        value = either(condition, other, value)
    return value


def branches(condition: Bool, then: Callable[[], Value], otherwise: Callable[[], Value]) -> Value:
    """Read both sides of a condition, each knowing that it was taken, and merge the results."""
    reader, cases = now(), []
    condition = reader.simplified(condition)
    for side, work in ((condition, then), (terms.negation(condition), otherwise)):
        if side is not False:
            try:
                with reader.inside(side):
                    cases.append((side, work()))
            except Unreachable:
                continue
    return merged(cases)


@overload
def by_cases(value: Value, work: Callable[[Value], Bool]) -> Bool: ...
@overload
def by_cases(value: Value, work: Callable[[Value], Int]) -> Int: ...
@overload
def by_cases(value: Value, work: Callable[[Value], Value]) -> Value: ...
def by_cases(value: Value, work: Callable[[Value], Value]) -> Value:
    """`work(value)`, where an `Either` is split into its cases first, and the results are merged.

    The result is a truth value if `work` gives only those, and a number if it gives only numbers.
    """
    if isinstance(value, UnreadValue):
        now().refuse(value.why)
    if not isinstance(value, Either):
        return work(value)
    condition = now().settled(value.condition)
    return branches(condition, lambda: by_cases(value.then, work), lambda: by_cases(value.otherwise, work))
