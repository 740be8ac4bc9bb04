"""Taking a solution of a reduced instance back to the source, and saying what it shows there."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from reductions.errors import InputError, InvalidSolution
from reductions.formats.json_types import JsonObject
from reductions.problems import Problem
from reductions.problems.problem import faults_of, is_better
from reductions.problems.spaces import Solution
from reductions.promises import Gap, Nearness, Opposite, promise_of
from reductions.reduction import AnyRule
from verify.solving.running import SolveResult, solve


@dataclass(frozen=True)
class Lifted:
    source: Problem
    status: Literal["optimal", "feasible", "yes", "no", "unknown"]
    solution: Solution | None = None
    note: str | None = None

    def to_json(self) -> JsonObject:
        solution = None if self.solution is None else self.source.space().dump(self.solution)
        return {"status": self.status, "solution": solution, "note": self.note}


def lift_result(source: Problem, rule: AnyRule, result: SolveResult) -> Lifted:
    promise = promise_of(rule)
    if result.solution is None:
        none: Literal["yes", "no"] = "yes" if isinstance(promise, Opposite) else "no"
        return Lifted(source, none if result.status == "no" else "unknown")
    if not rule.has_backward and not promise:
        return Lifted(source, "yes" if result.status == "yes" else "unknown", note="the rule has no backward map")
    return _lift(source, rule, result.solution, is_best=result.status != "unknown")


def _require_solves(instance: Problem, solution: Solution) -> None:
    if broken := faults_of(instance, solution):
        raise InvalidSolution(f"this does not solve the instance: {broken[0]}")


def decoded(instance: Problem, solution: Solution) -> Lifted:
    """For a model of an instance that was exported but not reduced."""
    _require_solves(instance, solution)
    return Lifted(instance, "yes" if instance.is_question else "feasible", solution)


def lift(source: Problem, rule: AnyRule, target: Problem, solution: Solution, time_limit: float) -> Lifted:
    """Where the answer hangs on the solution being optimal, a solver gets `time_limit` to confirm that."""
    _require_solves(target, solution)
    if not rule.has_backward and not promise_of(rule):
        raise InputError(f"{rule.id} has no backward map")
    lifted = _lift(source, rule, solution, is_best=target.is_question)
    if lifted.status == "yes" or target.is_question:
        return lifted
    best = solve(target, time_limit=time_limit)
    if best.solution is not None and is_better(target, best.solution, target.objective(solution)):
        note = (
            f"the solution is not optimal in the reduced instance, where {target.objective(best.solution)} is possible"
        )
        return Lifted(source, lifted.status, lifted.solution, note)
    return _lift(source, rule, solution, is_best=best.status == "optimal")


def _lift(source: Problem, rule: AnyRule, solution: Solution, is_best: bool) -> Lifted:
    promise = promise_of(rule)
    if isinstance(promise, Opposite):
        return Lifted(source, "no")
    if isinstance(promise, Gap) and not promise.is_crossed(source, rule.construct(source), solution):
        return Lifted(source, "no") if is_best else Lifted(source, "unknown", note="the solution is short of the gap")
    if promise and not rule.has_backward:
        return Lifted(source, "yes" if source.is_question else "unknown", note="the rule has no backward map")
    is_best = is_best and (not isinstance(promise, Nearness) or promise.keeps_optima(source))
    try:
        image = source.space().parse(rule.backward(source, solution))
    except Exception:  # A backward map need not work where the source has no certificate.
        image = None
    if image is not None and source.accepts(image):
        if source.is_question or is_best:
            return Lifted(source, "yes" if source.is_question else "optimal", image)
        return Lifted(source, "feasible", image, "the solution is not known to be optimal")
    if not is_best:
        return Lifted(source, "unknown", note="only an optimum of the reduced instance is sure to map back")
    if source.is_question and not promise and not rule.construct(source).is_question:
        return Lifted(source, "no")
    raise InputError(f"{rule.id} maps a good solution back to a bad one, so it is wrong; run `fairreduce check` on it")
