"""`worst`: finding the instance of a shape on which a claim's ratio is least, and proving a bound below it."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from reductions.errors import InputError
from reductions.formats.document import instance_from_json
from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.problem import sizes_of
from reductions.problems.shapes import describe_shape, shapes_matching
from verify.checking.counterexamples.shrinking import shrink
from verify.checking.counterexamples.text import field_lines, labelled, value_table
from verify.checking.running import run_in_order
from verify.checking.subjects.claims.claim import AtLeast, Claim, ratios_of
from verify.checking.subjects.claims.claim_subject import ClaimSubject
from verify.checking.subjects.subject import THOROUGH, Counterexample
from verify.checking.tasks.examining import TaskTimer
from verify.checking.tasks.options import Options
from verify.proving import prove_shape
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.smt import Limits

_HUGE, _CLOSE_ENOUGH, _SHARE_FOR_ONE_STEP = Fraction(10**6), Fraction(1, 500), 1 / 6
_SHARE_FOR_SEARCHING, _MOST_ROUNDS, _DRAWS = 1 / 4, 30, 3_000


@dataclass(frozen=True)
class Worst:
    """No instance of the shape has a ratio below `floor`, and `instance` has `ratio`, with `solution`."""

    claim: str
    shape: Shape
    floor: Fraction
    ratio: Fraction | None = None
    instance: Problem | None = None
    solution: Any = None
    largest_number: int | None = None
    """Set if `floor` is proved only for numbers up to this."""

    def to_json(self) -> dict[str, Any]:
        found = {"ratio": None if self.ratio is None else str(self.ratio), "floor": str(self.floor)}
        example = {"instance": self.instance and self.instance.to_json(), "solution": self.solution}
        return {
            "claim": self.claim,
            "shape": dict(self.shape),
            **found,
            **example,
            "largest_number": self.largest_number,
        }

    def __str__(self) -> str:
        start = f"{self.claim} at {describe_shape(self.shape)}"
        numbers = f" with numbers up to {self.largest_number}" if self.largest_number else ""
        if self.instance is None:
            return f"{start}: no instance with a ratio was found"
        floor = (
            f"and none{numbers} is worse" if self.floor == self.ratio else f"and none{numbers} is below {self.floor}"
        )
        lines = labelled("on", field_lines(self.instance)) + labelled("with", value_table(self.instance, self.solution))
        return "\n".join([f"{start}: the ratio {self.ratio} is reached, {floor}", *lines])


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from `low` to `high`."""
    whole = low.numerator // low.denominator
    if whole == low or whole + 1 <= high:
        return Fraction(whole + (whole < low))
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))


def _least_ratio(claim: Claim[Problem], failure: Counterexample) -> Fraction:
    solution = None if failure.solution is None else (failure.target or failure.source).space().load(failure.solution)
    return min(Fraction(has, needs) for has, needs in ratios_of(claim, failure.source, solution) if needs > 0)


def _searched(claim: Claim[Problem], shape: Shape, deadline: Deadline) -> Counterexample | None:
    """The worst instance that a random search finds. It also works where products are too hard for z3."""
    failure, goal = None, _HUGE
    for seed in range(_MOST_ROUNDS):
        if not deadline.left:
            break
        subject = ClaimSubject(AtLeast(claim, goal))
        options = Options(("random",), seed, _DRAWS, shape=shape, safety_limit=deadline.within(1e9))
        if not (suspects := [tally.suspect for _, tally in run_in_order(subject, options) if tally.suspect]):
            break
        failure = subject.examine(instance_from_json(suspects[0], [claim.problem]), THOROUGH).failure
        assert failure
        goal = _least_ratio(claim, failure)
    return failure


def worst(claim: Claim[Any] | type[Claim[Any]], shape: Mapping[str, int], *, time_limit: float = 60) -> Worst:
    """Close in on the least `ratio` of a claim. z3 finds an instance below a figure, or proves that there is none."""
    claim, deadline = claim() if isinstance(claim, type) else claim, Deadline(time_limit)
    if type(claim).ratio is Claim.ratio or claim.solutions.startswith("some"):
        raise InputError(f"{claim.id} needs a method ratio(self, instance, solution), about every solution or one")
    shapes, found = shapes_matching(claim.problem, shape), Worst(claim.id, shape, Fraction(0))
    failure = _searched(claim, shape, Deadline(time_limit * _SHARE_FOR_SEARCHING))
    found = replace(found, ratio=None if failure is None else _least_ratio(claim, failure))
    goal, open_from, tried = _HUGE if found.ratio is None else found.ratio, _HUGE, set()
    with suppress(OutOfTime):
        while (
            found.ratio is None
            or min(found.ratio, open_from) - found.floor > _CLOSE_ENOUGH
            or (found.ratio not in tried and found.ratio != found.floor and found.ratio.denominator < 1_000)
        ):
            subject, seconds = ClaimSubject(AtLeast(claim, goal)), deadline.within(time_limit * _SHARE_FOR_ONE_STEP)
            deadline.check()
            tried.add(goal)
            proofs = [prove_shape(subject, one, Limits(Deadline(seconds / len(shapes))), set()) for one in shapes]
            if lost := next((proof.note for proof in proofs if proof.status == "unfollowable"), None):
                raise InputError(f"{claim.id} cannot be followed: {lost}")
            if suspect := next((proof.suspect for proof in proofs if proof.suspect is not None), None):
                failure = subject.examine(suspect, THOROUGH).failure
                assert failure
                found = replace(found, ratio=_least_ratio(claim, failure))
            elif found.ratio is None:
                return found
            elif all(proof.status != "stopped" for proof in proofs):
                bounds = [proof.bound for proof in proofs if proof.bound]
                found = replace(found, floor=goal, largest_number=min(bounds, default=None))
            else:
                open_from = min(goal, open_from)
            assert found.ratio is not None
            third = (min(found.ratio, open_from) - found.floor) / 3
            # Trying each new ratio itself could creep down for ever, so that takes turns with cutting the gap.
            is_due = found.ratio not in tried and (len(tried) % 2 == 0 or 3 * third <= _CLOSE_ENOUGH)
            goal = found.ratio if is_due else _simplest_between(found.floor + third, found.floor + 2 * third)
            if found.ratio == found.floor:
                break
    return found if failure is None else _with_simplest(claim, found, failure)


def _with_simplest(claim: Claim[Problem], found: Worst, failure: Counterexample) -> Worst:
    """The result, with its instance shrunk as far as the shape and the ratio allow."""
    assert found.ratio is not None
    above, sizes = AtLeast(claim, found.ratio, is_strict=True), dict(sizes_of(failure.source))
    above.hypotheses = {**claim.hypotheses, "the same shape": lambda instance: sizes_of(instance) == sizes}
    failure = shrink(ClaimSubject(above), failure, TaskTimer(3))
    return replace(found, ratio=_least_ratio(claim, failure), instance=failure.source, solution=failure.solution)
