"""The unknown functions of which an instance of any size is made.

For `Partition`, `len(source.numbers)` is the function `size.numbers`, and `source.numbers[i]` is `numbers(i)`. Whether
a solution takes item i is `solution:x.0(i)`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from verify.symbolic.terms import Int


@dataclass(frozen=True)
class Function:
    """An unknown function of whole numbers. Its bounds hold for all arguments."""

    name: str
    is_truth: bool = False
    low: int | None = None
    high: int | None = None
    stop: Int | None = None
    is_index: bool = False
    """Whether its values are used as indices. This only guides the search."""
    is_symmetric: bool = False
    ranking: Any = None
