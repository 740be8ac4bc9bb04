"""What a user asks of a check, and the time that each method gets as a result."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reductions.errors import InputError
from reductions.problems.chooser import Shape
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
    WHOLE_CHECK_SECONDS,
)
from verify.checking.subjects.subject import Effort, Subject
from verify.checking.tasks.tally import Tally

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
        """The time limit of the check. Unless the user sets one, it grows with the effort and the count."""
        usual = WHOLE_CHECK_SECONDS if self.shape is None else GIVEN_SHAPE_SECONDS
        scale = max(self.effort, 4 if self.is_sweep else 1)  # A sweep's checks share the cores.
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
        """The options for the other methods, once all-sizes has taken `seconds`. After a proof they do less."""
        rest = replace(self, safety_limit=self.seconds + self.spent, spent=self.spent + seconds)
        if proof.proof is None or self.shape is not None:
            return rest
        count = COUNT_BESIDE_A_PROOF if self.count == DEFAULT_COUNT else self.count // (1 + self.is_sweep)
        return replace(rest, time_limit=None, count=count, effort=self.effort * EFFORT_BESIDE_A_PROOF)

    @property
    def per_instance(self) -> Effort:
        return Effort() if self.certificates is None else Effort(listed=self.certificates, hunt_work=None)

    def chosen_shapes(self, subject: Subject) -> list[dict[str, int]] | None:
        """The shapes that match the user's `shape`, or None if none was given."""
        return None if self.shape is None else subject.completed(shapes_matching(subject.problem, self.shape))
