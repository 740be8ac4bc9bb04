"""A rule's guarantee for all sizes, as scripts that read its code and leave duties to be proved."""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial
from types import MethodType
from typing import Any

from reductions.errors import HypothesisError
from reductions.lemmas import Lemma, lemmas_of
from reductions.problems import Problem
from reductions.problems.problem import is_as_good
from reductions.problems.welfare import Leximin, Nash
from reductions.promises import Gap, Nearness, Opposite, promise_of
from reductions.reduction import Reduction
from verify.families import (
    Quotient,
    Source,
    Text,
    any_solution,
    attribute,
    by_cases,
    compared,
    each,
    every,
    item_of,
    items,
    kind_of,
    now,
    space_of,
    standard_form,
    truth,
    unknowns_of,
)
from verify.logic import Bool, terms

Plain = dict[str, Any]
"""The plain instances and solutions of one sample, by name."""


@dataclass
class Transcript:
    """What one path read, in order, to be compared with CPython."""

    steps: list[tuple[str, int, Any, Any]] = field(default_factory=list)
    """A name, how many assumptions there were, what was read, and how to get the same from plain values."""

    def note(self, name: str, value: Any, compute: Any) -> None:
        self.steps.append((name, len(now().assumptions), value, compute))
        now().step = len(self.steps)


def ask(owner: Any, name: str, *arguments: Any) -> Any:
    return now().call(attribute(owner, name), arguments, {})


class End:
    def __init__(self, name: str, instance: Any, transcript: Transcript) -> None:
        self.name, self.instance, self._transcript = name, instance, transcript
        self._enter()
        self.space, self.is_question = space_of(instance), attribute(instance, "is_question")
        self._at_least_as_good = ast.LtE if instance.cls._minimises else ast.GtE

    def _enter(self) -> None:
        """A built-in definition has no lines to point at, and the user's last one is not at fault."""
        now().place = f"in the definition of {self.instance.cls.id}"

    def unknown(self, name: str) -> Any:
        """Any certificate, or any feasible solution."""
        parts = unknowns_of(self.space, name)
        self._transcript.note(name, parts, self.name)
        solution = any_solution(self.space, iter(parts))
        for _, claim in self._demands(solution, name):
            now().assume(claim)
        return solution

    def require_accepted(self, solution: Any, name: str, lead: str) -> None:
        for text, claim in self._demands(solution, name):
            now().require(claim, f"{lead}, {text}", with_place=False)
            now().assume(claim)

    def _demands(self, solution: Any, name: str) -> Iterator[tuple[str, Bool]]:
        """What `accepts` asks, constraint by constraint, so that the one that stays open has a name."""
        instance, cls, demands = self.instance, self.instance.cls, []
        self._enter()
        if (cls.is_feasible, cls.accepts) != (Problem.is_feasible, Problem.accepts):
            now().refuse(f"{cls.__name__} has its own `accepts` or `is_feasible`, which is not read")
        for block in each(items(ask(instance, "constraints", solution)).blocks, _named_truth):
            demands.append((f"“{block.value[0]}” holds in the {self.name}", every([block], lambda b: b.value[1])))
        self._note("is_feasible", name, terms.conjunction(claim for _, claim in demands))
        yield from demands
        if (threshold := attribute(instance, "threshold")) is not None:
            is_reached = truth(compared(self._at_least_as_good, ask(instance, "objective", solution), threshold))
            self._note("accepts", name, is_reached)
            yield f"the {self.name}'s threshold is reached", is_reached

    def _note(self, test: str, name: str, answer: Bool) -> None:
        self._transcript.note(f"{test}({name})", answer, lambda plain: getattr(plain[self.name], test)(plain[name]))

    def no_worse(self, first: tuple[str, Any], second: tuple[str, Any]) -> Bool:
        values = [ask(self.instance, "objective", solution) for _, solution in (first, second)]
        if not all(kind_of(value) in (int, Quotient, Nash, Leximin) for value in values):
            now().refuse("an objective that is no number is not read")
        answer = truth(compared(self._at_least_as_good, *values))

        def compute(plain: Plain) -> bool:
            instance = plain[self.name]
            return bool(is_as_good(instance, plain[first[0]], instance.objective(plain[second[0]])))

        self._transcript.note(f"{first[0]} ≥ {second[0]}", answer, compute)
        return answer


def _named_truth(constraint: Any) -> tuple[str, Bool]:
    text = item_of(constraint, 0)
    parts = text.parts if isinstance(text, Text) else [text]
    return "".join(part if isinstance(part, str) else "…" for part in parts), truth(item_of(constraint, 1))


def _is_always_feasible(problem: type[Problem]) -> bool:
    """Only the built-in models are taken at their word."""
    return problem.always_feasible and all(
        f.__module__.startswith("reductions.") for f in (problem.space, problem.constraints)
    )


class Guarantee:
    """`settings` says which optional fields the source has."""

    def __init__(self, rule: Reduction[Any, Any], settings: Collection[str], is_numbered: bool) -> None:
        self._rule, self._settings, self._is_numbered = rule, settings, is_numbered
        self._lemmas, self._promise = lemmas_of(rule), promise_of(rule)
        self.transcript = Transcript()
        self.is_in_hypotheses = False
        self.extents: list[Any] = []
        """Those of the ranges and powers in `construct`."""

    def scripts(self) -> Iterator[Callable[[], None]]:
        kinds = dict.fromkeys((lemma.about, lemma.solutions) for lemma in self._lemmas)
        yield from (partial(self._lemmas_hold, *kind) for kind in kinds)
        if isinstance(self._promise, Gap):
            yield from (self._yes_reaches_the_gap, self._crossing_maps_back)
            return
        yield from (partial(self._solutions_carry_over, direction) for direction in ("forward", "backward"))
        yield self._nearness_carries_over if isinstance(self._promise, Nearness) else self._optima_carry_over

    def _ends(self) -> tuple[End, End]:
        self.transcript, self.is_in_hypotheses = Transcript(), True
        self._source = source = Source(self._rule.source, self._settings, self._is_numbered).instance
        now().ruled_out_by = (HypothesisError,)
        for holds in self._rule.steps[0].hypotheses.values():
            now().assume(truth(now().call(holds, (source,), {})))
        self.is_in_hypotheses = False
        target = by_cases(ask(self._rule, "construct", source), lambda case: case)
        self.transcript.note("target", target, lambda plain: self._rule.construct(plain["source"]))
        self.extents += now().extents
        now().ruled_out_by = ()
        start, end = End("source", source, self.transcript), End("target", target, self.transcript)
        now().place = None
        if isinstance(self._promise, Opposite):
            now().refuse("a promise of the opposite answer has no maps to serve as witnesses")
        if self._promise and self._promise.ends != (start.is_question, end.is_question):
            now().refuse("the promise does not fit the two problems")
        if end.is_question and not start.is_question:
            now().refuse("the source asks for an optimum, but the target is a yes/no question")
        if not end.is_question and not self._rule.has_backward and not isinstance(self._promise, Gap):
            now().refuse("the target asks for an optimum, so the rule needs a backward map")
        return start, end

    def _mapped(self, function: Any, solution: tuple[str, Any], end: End, name: str) -> tuple[str, Any]:
        """A map that is missing is taken to be the identity, which is as good a witness as any if it works."""

        def compute(plain: Plain) -> Any:
            given = plain[solution[0]]
            return plain[end.name].space().parse(function(plain["source"], given) if function else given)

        image = standard_form(
            end.space, now().call(function, (self._source, solution[1]), {}) if function else solution[1]
        )
        self.transcript.note(name, image, compute)
        return name, image

    def _image(self, direction: str, solution: tuple[str, Any], end: End) -> tuple[str, Any]:
        has_map = getattr(self._rule, f"has_{direction}")
        now().place = None if has_map else f"the identity was tried in place of `{direction}`; write that map"
        return self._mapped(has_map and getattr(self._rule, direction), solution, end, f"{direction}({solution[0]})")

    def _require_accepted(self, direction: str, image: tuple[str, Any], end: End) -> None:
        lead = f"after `{direction}`" if getattr(self._rule, f"has_{direction}") else f"with no `{direction}` map"
        end.require_accepted(image[1], image[0], lead)

    def _said(self, lemma: Lemma, solution: tuple[str, Any]) -> Bool:
        answer = truth(now().call(lemma.statement, (self._rule, self._source, solution[1]), {}))
        self.transcript.note(
            lemma.text, answer, lambda plain: bool(lemma.statement(self._rule, plain["source"], plain[solution[0]]))
        )
        return answer

    def _use_lemmas(self, end: End, solution: tuple[str, Any], is_optimal: bool) -> None:
        for lemma in self._lemmas:
            if lemma.about == end.name and (is_optimal or lemma.solutions == "feasible"):
                now().assume(self._said(lemma, solution))

    def _lemmas_hold(self, about: str, solutions: str) -> None:
        """Those on feasible solutions may serve those on optima, and never the other way round."""
        end = next(end for end in self._ends() if end.name == about)
        solution = "x", end.unknown("x")
        if solutions == "optimal":
            self._use_lemmas(end, solution, is_optimal=False)
        for lemma in (lemma for lemma in self._lemmas if (lemma.about, lemma.solutions) == (about, solutions)):
            if lemma.rival and not end.is_question and solutions == "optimal":
                rival = self._mapped(
                    MethodType(lemma.rival, self._rule), solution, end, f"the rival for “{lemma.text}”"
                )
                end.require_accepted(rival[1], rival[0], f"for {rival[0]}")
                now().assume(end.no_worse(solution, rival))
            now().require(claim := self._said(lemma, solution), f"the lemma “{lemma.text}” holds", with_place=False)
            now().assume(claim)

    def _solutions_carry_over(self, direction: str) -> None:
        """Certificates map to certificates. Of optima, this shows only that they exist together."""
        start, end = self._ends()
        here, there = (start, end) if direction == "forward" else (end, start)
        is_granted = _is_always_feasible(there.instance.cls) or (there is start and start.is_question)
        if end.is_question or not is_granted:
            solution = "x", here.unknown("x")
            self._use_lemmas(here, solution, here.is_question)
            self._require_accepted(direction, self._image(direction, solution, there), there)

    def _optima_carry_over(self) -> None:
        """x is a certificate or optimum of the source, and y an optimum of the target, so no image beats them."""
        start, end = self._ends()
        if end.is_question:
            return
        x, y = ("x", start.unknown("x")), ("y", end.unknown("y"))
        self._use_lemmas(start, x, True)
        self._use_lemmas(end, y, True)
        there = self._image("forward", x, end)
        self._require_accepted("forward", there, end)
        now().assume(end.no_worse(y, there))
        back = self._image("backward", y, start)
        self._require_accepted("backward", back, start)
        if not start.is_question:
            now().require(start.no_worse(back, x), "`backward` maps an optimum to an optimum", with_place=False)
            now().assume(start.no_worse(x, back))
            now().require(end.no_worse(there, y), "`forward` maps an optimum to an optimum", with_place=False)

    def _promised(self, name: str, end: End, *solutions: tuple[str, Any]) -> Bool:
        """What one of the promise's tests says of the source, the target and some solutions."""
        test = getattr(self._promise, name)
        answer = truth(now().call(test, (self._source, end.instance, *(value for _, value in solutions)), {}))
        self.transcript.note(
            name, answer, lambda plain: bool(test(plain["source"], plain["target"], *(plain[n] for n, _ in solutions)))
        )
        return answer

    def _yes_reaches_the_gap(self) -> None:
        start, end = self._ends()
        now().require(self._promised("is_open", end), "the gap is open", with_place=False)
        x = "x", start.unknown("x")
        self._use_lemmas(start, x, True)
        self._require_accepted("forward", image := self._image("forward", x, end), end)
        now().require(self._promised("is_reached", end, image), "`forward` reaches the gap's `yes`", with_place=False)

    def _crossing_maps_back(self) -> None:
        start, end = self._ends()
        y = "y", end.unknown("y")
        self._use_lemmas(end, y, False)
        now().assume(self._promised("is_crossed", end, y))
        self._require_accepted("backward", self._image("backward", y, start), start)

    def _nearness_carries_over(self) -> None:
        """x and y are optima, so nothing that is feasible beats them. z is any feasible solution of the target."""
        start, end = self._ends()
        x, y, z = ("x", start.unknown("x")), ("y", end.unknown("y")), ("z", end.unknown("z"))
        for side, solution in ((start, x), (end, y), (end, z)):
            self._use_lemmas(side, solution, solution is not z)
        now().assume(end.no_worse(y, z))
        for direction, solution, side, best in (
            ("forward", x, end, y),
            ("backward", y, start, x),
            ("backward", z, start, x),
        ):
            self._require_accepted(direction, image := self._image(direction, solution, side), side)
            now().assume(side.no_worse(best, image))
        now().require(self._promised("is_kept", end, x, y, z, image), "`backward` keeps the promise", with_place=False)
