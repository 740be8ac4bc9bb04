"""The unknown functions of which an instance of any size is made.

For `Partition`, `len(source.numbers)` is the function `size.numbers`, and `source.numbers[i]` is `numbers(i)`. Whether
a solution x takes item i is `solution:x.0(i)`.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from verify.symbolic.terms import Apply, Int

if TYPE_CHECKING:
    from verify.symbolic.logic.cycles import ArcFamilies
    from verify.symbolic.logic.rankings import Ranking

_SIZE = "size."


class Role(Enum):
    """What a function stands for. A proof holds for all values of the first four; the others are defined by those."""

    SIZE = auto()
    FIELD = auto()
    SOLUTION = auto()
    ORDER = auto()
    """The order in which Python goes through a set, or first meets the keys of a dict."""
    NAME_RANK = auto()
    """A vertex's place when the names of the vertices are sorted."""
    POSITION = auto()
    """An item's place in a list that is built with conditions."""
    CYCLE_WITNESS = auto()
    """Whether a directed graph has a cycle, and the evidence either way."""
    LARGE_ENOUGH = auto()
    """A number of digits or of utility levels. Any number from some point on would do."""


class PositionIn(NamedTuple):
    """A list, and which of its families of items is meant."""

    ranking: Ranking
    family: int


@dataclass(frozen=True)
class Function:
    """An unknown function of whole numbers. Its bounds hold for all arguments."""

    name: str
    role: Role = Role.FIELD
    is_truth: bool = False
    low: int | None = None
    high: int | None = None
    stop: Int | None = None
    is_index: bool = False
    """Whether its values are used as indices. This only guides the search."""
    is_symmetric: bool = False
    position_in: PositionIn | None = None
    cycles_of: ArcFamilies | None = None

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def dimension(self) -> str | None:
        """What it is the size of, if it is a size."""
        return self.name.removeprefix(_SIZE) if self.role is Role.SIZE else None


def size_name(dimension: str) -> str:
    return _SIZE + dimension


def role_of(term: Int) -> Role | None:
    return term.function.role if isinstance(term, Apply) else None


def position_in(term: Int) -> PositionIn | None:
    """The list in which a term is a position, if it is one."""
    return term.function.position_in if isinstance(term, Apply) else None
