"""`Claim`: a statement about instances, or about their solutions, that can be searched and proved."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any, ClassVar, Generic, Literal, TypeVar, get_args

from reductions.errors import HypothesisError, InputError
from reductions.limits import brief
from reductions.problems import Problem
from verify.checking.subjects.subject import Solution
from verify.fairness import AgentResult, Fairness, Inapplicable, Outcome, Undefined
from verify.runtime import note_proviso

About = TypeVar("About", bound=Problem)
BARE = "the conclusion is false"
"""The reason that is given for a conclusion that is only a truth value."""
WHERE_DEFINED = "where its notions are defined"
ConclusionPart = tuple[str | Outcome, int | Fraction | float | None]
"""What to say if the part fails, and whether it holds. None means that this was not decided in time."""


class Claim(Generic[About]):
    """Subclass as `Claim[Problem]`, state it in the docstring, and define `conclusion`."""

    id: ClassVar[str]
    problem: type[About]
    hypotheses: Mapping[str, Callable[[Any], bool]] = {}
    solutions: Literal["optimal", "feasible", "some optimal", "some feasible", "computed", "none"] = "optimal"
    """What the conclusion speaks of: every optimum or certificate, every feasible solution, some such, one, or none."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for base in vars(cls).get("__orig_bases__", ()):
            for argument in get_args(base):
                if isinstance(argument, type) and issubclass(argument, Problem):
                    cls.problem = argument  # type: ignore[assignment]
        if "id" not in vars(cls):
            cls.id = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "-", cls.__name__).lower()

    def solved(self, instance: About) -> Problem:
        """The instance whose solutions are meant, if it is not `instance` itself."""
        return instance

    def computed(self, instance: About) -> Any:
        """The solution that an algorithm gives, for `solutions = "computed"`."""
        raise NotImplementedError(f"{type(self).__name__} must define computed(self, instance)")

    def conclusion(self, instance: About, solution: Any) -> Any:
        """A truth value, a result from `verify.fairness`, a pair of text and truth value, or a list of these."""
        raise NotImplementedError(f"{type(self).__name__} must define conclusion(self, instance, solution)")

    def ratio(self, instance: About, solution: Any) -> Any:
        """For `verify.worst`: a fairness result, or a list of pairs of what is got and what is due."""
        raise NotImplementedError


class AtLeast(Claim[Problem]):
    """The claim that another claim's ratio is at least `figure`, or above it if `is_strict`."""

    def __init__(self, claim: Claim[Problem], figure: Fraction, is_strict: bool = False) -> None:
        self.claim, self.top, self.bottom, self.is_strict = claim, figure.numerator, figure.denominator, is_strict
        self.problem, self.hypotheses, self.solutions = claim.problem, claim.hypotheses, claim.solutions

    def solved(self, instance: Problem) -> Problem:
        return self.claim.solved(instance)

    def computed(self, instance: Problem) -> Any:
        return self.claim.computed(instance)

    def conclusion(self, instance: Problem, solution: Solution) -> tuple[str, bool]:
        pairs = [
            (has * self.bottom, needs * self.top, needs) for has, needs in ratios_of(self.claim, instance, solution)
        ]
        return "the ratio is reached", all(needs <= 0 or (a > b if self.is_strict else a >= b) for a, b, needs in pairs)


def ratios_of(
    claim: Claim[Problem], instance: Problem, solution: Solution
) -> list[tuple[int | Fraction, int | Fraction]]:
    ratio = claim.ratio(instance, solution)
    return list(ratio.ratios() if isinstance(ratio, Fairness) else ratio)


def solved_within_hypotheses(claim: Claim[Problem], instance: Problem) -> Problem:
    """`claim.solved(instance)`, or `HypothesisError` if the instance breaks a hypothesis."""
    for name, holds in claim.hypotheses.items():
        if not holds(instance):
            raise HypothesisError(f"{claim.id} needs the hypothesis '{name}', which this instance breaks")
    return claim.solved(instance)


def computed_for(claim: Claim[Problem], solved: Problem) -> Solution:
    """The algorithm's solution if the claim is about one, and otherwise None."""
    return solved.space().parse(claim.computed(solved)) if claim.solutions == "computed" else None


def is_out_of_bounds(claim: Claim[Problem], solved: Problem, solution: Solution) -> bool:
    """Whether a computed solution is infeasible. That is no fault on a yes/no question."""
    return claim.solutions == "computed" and not solved.is_question and not solved.is_feasible(solution)


def parts_of(conclusion: Any) -> list[ConclusionPart]:
    """Whatever `Claim.conclusion` returned, as a flat list of parts that must all hold."""
    if isinstance(conclusion, Outcome):
        return [(conclusion, conclusion.holds)]
    if isinstance(conclusion, tuple) and len(conclusion) == 2 and isinstance(conclusion[0], str):
        return _parts_after(f"“{conclusion[0]}” fails", conclusion[1])
    if isinstance(conclusion, list | tuple | Iterator):
        return [part for item in conclusion for part in parts_of(item)]
    if not isinstance(conclusion, bool) and not hasattr(conclusion, "dtype"):
        raise InputError(f"a conclusion must be true or false, or a fairness result, not {brief(conclusion)}")
    return [(BARE, conclusion)]


def _parts_after(text: str, value: Any) -> list[ConclusionPart]:
    """The parts of `(text, value)`. The value is a truth value, a number, fairness results, or a collection.

    A collection counts as true if it is not empty.
    """
    if isinstance(value, Outcome):
        return [(text, value.holds)]
    if isinstance(value, int | Fraction | float) or hasattr(value, "dtype"):
        return [(text, value)]
    if isinstance(value, list | tuple) and any(isinstance(item, Outcome) for item in value):
        return [(text, holds) for _, holds in parts_of(value)]
    if isinstance(value, list | tuple | set | frozenset | dict | range) and not _holds_a_truth(value):
        return [(text, len(value) > 0)]
    raise InputError(f"a text goes with one truth value, not a {type(value).__name__}; is all(…) missing?")


def _holds_a_truth(value: Any) -> bool:
    """Whether the value contains a truth value. `[False]` counts as true, which is never what was meant."""
    if isinstance(value, list | tuple | set | frozenset | dict):
        return any(_holds_a_truth(item) for item in (value.values() if isinstance(value, dict) else value))
    return isinstance(value, bool | Outcome | AgentResult) or getattr(value, "dtype", None) == "bool"


def is_concluded(claim: Claim[Problem], instance: Problem, solution: Solution) -> bool:
    """Whether the conclusion holds. It counts as holding where a fairness notion is undefined."""
    try:
        if claim.solutions == "computed":
            solution = computed_for(claim, solved := claim.solved(instance))
            if is_out_of_bounds(claim, solved, solution):
                return False
        return all(holds for _, holds in parts_of(claim.conclusion(instance, solution)))
    except Inapplicable:
        raise
    except Undefined:
        note_proviso(WHERE_DEFINED)
        return True


def is_a_case(claim: Claim[Problem], instance: Problem, solved: Problem, solution: Solution) -> bool:
    """Whether the solution is feasible and meets the conclusion."""
    return solved.is_feasible(solution) and is_concluded(claim, instance, solution)


def is_a_breach(claim: Claim[Problem], instance: Problem, solved: Problem, solution: Solution) -> bool:
    """Whether the solution is feasible and breaks the conclusion."""
    return solved.is_feasible(solution) and not is_concluded(claim, instance, solution)


def has_shortfall_below(
    claim: Claim[Problem], instance: Problem, solved: Problem, limit: Fraction, solution: Solution
) -> bool:
    """Whether the solution is feasible, and leaves every agent less than `limit` short of her due."""
    parts = parts_of(claim.conclusion(instance, solution))
    return solved.is_feasible(solution) and all(
        all(agent.shortfall < limit for agent in result.agents) if isinstance(result, Fairness) else holds
        for result, holds in parts
    )
