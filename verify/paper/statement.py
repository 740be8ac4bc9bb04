"""A row of the audit: one statement, and the rules and claims that stand for it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from reductions.problems import Problem
from reductions.properties import HAS_K, K_AT_LEAST_N, Hypotheses
from reductions.reduction import AnyRule
from verify.checking import METHODS, Claim, ClaimSubject, RuleSubject, Subject, Verdict
from verify.fairness import Outcome

Finding = bool | Outcome | tuple[str, bool | Outcome]
Conclusion = Finding | Iterable[Finding]
"""What a claim's `conclusion` returns: truth values, each perhaps with a text that says what it means."""
SEARCHED = ("exhaustive", "random")
EVERYONE_VALUES_SOMETHING: Hypotheses = {
    "every agent values some good": lambda instance: all(sum(row) > 0 for row in instance.values)
}
K_AT_MOST_M: Hypotheses = {"k ≤ m": lambda instance: instance.k <= instance.item_count}
ANY_K = HAS_K | K_AT_MOST_M | EVERYONE_VALUES_SOMETHING
STANDING = K_AT_LEAST_N | K_AT_MOST_M | EVERYONE_VALUES_SOMETHING
"""What the paper assumes unless it says otherwise."""


@dataclass(frozen=True)
class Test:
    """A rule or claim, and how it is checked: by these methods, or on one instance."""

    __test__ = False
    about: AnyRule | Claim[Any]
    methods: tuple[str, ...] = METHODS
    instance: Problem | None = None
    left_out: frozenset[str] = frozenset({"multiplicity", "budget"})

    @property
    def hypotheses(self) -> list[str]:
        return [name for step in getattr(self.about, "steps", [self.about]) for name in step.hypotheses]

    def subject(self) -> Subject:
        subject = ClaimSubject(self.about) if isinstance(self.about, Claim) else RuleSubject(self.about)
        subject.left_out = self.left_out
        return subject


@dataclass(frozen=True)
class PaperStatement:
    id: str
    says: str
    tests: Sequence[Test]
    variant: Literal["printed", "repaired"] = "printed"
    recorded: Verdict = "holds"
    remark: str = ""
    """What was not checked, or what the printed text leaves out."""
