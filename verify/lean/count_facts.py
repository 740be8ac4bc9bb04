"""Lean lemmas for the facts about counts and positions. See `facts` for the idea."""

from __future__ import annotations

from itertools import combinations

from verify.lean.facts import hints_for
from verify.lean.rewriting import Rewriter
from verify.lean.syntax import Unsupported
from verify.lean.theory import Hints, instance_of, raw, same, unfolded, using, witness_of
from verify.symbolic.logic import terms
from verify.symbolic.logic.rankings import Ranking
from verify.symbolic.logic.terms import as_truth, conjunction, disjunction, expanded, is_natural, negation
from verify.symbolic.proofs.counts import holds_a_sum, is_rewritten
from verify.symbolic.terms import Apply, AtMostZero, Bool, Comparison, IfThenElse, Int, PolynomialSum, SumOver


@hints_for
def count_as_quantifiers(rewriter: Rewriter, claim: Bool, most: int) -> Hints:
    def rewritten(term: Int, hints: Hints) -> Int:
        if not holds_a_sum(term):
            return term
        found = rewriter.rewritten(term, rewritten, hints)
        if not isinstance(found, Comparison) or not is_rewritten(found, most):
            return found
        limit = -expanded(found.number).get((), 0)
        count = terms.add(found.number, limit)
        is_reached = isinstance(found, AtMostZero) or limit == 0 or _reaches(rewriter, count, 1, hints)
        return conjunction([is_reached, negation(_reaches(rewriter, count, limit + 1, hints))])

    rewritten(claim, hints := Hints())
    return hints


def _reaches(rewriter: Rewriter, count: Int, least: int, hints: Hints) -> Bool:
    def reaches(part: Int, least: int) -> Bool:
        return _reaches(rewriter, part, least, hints)

    match count:
        case IfThenElse(condition, then, otherwise):
            return terms.choose_truth(condition, reaches(then, least), reaches(otherwise, least))
        case SumOver(_, body) if is_natural(body):
            return _sum_reaches(rewriter, count, least, hints)
        case PolynomialSum(parts) if all(c > 0 and len(atoms) == 1 and is_natural(atoms[0]) for atoms, c in parts):
            alone = disjunction([reaches(atoms[0], 1 if factor > 1 else least) for atoms, factor in parts])
            pairs = combinations([reaches(atoms[0], 1) for atoms, _ in parts], 2) if least == 2 else ()
            return disjunction([alone, *map(conjunction, pairs)])
    return terms.at_most(least, count)


def _sum_reaches(rewriter: Rewriter, count: SumOver, least: int, hints: Hints) -> Bool:
    theory, whole = rewriter.theory, rewriter.text(count)
    i, j, each = terms.index(count.length), terms.index(count.length), Hints()
    reached, points = f"{least} ≤ {whole}", f"have ⟨u, v, _⟩ := count_as_quantifiers {unfolded(whole)}"
    bounded = f"two_terms {unfolded(whole)} (fun _ _ _ => by ground) u v"
    enough = _reaches(rewriter, rewriter.at(count, i, each), least, each)
    none, alone = rewriter.for_all(i, negation(enough), hints)
    forward, names = [instance_of(alone, "u"), *theory.each_at(each, {i: "u"})], [f"{alone} = false"]
    backward = f"{witness_of(alone, 'u')}; have v := u; {using([bounded, *theory.each_at(each, {i: 'u'})])}"
    hints.append(theory.lemma(reached, backward, names[:]))
    if least == 2:
        ones = [_reaches(rewriter, rewriter.at(count, index, each), 1, each) for index in (i, j)]
        inner, over_j = rewriter.for_all(j, negation(conjunction([negation(terms.equal(i, j)), *ones])), each)
        no_pair, over_i = rewriter.for_all(i, inner, hints)
        none, over_j, each = (
            conjunction([none, no_pair]),
            theory.at(over_j, {i: "u"}),
            theory.each_at(each, {i: "u", j: "v"}),
        )
        names.append(f"{over_i} = false")
        hints.append(
            theory.lemma(
                reached, f"{witness_of(over_i, 'u')}; {witness_of(over_j, 'v')}; {using([bounded, *each])}", names[1:]
            )
        )
        forward += [instance_of(over_i, "u"), instance_of(over_j, "v"), *each]
    hints.append(theory.lemma(" ∨ ".join(names), f"{points}; {using(forward)}", [reached]))
    return negation(none)


def defined_position(rewriter: Rewriter, position: Apply, hints: Hints) -> Int:
    """The sum that a position stands for, with hints that the two are equal."""
    assert position.function.position_in
    (ranking, family), theory, own = position.function.position_in, rewriter.theory, Hints()
    indices = ranking.indices_of(family)
    definition = theory.as_defined(ranking.positions[family], own)
    statement = f"{rewriter.text(ranking.position(family, *indices))} = max {definition} 0"
    values = dict(zip(indices, position.arguments))
    hints += theory.each_at([theory.lemma(statement, "rfl", has_ranges=False), *own], rewriter.points(values))
    return terms.maximum(rewriter.substitute(ranking.positions[family], values, hints), 0)


@hints_for
def positions_below(rewriter: Rewriter, ranking: Ranking, outer: tuple[Int, ...], limit: Int) -> Hints:
    if outer or len(ranking.families) > 1 or len(ranking.families[0].indices) > 1:
        raise Unsupported("the proof counts positions in a list with several loops, which is not yet written in Lean")
    theory, text, (family,) = rewriter.theory, rewriter.text, ranking.families
    i, each, hints = terms.index(family.indices[0].length), Hints(), Hints()
    is_item, place = as_truth(rewriter.substitute(family.guard, {family.indices[0]: i}, each)), ranking.position(0, i)
    flag = terms.choose(is_item, 1, 0)
    length, counted = (
        raw(SumOver, i, n) for n in (flag, terms.choose(conjunction([is_item, terms.below(place, limit)]), 1, 0))
    )
    for whole in (length, counted):
        rewriter.simplified(whole, hints)
    j, for_j, for_i = terms.index(i), Hints(), Hints()
    early = raw(SumOver, j, rewriter.substitute(flag, {i: j}, for_j))
    rewriter.simplified(early, for_i)
    defined_position(rewriter, place, for_i)
    is_sum = theory.lemma(same(text(place), text(early), False), using(for_i))
    name = theory.index(i)
    same_terms = f"sum_congr {unfolded(text(early))} rfl rfl fun {theory.index(j)} _ _ => by {using(for_j)}"
    places = f"({is_sum} (by ground) (by ground)).trans ({same_terms})"
    arguments = (
        f"(place := fun {name} => {text(place)}) {text(limit)} {unfolded(text(length))} {unfolded(text(counted))}"
    )
    return [
        f"positions_below {arguments} (fun _ _ _ => by ground) (fun {name} _ _ => {places}) (fun _ _ _ => by ground)",
        *hints,
    ]
