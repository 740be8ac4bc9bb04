"""A claim for all sizes. It is proved of every feasible solution, and so of every optimum too."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import Any

from reductions.errors import HypothesisError
from reductions.problems import Problem
from verify.fairness import Fairness, Undefined, factor_of, relevant_changes
from verify.proving.scripts import ReadInstance, Transcript, ask
from verify.symbolic.all_sizes import (
    KNOWN_CLASSES,
    PendingIterator,
    Source,
    SymbolicFraction,
    by_cases,
    each,
    every,
    item_of,
    items,
    kind_of,
    models,
    now,
    truth,
)
from verify.symbolic.logic import Bool

_CASE = "the conclusion"

KNOWN_CLASSES.add(Fairness)


@models(relevant_changes)
def _relevant_changes(problem: Any, /) -> tuple[str, ...]:
    return relevant_changes(problem)


@models(factor_of)
def _factor(alpha: Any, /) -> tuple[int, int]:
    if isinstance(alpha, SymbolicFraction) and type(alpha.top) is type(alpha.bottom) is int:
        alpha = f"{alpha.top}/{alpha.bottom}"
    if type(alpha) not in (int, str):
        now().refuse("an alpha that is not a constant is not read")
    return factor_of(alpha)


def _holds(conclusion: Any) -> Bool:
    def of_one(case: Any) -> Bool:
        if type(case) is tuple and len(case) == 2 and kind_of(case[0]) is str:
            if by_cases(item_of(case, 1), lambda value: kind_of(value) in (bool, int, Fairness)) is not True:
                now().refuse("a text with something other than a truth value is not read")
            return truth(item_of(case, 1))
        if kind_of(case) in (list, tuple, PendingIterator):
            return every(each(items(case).blocks, _holds), lambda block: block.value)
        if kind_of(case) not in (bool, Fairness):
            now().refuse("a conclusion of this kind is not read")
        return truth(case)

    return by_cases(conclusion, of_one)  # type: ignore[no-any-return]


class ClaimGuarantee:
    """`is_concluded` says on plain values what the conclusion comes to."""

    def __init__(
        self, claim: Any, is_concluded: Callable[..., bool], settings: Collection[str], is_numbered: bool
    ) -> None:
        self._claim, self._is_concluded, self._settings, self._is_numbered = claim, is_concluded, settings, is_numbered
        self.transcript, self.is_in_hypotheses = Transcript(), False
        self.extents: list[Any] = []

    def scripts(self) -> Iterator[Callable[[], None]]:
        yield self._conclusion_follows

    def cases_for(self, source: Problem, target: Problem) -> list[str]:
        return [_CASE]

    def _conclusion_follows(self) -> None:
        claim, self.transcript, self.is_in_hypotheses = self._claim, Transcript(case=_CASE), True
        self.transcript.source = instance = Source(claim.problem, self._settings, self._is_numbered).instance
        if claim.solutions.startswith("some"):
            now().refuse('no solution is given that could be proved to be the one; say solutions = "computed"')
        now().ruled_out_by = (HypothesisError, Undefined)
        for holds in claim.hypotheses.values():
            now().assume(truth(now().call(holds, (instance,), {})))
        self.is_in_hypotheses, solved = False, by_cases(ask(claim, "solved", instance), lambda case: case)
        self.transcript.note("target", solved, lambda plain: claim.solved(plain["source"]))
        end, solution = ReadInstance("target", solved, self.transcript), None
        if claim.solutions == "computed":
            solution = ask(end.space, "parse", ask(claim, "computed", solved))
            if not end.is_question:
                is_feasible = truth(ask(solved, "is_feasible", solution))
                now().require(is_feasible, "the computed solution is feasible", with_place=False)
        elif claim.solutions != "none":
            solution = end.unknown("x", with_threshold=claim.solutions != "feasible").value
        ruled_out = now().ruled_out
        try:
            answer = _holds(ask(claim, "conclusion", instance, solution))
        finally:
            if now().ruled_out > ruled_out:
                now().provisos["where its notions are defined"] = None
        self.transcript.note(
            "the conclusion", answer, lambda plain: self._is_concluded(claim, plain["source"], plain.get("x"))
        )
        now().require(answer, "the conclusion holds of every feasible solution", with_place=False)
