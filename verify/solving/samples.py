"""Solutions that are worth a try where there are too many to try them all."""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, cycle, islice

from reductions.problems import Orders
from reductions.problems.chooser import Chooser
from reductions.problems.spaces import Solution, Space

_EXTREMES = ((1.0, 0), (1.0, -1))
_MIXTURES = ((0.0, 0), (0.7, 0), (0.7, -1), (0.0, 0), (0.95, 0), (0.95, -1))


class _Leaning(Chooser):
    """Takes the option at one end with a given probability, and otherwise a random one."""

    def __init__(self, rng: random.Random, probability: float, end: int) -> None:
        self._rng, self._probability, self._end = rng, probability, end

    def among(self, options: Sequence[int]) -> int:
        is_at_end = self._rng.random() < self._probability
        return options[self._end] if is_at_end else self._rng.randint(options[0], options[-1])


def spread(space: Space, tries: int, rng: random.Random) -> Iterator[Solution]:
    """The two extremes, such as no item and every item, and then random solutions: sparse, even and dense."""
    for probability, end in islice(chain(_EXTREMES, cycle(_MIXTURES)), tries if all(space.radices) else 0):
        if space.allows(digits := space.drawn_digits(_Leaning(rng, probability, end))):
            yield space.from_digits(digits)


def neighbours(space: Space, solution: Hashable, tries: int, rng: random.Random | None = None) -> Iterator[Solution]:
    """Solutions that differ in one or two choices, or for an order by a reversed stretch."""
    rng, digits = rng or random.Random(0), list(map(int, space.digits(solution)))
    places = [place for place, radix in enumerate(space.radices) if radix > 1]
    for attempt in range(tries if places else 0):
        changed = list(digits)
        for place in rng.sample(places, min(1 + (attempt % 3 == 2), len(places))):
            changed[place] = (changed[place] + rng.randrange(1, space.radices[place])) % space.radices[place]
        if isinstance(space, Orders):
            first, last = sorted(rng.sample(places, 2))
            changed = [*digits[:first], *reversed(digits[first : last + 1]), *digits[last + 1 :]]
        if space.allows(changed):
            yield space.from_digits(changed)
