"""The kinds of obligation. Each speaks of one source, and of the target that `construct` makes of it.

"Every certificate of the source maps forward to a certificate of the target" is, for example,

    Maps(Solutions("source", "certificate"), Solutions("target", "certificate"))
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar, assert_never

from reductions.lemmas import Lemma
from reductions.problems import Problem

End = Literal["source", "target"]
Direction = Literal["forward", "backward"]
Solution = TypeVar("Solution")


@dataclass(frozen=True)
class Solutions:
    """Some of the solutions of the source or of the target.

    | Kind | The solutions that meet the constraints, and |
    |---|---|
    | feasible | nothing more |
    | certificate | reach the threshold of a yes/no question, if it has one |
    | optimal | are beaten by no other |
    | reaching | reach the `yes` of the rule's gap |
    | crossing | are better than the `no` of the rule's gap |
    | near | are as near to the optimum as the rule promises, given the solution that they were mapped from |
    """

    end: End
    kind: Literal["feasible", "certificate", "optimal", "reaching", "crossing", "near"]

    @property
    def direction(self) -> Direction:
        """The map that takes these solutions."""
        return "forward" if self.end == "source" else "backward"

    @property
    def other_end(self) -> End:
        return "target" if self.end == "source" else "source"


@dataclass(frozen=True)
class Implies:
    """If there is a `given` solution, there is a `wanted` one. No map can make up for it if this fails."""

    given: Solutions
    wanted: Solutions


@dataclass(frozen=True)
class AnswersDiffer:
    """Exactly one of the source and the target has a certificate."""


@dataclass(frozen=True)
class GapIsOpen:
    """The `yes` of the rule's gap is better than its `no`."""


@dataclass(frozen=True)
class Maps:
    """The rule's map sends every `given` solution to a `wanted` one, whenever there is a `provided` one."""

    given: Solutions
    wanted: Solutions
    provided: Solutions | None = None


@dataclass(frozen=True)
class Returns:
    """The rule's map raises no error on any `given` solution. It may return anything."""

    given: Solutions


@dataclass(frozen=True)
class LemmaHolds:
    """The lemma is true of every `given` solution."""

    given: Solutions
    lemma: Lemma


Obligation = Implies | AnswersDiffer | GapIsOpen | Maps | Returns | LemmaHolds


def after_running(mapping: Callable[[Problem, Solution], object], source: Problem, solution: Solution) -> Solution:
    """The solution itself, if the map returns on it. With this, `Returns` is checked as a map is."""
    exhaust(mapping(source, solution))
    return solution


def exhaust(result: object) -> None:
    """Run every generator in a map's result. A map that yields has not run at all when it returns."""
    if isinstance(result, Iterator | list | tuple | dict):
        for part in result.values() if isinstance(result, dict) else result:
            exhaust(part)


_SOLUTIONS = {
    "feasible": "feasible solution of the {}",
    "certificate": "certificate of the {}",
    "optimal": "optimum of the {}",
    "reaching": "solution of the {} that reaches the gap's `yes`",
    "crossing": "solution of the {} that is better than the gap's `no`",
    "near": "solution of the {} that is as near to the optimum as promised",
}


def solutions_in_words(solutions: Solutions) -> str:
    """One of them, as in "an optimum of the target"."""
    return f"{'an' if solutions.kind == 'optimal' else 'a'} {_SOLUTIONS[solutions.kind].format(solutions.end)}"


def in_words(obligation: Obligation) -> str:
    def every(solutions: Solutions) -> str:
        return _SOLUTIONS[solutions.kind].format(solutions.end)

    one = solutions_in_words
    match obligation:
        case Implies(given, wanted):
            return f"If there is {one(given)}, there is {one(wanted)}."
        case AnswersDiffer():
            return "Exactly one of the source and the target has a certificate."
        case GapIsOpen():
            return "The gap's `yes` is better than its `no`."
        case Maps(given, wanted, provided):
            proviso = f", if there is {one(provided)}" if provided else ""
            return f"`{given.direction}` turns every {every(given)} into {one(wanted)}{proviso}."
        case Returns(given):
            return f"`{given.direction}` raises no error on any {every(given)}."
        case LemmaHolds(given, lemma):
            return f"“{lemma.text}” is true of every {every(given)}."
        case _:
            assert_never(obligation)
