"""Obligations in groups, as a prover takes them: let x be an optimum of the source and y one of the target; then …"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import assert_never

from verify.guarantee.obligations import (
    AnswersDiffer,
    GapIsOpen,
    Implies,
    LemmaHolds,
    Maps,
    Obligation,
    Returns,
    Solutions,
)


@dataclass(frozen=True)
class Case:
    """For every choice of one solution for each premise, the obligations are to be shown of those solutions."""

    premises: tuple[Solutions, ...]
    obligations: tuple[Obligation, ...]


def cases_of(obligations: Sequence[Obligation]) -> list[Case]:
    """Every obligation is in one case, or follows from a `Maps` that is. Lemmas have cases of their own."""
    groups: dict[tuple[bool, tuple[Solutions, ...]], list[Obligation]] = {}
    for obligation in obligations:
        if not any(_follows(obligation, other) for other in obligations):
            groups.setdefault((isinstance(obligation, LemmaHolds), _premises(obligation)), []).append(obligation)
    return sorted((Case(premises, tuple(group)) for (_, premises), group in groups.items()), key=_rank)


def _rank(case: Case) -> int:
    """Lemmas come first, then the cases with fewer premises, and `forward` before `backward`."""
    if isinstance(case.obligations[0], LemmaHolds):
        return -1
    return 2 * len(case.premises) + any(premise.end == "target" for premise in case.premises)


def _premises(obligation: Obligation) -> tuple[Solutions, ...]:
    """An image is compared with an optimum. That there is one is the business of an `Implies` on the same list."""
    match obligation:
        case AnswersDiffer() | GapIsOpen():
            return ()
        case Implies(given) | Returns(given) | LemmaHolds(given):
            return (given,)
        case Maps(given, wanted, provided):
            optima = {"optimal": [wanted], "near": [Solutions("source", "optimal"), Solutions("target", "optimal")]}
            found = dict.fromkeys([*optima.get(wanted.kind, ()), given, provided or given])
            return tuple(sorted(found, key=lambda premise: premise.end))
        case _:
            assert_never(obligation)


def _follows(obligation: Obligation, other: Obligation) -> bool:
    """A map that works shows that a solution exists, unless it is only asked to work where one does."""
    if not isinstance(obligation, Implies) or not isinstance(other, Maps) or _premises(other) != (other.given,):
        return False
    # Among finitely many feasible solutions, one is optimal.
    given = replace(other.given, kind="feasible") if other.given.kind == "optimal" else other.given
    return obligation == Implies(given, other.wanted)
