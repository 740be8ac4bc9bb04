"""A check is a list of tasks, each fixed by the options alone, so they can run anywhere and in any order."""

from __future__ import annotations

import time
import traceback
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.problem import sizes_of
from reductions.problems.shapes import shapes_matching
from reductions.wording import suggestion
from verify.checking.budgets import (
    COUNT_BESIDE_A_PROOF,
    DEFAULT_COUNT,
    EFFORT_BESIDE_A_PROOF,
    GIVEN_SHAPE_SECONDS,
    SHARE_FOR_ALL_SIZES,
    SHARE_FOR_CONCLUDING,
    SHARES_OF_TIME,
    STUCK_SECONDS,
    WHOLE_CHECK_SECONDS,
)
from verify.checking.subjects.subject import NO_HINTS, Effort, Finding, Hints, Subject
from verify.runtime import Deadline, OutOfTime, SolverFault, Stuck, is_shown, place_of_error, watchdog

ALL_SIZES = "all-sizes"
METHODS = ("exhaustive", "random", "symbolic", "wide", ALL_SIZES)
"""In the order of reports. The last one runs first."""


@dataclass(frozen=True)
class Options:
    methods: tuple[str, ...] = METHODS
    seed: int = 0
    count: int = DEFAULT_COUNT
    effort: float = 1
    """Scales the budgets of the exhaustive, symbolic and wide methods."""
    shape: Shape | None = None
    time_limit: float | None = None
    """For the whole check. The proofs then go on for their share of it, in place of their counted budget."""
    certificates: int | None = None
    smt2: str | None = None
    safety_limit: float | None = None
    """Seconds for the whole check in place of the usual ones, with the budgets counted as usual."""
    spent: float = 0
    """Seconds that went into loading a user's file, and into the all-sizes method."""
    is_sweep: bool = False
    """Whether this is one of many checks at a low effort, which should still find the proofs that are known."""

    def __post_init__(self) -> None:
        for method in self.methods:
            if method not in METHODS:
                raise InputError(f"there is no method {method!r}; {suggestion(method, METHODS)}")
        if not self.methods or self.count < 0 or not 0 < self.effort <= 1e6 or (self.certificates or 1) < 1:
            raise InputError("a check needs a method, a count that is not negative, and an effort from 0 to a million")

    @property
    def seconds(self) -> float:
        """Whoever asks for more work is given more time."""
        usual = WHOLE_CHECK_SECONDS if self.shape is None else GIVEN_SHAPE_SECONDS
        scale = max(self.effort, 2 if self.is_sweep else 1)  # A sweep's checks share the cores.
        whole = self.time_limit or self.safety_limit or usual * max(scale, self.count / DEFAULT_COUNT)
        return max(whole - self.spent, whole / 2)

    def end_of(self, method: str) -> float:
        """How long after the start of the check a method must stop."""
        chosen = [name for name in SHARES_OF_TIME if name in self.methods]
        if method == ALL_SIZES:
            return self.seconds * (SHARE_FOR_ALL_SIZES if chosen else 1 - SHARE_FOR_CONCLUDING)
        shares = [SHARES_OF_TIME[name] for name in chosen]
        return self.seconds * (1 - SHARE_FOR_CONCLUDING) * sum(shares[: chosen.index(method) + 1]) / sum(shares)

    def after(self, proof: Tally, seconds: float) -> Options:
        """For the other methods, once the all-sizes method has taken so many seconds."""
        limits = {
            "time_limit": self.time_limit,
            "safety_limit": self.seconds + self.spent,
            "spent": self.spent + seconds,
        }
        if proof.proof is None or self.shape is not None:
            return replace(self, **limits)  # type: ignore[arg-type]
        count = COUNT_BESIDE_A_PROOF if self.count == DEFAULT_COUNT else self.count // (1 + self.is_sweep)
        return replace(self, **limits | {"time_limit": None}, count=count, effort=self.effort * EFFORT_BESIDE_A_PROOF)  # type: ignore[arg-type]

    @property
    def per_instance(self) -> Effort:
        return Effort() if self.certificates is None else Effort(listed=self.certificates, hunt_work=None)

    def chosen_shapes(self, subject: Subject) -> list[dict[str, int]] | None:
        return None if self.shape is None else subject.completed(shapes_matching(subject.problem, self.shape))


@dataclass(frozen=True)
class Task:
    method: str
    share: Any
    """The part of the method's work that this task does, as JSON."""

    @property
    def lacking(self) -> str | None:
        """For a task that is run only if those before it met an answer too seldom, that answer."""
        return self.share if isinstance(self.share, str) else None

    def end(self, options: Options) -> float:
        return options.seconds * (1 - SHARE_FOR_CONCLUDING) if self.lacking else options.end_of(self.method)


@dataclass
class Tally:
    """What a task met. It is plain JSON, so it can be sent and saved."""

    answers: dict[str, int] = field(default_factory=Counter)
    shapes: list[dict[str, Any]] = field(default_factory=list)
    empty: list[dict[str, int]] = field(default_factory=list)
    """Shapes that have no instance inside the hypotheses."""
    suspect: dict[str, Any] | None = None
    """The first instance that failed."""
    hints: dict[str, Any] = field(default_factory=dict)
    is_cut_short: bool = False
    """Whether the time ran out."""
    obstacle: str = ""
    """Why the check cannot end in `holds`."""
    note: str = ""
    warning: str = ""
    proof: dict[str, Any] | None = None
    """For a proof for all sizes: its provisos, and the bound on the target's size if there is one."""

    @property
    def is_final(self) -> bool:
        return self.suspect is not None or bool(self.obstacle)

    def record(self, instance: Problem, finding: Finding) -> None:
        if finding.failure:
            self.suspect = instance.to_json()
        else:
            self.answers[finding.answer] += 1
            self.warning = self.warning or finding.warning
            if finding.answer == "skipped":
                self.note = self.note or finding.note

    def note_size(self, instance: Problem, finding: Finding) -> None:
        """Keep the largest size of each dimension among the instances that count."""
        if not finding.failure and finding.answer not in ("outside", "skipped"):
            before = self.shapes[0]["shape"] if self.shapes else {}
            sizes = {name: max(sizes_of(instance)[name], before.get(name, 0)) for name in instance.dimensions()}
            self.shapes[:] = [{"shape": sizes}]


class Obstacle(Exception):
    """The check cannot go on, though nothing was refuted."""


class Shift:
    """The time that one task has."""

    def __init__(self, seconds: float) -> None:
        self.deadline, self._latest = Deadline(seconds), time.monotonic()

    def tick(self) -> None:
        """Called between instances."""
        self.deadline.check()
        self._latest = time.monotonic()

    @property
    def is_stuck(self) -> bool:
        return time.monotonic() - self._latest >= STUCK_SECONDS


class NoResult(Obstacle):
    """A user's code did not return in time."""

    def __init__(self, place: str | None, on: str = "", is_in_a_rule: bool = False) -> None:
        self.is_in_a_rule = is_in_a_rule
        self.where = f" ({place})" if place else ""
        super().__init__(
            f"the code did not return{on}{self.where}; end its loop or make it quicker, or raise --time-limit"
        )


def examine(subject: Subject, instance: Problem, effort: Effort, shift: Shift, hints: Hints = NO_HINTS) -> Finding:
    """As `Subject.examine`, but code that never returns and solvers that disagree are an `Obstacle`."""
    shift.tick()
    seconds = shift.deadline.within(effort.seconds)
    try:
        with watchdog(seconds + 0.2):
            return subject.examine(
                instance, effort if seconds == effort.seconds else replace(effort, seconds=seconds), hints
            )
    except Stuck as stop:
        if seconds < effort.seconds and not shift.is_stuck:
            raise OutOfTime("the time limit was reached") from None
        codes = [frame.f_code for frame, _ in traceback.walk_tb(stop.__traceback__)]
        running = {code.co_name for code in codes}
        is_in_a_rule = not running.isdisjoint({"construct", "forward", "backward"})
        # Our own code is only slow, on a busy machine above all. That goes for reading a user's code, too.
        if not is_in_a_rule and not any(is_shown(code.co_filename) for code in codes):
            return Finding("skipped", note="a solver ran out of time", work=seconds)
        if not is_in_a_rule and "_witness" in running:
            return Finding("skipped", note="a `for_all` or `exists` ran out of time", work=seconds)
        raise NoResult(place_of_error(stop), f" on {brief(instance, 300)}", is_in_a_rule) from None
    except SolverFault as fault:
        raise Obstacle(f"{fault}, on {brief(instance, 300)}") from None
