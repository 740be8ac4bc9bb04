"""The script of a claim for all sizes. It is proved of every feasible solution, and so of every optimum too."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from typing import Any

from reductions.errors import HypothesisError
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import built_in_definition
from verify.fairness import Fairness, Undefined, factor_of, relevant_changes
from verify.symbolic.all_sizes import (
    KNOWN_CLASSES,
    Basis,
    PendingIterator,
    Record,
    SymbolicFraction,
    Value,
    by_cases,
    each,
    every,
    in_a_definition,
    item_of,
    items,
    kind_of,
    models,
    now,
    truth,
)
from verify.symbolic.statement import ReadInstance, Script, Scripts, Transcript, ask, assume_hypotheses
from verify.symbolic.terms import Bool

_CASE = "the conclusion"

KNOWN_CLASSES.add(Fairness)


@models(relevant_changes)
def _relevant_changes(problem: type[Allocation], /) -> tuple[str, ...]:
    return relevant_changes(problem)


@models(factor_of)
def _factor(alpha: Value, /) -> tuple[int, int]:
    if isinstance(alpha, SymbolicFraction) and type(alpha.top) is type(alpha.bottom) is int:
        alpha = f"{alpha.top}/{alpha.bottom}"
    if not isinstance(alpha, int | str) or isinstance(alpha, bool):
        now().refuse("an alpha that is not a constant is not read")
    return factor_of(alpha)


def _holds(conclusion: Value) -> Bool:
    def of_one(case: Value) -> Bool:
        if type(case) is tuple and len(case) == 2 and kind_of(case[0]) is str:
            if by_cases(item_of(case, 1), lambda value: kind_of(value) in (bool, int, Fairness)) is not True:
                now().refuse("a text with something other than a truth value is not read")
            return truth(item_of(case, 1))
        if kind_of(case) in (list, tuple, PendingIterator):
            return every(each(items(case).blocks, _holds), lambda block: block.value)
        if kind_of(case) not in (bool, Fairness):
            now().refuse("a conclusion of this kind is not read")
        return truth(case)

    return by_cases(conclusion, of_one)


class ClaimScripts(Scripts):
    """`is_concluded` says on plain values what the conclusion comes to."""

    def __init__(self, title: str, claim: Any, is_concluded: Callable[..., bool]) -> None:
        super().__init__(title, claim.problem)
        self._claim, self._is_concluded = claim, is_concluded

    def __iter__(self) -> Iterator[Script]:
        yield self._conclusion_follows

    def cases_for(self, source: Problem, target: Problem) -> list[str]:
        return [_CASE]

    def in_words(self, case: Hashable) -> Iterator[str]:
        yield "The conclusion holds of every feasible solution."

    @in_a_definition()
    def _conclusion_follows(self, transcript: Transcript, instance: Record) -> None:
        claim, transcript.case, refusals = self._claim, _CASE, (HypothesisError, Undefined)
        if claim.solutions.startswith("some"):
            now().refuse('no solution is given that could be proved to be the one; say solutions = "computed"')
        now().may_refuse = ()  # A rule that the claim calls must accept what it is given.
        assume_hypotheses(claim.hypotheses, instance, transcript, refusals)
        with now().restricting(Basis.HYPOTHESIS, refusals):
            solution, ruled_out = self._solution(transcript, instance), now().ruled_out
        with now().restricting(Basis.DEFINED, refusals):
            try:
                answer = _holds(ask(claim, "conclusion", instance, solution))
            finally:
                if now().ruled_out > ruled_out:
                    now().provisos["where its notions are defined"] = None
        transcript.computed(
            _CASE, "test", answer, lambda plain: self._is_concluded(claim, plain["source"], plain.get("x"))
        )
        now().require(answer, "the conclusion holds of every feasible solution", with_place=False)

    def _solution(self, transcript: Transcript, instance: Record) -> Value:
        claim = self._claim
        solved = by_cases(ask(claim, "solved", instance), lambda case: case)
        if not isinstance(solved, Record) or not issubclass(solved.cls, Problem):
            now().fail("`solved` returns an instance")
        transcript.computed("target", "target", solved, lambda plain: claim.solved(plain["source"]))
        end = ReadInstance("target", solved, transcript)
        if claim.solutions == "none":
            return None
        if claim.solutions != "computed":
            chosen = end.any_accepted("x", with_threshold=claim.solutions != "feasible")
            if claim.solutions == "optimal" and not end.is_question and not built_in_definition(end.problem):
                end.objective(chosen)  # If it can crash, there may be no optimum to speak of.
            return chosen.value
        solution = ask(end.space, "parse", ask(claim, "computed", solved))
        if not end.is_question:
            is_feasible = truth(ask(solved, "is_feasible", solution))
            now().require(is_feasible, "the computed solution is feasible", with_place=False)
        return solution
