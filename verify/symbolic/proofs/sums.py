"""The parts from which the facts about sums are stated.

The summands (1, i, a(i)) and (−1, j, b(j)) stand for Σ a − Σ b. Their term at a point p is a(p) − b(p).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import for_all, substitute, with_parts
from verify.symbolic.logic.terms import add, at_most, choose, disjunction, equal, free_in, multiply, within
from verify.symbolic.terms import Binder, Bool, ForAll, IfThenElse, IndexVariable, Int, IsZero, SumOver, Term, memoised


class Summand(NamedTuple):
    """factor × Σ index: body."""

    factor: Int
    variable: IndexVariable
    body: Int


def summed_at(summands: Sequence[Summand], point: Int) -> Int:
    return add(*(choose(within(point, i.length), multiply(c, substitute(n, {i: point})), 0) for c, i, n in summands))


def is_nowhere_negative(summands: Sequence[Summand], exceptions: Sequence[Int] = ()) -> Bool:
    return _is_nowhere_negative(tuple(summands), tuple(exceptions))


@memoised
def _is_nowhere_negative(summands: tuple[Summand, ...], exceptions: tuple[Int, ...]) -> Bool:
    i = terms.index(reduce(terms.maximum, (summand.variable.length for summand in summands)))
    return for_all(i, disjunction([at_most(0, summed_at(summands, i)), *(equal(i, e) for e in exceptions)]))


def inner_sum_of(outer: SumOver) -> SumOver | None:
    """The sum that is the whole body of this one, perhaps under a condition, if its range is always the same."""
    match outer.body:
        case IfThenElse(_, SumOver() as inner, 0) | IfThenElse(_, 0, SumOver() as inner) | (SumOver() as inner):
            return inner if outer.index not in free_in(inner.length) else None
    return None


def double_sum_at(outer: SumOver, inner: SumOver, i: Int, j: Int) -> Int:
    """The term at (i, j) of a sum and its `inner_sum_of`."""
    term = summed_at([Summand(1, inner.index, inner.body)], j)
    if isinstance(body := outer.body, IfThenElse):
        term = choose(body.condition, body.then and term, body.otherwise and term)
    return summed_at([Summand(1, outer.index, term)], i)


def known_sums(equation: Bool) -> list[SumOver]:
    """For a claim such as ∀ i: (Σ j: f(i, j)) = 1, the sums whose value at each index it gives."""
    match equation:
        case ForAll(index, IsZero(number)):
            lone = (atom for atom, factor in terms.lone_atoms(number) if abs(factor) == 1)
            return [atom for atom in lone if isinstance(atom, SumOver) and index in atom.free]
    return []


@memoised
def with_sum_replaced(equation: ForAll, known: SumOver, claim: Bool) -> Bool:
    """The claim, with the value of one of the `known_sums` in its place wherever the index has the same range."""
    assert isinstance(equation.body, IsZero)
    number = equation.body.number
    value = terms.subtract(known, multiply(terms.expanded(number)[known,], number))

    def replaced(term: Int, values: dict[Int, Int]) -> Int:
        if not isinstance(term, Term) or term in values:
            return values.get(term, term)
        if isinstance(term, Binder):
            # An inner binder may use the index of an outer one again, with another meaning.
            values = {old: new for old, new in values.items() if term.index not in free_in(old) | free_in(new)}
            if term.length is equation.length:
                here = {equation.index: term.index}
                values[substitute(known, here)] = substitute(value, here)
        return with_parts(term, lambda part: replaced(part, values))

    return terms.as_truth(replaced(claim, {}))
