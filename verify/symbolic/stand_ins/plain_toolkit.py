"""Functions of fairreduce without their caches, and of itertools, as plain Python that is read in their place.

compress("ab", [p, q])      "a" under p, and "b" under q
"""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from reductions.problems import Problem
from reductions.reduction import Chain

Item = TypeVar("Item")


def stages(chain: Chain, source: Problem) -> list[Problem]:
    found = [source]
    for step in chain.steps:
        found.append(step.construct(found[-1]))
    return found


def compress(data: Iterable[Item], selectors: Iterable[int]) -> Iterator[Item]:
    return (item for item, is_chosen in zip(data, selectors) if is_chosen)
