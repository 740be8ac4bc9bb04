"""`Subject`, the interface through which the methods check a rule or a claim, and the records that it uses.

A method gives `Subject.examine` one instance and an `Effort`, and gets back a `Finding`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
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
from verify.proving import Answer as Answer, GeneralProof, Prover, Query, Side
from verify.symbolic.statement import Scripts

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
    """The result of examining one instance."""

    answer: Answer
    failure: Counterexample | None = None
    note: str = ""
    """Why the instance is outside, or was skipped."""
    work: float = 0
    """What it cost, in the units of `budgets`."""
    small_target: Problem | None = None
    """The target if it is tiny, so that a search can notice when the same one keeps coming."""
    warning: str = ""
    is_own_target: bool = False
    """Whether the rule returned its source."""
    margin: float | None = None
    """For a claim that concludes a fairness notion: the least that an agent gets, over what she is due."""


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
    """The budget for z3 to search the other solutions for one that a map gets wrong. None means no search."""
    seconds: float = 4
    solving: float = 1
    """The budget for solving one side."""
    is_sample: bool = False
    """For large instances: try a few varied solutions, and check what can be checked if a side is not solved."""
    difficulty: int = 2
    """An instance whose target is harder to solve than this is skipped."""
    compare_solvers: bool = False
    checks_labels: bool = True
    solves_target: bool = True
    """If not, the source's solutions are only pushed through `forward`."""
    measures_margin: bool = False


THOROUGH = Effort(listed=2_000, hunt_work=10_000_000, seconds=24, solving=math.inf)
_REPLAY = Effort(listed=THOROUGH.listed, hunt_work=THOROUGH.hunt_work, solving=3)
GLANCE = Effort(listed=4, hunt_work=None, difficulty=0, solving=0.05)
WIDE = Effort(listed=4, hunt_work=WIDE_HUNT * 1e6, seconds=2, solving=WIDE_SOLVING, is_sample=True)
PUSH = Effort(listed=1, hunt_work=None, seconds=2, solving=WIDE_SOLVING / 4, is_sample=True, solves_target=False)
NO_HINTS = Hints()


@dataclass
class Subject:
    """A rule or a claim. This base class knows only the shapes of instances, which is enough to plan blindly."""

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
    keeps_proof: bool = field(default=False, init=False)
    kept_proof: GeneralProof | None = field(default=None, init=False, repr=False)
    """With `keeps_proof`, the proof for all sizes that a check in this process found."""

    def shapes(self, dimensions: Shape) -> list[dict[str, int]]:
        """The shapes with these dimensions on which the subject is checked: one for each k, for example."""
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

    def search(self, instance: Problem, effort: Effort, hints: Hints = NO_HINTS) -> Finding:
        """As `examine`, but the failure may be on a related instance that the shapes leave out."""
        return self.examine(instance, effort, hints)

    def replay(self, instance: Problem, thoroughly: bool) -> Answer | None:
        """The answer on an instance that a prover has produced, or None if the subject fails on it."""
        finding = self.examine(instance, _REPLAY if thoroughly else GLANCE)
        return None if finding.failure else finding.answer

    def builder(self) -> Callable[[Problem], Problem]:
        """The function from an instance to its target, for a prover to read. It checks the hypotheses first."""
        raise NotImplementedError

    def is_outside(self, instance: Problem, refusal: HypothesisError) -> bool:
        """Whether the refusal comes from the subject's own hypotheses, and not from a rule that it calls."""
        return True

    def queries(self, prover: Prover, source: Side, target: Side) -> Iterator[Query]:
        """What the symbolic method asks z3 about one shape. A model of a query is a counterexample."""
        raise NotImplementedError

    def scripts(self) -> Scripts:
        """What the all-sizes method must prove, for sources that have the optional fields in `settings`."""
        raise NotImplementedError

    def warnings(self, is_size_proved: bool) -> tuple[str, ...]:
        """Warnings about a subject that was not refuted, such as that its target grows exponentially."""
        return ()

    def only_searched(self) -> tuple[str, ...]:
        """The declarations, such as `keeps`, that are tested on each instance but are part of no proof."""
        return ()

    def likely_mistakes(self) -> Iterator[str]:
        """Warnings about members of the user's classes that have no effect, such as a misspelt `backward`."""
        return iter(())
