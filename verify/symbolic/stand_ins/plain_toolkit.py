"""Parts of the toolkit without their caches, and of the library, to be read in their place."""

from typing import Any

from reductions.problems import Problem
from reductions.reduction import Chain


def stages(chain: Chain, source: Problem) -> list[Problem]:
    found = [source]
    for step in chain.steps:
        found.append(step.construct(found[-1]))
    return found


def compress(data: Any, selectors: Any) -> Any:
    return (item for item, is_chosen in zip(data, selectors) if is_chosen)
