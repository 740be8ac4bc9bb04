"""Whether a count is 0, 1 or more, said with quantifiers in place of sums."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import at, exists, with_parts
from verify.symbolic.logic.terms import Bool, Int, Term, conjunction, disjunction, expanded, is_natural, negation
from verify.symbolic.smt import notes


def reaches(count: Int, least: int) -> Bool:
    """count ≥ least, which is 1 or 2."""
    if not isinstance(count, Term):
        return count >= least
    op, args = count.op, count.args
    if op == "ite":
        return terms.choose_truth(args[0], reaches(args[1], least), reaches(args[2], least))
    if op == "sum" and is_natural(args[1]):
        i, j = terms.index(args[0].stop), terms.index(args[0].stop)
        alone = exists(i, reaches(at(count, i), least))
        if least == 1:
            return alone
        both = conjunction([negation(terms.equal(i, j)), reaches(at(count, i), 1), reaches(at(count, j), 1)])
        return disjunction([alone, exists(i, exists(j, both))])
    if op == "poly" and all(factor > 0 and len(atoms) == 1 and is_natural(atoms[0]) for atoms, factor in args):
        alone = disjunction(reaches(atoms[0], 1 if factor > 1 else least) for atoms, factor in args)
        pairs = combinations([reaches(atoms[0], 1) for atoms, _ in args], 2) if least == 2 else ()
        return disjunction([alone, *map(conjunction, pairs)])
    return terms.at_most(least, count)


def _holds_a_sum(number: Any) -> bool:
    known = notes("holds a sum")
    if isinstance(number, Term) and number not in known:
        known[number] = number.op == "sum" or any(map(_holds_a_sum, number.parts))
    return bool(known.get(number))


def with_quantifiers(term: Any, most: int, done: dict[Term, Any] | None = None) -> Any:
    """The same, but where a count is compared with a number up to `most`, which is 1; or is 0, and inside a binder."""
    done = {} if done is None else done
    if isinstance(term, Term) and term not in done:
        rebuilt = with_parts(term, lambda part: with_quantifiers(part, most, done)) if _holds_a_sum(term) else term
        done[term] = _compared(rebuilt, most) if getattr(rebuilt, "op", "") in ("le", "eq") else rebuilt
    return done.get(term, term)


def _compared(claim: Term, most: int) -> Bool:
    limit = -expanded(claim.args).get((), 0)
    count = terms.add(claim.args, limit)
    if not 0 <= limit <= most or not (most or claim.free) or not is_natural(count) or not _holds_a_sum(count):
        return claim
    is_reached = claim.op == "le" or limit == 0 or reaches(count, 1)
    return conjunction([is_reached, negation(reaches(count, limit + 1))])
