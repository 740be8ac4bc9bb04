"""Whether a count is 0, 1 or more, said with quantifiers in place of sums.

(Σ i < n: [x(i)]) ≤ 1   becomes   ∀ i < n: ∀ j < n: x(i) ∧ x(j) → i = j
"""

from __future__ import annotations

from itertools import combinations

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import at, exists, with_parts
from verify.symbolic.logic.terms import conjunction, disjunction, expanded, is_natural, negation
from verify.symbolic.terms import AtMostZero, Bool, Comparison, IfThenElse, Int, PolynomialSum, SumOver, Term, memoised


def _reaches(count: Int, least: int) -> Bool:
    """count ≥ least, which is 1 or 2."""
    match count:
        case IfThenElse(condition, then, otherwise):
            return terms.choose_truth(condition, _reaches(then, least), _reaches(otherwise, least))
        case SumOver(_, body) if is_natural(body):
            i, j = terms.index(count.length), terms.index(count.length)
            alone = exists(i, _reaches(at(count, i), least))
            if least == 1:
                return alone
            both = conjunction([negation(terms.equal(i, j)), _reaches(at(count, i), 1), _reaches(at(count, j), 1)])
            return disjunction([alone, exists(i, exists(j, both))])
        case PolynomialSum(parts) if all(c > 0 and len(atoms) == 1 and is_natural(atoms[0]) for atoms, c in parts):
            alone = disjunction(_reaches(atoms[0], 1 if factor > 1 else least) for atoms, factor in parts)
            pairs = combinations([_reaches(atoms[0], 1) for atoms, _ in parts], 2) if least == 2 else ()
            return disjunction([alone, *map(conjunction, pairs)])
    return terms.at_most(least, count)


@memoised
def holds_a_sum(term: Int) -> bool:
    return isinstance(term, Term) and (isinstance(term, SumOver) or any(map(holds_a_sum, term.parts)))


def with_quantifiers(claim: Bool, most: int) -> Bool:
    """With `most` 1, counts that are compared with 0 or 1 are rewritten. With 0, those with 0 inside a binder are."""
    return terms.as_truth(_rewritten(claim, most))


@memoised
def _rewritten(term: Int, most: int) -> Int:
    if not isinstance(term, Term) or not holds_a_sum(term):
        return term
    rebuilt = with_parts(term, lambda part: _rewritten(part, most) if isinstance(part, Term) else part)
    return _compared(rebuilt, most) if isinstance(rebuilt, Comparison) else rebuilt


def is_rewritten(claim: Comparison, most: int) -> bool:
    limit = -expanded(claim.number).get((), 0)
    count = terms.add(claim.number, limit)
    return 0 <= limit <= most and bool(most or claim.free) and is_natural(count) and holds_a_sum(count)


def _compared(claim: Comparison, most: int) -> Bool:
    if not is_rewritten(claim, most):
        return claim
    limit = -expanded(claim.number).get((), 0)
    count = terms.add(claim.number, limit)
    is_reached = isinstance(claim, AtMostZero) or limit == 0 or _reaches(count, 1)
    return conjunction([is_reached, negation(_reaches(count, limit + 1))])
