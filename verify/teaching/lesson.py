"""Everything that is shown about one rule."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.reduction import AnyRule
from verify.checking import CheckResult, Options, RuleSubject, check, checked, integers_in
from verify.proof_writing import WrittenProof, written_proof
from verify.runtime import SolverFault
from verify.teaching.breaking import Breakage, breakages
from verify.teaching.examples import Example, examples_for

MAX_DRAWN_NUMBERS, MAX_DRAWN_CHOICES = 20_000, 600


@dataclass(frozen=True)
class Lesson:
    rule: AnyRule
    examples: list[Example]
    breakages: list[Breakage]
    verdict: CheckResult
    proof: WrittenProof | None = None
    """The proof for all sizes, if there is one and it could be written out."""


def is_drawable(instance: Problem) -> bool:
    return (
        sum(1 for _ in integers_in(instance.to_json())) <= MAX_DRAWN_NUMBERS
        and sum(instance.space().radices) <= MAX_DRAWN_CHOICES
    )


def lesson_for(
    rule: AnyRule, given: Problem | None, effort: float, in_a_sweep: bool = False, with_proof: bool = True
) -> Lesson:
    first = given or rule.example
    if first is not None and not (is_drawable(first) and is_drawable(rule.construct(first))):
        limits = f"{MAX_DRAWN_NUMBERS:,} numbers and {MAX_DRAWN_CHOICES} choices"
        raise TooLarge(f"the instance or its target is too large to draw: the limits are {limits}")
    subject = RuleSubject(rule)
    subject.keeps_proof = True
    options = Options(count=max(round(300 * effort), 50), effort=effort, is_sweep=in_a_sweep)
    verdict = checked(subject, options)
    if given is not None and verdict.verdict != "refuted" and (own := check(rule, instance=given)).counterexample:
        verdict = own
    examples = examples_for(rule, given)
    broken = breakages(rule, examples[0]) if examples and verdict.verdict != "refuted" else []
    proof = None
    with suppress(SolverFault):  # The rest of the lesson is worth having, and the page says that the proof is missing.
        proof = written_proof(subject, options, verdict) if with_proof else None
    return Lesson(rule, examples, broken, verdict, proof)
