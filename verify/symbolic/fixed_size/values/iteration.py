"""Going through a collection whose items are there under conditions. The work on an item is guarded by its condition.

If `xs` holds x under the condition p, and always holds y:

    holds_for_each(xs, lambda v: truth(v > 0))      (not p or x > 0) and y > 0
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from verify.symbolic.fixed_size.guards import STOPS, AnyOrder, Effects, Unmergeable, current
from verify.symbolic.fixed_size.values.kinds import IterableValue, decided, entries, truth
from verify.symbolic.fixed_size.values.merging import by_cases
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, wrap
from verify.symbolic.smt import Bool, terms


def each(iterable: IterableValue) -> Iterator[Any]:
    """The items, each with the guard narrowed to it. The caller must absorb what stops its work on one."""
    run = current()
    base, loop = run.guard, None
    for condition, item, loose in entries(iterable):
        run.step()
        guard = base if condition is True else run.narrowed(condition, base)
        if guard is None:
            continue
        run.guard = guard
        if loose:
            loop = loop or AnyOrder()
            loop.began = run.stamp()
            run.loops.append(loop)
        yield item
        if loose:
            run.loops.pop().end_round()
        run.guard = base


def for_each(iterable: IterableValue, action: Callable[[Any], Any]) -> None:
    for item in each(iterable):
        try:
            action(item)
        except STOPS as stop:
            current().absorb(stop)


def in_order(iterable: IterableValue) -> Iterator[tuple[Bool, Any]]:
    """Each item with its condition, for a use that depends on their order."""
    for condition, item, loose in entries(iterable):
        if loose:
            raise Unmergeable("the result may depend on the order of a set")
        yield condition, item


def present(iterable: IterableValue) -> list[Any]:
    """The items that are there on this path."""
    return [item for condition, item in in_order(iterable) if condition is True or decided(condition)]


def holds_for_each(iterable: IterableValue, test: Callable[[Any], Bool]) -> Bool:
    """Whether every item passes a test. As in Python, nothing is computed after one that fails it."""
    run, so_far = current(), []
    base, effects, is_loose = run.guard, Effects(run.stamp()), False
    run.watching.append(effects)
    try:
        for condition, item, loose in entries(iterable):
            so_far.append(terms.implication(condition, _tested_where(condition, item, test)))
            is_loose |= loose
            if not is_loose:
                if not (guard := run.narrowed(so_far[-1], learns=False)):
                    break
                run.guard = guard
    except STOPS as stop:
        if is_loose:
            effects.note(0)
        else:
            run.absorb(stop)
    finally:
        run.watching.remove(effects)
    # In a set any item could be the last, so all were computed, and that must not show.
    if is_loose and effects.seen:
        raise Unmergeable("the result may depend on the order of a set")
    run.guard = base
    return terms.conjunction(so_far)


def _tested_where(condition: Bool, item: Any, test: Callable[[Any], Bool]) -> Bool:
    if type(item) in WHOLE_NUMBERS or condition is True:
        return test(item)
    sides = [(condition, True), (terms.negation(condition), False)]
    return truth(by_cases(sides, lambda is_there: is_there and wrap(test(item))))
