"""What the methods need to know about the thing that they check."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any, Literal, TypedDict

from reductions.errors import HypothesisError
from reductions.formats.json_types import Json
from reductions.problems import Parameter, Problem
from reductions.problems.chooser import Shape
from reductions.problems.shapes import shapes_with
from reductions.reduction import AnyRule
from verify.checking.budgets import WIDE_HUNT, WIDE_SOLVING
from verify.proving import Answer as Answer, ClaimGuarantee, Prover, Query, RuleScripts, Side

Solution = Hashable
"""A solution in the standard form that `Space.parse` gives, such as a frozenset of items or a tuple of choices."""
Blame = Literal["construction", "forward", "backward", "crash", "declaration", "lemma", "claim"]


@dataclass(frozen=True)
class Counterexample:
    """`solution` is the certificate or optimum on which it fails, and `mapped` what a map made of it, as JSON."""

    blame: Blame
    reason: str
    source: Problem
    target: Problem | None = None
    solution: Any = None
    mapped: Any = None
    place: str | None = None

    def to_json(self) -> dict[str, Any]:
        instances = {"source": self.source.to_json(), "target": self.target and self.target.to_json()}
        details = {"solution": self.solution, "mapped": self.mapped, "place": self.place}
        return instances | {"reason": self.reason, "blame": self.blame} | details


@dataclass(frozen=True)
class Finding:
    answer: Answer
    failure: Counterexample | None = None
    note: str = ""
    """Why the instance is outside, or was skipped."""
    work: float = 0
    small_target: Problem | None = None
    warning: str = ""


class SavedHints(TypedDict, total=False):
    certificate: Json
    obstruction: str
    target_certificate: Json


@dataclass(frozen=True)
class Hints:
    """What is known beforehand of an instance that may be too large to solve, as JSON."""

    certificate: Json = None
    obstruction: str = ""
    """Why it has no certificate."""
    target_certificate: Json = None

    def to_json(self) -> SavedHints:
        return SavedHints(
            certificate=self.certificate, obstruction=self.obstruction, target_certificate=self.target_certificate
        )


@dataclass(frozen=True)
class Effort:
    """How far to go on one instance."""

    listed: int = 100
    """How many certificates or optima are listed and tried."""
    hunt_work: float | None = 150_000
    """The budget for a solver's hunt among the rest; None to be content with those listed."""
    seconds: float = 4
    solving: float = 1
    """The budget for solving one side."""
    is_sample: bool = False
    """Whether a few varied solutions will do, and a side that is not solved is still put to use."""
    difficulty: int = 2
    """An instance whose target is harder to solve than this is skipped."""
    compare_solvers: bool = False
    checks_labels: bool = True
    solves_target: bool = True
    """If not, the source's solutions are only pushed through `forward`."""


THOROUGH = Effort(listed=2_000, hunt_work=10_000_000, seconds=24, solving=math.inf)
_REPLAY = Effort(listed=THOROUGH.listed, hunt_work=THOROUGH.hunt_work, solving=3)
GLANCE = Effort(listed=4, hunt_work=None, difficulty=0, solving=0.05)
WIDE = Effort(listed=4, hunt_work=WIDE_HUNT * 1e6, seconds=2, solving=WIDE_SOLVING, is_sample=True)
PUSH = Effort(listed=1, hunt_work=None, seconds=2, solving=WIDE_SOLVING / 4, is_sample=True, solves_target=False)
NO_HINTS = Hints()


@dataclass
class Subject:
    id: str
    problem: type[Problem]
    code: Sequence[type | FunctionType] = ()
    """The classes and functions that a user wrote for it."""
    extra_settings: Sequence[Shape] = field(default_factory=lambda: [{}])
    left_out: frozenset[str] = frozenset()
    """Settings, such as `budget`, whose shapes are not searched."""
    needs_both_answers: bool = False
    example: Problem | None = None
    rule: AnyRule | None = None
    """None for a claim."""

    def shapes(self, dimensions: Shape) -> list[dict[str, int]]:
        return self.completed(
            [shape for shape in shapes_with(self.problem, dimensions) if not self.left_out & set(shape)]
        )

    def completed(self, shapes: Sequence[Shape]) -> list[dict[str, int]]:
        """The shapes with a threshold, without one, or both, as `extra_settings` say."""
        threshold = self.problem.fields.get("threshold")
        if threshold is None or not threshold.optional:
            return list(map(dict, shapes))
        if isinstance(threshold, Parameter) and not threshold.is_dimension:  # Its values are in the shapes already.
            wanted = {"threshold" in extra for extra in self.extra_settings}
            return [dict(shape) for shape in shapes if ("threshold" in shape) in wanted]
        return [{**shape, **extra} for shape in shapes for extra in self.extra_settings]

    @property
    def hypotheses(self) -> list[Callable[[Problem], bool]]:
        return []

    def admits(self, instance: Problem) -> bool:
        """A quick guess at whether an instance meets the hypotheses. It only steers the search."""
        try:
            return all(holds(instance) for holds in self.hypotheses)
        except Exception:
            return True

    def cost(self, instance: Problem) -> float:
        """Roughly how many small instances could be checked in the time of this one."""
        return 1 if self.admits(instance) else 1 / 12

    def examine(self, instance: Problem, effort: Effort, hints: Hints = NO_HINTS) -> Finding:
        raise NotImplementedError

    def replay(self, instance: Problem, thoroughly: bool) -> Answer | None:
        finding = self.examine(instance, _REPLAY if thoroughly else GLANCE)
        return None if finding.failure else finding.answer

    def builder(self) -> Callable[[Problem], Problem]:
        raise NotImplementedError

    def is_outside(self, instance: Problem, refusal: HypothesisError) -> bool:
        return True

    def queries(self, prover: Prover, source: Side, target: Side) -> Iterator[Query]:
        raise NotImplementedError

    def guarantee(self, settings: Collection[str], is_numbered: bool) -> RuleScripts | ClaimGuarantee:
        """Scripts that state it for all sizes, on sources with these optional fields."""
        raise NotImplementedError

    def warnings(self, is_size_proved: bool) -> tuple[str, ...]:
        """What is worth knowing though nothing was refuted."""
        return ()

    def slips(self) -> Iterator[str]:
        """Warnings of members that have no effect."""
        return iter(())
