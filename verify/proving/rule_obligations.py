"""A rule's guarantee as obligations. Its own maps are the witnesses, so with them no query needs a quantifier."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from reductions.problems import Problem
from reductions.promises import Gap, Nearness, Opposite, promise_of
from reductions.reduction import Reduction
from verify.proving.obligations import Obligation, Prover, Side
from verify.reading import Candidate, under
from verify.runtime import Unfollowable
from verify.smt import Bool, Model
from verify.smt.terms import conjunction, disjunction, negation


class End:
    """One end of the rule: an unknown solution there, and where the rule's map sends it."""

    def __init__(self, prover: Prover, side: Side, prefix: str, direction: str) -> None:
        self.side, self.instance, self.direction = side, side.instance, direction
        self.candidate, self.accepted = prover.unknown_solution(side, prefix)
        self.solution = self.candidate.solution
        self.image: Candidate | None = None
        self.arrives: Bool = False
        """That the image is accepted at the other end."""


def rule_obligations(
    rule: Reduction[Any, Any], prover: Prover, near: Side, far: Side, with_maps: bool
) -> Iterator[Obligation]:
    start, end = End(prover, near, "x", "forward"), End(prover, far, "y", "backward")
    source, target, promise = near.instance, far.instance, promise_of(rule)
    for here, there in () if isinstance(promise, Opposite) else ((start, end), (end, start)):
        if with_maps and getattr(rule, f"has_{here.direction}") and here.accepted is not False:
            mapping = getattr(rule, here.direction)
            here.image = prover.image(there.side.layout, lambda m=mapping, s=here.solution: m(source, s), here.accepted)  # type: ignore[misc]
            here.arrives = prover.accepted(there.instance, here.image, here.accepted)
    if promise.misfit(source, target) if promise else target.is_question and not source.is_question:
        yield Obligation("kind", [])
    elif isinstance(promise, Opposite):
        neither = [prover.rejects_all(side) for side in (near, far)]
        yield Obligation("both-yes", [start.accepted, end.accepted])
        yield Obligation(
            "both-no", [c for o in neither for c in o.conditions], [r for o in neither for r in o.refiners]
        )
    elif isinstance(promise, Gap):
        yield from _gap_is_kept(prover, promise, start, end)
    elif target.is_question:
        yield from (_certificates_carry_over(prover, *pair) for pair in ((start, end), (end, start)))
    elif not rule.has_backward:
        raise Unfollowable("the target asks for an optimum, so the rule needs a backward map to promise anything")
    else:
        if not (source.always_feasible and target.always_feasible):
            pairs = [(start, end)] if source.is_question else [(start, end), (end, start)]
            yield from (_some_solution_exists(prover, *pair) for pair in pairs)
        if start.accepted is not False and end.accepted is not False:
            is_near = isinstance(promise, Nearness)
            yield from (
                _nearness_is_kept(prover, promise, start, end) if is_near else _optima_carry_over(prover, start, end)
            )
    _require_faithful(rule, prover, start, end)


def _certificates_carry_over(prover: Prover, here: End, there: End) -> Obligation:
    if here.image is None:
        return _some_solution_exists(prover, here, there)
    return Obligation(here.direction, [here.accepted, negation(here.arrives)])


def _some_solution_exists(prover: Prover, here: End, there: End) -> Obligation:
    guesses = [here.candidate.digits] if here.side.layout.is_like(there.side.layout) else []
    none = prover.rejects_all(there.side, guesses)
    return Obligation(
        f"{here.direction}-answer", [here.accepted, negation(here.arrives), *none.conditions], none.refiners
    )


def _optima_carry_over(prover: Prover, start: End, end: End) -> Iterator[Obligation]:
    """Both unknown solutions are optimal (or a certificate, at a yes/no source), and an image is not as good."""
    conditions, refiners = [start.accepted, end.accepted], []
    feasible = conjunction(conditions)
    good: dict[str, Bool] = {}
    for here, there in ((end, start), (start, end)):
        optimised = not there.instance.is_question
        if optimised:
            refiners.append(prover.optimal(there.side, there.solution))
        if here.image is None:
            continue
        good[here.direction] = here.arrives
        if optimised and here.arrives is not False:
            image = here.image.solution
            conditions.append(
                disjunction([negation(here.arrives), prover.no_worse(there.instance, there.solution, image, feasible)])
            )
            as_good = prover.no_worse(there.instance, image, there.solution, feasible)
            if not here.instance.is_question:  # A certificate need only map to something feasible.
                good[here.direction] = conjunction([here.arrives, as_good])
    yield Obligation("-and-".join(good), [*conditions, negation(conjunction(good.values()))], refiners)


def _gap_is_kept(prover: Prover, gap: Gap, start: End, end: End) -> Iterator[Obligation]:
    source, target = start.instance, end.instance

    def reaches(solution: Any, assuming: Bool) -> Bool:
        return assuming is not False and prover.truth(lambda: gap.is_reached(source, target, solution), assuming)

    yield Obligation("gap", [negation(prover.truth(lambda: gap.is_open(source, target)))])
    if start.image is not None:
        is_reached = reaches(start.image.solution, conjunction([start.accepted, start.arrives]))
        yield Obligation("forward", [start.accepted, negation(conjunction([start.arrives, is_reached]))])
    else:
        yield _some_solution_exists(prover, start, end)
        falls_short = [start.accepted, end.accepted, negation(reaches(end.solution, end.accepted))]
        yield Obligation("yes-side", falls_short, [prover.optimal(end.side, end.solution)])
    if end.accepted is not False:
        back = _certificates_carry_over(prover, end, start)
        is_crossed = prover.truth(lambda: gap.is_crossed(source, target, end.solution), end.accepted)
        yield Obligation(back.name, [is_crossed, *back.conditions], back.refiners)


def _nearness_is_kept(prover: Prover, promise: Any, start: End, end: End) -> Iterator[Obligation]:
    """The source's unknown solution is optimal, and so is a second one of the target."""
    assert end.image is not None
    yield Obligation("backward", [end.accepted, negation(end.arrives)])
    best = End(prover, end.side, "z", "")
    solutions = start.solution, best.solution, end.solution, end.image.solution
    if (feasible := conjunction([start.accepted, best.accepted, end.accepted, end.arrives])) is not False:
        is_kept = prover.truth(lambda: promise.is_kept(start.instance, end.instance, *solutions), feasible)
        refiners = [prover.optimal(side.side, side.solution) for side in (start, best)]
        yield Obligation("promise", [feasible, negation(is_kept)], refiners)


def _require_faithful(rule: Reduction[Any, Any], prover: Prover, start: End, end: End) -> None:
    """Plain values must go through the plain code to what the terms say, on every path."""

    def plain_target(model: Model) -> tuple[Problem, Problem]:
        source = under(model, start.instance)
        return source, rule.construct(source)

    try:
        faithful = plain_target(prover.sample)[1] == under(prover.sample, end.instance)
        for here, there in ((start, end), (end, start)):
            for path in here.image.paths if here.image else ():
                if here.image and not path.error:
                    model = prover.varied_model(path)
                    if model.value(here.candidate.exists) and model.value(here.image.exists):
                        source, target = plain_target(model)
                        mapped = getattr(rule, here.direction)(source, under(model, here.solution))
                        space = (target if there is end else source).space()
                        faithful &= space.parse(mapped) == under(model, here.image.solution)
    except Exception:
        faithful = False
    if not faithful:
        raise Unfollowable("the rule gives one result on unknowns and another on plain values")
