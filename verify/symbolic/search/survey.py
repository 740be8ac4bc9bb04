"""What one model rests on: the terms that make the assumptions true in it, layer by layer, and what it still lacks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from verify.symbolic.logic.binders import BINDERS, at
from verify.symbolic.logic.terms import Bool, Int, Term, choose, free_in, is_natural, within
from verify.symbolic.proofs import facts
from verify.symbolic.proofs.ground import Model, addends, is_monomial
from verify.symbolic.search.glance import Glance
from verify.symbolic.search.triggers import occurrences, own_occurrences, patterns, point_for
from verify.symbolic.smt import notes


class Lesson(NamedTuple):
    """A fact that was given to z3. It matters to a model that rests on all its `subjects`."""

    fact: Bool
    subjects: frozenset[Term]
    is_deeper: bool


Lessons = dict[Term, list[Lesson]]


def weight(term: Term) -> int:
    """Roughly how much more must be shown if a model is to rest on a term."""
    known = notes("weights")
    if term not in known:
        known[term] = 1 + 20 * (term.op in BINDERS) + sum(map(weight, term.parts if term.op != "first" else ()))
    return int(known[term])


def term_at(binder: Term, point: Int) -> Any:
    """What a model must know of a binder at a point."""
    if binder.op == "all":
        return facts.instance(binder, point)
    if binder.op == "first":
        return facts.least(binder, point)
    return choose(within(point, binder.args[0].stop), at(binder, point), int(binder.op == "product"))


class Survey:
    def __init__(
        self, model: Model, roots: Sequence[Bool], lessons: Lessons, tried: dict[Term, dict[Int, Any]], depth: int
    ) -> None:
        self.model, self._tried, self._lessons = model, tried, lessons
        claim = roots[-1].parts[0] if isinstance(roots[-1], Term) and roots[-1].op == "not" else roots[-1]
        self.goal: Int = claim.args if isinstance(claim, Term) and claim.op in ("le", "eq") else 0
        """What the goal compares with 0, if it is a comparison."""
        self.layers: dict[Term, int] = {}
        """How many instances or bounds on sums lie between each term and the assumptions."""
        self.points: dict[Term, dict[int, Int]] = {}
        """For each binder, a term for each value of its index that is worth trying."""
        self.missing: list[tuple[Term, Int]] = []
        self._slots: dict[Any, dict[Int, None]] = defaultdict(dict)
        self._postponed: list[Bool] = []
        self._in_bounds: set[Term] = set()
        self._layer, self._is_in_a_bound = 0, False
        self.broken: list[tuple[Term, Int]] = []
        """Those of the missing instances that the model is seen to break."""
        self.work = 0
        for root in roots:
            self._visit(root)
        self.is_cut_off = True
        while self._layer < depth and self.is_cut_off and not self.missing:
            known, self._layer = len(self.layers), self._layer + 1
            postponed, self._postponed, self._is_in_a_bound = self._postponed, [], True
            for fact in postponed:
                self._visit(fact)
            self._is_in_a_bound = False
            self._instantiate()
            self.is_cut_off = len(self.layers) > known or self._layer <= 2

    def is_original(self, term: Term) -> bool:
        return term not in self._in_bounds

    def term_at(self, binder: Term, point: int) -> Any:
        return self._tried[binder][self.points[binder][point]]

    def _visit(self, term: Any) -> None:
        if not isinstance(term, Term) or term in self.layers:
            return
        self.layers[term], value = self._layer, self.model.value
        is_whole = term.op in BINDERS and term.op != "first"
        for slot, number in occurrences(term) if is_whole else own_occurrences(term):
            self._slots[slot][number] = None
        parts: Iterable[Any] = term.parts
        if term.op in BINDERS:
            parts = [term.args[0].stop]
            is_idle = term in notes("witnesses") or (term.op == "product" and is_natural(term, 1))
            if value(term) if term.op == "all" else not is_idle:
                self.points[term] = {}
        elif term.op == "and" and not value(term):
            parts = [min((p for p in parts if not value(p)), key=lambda p: 0 if p in self.layers else weight(p))]
        elif term.op == "ite":
            parts = term.args[0], term.args[1 if value(term.args[0]) else 2]
        elif term.op == "poly" and not is_monomial(term):
            parts = [atom for atom, _ in addends(term)]
        if self._is_in_a_bound:
            self._in_bounds.add(term)
        for part in parts:
            self._visit(part)
        for lesson in self._lessons.get(term, ()):
            if all(subject in self.layers for subject in lesson.subjects):
                (self._postponed.append if lesson.is_deeper else self._visit)(lesson.fact)

    def groups(self) -> list[list[Term]]:
        """The sums, grouped by what their indices stand for."""
        found: list[tuple[set[Any], list[Term]]] = []
        for term in (term for term in self.points if term.op == "sum" and self.layers[term] < self._layer):
            slots = {slot for slot, factor, rest in patterns(term) if (factor, rest) == (1, 0) and slot[1] != "value"}
            joined = [group for group in found if group[0] & slots]
            found = [group for group in found if group not in joined]
            found.append((slots.union(*(g[0] for g in joined)), [*(t for g in joined for t in g[1]), term]))
        return [sums for _, sums in found]

    def _candidates(self, binders: Sequence[Term]) -> dict[int, Int]:
        found: dict[int, Int] = {}
        stop = max(self.model.value(binder.args[0].stop) for binder in binders)
        for slot, factor, rest in dict.fromkeys(pattern for binder in binders for pattern in patterns(binder)):
            for number in self._slots.get(slot, ()):
                with suppress(KeyError):
                    point, left = divmod(self.model.value(number) - self.model.value(rest), factor)
                    if not left and 0 <= point < stop and point not in found:
                        found[point] = point_for(number, factor, rest)
        is_time_for_0 = self._layer > 2 if found else self._layer > 1 or is_natural(binders[0].args[0].stop, 1)
        return {0: 0} | found if is_time_for_0 and stop > 0 and binders[0].op != "sum" else found

    def _values_for(self, binder: Term) -> list[int]:
        """For a binder inside another: the values in its slots, whatever stands around it."""
        index, found = binder.args[0], set[int]()
        own = [(slot, number) for slot, number in occurrences(binder.args[1]) if index in free_in(number)]
        for slot in dict.fromkeys([("range", index.stop), *(slot for slot, _ in own)]):
            for number in self._slots.get(slot, ()):
                with suppress(KeyError):
                    found.add(self.model.value(number))
        is_shifted = any(getattr(number, "op", "") == "poly" for _, number in own)
        return [] if is_shifted else sorted(point for point in found if point >= 0)

    def _is_due(self, binder: Term) -> bool:
        """Which item stands at a position seldom matters."""
        return (
            self._layer > 2
            or binder.op != "first"
            or not any(slot[0].startswith("position:") for slot, _, _ in patterns(binder))
        )

    def _instantiate(self) -> None:
        groups = [*self.groups(), *([binder] for binder in self.points if binder.op != "sum" and self._is_due(binder))]
        glance = Glance(self.model, cache(self._values_for))
        for binders, candidates in [(group, self._candidates(group)) for group in groups]:
            for binder in binders:
                news = {value: point for value, point in candidates.items() if value not in self.points[binder]}
                tried = self._tried.get(binder, {})
                by_value = {self.model.value(point): point for point in tried} if news else {}
                for value, point in news.items():
                    if point not in tried and (point := by_value.get(value, point)) not in tried:
                        is_met = glance.truth(binder.args[1], {binder.args[0]: value}) if binder.op == "all" else None
                        self.missing += [(binder, point)] * (not is_met)
                        self.broken += [(binder, point)] * (is_met is False)
                    else:
                        self.points[binder][value] = point
                        self._visit(tried[point])
        self.work += glance.work
