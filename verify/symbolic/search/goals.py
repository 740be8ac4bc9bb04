"""A claim to be proved, and other ways to put it.

A changed goal remembers the facts that justify the change. So from a proof of `goal.counted(1)`, in which
"(Σ i: [x(i)]) ≤ 1" has become "no two x(i) hold", `goal.by` makes a proof of the goal itself.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from verify.runtime import OutOfTime
from verify.symbolic.logic import terms
from verify.symbolic.proofs import Fact, Proof, facts, ranges, sums
from verify.symbolic.proofs.counts import holds_a_sum, with_quantifiers
from verify.symbolic.search.sum_bounds import Examples
from verify.symbolic.terms import Binder, Bool, FloorDivision, ForAll, PolynomialSum, in_order


@dataclass(frozen=True)
class ProofGoal:
    given: tuple[Bool, ...]
    claim: Bool
    examples: Examples
    facts: tuple[Fact, ...] = ()
    """Those by which it was reached from earlier goals."""

    def of(self, given: Iterable[Bool], claim: Bool, used: Sequence[Fact] = ()) -> ProofGoal:
        flat = tuple(dict.fromkeys(part for one in given for part in terms.conjuncts(one)))
        return replace(self, given=flat, claim=claim, facts=(*self.facts, *used))

    def by(self, changed: ProofGoal, *lemmas: Proof) -> Proof:
        """A proof of this goal, from proofs that settle one that was made of it."""
        return Proof(self.given, self.claim, changed.facts[len(self.facts) :], lemmas)

    def knowing(self, more: Sequence[Fact], given: Iterable[Bool] | None = None) -> ProofGoal:
        """With these facts among the assumptions."""
        return self.of([*(self.given if given is None else given), *(fact.formula for fact in more)], self.claim, more)

    def _with_each(self, change: Callable[[Bool], Bool], justify: Callable[[Bool], Fact]) -> ProofGoal:
        *given, claim = changed = list(map(change, old := [*self.given, self.claim]))
        return self.of(given, claim, [justify(before) for before, after in zip(old, changed) if after is not before])

    def counted(self, most: int) -> ProofGoal:
        return self._with_each(lambda c: with_quantifiers(c, most), lambda c: facts.count_as_quantifiers(c, most))

    def in_boxes(self) -> ProofGoal:
        """The commonest range whose length is a polynomial, split in the way that leaves the shortest formulas."""
        claims = [*self.given, self.claim]
        lengths = [term.length for term in in_order(claims) if isinstance(term, Binder)]
        common = Counter(n for n in lengths if isinstance(n, PolynomialSum) and not n.free).most_common(1)

        def cost(layout: ranges.Layout) -> int:
            inside = in_order([ranges.regrouped(claim, layout) for claim in claims])
            return sum(10 if isinstance(term, FloorDivision) else 1 for term in inside)

        if (best := min((way for n, _ in common for way in ranges.layouts(n)), key=cost, default=None)) is None:
            return self
        return self._with_each(lambda c: ranges.regrouped(c, best), lambda c: facts.range_as_boxes(c, best))

    def with_known_sums(self) -> ProofGoal:
        """Sums whose value an assumption gives at each index are replaced, which often makes two sides alike."""
        claims, used = [*self.given, self.claim], []
        for place in range(len(self.given)):
            if isinstance(equation := claims[place], ForAll) and (known := sums.known_sums(equation)):
                for later, claim in enumerate(claims[place + 1 :], place + 1):
                    claims[later] = sums.with_sum_replaced(equation, known[0], claim)
                    used += [facts.known_sum_replaced(equation, known[0], claim)] * (claims[later] is not claim)
        return self.of(claims[:-1], claims[-1], used)

    def with_sums(self, is_wanted: bool = True) -> list[Bool]:
        """The assumptions that hold a sum, or those that hold none."""
        return [claim for claim in self.given if holds_a_sum(claim) == is_wanted]

    def is_false_of_an_example(self) -> bool:
        with suppress(OutOfTime, KeyError):
            return not all(world.value(self.claim) for world in self.examples.fitting)
        return False
