"""The scripts of a rule: one for each case of its guarantee.

The case "every certificate of the source maps forward to one of the target" supposes the source's constraints of an
unknown solution x, reads `forward` on it, and leaves each of the target's constraints on the result to be proved.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from types import MethodType
from typing import Any, assert_never

from reductions.errors import HypothesisError
from reductions.lemmas import Lemma
from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition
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
    in_words,
    lemma_obligations,
    may_allow_more,
    missing_map,
    why_unfit,
)
from verify.symbolic.all_sizes import (
    Basis,
    PendingIterator,
    Record,
    Value,
    attribute,
    by_cases,
    items,
    now,
    standard_form,
    truth,
)
from verify.symbolic.all_sizes.values.kinds import CollectionRef, parts_of
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.statement.instances import NamedSolution, ReadInstance, ask
from verify.symbolic.statement.readings import PlainValues, Transcript
from verify.symbolic.statement.scripts import Script, Scripts, assume_hypotheses
from verify.symbolic.terms import Bool


def _cases(rule: AnyRule, ends: Ends) -> list[Case]:
    return cases_of([*lemma_obligations(rule, ends), *guarantee_of(rule, ends)])


class RuleScripts(Scripts):
    def __init__(self, rule: AnyRule) -> None:
        super().__init__(rule.id, rule.source)
        self._rule = rule
        self._most_cases = 1
        """Which cases there are depends on the target, and so is known only once `construct` is read."""

    def __iter__(self) -> Iterator[Script]:
        number, self._most_cases = 0, 1
        while number < self._most_cases:
            yield partial(self._script, number)
            number += 1

    def cases_for(self, source: Problem, target: Problem) -> list[Case]:
        return _cases(self._rule, Ends.of(source, target))

    def in_words(self, case: Hashable) -> Iterator[str]:
        assert isinstance(case, Case)
        return map(in_words, case.obligations)

    def _script(self, number: int, transcript: Transcript, instance: Record) -> None:
        built = self._target(transcript, instance)
        source, target = ReadInstance("source", instance, transcript), ReadInstance("target", built, transcript)
        now().place = None
        ends = Ends(source.problem, target.problem, source.is_question, target.is_question)
        if reason := why_unfit(self._rule, ends) or missing_map(self._rule, ends):
            now().refuse(reason)
        if may_allow_more(declared := self._rule.target, ends.target):  # Making one requires its fields to be valid.
            now().call(declared, (), {name: attribute(target.instance, name) for name in declared.fields})
        cases = _cases(self._rule, ends)
        self._most_cases = max(self._most_cases, len(cases))
        if number < len(cases):
            transcript.case = cases[number]
            _CaseReader(self._rule, source, target, ends, transcript).read(cases[number])

    def _target(self, transcript: Transcript, source: Record) -> Record:
        rule, reader = self._rule, now()
        reader.may_refuse = (rule, source), (rule.steps[0], source)
        assume_hypotheses(rule.steps[0].hypotheses, source, transcript)
        with reader.restricting(Basis.HYPOTHESIS, (HypothesisError,)):
            target = by_cases(ask(rule, "construct", source), lambda case: case)
        if not isinstance(target, Record) or not issubclass(target.cls, Problem):
            reader.fail("`construct` returns an instance")
        if target is source:  # That passes the threshold on, without a look at it.
            reader.fields_read.add((source, "threshold"))
        transcript.computed("target", "target", target, lambda plain: rule.construct(plain["source"]))
        self.extents += reader.extents
        return target


def _run_to_the_end(returned: Value) -> None:
    """A generator's code runs only when its items are asked for."""
    if isinstance(returned, PendingIterator):
        returned = items(returned)
    for part in parts_of(returned):
        if isinstance(part, PendingIterator):
            now().refuse("a map that returns iterators inside a collection is not read")
        if isinstance(part, CollectionRef) and not part.bucket:
            _run_to_the_end(current(part))


class _CaseReader:
    """What is supposed and required in one case, on one path through `construct`.

    An optimum is any feasible solution that is no worse than the other feasible ones that the argument names.
    """

    def __init__(
        self, rule: AnyRule, source: ReadInstance, target: ReadInstance, ends: Ends, transcript: Transcript
    ) -> None:
        self._rule, self._source, self._transcript = rule, source.instance, transcript
        self._at: dict[End, ReadInstance] = {"source": source, "target": target}
        self._lemmas = lemma_obligations(rule, ends)
        self._chosen: dict[Solutions, NamedSolution] = {}
        self._images: dict[Solutions, NamedSolution] = {}

    def read(self, case: Case) -> None:
        for premise in case.premises:
            name = "x" if premise.end == "source" else "y"
            name = "z" if any(name == other.name for other in self._chosen.values()) else name
            self._chosen[premise] = self._at[premise.end].any_accepted(name, with_threshold=premise.kind != "feasible")
        for premise in case.premises:
            self._suppose_kind(premise, are_lemmas_due=isinstance(case.obligations[0], LemmaHolds))
        mapped = {obligation.given for obligation in case.obligations if isinstance(obligation, Maps)}
        for premise in case.premises:
            if self._optimum(premise.other_end) and (premise.end == "source" or premise not in mapped):
                self._suppose_no_better(premise.other_end, self._image(premise))
        for obligation in case.obligations:
            self._require(obligation)

    def _optimum(self, end: End) -> NamedSolution | None:
        return self._chosen.get(Solutions(end, "optimal"))

    def _suppose_no_better(self, end: End, solution: NamedSolution) -> None:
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
                # No other case reads the objective on the target of a no-instance.
                if not built_in_definition((end := self._at[given.end]).problem):
                    end.objective(self._chosen[given])
                returned = ask(self._rule, given.direction, self._source, self._chosen[given].value)
                by_cases(returned, _run_to_the_end)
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
        now().establish(self._said(lemma, solution), f"the lemma “{lemma.text}” holds")

    def _image(self, given: Solutions) -> NamedSolution:
        """What the map makes of a chosen solution. It is shown to be accepted at the other end."""
        if given not in self._images:
            direction, solution, end = given.direction, self._chosen[given], self._at[given.other_end]
            has_map = getattr(self._rule, f"has_{direction}")
            now().place = None if has_map else f"the identity was tried in place of `{direction}`; write that map"
            mapping = getattr(self._rule, direction) if has_map else None
            self._images[given] = image = self._mapped(mapping, solution, end, f"{direction}({solution.name})")
            end.require_accepted(image, f"after `{direction}`" if has_map else f"with no `{direction}` map")
        return self._images[given]

    def _mapped(
        self, mapping: Callable[..., Any] | None, solution: NamedSolution, end: ReadInstance, name: str
    ) -> NamedSolution:
        """A map that is missing is taken to be the identity, which is as good a witness as any if it works."""

        def compute(plain: PlainValues) -> Any:
            given = plain[solution.name]
            return plain[end.end].space().parse(mapping(plain["source"], given) if mapping else given)

        returned = now().call(mapping, (self._source, solution.value), {}) if mapping else solution.value
        self._transcript.computed(name, "image", image := standard_form(end.space, returned), compute)
        return NamedSolution(name, image)

    def _said(self, lemma: Lemma, solution: NamedSolution) -> Bool:
        answer = truth(now().call(lemma.statement, (self._rule, self._source, solution.value), {}))
        self._transcript.computed(
            lemma.text,
            "test",
            answer,
            lambda plain: bool(lemma.statement(self._rule, plain["source"], plain[solution.name])),
        )
        return answer

    def _promised(self, name: str, *solutions: NamedSolution) -> Bool:
        """What one of the promise's tests says of the source, the target and some solutions."""
        test, instances = getattr(promise_of(self._rule), name), [end.instance for end in self._at.values()]
        answer = truth(now().call(test, (*instances, *(solution.value for solution in solutions)), {}))
        self._transcript.computed(
            name,
            "test",
            answer,
            lambda plain: bool(test(plain["source"], plain["target"], *(plain[n] for n, _ in solutions))),
        )
        return answer
