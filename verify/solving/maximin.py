"""The most that the worst of n bundles can be worth to one agent."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from verify.runtime import Deadline, OutOfTime

_STEPS_BETWEEN_CLOCK_CHECKS = 2_000


class Maximin(NamedTuple):
    """The share is at least `low`, which `owners` reach, and at most `high`."""

    low: int
    high: int
    owners: tuple[int, ...]


def _greedy(values: Sequence[int], order: Sequence[int], bundles: int) -> list[int]:
    loads, owners = [0] * bundles, [0] * len(values)
    for good in order:
        owners[good] = loads.index(min(loads))
        loads[owners[good]] += values[good]
    return owners


def _worst(values: Sequence[int], owners: Sequence[int], bundles: int) -> int:
    loads = [0] * bundles
    for value, owner in zip(values, owners):
        loads[owner] += value
    return min(loads)


def _reaching(
    values: Sequence[int], order: Sequence[int], bundles: int, goal: int, deadline: Deadline
) -> list[int] | None:
    """Owners with which every bundle reaches a goal. The best goods go first, and only to bundles that lack some."""
    owners, seen, steps = [0] * len(values), set(), 0
    waiting = [(0, 0, (0,) * bundles, sum(values) - bundles * goal)]
    while waiting:
        placed, owner, loads, spare = waiting.pop()
        if (steps := steps + 1) % _STEPS_BETWEEN_CLOCK_CHECKS == 0:
            deadline.check()
        if placed:
            owners[order[placed - 1]] = owner
        if min(loads) == goal:
            return owners
        if (key := (placed, *sorted(loads))) not in seen and placed < len(order):
            seen.add(key)
            for load, bundle in sorted({load: b for b, load in enumerate(loads) if load < goal}.items(), reverse=True):
                if (waste := max(load + values[order[placed]] - goal, 0)) <= spare:
                    filled = (*loads[:bundle], load + values[order[placed]] - waste, *loads[bundle + 1 :])
                    waiting.append((placed + 1, bundle, filled, spare - waste))
    return None


@lru_cache(maxsize=256)
def maximin(values: tuple[int, ...], bundles: int, seconds: float | None = None) -> Maximin:
    order, deadline = sorted(range(len(values)), key=values.__getitem__, reverse=True), Deadline(seconds)
    if bundles > sum(map(bool, values)):
        return Maximin(0, 0, tuple(range(len(values))) if bundles >= len(values) else (0,) * len(values))
    owners = _greedy(values, order, bundles)
    # The j best goods spoil at most j bundles, and the rest share the others.
    low, high = (
        _worst(values, owners, bundles),
        min(sum(values[g] for g in order[j:]) // (bundles - j) for j in range(bundles)),
    )
    with suppress(OutOfTime):
        while low < high:
            goal = (low + high + 1) // 2
            if (found := _reaching(values, order, bundles, goal, deadline)) is None:
                high = goal - 1
            else:
                owners, low = found, _worst(values, found, bundles)
    return Maximin(low, high, tuple(owners))
