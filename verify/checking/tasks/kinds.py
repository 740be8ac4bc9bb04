"""Every kind of task, in the order in which a check runs them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import ClassVar, Literal, NamedTuple

from reductions.problems.chooser import Shape
from verify.checking.tasks.options import ALL_SIZES


@dataclass(frozen=True)
class AllSizesTask:
    """Try to prove the subject for every instance."""

    method: ClassVar[str] = ALL_SIZES


class Band(NamedTuple):
    """The instances of a shape whose largest number is greater than `above` and at most `limit`."""

    shape: Shape
    limit: int | None
    """None if the instances hold no numbers."""
    above: int


@dataclass(frozen=True)
class ExhaustiveTask:
    """Examine every instance in these bands."""

    method: ClassVar[str] = "exhaustive"
    bands: list[Band]


@dataclass(frozen=True)
class RandomTask:
    """Examine the small random instances that are numbered from `start` up to `stop`."""

    method: ClassVar[str] = "random"
    start: int
    stop: int


@dataclass(frozen=True)
class CompleteGraphsTask:
    """Examine a few complete graphs, with k on each side of the value at which the answer changes."""

    method: ClassVar[str] = "random"


@dataclass(frozen=True)
class RareAnswerTask:
    """Look for instances with this answer. It runs only if the tasks before it met too few."""

    method: ClassVar[str] = "random"
    answer: Literal["yes", "no"]


@dataclass(frozen=True)
class SymbolicTask:
    """Prove one shape after another."""

    method: ClassVar[str] = "symbolic"


class WideFamily(Enum):
    """What a task of the wide method draws.

    Each value is the first of the family's random streams. To change one would change the report for every seed.
    """

    MIXED = 0
    """Instances of all proportions, as large as can be solved."""
    SLENDER = 1_000_000
    """Instances with one long dimension and the others tiny, which stay cheap to solve at any length."""
    PLANTED = 2_000_000
    """Ever larger yes-instances with a known certificate. Large random ones are mostly "no", or trivial."""
    LARGE_NUMBERS = 3_000_000
    """Few items with large numbers. The random method skips these if they are slow to solve."""
    SPARSE = 4_000_000
    """Nearly empty instances, just larger than a constant in the user's code, such as the base of some digits."""
    NEARLY_FULL = 5_000_000
    """Graphs that lack an edge or two, and sets that lack a member. A count in them may outgrow a constant."""
    GIANT = 6_000_000
    """Very large sources, to see whether their targets can be built at all."""
    FEW_AGENTS = 7_000_000
    """A few agents with about two goods each, of very unequal value. Claims about fairness tend to fail there."""
    NEARLY_UNFAIR = 8_000_000
    """A few agents whose values change step by step, towards an instance that only just meets a notion, and past it."""
    BLOCS = 9_000_000
    """Approval elections with a few kinds of voter, in very unequal numbers. Claims about groups tend to fail there."""


@dataclass(frozen=True)
class WideTask:
    """Examine instances of one family until `work` is spent. `number` tells the tasks of a family apart."""

    method: ClassVar[str] = "wide"
    family: WideFamily
    work: float
    number: int = 0

    @property
    def stream(self) -> int:
        """Together with the check's seed, this seeds the task's random numbers."""
        return self.family.value + self.number


Task = AllSizesTask | ExhaustiveTask | RandomTask | CompleteGraphsTask | RareAnswerTask | SymbolicTask | WideTask
