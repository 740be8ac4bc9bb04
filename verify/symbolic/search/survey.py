"""What one of z3's models rests on, and which instances of its quantifiers and sums it has not been told of yet.

If a model makes "p or q" true by q, then it rests on q and not on p. If q is ∀ i < n: a(i) ≥ 1, and the model also
rests on a(3), then the instance at 3 is *missing*. Instances bring in further terms, which form the next *layer*.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from verify.symbolic.logic.binders import at
from verify.symbolic.logic.terms import choose, free_in, is_monomial, is_natural, within
from verify.symbolic.proofs import Fact, facts
from verify.symbolic.proofs.ground import addends
from verify.symbolic.search.conversation import GroundModel
from verify.symbolic.search.glance import Glance
from verify.symbolic.search.triggers import Slot, occurrences, own_occurrences, patterns, point_for
from verify.symbolic.terms import (
    And,
    Binder,
    Bool,
    Comparison,
    FirstIndex,
    ForAll,
    IfThenElse,
    Int,
    Memo,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    memoised,
)


class GivenFact(NamedTuple):
    """A fact that z3 has. It matters to a model that rests on all its `subjects`."""

    formula: Bool
    subjects: frozenset[Term]
    is_deeper: bool
    """Whether its terms belong to the next layer."""


GivenFacts = dict[Term, list[GivenFact]]
Tried = dict[Binder, dict[Int, Int]]
"""For each binder and each point that z3 has been told of: the instance there, or the term of the sum."""
WITNESSES = Memo[FirstIndex, None]()
"""The counterexamples that searches have named. That they are the first ones does not matter."""


@memoised
def _weight(term: Term) -> int:
    """Roughly how much more must be shown if a model is to rest on a term."""
    return 1 + 20 * isinstance(term, Binder) + sum(map(_weight, () if isinstance(term, FirstIndex) else term.parts))


def fact_at(binder: Binder, point: Int) -> Fact | None:
    """What is known of a binder from its body at one point. For a sum, that takes a `sum_is_at_least`."""
    match binder:
        case ForAll():
            return facts.instance(binder, point)
        case FirstIndex():
            return facts.least(binder, point)
        case ProductOver():
            return facts.product_with_a_zero(binder, point)
    return None


def term_at(binder: Binder, point: Int) -> Int:
    """The term of a sum or the factor of a product, at a point that may be out of range."""
    return choose(within(point, binder.length), at(binder, point), int(isinstance(binder, ProductOver)))


class Survey:
    def __init__(self, model: GroundModel, roots: Sequence[Bool], given: GivenFacts, tried: Tried, depth: int) -> None:
        self.model, self._tried, self._given = model, tried, given
        claim = roots[-1].operand if isinstance(roots[-1], Not) else roots[-1]
        self.goal: Int = claim.number if isinstance(claim, Comparison) else 0
        """What the goal compares with 0, if it is a comparison."""
        self.layers: dict[Term, int] = {}
        """How many instances or bounds on sums lie between each term and the assumptions."""
        self.points: dict[Binder, dict[int, Int]] = {}
        """For each binder, a term for each value of its index that is worth trying."""
        self.missing: list[tuple[Binder, Int]] = []
        self._slots: dict[Slot, dict[Int, None]] = defaultdict(dict)
        self._postponed: list[Bool] = []
        self._in_bounds: set[Term] = set()
        self._layer, self._is_in_a_bound = 0, False
        self.broken: list[tuple[Binder, Int]] = []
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
        """Whether the model rests on it through more than a bound on sums."""
        return term not in self._in_bounds

    def term_at(self, binder: Binder, point: int) -> Int:
        return self._tried[binder][self.points[binder][point]]

    def _visit(self, term: Int) -> None:
        if not isinstance(term, Term) or term in self.layers:
            return
        self.layers[term], value = self._layer, self.model.value
        is_whole = isinstance(term, Binder) and not isinstance(term, FirstIndex)
        for slot, number in occurrences(term) if is_whole else own_occurrences(term):
            self._slots[slot][number] = None
        parts: Iterable[Int] = term.parts
        if isinstance(term, Binder):
            parts = [term.length]
            is_idle = term in WITNESSES() or (isinstance(term, ProductOver) and is_natural(term, 1))
            if value(term) if isinstance(term, ForAll) else not is_idle:
                self.points[term] = {}
        elif isinstance(term, And) and not value(term):
            parts = [
                min((p for p in term.operands if not value(p)), key=lambda p: 0 if p in self.layers else _weight(p))
            ]
        elif isinstance(term, IfThenElse):
            parts = term.condition, term.then if value(term.condition) else term.otherwise
        elif isinstance(term, PolynomialSum) and not is_monomial(term):
            parts = [atom for atom, _ in addends(term)]
        if self._is_in_a_bound:
            self._in_bounds.add(term)
        for part in parts:
            self._visit(part)
        for fact in self._given.get(term, ()):
            if all(subject in self.layers for subject in fact.subjects):
                (self._postponed.append if fact.is_deeper else self._visit)(fact.formula)

    def groups(self) -> list[list[SumOver]]:
        """The sums, grouped by what their indices stand for."""
        found: list[tuple[set[Slot], list[SumOver]]] = []
        for term in (term for term in self.points if isinstance(term, SumOver) and self.layers[term] < self._layer):
            slots = {slot for slot, factor, rest in patterns(term) if (factor, rest) == (1, 0) and slot[1] != "value"}
            joined = [group for group in found if group[0] & slots]
            found = [group for group in found if group not in joined]
            found.append((slots.union(*(g[0] for g in joined)), [*(t for g in joined for t in g[1]), term]))
        return [sums for _, sums in found]

    def _candidates(self, binders: Sequence[Binder]) -> dict[int, Int]:
        """The values that the model has where the index stands, each with a term that has it."""
        found: dict[int, Int] = {}
        stop = max(self.model.value(binder.length) for binder in binders)
        for slot, factor, rest in dict.fromkeys(pattern for binder in binders for pattern in patterns(binder)):
            for number in self._slots.get(slot, ()):
                with suppress(KeyError):
                    point, left = divmod(self.model.value(number) - self.model.value(rest), factor)
                    if not left and 0 <= point < stop and point not in found:
                        found[point] = point_for(number, factor, rest)
        is_time_for_0 = self._layer > 2 if found else self._layer > 1 or is_natural(binders[0].length, 1)
        return {0: 0} | found if is_time_for_0 and stop > 0 and not isinstance(binders[0], SumOver) else found

    def _values_for(self, binder: Binder) -> list[int]:
        """For a binder inside another: the values in its slots, whatever stands around it."""
        index, found = binder.index, set[int]()
        own = [(slot, number) for slot, number in occurrences(binder.body) if index in free_in(number)]
        slots: list[Slot] = [("range", binder.length), *(slot for slot, _ in own)]
        for slot in dict.fromkeys(slots):
            for number in self._slots.get(slot, ()):
                with suppress(KeyError):
                    found.add(self.model.value(number))
        is_shifted = any(isinstance(number, PolynomialSum) for _, number in own)
        return [] if is_shifted else sorted(point for point in found if point >= 0)

    def _is_due(self, binder: Binder) -> bool:
        """Which item stands at a position seldom matters, so that is looked into only in later layers."""
        return (
            self._layer > 2
            or not isinstance(binder, FirstIndex)
            or not any(slot[0].startswith("position:") for slot, _, _ in patterns(binder))
        )

    def _instantiate(self) -> None:
        others = [binder for binder in self.points if not isinstance(binder, SumOver) and self._is_due(binder)]
        groups: list[Sequence[Binder]] = [*self.groups(), *([binder] for binder in others)]
        glance = Glance(self.model, cache(self._values_for))
        for binders, candidates in [(group, self._candidates(group)) for group in groups]:
            for binder in binders:
                news = {value: point for value, point in candidates.items() if value not in self.points[binder]}
                tried = self._tried.get(binder, {})
                by_value = {self.model.value(point): point for point in tried} if news else {}
                for value, point in news.items():
                    if point not in tried and (point := by_value.get(value, point)) not in tried:
                        is_met = (
                            glance.truth(binder.body, {binder.index: value}) if isinstance(binder, ForAll) else None
                        )
                        self.missing += [(binder, point)] * (not is_met)
                        self.broken += [(binder, point)] * (is_met is False)
                    else:
                        self.points[binder][value] = point
                        self._visit(tried[point])
        self.work += glance.work
