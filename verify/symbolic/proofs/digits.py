"""A number that is built from powers of one base, place by place. No digit is reduced, so one may be of any size."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import for_all, power, substitute, total
from verify.symbolic.logic.terms import Bool, Int, Term, add, choose, expanded, multiply


def _is_power(atom: Term) -> bool:
    return atom.op == "product" and atom.args[0] not in terms.free_in(atom.args[1])


def _powers(term: Any) -> Iterator[Term]:
    """Those that are added up, as opposed to those in conditions."""
    if isinstance(term, Term) and _is_power(term):
        yield term
    elif isinstance(term, Term) and term.op in ("poly", "ite", "sum"):
        for part in term.parts if term.op == "poly" else term.args[1:]:
            yield from _powers(part)


class Radix(NamedTuple):
    """The base is root ** stride."""

    root: Int
    stride: Int

    @property
    def base(self) -> Int:
        return self.root if self.stride == 1 else power(self.root, self.stride)

    def place_of(self, atom: Term) -> Int | None:
        if not _is_power(atom) or atom.args[1] != self.root or not terms.is_natural(self.stride, 1):
            return None
        place = terms.quotient(atom.args[0].stop, self.stride)
        return terms.maximum(place, 0) if multiply(place, self.stride) == atom.args[0].stop else None


def radix_in(equation: Bool) -> Radix | None:
    powers = list(_powers(equation.args)) if isinstance(equation, Term) and equation.op == "eq" else []
    if len({atom.args[1] for atom in powers}) != 1 or terms.free_in(powers[0].args[1]):
        return None
    monomials = [pair for atom in powers for pair in expanded(atom.args[0].stop).items()]
    shared = set.intersection(*({a for a in atoms if not a.free and terms.is_natural(a, 1)} for atoms, _ in monomials))
    return Radix(powers[0].args[1], multiply(math.gcd(*(factor for _, factor in monomials)), *list(shared)[:1]))


def _parts(number: Int, radix: Radix) -> Iterator[tuple[Int, Int, Term | None]]:
    """Each monomial as a factor, a place, and perhaps a sum or a choice that holds further powers."""
    for atoms, factor in expanded(number).items():
        places = [radix.place_of(atom) for atom in atoms]
        others = [atom for atom, place in zip(atoms, places) if place is None]
        inner = next((atom for atom in others if atom.op in ("ite", "sum") and any(_powers(atom))), None)
        if inner is not None:
            others.remove(inner)
        yield multiply(factor, *others), add(*(place for place in places if place is not None)), inner


def _inside(inner: Term, work: Callable[[Int], Any], by_cases: Callable[..., Any], binder: Callable[..., Any]) -> Any:
    if inner.op == "ite":
        return by_cases(inner.args[0], *map(work, inner.args[1:]))
    index = terms.index(inner.args[0].stop)
    return binder(index, work(substitute(inner.args[1], {inner.args[0]: index})))


def digit(number: Int, radix: Radix, place: Int) -> Int:
    """The number is the sum of digit × base ** place over all places."""
    found = []
    for factor, shift, inner in _parts(number, radix):
        if inner is None:
            found.append(choose(terms.equal(shift, place), factor, 0))
        else:
            rest = terms.subtract(place, shift)
            found.append(multiply(factor, _inside(inner, lambda part: digit(part, radix, rest), choose, total)))  # noqa: B023
    return add(*found)


def fits(number: Int, radix: Radix, places: Int) -> Bool:
    """That it has no digit from this place on."""
    found = []
    for _, shift, inner in _parts(number, radix):
        rest = terms.subtract(places, shift)
        if inner is None:
            found.append(terms.below(0, rest))
        else:
            found.append(_inside(inner, lambda part: fits(part, radix, rest), terms.choose_truth, for_all))  # noqa: B023
    return terms.conjunction(found)


def enough_places() -> Term:
    """Only what is proved for every value of this counts, and some value is large enough."""
    return terms.apply(terms.Function("places:", low=1))
