"""A range whose length is a polynomial, as the shorter ranges that it is made of: 3n + m is n triples, and then m."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, permutations, product
from typing import Any

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import BINDERS, at, for_all, over, total, with_parts
from verify.symbolic.logic.terms import Bool, Int, Term, add, expanded, multiply

_MOST_LAYOUTS, _LARGEST_FACTOR = 16, 6
Layout = Sequence[Sequence[Int]]
"""Boxes, one after another. Each has the lengths of its sides, of which the last runs fastest."""


def layouts(stop: Term) -> Iterator[Layout]:
    boxes = [[factor] * (factor > 1) + list(atoms) for atoms, factor in expanded(stop).items()]
    if all(0 < factor <= _LARGEST_FACTOR and all(map(terms.is_natural, atoms)) for atoms, factor in stop.args):
        ways = (product(*(permutations(box) for box in order)) for order in permutations(boxes))
        yield from islice((layout for way in ways for layout in way), _MOST_LAYOUTS)


def _points(layout: Layout) -> Iterator[tuple[list[Term], Int]]:
    start: Int = 0
    for sides in layout:
        indices, point = [terms.index(side) for side in sides], 0
        for index in indices:
            point = add(multiply(point, index.stop), index)  # type: ignore[assignment]
        yield indices, add(start, point)
        start = add(start, multiply(*sides))


def regrouped(term: Any, layout: Layout, done: dict[Term, Any] | None = None) -> Any:
    """The same, with each quantifier and sum over the layout's whole length going through its boxes."""
    done = {} if done is None else done
    if isinstance(term, Term) and term not in done:
        stop = add(*(multiply(*sides) for sides in layout))
        if term.op in ("all", "sum") and term.args[0].stop is stop:
            binder: Any = for_all if term.op == "all" else total
            # The constant side goes innermost, where it is written out.
            parts = [
                over(
                    binder,
                    sorted(indices, key=lambda i: isinstance(i.stop, int)),
                    regrouped(at(term, point), layout, done),
                )
                for indices, point in _points(layout)
            ]
            done[term] = terms.conjunction(parts) if term.op == "all" else add(*parts)
        else:
            done[term] = term if term.op == "first" else with_parts(term, lambda part: regrouped(part, layout, done))
    return done.get(term, term)


def _inside(claims: Sequence[Bool]) -> set[Term]:
    found, waiting = set[Term](), [claim for claim in claims if isinstance(claim, Term)]
    while waiting:
        if (term := waiting.pop()) not in found:
            found.add(term)
            waiting += term.parts
    return found


def in_boxes(claims: Sequence[Bool]) -> list[Bool]:
    """The commonest such range, in the layout that leaves the least to say."""
    stops = [term.args[0].stop for term in sorted(_inside(claims), key=lambda term: term.id) if term.op in BINDERS]
    common = Counter(stop for stop in stops if getattr(stop, "op", "") == "poly" and not stop.free).most_common(1)
    forms = [[regrouped(claim, layout) for claim in claims] for stop, _ in common for layout in layouts(stop)]
    return min(forms, key=lambda form: sum(1 + 9 * (t.op == "div") for t in _inside(form)), default=list(claims))
