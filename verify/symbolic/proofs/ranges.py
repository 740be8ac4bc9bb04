"""A range whose length is a polynomial, as the shorter ranges that it is made of.

∀ p < 2n + m: f(p)   becomes   (∀ i < n: f(2i) ∧ f(2i + 1)) ∧ (∀ j < m: f(2n + j))
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, permutations, product

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import at, for_all, over, total, with_parts
from verify.symbolic.logic.terms import add, as_truth, multiply
from verify.symbolic.terms import Bool, FirstIndex, ForAll, IndexVariable, Int, PolynomialSum, SumOver, Term, memoised

_MOST_LAYOUTS, _LARGEST_FACTOR = 16, 6
Layout = tuple[tuple[Int, ...], ...]
"""Boxes, one after another. Each has the lengths of its sides, of which the last runs fastest."""


def layouts(length: PolynomialSum) -> Iterator[Layout]:
    boxes: list[list[Int]] = [[*[factor] * (factor > 1), *atoms] for atoms, factor in length.monomials]
    if all(0 < factor <= _LARGEST_FACTOR and all(map(terms.is_natural, atoms)) for atoms, factor in length.monomials):
        ways = (product(*(permutations(box) for box in order)) for order in permutations(boxes))
        yield from islice((layout for way in ways for layout in way), _MOST_LAYOUTS)


def _points(layout: Layout) -> Iterator[tuple[list[IndexVariable], Int]]:
    """For each box: an index for each side, and the place in the whole range that they name."""
    start: Int = 0
    for sides in layout:
        indices = [terms.index(side) for side in sides]
        point: Int = 0
        for index in indices:
            point = add(multiply(point, index.length), index)
        # The constant side goes innermost, where it is written out.
        yield sorted(indices, key=lambda index: isinstance(index.stop, int)), add(start, point)
        start = add(start, multiply(*sides))


def regrouped(claim: Bool, layout: Layout) -> Bool:
    """The claim, in which each quantifier and sum over the layout's whole length goes through its boxes."""
    return as_truth(_regrouped(claim, layout))


@memoised
def _regrouped(term: Int, layout: Layout) -> Int:
    if not isinstance(term, Term) or isinstance(term, FirstIndex):
        return term
    if not isinstance(term, ForAll | SumOver) or term.length is not add(*(multiply(*sides) for sides in layout)):
        return with_parts(term, lambda part: _regrouped(part, layout) if isinstance(part, Term) else part)
    boxes = ((indices, _regrouped(at(term, point), layout)) for indices, point in _points(layout))
    if isinstance(term, ForAll):
        return terms.conjunction([over(for_all, indices, as_truth(body)) for indices, body in boxes])
    return add(*[over(total, indices, body) for indices, body in boxes])
