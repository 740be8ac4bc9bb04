"""The list of obligations for each kind of rule. docs/checking.md says the same in words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from reductions.lemmas import lemmas_of
from reductions.problems import Problem
from reductions.problems.built_in import is_always_feasible
from reductions.promises import Gap, Nearness, Opposite, promise_of
from reductions.reduction import AnyRule
from verify.guarantee.obligations import (
    AnswersDiffer,
    End,
    GapIsOpen,
    Implies,
    LemmaHolds,
    Maps,
    Obligation,
    Returns,
    Solutions,
)
from verify.guarantee.subclasses import changed_meaning

_CERTIFICATE_OF_SOURCE, _CERTIFICATE_OF_TARGET = Solutions("source", "certificate"), Solutions("target", "certificate")
_FEASIBLE_IN_SOURCE, _FEASIBLE_IN_TARGET = Solutions("source", "feasible"), Solutions("target", "feasible")
_OPTIMUM_OF_SOURCE, _OPTIMUM_OF_TARGET = Solutions("source", "optimal"), Solutions("target", "optimal")
_REACHING, _CROSSING = Solutions("target", "reaching"), Solutions("target", "crossing")


class Ends(NamedTuple):
    """All that the list of obligations needs to know of a source and its target."""

    source: type[Problem]
    target: type[Problem]
    source_is_question: bool
    target_is_question: bool

    @classmethod
    def of(cls, source: Problem, target: Problem) -> Ends:
        return cls(type(source), type(target), source.is_question, target.is_question)

    def problem(self, end: End) -> type[Problem]:
        return self.source if end == "source" else self.target

    def is_question(self, end: End) -> bool:
        return self.source_is_question if end == "source" else self.target_is_question


def why_unfit(rule: AnyRule, ends: Ends) -> str | None:
    """Why the construction is wrong whatever the two instances hold, if it is."""
    declared, made = rule.target, ends.target
    if not issubclass(made, declared):
        return f"construct must return a {declared.__name__}, not a {made.__name__}"
    if made is not declared and (member := next(changed_meaning(declared, made), None)):
        return f"construct returns a {made.__name__}, whose `{member}` is not that of the target {declared.__name__}"
    if promise := promise_of(rule):
        return promise.misfit_of_kinds(ends.source_is_question, ends.target_is_question)
    if ends.target_is_question and not ends.source_is_question:
        return "the source asks for an optimum, but the target is a yes/no question, which cannot give one"
    return None


def missing_map(rule: AnyRule, ends: Ends) -> str | None:
    """If the rule lacks a map without which it cannot be said to hold, a message that says so."""
    promise = promise_of(rule)
    if rule.has_backward or ends.target_is_question or isinstance(promise, Gap):
        return None
    if promise:
        return "the promise is about the backward map, so the rule needs one"
    return "the target asks for an optimum, so the rule needs a backward map to promise anything"


def guarantee_of(rule: AnyRule, ends: Ends, with_maps: bool = True) -> list[Obligation]:
    """What must be true of a source and a target that fit the rule, with those on the construction first."""

    def is_owed(obligation: Obligation) -> bool:
        match obligation:
            case Maps(given) | Returns(given):
                return with_maps and bool(getattr(rule, f"has_{given.direction}"))
            case Implies(_, Solutions(end, "feasible")):
                return not is_always_feasible(ends.problem(end))
        return True

    return list(filter(is_owed, _with_both_maps(rule, ends)))


def _with_both_maps(rule: AnyRule, ends: Ends) -> Iterator[Obligation]:
    promise = promise_of(rule)
    if isinstance(promise, Opposite):
        yield AnswersDiffer()
    elif isinstance(promise, Gap):
        yield GapIsOpen()
        yield Implies(_CERTIFICATE_OF_SOURCE, _REACHING)
        yield Implies(_CROSSING, _CERTIFICATE_OF_SOURCE)
        yield Maps(_CROSSING, _CERTIFICATE_OF_SOURCE)
        yield Maps(_CERTIFICATE_OF_SOURCE, _REACHING)
    elif ends.target_is_question:
        yield Implies(_CERTIFICATE_OF_SOURCE, _CERTIFICATE_OF_TARGET)
        yield Implies(_CERTIFICATE_OF_TARGET, _CERTIFICATE_OF_SOURCE)
        yield Maps(_CERTIFICATE_OF_TARGET, _CERTIFICATE_OF_SOURCE)
        yield Maps(_CERTIFICATE_OF_SOURCE, _CERTIFICATE_OF_TARGET)
    elif ends.source_is_question:
        yield Implies(_CERTIFICATE_OF_SOURCE, _FEASIBLE_IN_TARGET)
        yield Maps(_OPTIMUM_OF_TARGET, _CERTIFICATE_OF_SOURCE, provided=_CERTIFICATE_OF_SOURCE)
        yield Maps(_CERTIFICATE_OF_SOURCE, _FEASIBLE_IN_TARGET)
        yield Returns(_OPTIMUM_OF_TARGET)  # Whoever uses the rule learns the answer only by running `backward`.
    else:
        yield Implies(_FEASIBLE_IN_SOURCE, _FEASIBLE_IN_TARGET)
        yield Implies(_FEASIBLE_IN_TARGET, _FEASIBLE_IN_SOURCE)
        if isinstance(promise, Nearness):
            yield Maps(_FEASIBLE_IN_TARGET, _FEASIBLE_IN_SOURCE)
            yield Maps(_FEASIBLE_IN_TARGET, Solutions("source", "near"))
            yield Maps(_OPTIMUM_OF_SOURCE, _FEASIBLE_IN_TARGET)
        else:
            yield Maps(_OPTIMUM_OF_TARGET, _OPTIMUM_OF_SOURCE)
            yield Maps(_OPTIMUM_OF_SOURCE, _OPTIMUM_OF_TARGET)


def lemma_obligations(rule: AnyRule, ends: Ends) -> list[LemmaHolds]:
    """The steps that a rule gives for its proof. They are tested, and a proof that uses one must prove it."""
    found = []
    for lemma in lemmas_of(rule):
        best = Solutions(lemma.about, "certificate" if ends.is_question(lemma.about) else "optimal")
        found.append(LemmaHolds(best if lemma.solutions == "optimal" else Solutions(lemma.about, "feasible"), lemma))
    return found
