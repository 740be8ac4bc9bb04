"""Substituting and simplifying once more, with a Lean lemma for each step.

    (∃ j < n: j = i ∧ x(j)) at i = 3   gives   3 < n ∧ x(3),   and a lemma that the two are equal

`grind` can follow what the simplifier does outside binders. It cannot look inside one, so each function here gives the
same term as its namesake in `logic.binders`, and adds the hints that bridge the gap. If that term is wrong, so is a
lemma, and Lean rejects it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain

from verify.lean.syntax import BINDER_NAMES
from verify.lean.theory import Hints, Theory, instance_of, raw, same, unfolded, using, witness_of
from verify.symbolic.logic import binders, terms
from verify.symbolic.logic.binders import Values, solved, with_parts
from verify.symbolic.logic.terms import (
    add,
    as_truth,
    below,
    choose,
    conjunction,
    expanded,
    free_in,
    literals,
    multiply,
    negation,
    subtract,
)
from verify.symbolic.terms import (
    And,
    Binder,
    Bool,
    FirstIndex,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    Not,
    ProductOver,
    SumOver,
    Term,
)

Summed = tuple[Int, str]
"""A sum, and a Lean proof that some function adds up to it."""


def added(parts: Sequence[str]) -> str:
    return "Adds.zero" if not parts else parts[0] if len(parts) == 1 else f"({added(parts[:-1])}.add {parts[-1]})"


class Rewriter:
    def __init__(self, theory: Theory) -> None:
        self.theory, self.text = theory, theory.text
        self._done: dict[tuple[Binder, frozenset[tuple[IndexVariable, Int]]], tuple[Int, Hints]] = {}

    def points(self, values: Values) -> dict[IndexVariable, str]:
        return {index: self.text(value) for index, value in values.items()}

    def scaled(self, adds: str, factor: Int) -> str:
        return adds if factor == 1 else f"({adds}.scale {self.text(factor)})"

    def adds_of(self, whole: SumOver) -> str:
        return f"(Adds.sum {unfolded(self.text(whole))})"

    # Substituting

    def substitute(self, term: Int, values: Values, hints: Hints) -> Int:
        done: dict[Term, Int] = {}
        values = _changing(values)

        def new(part: Int) -> Int:
            if not isinstance(part, Term) or part.free.isdisjoint(values):
                return part
            if isinstance(part, IndexVariable):
                return values[part]
            if part not in done:
                done[part] = self._in_binder(part, values, hints) if isinstance(part, Binder) else with_parts(part, new)
            return done[part]

        return new(term)

    def at(self, binder: Binder, point: Int, hints: Hints) -> Int:
        return self.substitute(binder.body, {binder.index: point}, hints)

    def _in_binder(self, binder: Binder, values: Values, hints: Hints) -> Int:
        values = {index: value for index, value in values.items() if index in binder.free}
        if (key := (binder, frozenset(values.items()))) not in self._done:
            own: Hints = []
            for_length: Hints = []
            length = self.substitute(binder.length, values, for_length)
            like = _as_congruent(binders.substitute(binder, values), binder, length, values)
            index = like.index if like else terms.index(length)
            for_body: Hints = []
            body = self.substitute(binder.body, {**values, binder.index: index}, for_body)
            left = self.theory.at(self.text(binder), self.points(values))
            self._done[key] = self.rebound(type(binder), left, index, body, for_length, for_body, own), own
        result, own = self._done[key]
        hints += own
        return result

    def rebound(
        self,
        kind: type[Binder],
        left: str,
        index: IndexVariable,
        body: Int,
        for_length: Hints,
        for_body: Hints,
        hints: Hints,
        premises: Sequence[str] = (),
    ) -> Int:
        """The simplified binder over `body`, which equals the named binder `left` if hints show that its parts do."""
        plain, result = raw(kind, index, body), binders.rebound(kind, index, body)
        if like := _as_congruent(result, plain, index.length, {}):
            for_body = self.theory.each_at(for_body, {index: self.theory.index(like.index)})
            self.substitute(body, {index: like.index}, for_body)
            plain = like
        else:
            result = self.simplified(plain, hints)
        if (right := self.text(plain)) != left:
            proof = self.theory.congruence(BINDER_NAMES[kind], left, right, plain.index, for_length, for_body)
            hints.append(self.theory.lemma(same(left, right, kind is ForAll), proof, premises))
        return result

    def renamed(self, index: IndexVariable, body: Int, made: Binder, hints: Hints) -> None:
        """Hints, about `index`, that a binder's body is the given one with another name for the index."""
        if made.index is not index:
            own: Hints = []
            self.substitute(body, {index: made.index}, own)
            hints += self.theory.each_at(own, {made.index: self.theory.index(index)})

    # Simplifying one binder

    def simplified(self, plain: Binder, hints: Hints) -> Int:
        """What `logic.binders` makes of a raw binder. One hint says that the two are equal."""
        index, body, own = plain.index, plain.body, Hints()
        name, left = self.theory.index(index), self.text(plain)
        result: Int
        if isinstance(plain, ForAll):
            found, tactics = self._exists(plain)
            result, proof = negation(found), "; ".join([*tactics, "ground"])
        elif isinstance(plain, SumOver):
            outer: Hints = []
            result, adds = self._total(index, True, body, own, outer)
            equal = f"Adds.equal {self.adds_of(plain)} {adds} (by intro {name}; {using(own)})"
            proof = using([equal, *outer])
        elif isinstance(plain, ProductOver) and not isinstance(binders.product(index, body), ProductOver):
            result, proof = self._written_out_product(plain)
        else:
            made = result = binders.rebound(type(plain), index, body)
            assert isinstance(made, ProductOver | FirstIndex)
            self.renamed(index, body, made, own)
            proof = self.theory.congruence(BINDER_NAMES[type(plain)], left, self.text(made), index, [], own)
        if (right := self.text(result)) != left:
            hints.append(self.theory.lemma(same(left, right, plain.is_truth), proof))
        return result

    def for_all(self, index: IndexVariable, body: Bool, hints: Hints) -> tuple[Bool, str]:
        """The simplified quantifier, and the name of the raw one, of which instances and a witness can be taken."""
        plain = raw(ForAll, index, body)
        return as_truth(self.simplified(plain, hints)), self.text(plain)

    def written_out_first(self, found: FirstIndex, hints: Hints) -> Int:
        """Over a short range, the first index as a chain of choices. The reader gets that from `index` of a tuple."""
        if not isinstance(found.length, int) or (values := binders.few_values(found.index)) is None:
            return found
        text = self.text(found)
        result: Int = 0
        own = [f"firstIndex_is_met {unfolded(text)}", *(f"least {unfolded(text)} {value}" for value in values)]
        for value in reversed(values):
            result = choose(as_truth(self.at(found, value, own)), value, result)
        hints.append(self.theory.lemma(same(text, self.text(result), False), using(own)))
        return result

    def _written_out_product(self, plain: ProductOver) -> tuple[Int, str]:
        index, whole, hints = plain.index, unfolded(self.text(plain)), Hints()
        if (values := binders.few_values(index)) is None:
            return 1, f"exact product_of_ones {whole}"
        factors = [choose(below(v, index.length), self.at(plain, v, hints), 1) for v in values]
        listed = f"have := product_of_few {whole} {len(values)} (by ground) {list(values)} (by decide)"
        return multiply(
            *factors
        ), f"{listed}; simp only [List.map, List.prod_cons, List.prod_nil] at this; {using(hints)}"

    def _exists(self, plain: ForAll) -> tuple[Bool, list[str]]:
        """`exists` of the denied body, and tactics after which `grind` sees that it denies the quantifier."""
        index, body, whole = plain.index, negation(plain.body), self.text(plain)
        tactics, hints = [witness_of(whole, "u")], Hints()

        def done(result: Bool) -> tuple[Bool, list[str]]:
            return result, [*tactics, *(f"have := ({hint})" for hint in dict.fromkeys(hints))]

        def alike(other: str, for_bodies: Hints) -> None:
            """Each of two quantifiers over one range is taken at the other's witness."""
            tactics.append(witness_of(other, point := f"u{len(tactics)}"))
            hints.extend([instance_of(whole, point), instance_of(other, "u")])
            hints.extend(hint for name in ("u", point) for hint in self.theory.each_at(for_bodies, {index: name}))

        def case_at(point: Int, claim: Bool) -> Bool:
            hints.append(instance_of(whole, self.text(point)))
            return as_truth(self.substitute(claim, {index: point}, hints))

        def option(claim: Bool) -> Bool:
            denied, name = self.for_all(index, negation(claim), hints)
            alike(name, [])
            return negation(denied)

        if body is False:
            return done(False)
        outer = [part for part in literals(body) if index not in part.free]
        inner = [part for part in literals(body) if index in part.free]
        for claim in chain(inner, binders.differences(inner)):
            if found := solved(index, claim):
                return done(found[1] and conjunction([found[1], case_at(found[0], body)]))
        if inner and (values := binders.few_values(index)) is not None:
            cases = [conjunction([below(v, index.length), case_at(v, conjunction(inner))]) for v in values]
            choices = " ∨ ".join([*(f"u = {v}" for v in values), f"u < 0 ∨ {len(values)} ≤ u"])
            tactics.append(f"have : {choices} := (by omega)")
            return done(conjunction([*outer, terms.disjunction(cases)]))
        denials = [(part, part.operand) for part in inner if isinstance(part, Not)]
        for part, denied in denials:
            if isinstance(denied, ForAll) and binders.fixes(index, part):
                rest = [claim for claim in inner if claim is not part]
                return done(conjunction([*outer, self._exchanged(plain, denied, rest, tactics, hints)]))
        for part, denied in denials:
            if isinstance(denied, And) and binders.is_worth_splitting(index, inner, denied):
                rest = [other for other in inner if other is not part]
                options = [option(conjunction([*rest, negation(one)])) for one in denied.operands]
                return done(conjunction([*outer, terms.disjunction(options)]))
        start, stop, others = binders.span_of(index, inner)
        if not others:
            hints.append(instance_of(whole, self.text(start)))
            return done(conjunction([*outer, below(start, stop)]))
        made, renaming = binders.bound(ForAll, index, negation(conjunction(inner))), Hints()
        self.renamed(index, negation(conjunction(inner)), made, renaming)
        alike(self.text(made), renaming)
        return done(conjunction([*outer, negation(made)]))

    def _exchanged(self, plain: ForAll, inner: ForAll, rest: list[Term], tactics: list[str], hints: Hints) -> Bool:
        """∃ i: rest ∧ ∃ j: p, as ∃ j: ∃ i: rest ∧ p."""
        index, other, for_both, for_other = plain.index, terms.index(inner.length), Hints(), Hints()
        body = conjunction([negation(as_truth(self.at(inner, other, for_both))), *rest])
        for_each, over_index = self.for_all(index, negation(body), for_other)
        denied, over_other = self.for_all(other, for_each, hints)
        whole, nested = self.text(plain), self.text(inner)
        tactics.append(witness_of(self.theory.at(nested, {index: "u"}), "v"))
        tactics += [witness_of(over_other, "v'"), witness_of(self.theory.at(over_index, {other: "v'"}), "u'")]
        hints += [instance_of(self.theory.at(over_index, {other: "v"}), "u"), instance_of(over_other, "v")]
        hints += [instance_of(self.theory.at(nested, {index: "u'"}), "v'"), instance_of(whole, "u'")]
        for points in ({index: "u", other: "v"}, {index: "u'", other: "v'"}):
            hints += self.theory.each_at([*for_both, *for_other], points)
        return negation(denied)

    def _total(self, index: IndexVariable, guard: Bool, body: Int, each: Hints, outer: Hints) -> Summed:
        """`each` gets the hints for comparing the terms at `index`, and `outer` those for comparing the sums."""
        pieces, proofs = [], []
        for atoms, factor in expanded(body if guard is not False else 0).items():
            inside = [atom for atom in atoms if index in atom.free]
            outside = [atom for atom in atoms if index not in atom.free]
            choices = (atom for atom in atoms if isinstance(atom, IfThenElse))
            if choice := next((c for c in choices if c in inside or len(c.parts) == 1), None):
                (inside if choice in inside else outside).remove(choice)
                sides = ((choice.condition, choice.then), (negation(choice.condition), choice.otherwise))
                piece, adds = _sum_of(
                    [
                        self._total(index, conjunction([guard, c]), multiply(s, *inside), each, outer)
                        for c, s in sides
                        if s
                    ]
                )
            else:
                piece, adds = self._guarded_total(index, guard, multiply(*inside), each, outer)
            pieces.append(multiply(factor, piece, *outside))
            proofs.append(self.scaled(adds, multiply(factor, *outside)))
        return add(*pieces), added(proofs)

    def _guarded_total(self, index: IndexVariable, guard: Bool, body: Int, each: Hints, outer: Hints) -> Summed:
        def at_point(point: Int, is_inside: Bool) -> Summed:
            value = choose(is_inside, self.substitute(choose(guard, body, 0), {index: point}, each), 0)
            return value, f"(Adds.point {self.text(point)} {self.text(value)})"

        def constant(start: Int, stop: Int, value: Int) -> Summed:
            proof = f"(Adds.span {self.text(start)} {self.text(stop)} {self.text(value)})"
            return multiply(value, terms.maximum(subtract(stop, start), 0)), proof

        if guard is False:
            return 0, added([])
        inner = [part for part in literals(guard) if index in part.free]
        if around := [part for part in literals(guard) if index not in part.free]:
            whole, adds = self._guarded_total(index, conjunction(inner), body, each, outer)
            adds = f"({adds}.when {self.text(conjunction(around))})"
            if (comparison := binders.denied_bound(around)) and not inner and body == 1:
                return subtract(whole, choose(comparison, whole, 0)), adds
            return choose(conjunction(around), whole, 0), adds
        for part in inner:
            if found := solved(index, part):
                return at_point(*found)
        start, stop, others = binders.span_of(index, inner)
        if not others and index not in free_in(body):
            return constant(start, stop, body)
        if (values := binders.few_values(index)) is not None:
            return _sum_of([at_point(v, below(v, index.length)) for v in values])
        if guards := binders.split_guard(index, guard, body):
            return _sum_of([self._times(sign, self._total(index, one, body, each, outer)) for sign, one in guards])
        if body == 1 and len(inner) == 1 and (comparison := binders.denied_bound(others)):
            counted = self._guarded_total(index, comparison, 1, each, outer)
            return _sum_of([constant(0, index.length, 1), self._times(-1, counted)])
        amount = choose(conjunction(others), body, 0)
        if len(others) < len(inner) and (start == 0 or binders.is_argument(amount, subtract(index, start))):
            shifted, own = terms.index(subtract(stop, start)), Hints()
            plain = raw(SumOver, shifted, self.substitute(amount, {index: add(shifted, start)}, own))
            each += self.theory.each_at(own, {shifted: f"({self.theory.index(index)} - {self.text(start)})"})
            return self.simplified(plain, outer), f"({self.adds_of(plain)}.shift {self.text(start)})"
        made = binders.plain_total(index, choose(guard, body, 0))
        self.renamed(index, choose(guard, body, 0), made, each)
        return made, self.adds_of(made)

    def _times(self, factor: int, summed: Summed) -> Summed:
        return multiply(factor, summed[0]), self.scaled(summed[1], factor)

    # Several binders

    def rewritten(self, term: Int, inside: Callable[[Int, Hints], Int], hints: Hints) -> Int:
        """`with_parts`, where `inside` rewrites each part and gives the hints that this changes nothing."""
        if not isinstance(term, Binder):
            return with_parts(term, lambda part: inside(part, hints)) if isinstance(term, Term) else term
        for_body: Hints = []
        body = inside(term.body, for_body)
        return self.rebound(type(term), self.text(term), term.index, body, [], for_body, hints)

    def everywhere(self, indices: Sequence[IndexVariable], claim: Bool) -> tuple[Bool, Hints]:
        """The claim for all values of the indices, and hints by which that gives the claim itself."""
        hints: Hints = []
        for index in reversed(indices):
            claim, name = self.for_all(index, claim, hints)
            hints.append(instance_of(name, self.theory.index(index)))
        return claim, hints

    def generalised(self, indices: Sequence[IndexVariable], claim: Bool, hints: Hints) -> tuple[Bool, str]:
        """The claim for all values of the indices, and its proof, given hints that prove the claim itself."""
        for index in reversed(indices):
            own: Hints = []
            claim, name = self.for_all(index, claim, own)
            tactics = f"{witness_of(name, 'u')}; {using([*self.theory.each_at(hints, {index: 'u'}), *own])}"
            hints = [self.theory.lemma(self.theory.holds(claim), tactics)]
        return claim, hints[0]


def _changing(values: Values) -> Values:
    return {index: value for index, value in values.items() if value is not index}


def _sum_of(parts: Sequence[Summed]) -> Summed:
    return add(*(value for value, _ in parts)), added([adds for _, adds in parts])


def _as_congruent(made: Int, given: Binder, length: Int, values: Values) -> Binder | None:
    """`made`, if it is `given` with the values put in and its index renamed, and no more was simplified."""
    if not (isinstance(made, Binder) and type(made) is type(given) and made.length == length):
        return None
    if any(made.index in free_in(value) for value in values.values()):
        return None
    return made if binders.substitute(given.body, _changing({**values, given.index: made.index})) is made.body else None
