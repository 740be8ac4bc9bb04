"""A rule's guarantee for all sizes: one script for each of its cases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import partial
from types import MethodType
from typing import Any, assert_never

from reductions.errors import HypothesisError
from reductions.lemmas import Lemma
from reductions.problems import Problem
from reductions.promises import promise_of
from reductions.reduction import AnyRule
from verify.guarantee import (
    AnswersDiffer,
    Case,
    End,
    Ends,
    GapIsOpen,
    Implies,
    LemmaHolds,
    Maps,
    Obligation,
    Returns,
    Solutions,
    cases_of,
    guarantee_of,
    lemma_obligations,
    may_allow_more,
    missing_map,
    why_unfit,
)
from verify.proving.scripts import Named, Plain, ReadInstance, Transcript, ask
from verify.symbolic.all_sizes import Record, Source, attribute, by_cases, now, standard_form, truth
from verify.symbolic.logic import Bool


def _cases(rule: AnyRule, ends: Ends) -> list[Case]:
    return cases_of([*lemma_obligations(rule, ends), *guarantee_of(rule, ends)])


class RuleScripts:
    """`settings` says which optional fields the source has."""

    def __init__(self, rule: AnyRule, settings: Collection[str], is_numbered: bool) -> None:
        self._rule, self._settings, self._is_numbered = rule, settings, is_numbered
        self.transcript, self.is_in_hypotheses = Transcript(), False
        self.extents: list[Any] = []
        self._most_cases = 1
        """Which cases there are depends on the target, and so is known only once `construct` is read."""

    def scripts(self) -> Iterator[Callable[[], None]]:
        number = 0
        while number < self._most_cases:
            yield partial(self._script, number)
            number += 1

    def cases_for(self, source: Problem, target: Problem) -> list[Case]:
        return _cases(self._rule, Ends.of(source, target))

    def _script(self, number: int) -> None:
        source, target = self._source_and_target()
        ends = Ends(source.instance.cls, target.instance.cls, source.is_question, target.is_question)
        if reason := why_unfit(self._rule, ends) or missing_map(self._rule, ends):
            now().refuse(reason)
        if may_allow_more(declared := self._rule.target, ends.target):  # Making one requires its fields to be valid.
            now().call(declared, (), {name: attribute(target.instance, name) for name in declared.fields})
        cases = _cases(self._rule, ends)
        self._most_cases = max(self._most_cases, len(cases))
        if number < len(cases):
            self.transcript.case = cases[number]
            _Argument(self._rule, source, target, ends, self.transcript).prove(cases[number])

    def _source_and_target(self) -> tuple[ReadInstance, ReadInstance]:
        rule, reader = self._rule, now()
        self.transcript, self.is_in_hypotheses = Transcript(), True
        self.transcript.source = source = Source(rule.source, self._settings, self._is_numbered).instance
        reader.ruled_out_by, reader.may_refuse = (HypothesisError,), ((rule, source), (rule.steps[0], source))
        for holds in rule.steps[0].hypotheses.values():
            reader.assume(truth(reader.call(holds, (source,), {})))
        self.is_in_hypotheses = False
        target = by_cases(ask(rule, "construct", source), lambda case: case)
        if not isinstance(target, Record) or not issubclass(target.cls, Problem):
            reader.fail("`construct` returns an instance")
        self.transcript.note("target", target, lambda plain: rule.construct(plain["source"]))
        self.extents += reader.extents
        reader.ruled_out_by = ()
        ends = ReadInstance("source", source, self.transcript), ReadInstance("target", target, self.transcript)
        reader.place = None
        return ends


class _Argument:
    """The proof of one case, on one path through `construct`.

    An optimum is any feasible solution that is no worse than the other feasible ones that the argument names.
    """

    def __init__(
        self, rule: AnyRule, source: ReadInstance, target: ReadInstance, ends: Ends, transcript: Transcript
    ) -> None:
        self._rule, self._source, self._transcript = rule, source.instance, transcript
        self._at: dict[End, ReadInstance] = {"source": source, "target": target}
        self._lemmas = lemma_obligations(rule, ends)
        self._chosen: dict[Solutions, Named] = {}
        self._images: dict[Solutions, Named] = {}

    def prove(self, case: Case) -> None:
        for premise, name in zip(case.premises, "xyz"):
            self._chosen[premise] = self._at[premise.end].unknown(name, with_threshold=premise.kind != "feasible")
        for premise in case.premises:
            self._suppose_kind(premise, are_lemmas_due=isinstance(case.obligations[0], LemmaHolds))
        mapped = {obligation.given for obligation in case.obligations if isinstance(obligation, Maps)}
        for premise in case.premises:
            if self._optimum(premise.other_end) and (premise.end == "source" or premise not in mapped):
                self._suppose_no_better(premise.other_end, self._image(premise))
        for obligation in case.obligations:
            self._require(obligation)

    def _optimum(self, end: End) -> Named | None:
        return self._chosen.get(Solutions(end, "optimal"))

    def _suppose_no_better(self, end: End, solution: Named) -> None:
        if (optimum := self._optimum(end)) and optimum is not solution:
            now().suppose(self._at[end].no_worse(optimum, solution))

    def _suppose_kind(self, premise: Solutions, are_lemmas_due: bool) -> None:
        """A lemma on feasible solutions may serve those on optima, and never the other way round."""
        solution, feasible = self._chosen[premise], Solutions(premise.end, "feasible")
        served = {feasible, premise} - ({premise} if are_lemmas_due else set())
        for step in self._lemmas:
            if step.given in served:
                now().suppose(self._said(step.lemma, solution))
        if premise.kind == "crossing":
            now().suppose(self._promised("is_crossed", solution))
        self._suppose_no_better(premise.end, solution)

    def _require(self, obligation: Obligation) -> None:
        match obligation:
            case AnswersDiffer():
                now().refuse("a promise of the opposite answer has no maps to serve as witnesses")
            case GapIsOpen():
                now().require(self._promised("is_open"), "the gap is open", with_place=False)
            case Implies(given, wanted) | Maps(given, wanted):
                self._require_kind(given, wanted)
            case Returns(given):
                now().call(getattr(self._rule, given.direction), (self._source, self._chosen[given].value), {})
            case LemmaHolds(given, lemma):
                self._require_lemma(given, lemma)
            case _:
                assert_never(obligation)

    def _require_kind(self, given: Solutions, wanted: Solutions) -> None:
        """That the image of the given solution is of the wanted kind."""
        image, lead = self._image(given), f"`{given.direction}`"
        match wanted.kind:
            case "feasible" | "certificate":
                pass  # Every image is shown to be accepted.
            case "optimal":
                is_as_good = self._at[wanted.end].no_worse(image, self._chosen[wanted])
                now().require(is_as_good, f"{lead} maps an optimum to an optimum", with_place=False)
                self._suppose_no_better(wanted.end, image)
            case "reaching":
                now().require(self._promised("is_reached", image), f"{lead} reaches the gap's `yes`", with_place=False)
            case "crossing":
                now().require(self._promised("is_crossed", image), f"{lead} passes the gap's `no`", with_place=False)
            case "near":
                self._suppose_no_better(wanted.end, image)
                optima = [self._chosen[Solutions(end, "optimal")] for end in self._at]
                is_kept = self._promised("is_kept", *optima, self._chosen[given], image)
                now().require(is_kept, f"{lead} keeps the promise", with_place=False)
            case _:
                assert_never(wanted.kind)

    def _require_lemma(self, given: Solutions, lemma: Lemma) -> None:
        end, solution = self._at[given.end], self._chosen[given]
        if lemma.rival and given.kind == "optimal":
            rival = self._mapped(MethodType(lemma.rival, self._rule), solution, end, f"the rival for “{lemma.text}”")
            end.require_accepted(rival, f"for {rival.name}")
            self._suppose_no_better(given.end, rival)
        now().require(claim := self._said(lemma, solution), f"the lemma “{lemma.text}” holds", with_place=False)
        now().assume(claim)

    def _image(self, given: Solutions) -> Named:
        """What the map makes of a chosen solution. It is shown to be accepted at the other end."""
        if given not in self._images:
            direction, solution, end = given.direction, self._chosen[given], self._at[given.other_end]
            has_map = getattr(self._rule, f"has_{direction}")
            now().place = None if has_map else f"the identity was tried in place of `{direction}`; write that map"
            mapping = getattr(self._rule, direction) if has_map else None
            self._images[given] = image = self._mapped(mapping, solution, end, f"{direction}({solution.name})")
            end.require_accepted(image, f"after `{direction}`" if has_map else f"with no `{direction}` map")
        return self._images[given]

    def _mapped(self, mapping: Callable[..., Any] | None, solution: Named, end: ReadInstance, name: str) -> Named:
        """A map that is missing is taken to be the identity, which is as good a witness as any if it works."""

        def compute(plain: Plain) -> Any:
            given = plain[solution.name]
            return plain[end.name].space().parse(mapping(plain["source"], given) if mapping else given)

        returned = now().call(mapping, (self._source, solution.value), {}) if mapping else solution.value
        self._transcript.note(name, image := standard_form(end.space, returned), compute)
        return Named(name, image)

    def _said(self, lemma: Lemma, solution: Named) -> Bool:
        answer = truth(now().call(lemma.statement, (self._rule, self._source, solution.value), {}))
        self._transcript.note(
            lemma.text, answer, lambda plain: bool(lemma.statement(self._rule, plain["source"], plain[solution.name]))
        )
        return answer

    def _promised(self, name: str, *solutions: Named) -> Bool:
        """What one of the promise's tests says of the source, the target and some solutions."""
        test, instances = getattr(promise_of(self._rule), name), [end.instance for end in self._at.values()]
        answer = truth(now().call(test, (*instances, *(solution.value for solution in solutions)), {}))
        self._transcript.note(
            name, answer, lambda plain: bool(test(plain["source"], plain["target"], *(plain[n] for n, _ in solutions)))
        )
        return answer
