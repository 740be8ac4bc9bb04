"""A reading: one case of a theorem, on one path through the code, as a list of steps.

For `forward` of a rule between yes/no problems the steps are: the target; let x be a solution of the source; whether x
is feasible; forward(x); whether that is feasible. Assumptions and proof obligations arise between the steps.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from reductions.problems import Problem
from verify.guarantee import End
from verify.symbolic.all_sizes import Basis, Branch, ProofObligation, Record, Sample, SolutionPart, Value, now
from verify.symbolic.all_sizes.values.kinds import SymbolicSequence
from verify.symbolic.proofs import Fact
from verify.symbolic.terms import Bool, Int

PlainValues = dict[str, Any]
"""A plain source under "source", and what each step comes to for it, under the step's name."""


class Chosen(NamedTuple):
    """Let `name` be any solution of the source or of the target."""

    name: str
    end: End
    value: Value
    parts: Sequence[SolutionPart]
    assumed: int
    """How many assumptions were made before this step."""


class Computed(NamedTuple):
    """`name` is what some code returns. `value` is how that was read, and `by_cpython` runs it."""

    name: str
    kind: Literal["target", "image", "test", "objective"]
    value: Value
    by_cpython: Callable[[PlainValues], Any]
    assumed: int
    conjuncts: Sequence[tuple[str, Bool]] = ()
    """For a test of feasibility: each constraint's text and formula."""


Step = Chosen | Computed


@dataclass
class Transcript:
    """The steps of a reading, while it is made."""

    source: Record | None = None
    steps: list[Step] = field(default_factory=list)
    case: Hashable = None
    is_in_hypotheses: bool = False

    def add(self, step: Step) -> None:
        self.steps.append(step)
        now().step = len(self.steps)

    def computed(
        self,
        name: str,
        kind: Literal["target", "image", "test", "objective"],
        value: Value,
        by_cpython: Callable[[PlainValues], Any],
        conjuncts: Sequence[tuple[str, Bool]] = (),
    ) -> None:
        self.add(Computed(name, kind, value, by_cpython, len(now().assumptions), conjuncts))


@dataclass(frozen=True, eq=False)
class Reading:
    settings: frozenset[str]
    """Which optional fields the source has."""
    case: Hashable
    """The part of the theorem that this is about, or None if the path ends before that is known."""
    source: Record | None
    steps: Sequence[Step]
    assumptions: Sequence[Bool]
    reasons: Mapping[Bool, Basis | Fact]
    obligations: Sequence[ProofObligation]
    relied_on: Sequence[ProofObligation]
    branches: Sequence[Branch]
    is_finished: bool
    spans: Mapping[Int, SymbolicSequence]
    """As in the `Reader`."""

    @property
    def target(self) -> Computed | None:
        return next((step for step in self.steps if isinstance(step, Computed) and step.kind == "target"), None)

    @property
    def solutions(self) -> list[Chosen]:
        return [step for step in self.steps if isinstance(step, Chosen)]

    def assumed(self, basis: Basis) -> list[Bool]:
        return [claim for claim in self.assumptions if self.reasons[claim] is basis]


class FailedObligation(Exception):
    """An obligation is false of a plain instance, so there is no use in trying to prove it."""

    def __init__(self, obligation: ProofObligation, source: Problem) -> None:
        self.obligation, self.source = obligation, source


class Walk:
    """Following a reading on a plain source. Iterating gives each step that is reached while the assumptions hold."""

    def __init__(self, reading: Reading, source: Problem) -> None:
        self.reading, self.sample = reading, Sample(source)
        self.plain: PlainValues = {"source": source}
        self.assumed = 0
        """How many of the assumptions are known to hold."""
        self.broken: Bool | None = None
        """The assumption at which the walk stopped, if it did."""
        self._waiting = list(reading.obligations)

    def __iter__(self) -> Iterator[Step]:
        for place, step in enumerate(self.reading.steps):
            if not self._gets_to(place, step.assumed):
                return
            yield step
        self._gets_to(len(self.reading.steps), len(self.reading.assumptions))

    def _gets_to(self, step: int, assumed: int) -> bool:
        waiting, holds = self._waiting, self.sample.world.value
        while True:
            while waiting and waiting[0].step <= step and len(waiting[0].assumptions) <= self.assumed:
                if not holds((obligation := waiting.pop(0)).goal):
                    raise FailedObligation(obligation, self.sample.source)
            if self.assumed >= assumed:
                return True
            if not holds(claim := self.reading.assumptions[self.assumed]):
                self.broken = claim
                return False
            self.assumed += 1

    def choose(self, step: Chosen, solution: Any) -> None:
        """Give the unknown solution of a step this plain value, which is in standard form."""
        self.plain[step.name] = solution
        for part in step.parts:
            self.sample.set_solution(part, part.of_plain(self.plain[step.end].space(), solution))

    def record(self, step: Computed, value: Any) -> None:
        self.plain[step.name] = value
        if step.kind == "target":
            self.sample.instances.append(value)

    @property
    def is_covered(self) -> bool:
        """After the walk: whether it went to the end, or stopped where the theorem claims nothing."""
        if self.broken is None and self.reading.is_finished:
            return True
        return self.reading.reasons.get(self.broken or False) in (Basis.PREMISE, Basis.DEFINED)
