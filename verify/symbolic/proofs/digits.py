"""Numbers that are built from powers of one base, place by place.

    sum(a[i] * 10 ** i for i in range(n)) + 3   has at place p the digit   [p < n]·a(p) + 3·[p = 0]

Nothing is carried, so a digit may be of any size, or negative.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import first, for_all, power, substitute, total
from verify.symbolic.logic.functions import Function, Role
from verify.symbolic.logic.terms import add, at_most, below, choose, conjunction, expanded, multiply
from verify.symbolic.terms import (
    Bool,
    IfThenElse,
    IndexVariable,
    Int,
    IsZero,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    memoised,
)


def places() -> Term:
    """A number of places in which all numbers of one proof fit."""
    return terms.apply(Function("places:", Role.LARGE_ENOUGH, low=1))


@memoised
def bit_length(number: Int) -> Term:
    """The least exponent at which 2 passes a number that is not negative."""
    index = terms.index(add(number, 1))
    return first(index, below(number, power(2, index)))


def _powers(term: Int) -> Iterator[ProductOver]:
    """The powers that are added up in a number, as opposed to those in its conditions."""
    match term:
        case ProductOver(index, base) if index not in terms.free_in(base):
            yield term
        case PolynomialSum():
            for atom in term.parts:
                yield from _powers(atom)
        case IfThenElse(_, then, otherwise):
            yield from (*_powers(then), *_powers(otherwise))
        case SumOver(_, body):
            yield from _powers(body)


class Radix(NamedTuple):
    """The base is root ** stride."""

    root: Int
    stride: Int

    @property
    def base(self) -> Int:
        return self.root if self.stride == 1 else power(self.root, self.stride)

    def place_of(self, atom: Term) -> Int | None:
        """e, if the atom is base ** e."""
        is_a_power = isinstance(atom, ProductOver) and atom.index not in terms.free_in(atom.body)
        if not (isinstance(atom, ProductOver) and is_a_power and atom.body == self.root):
            return None
        if not terms.is_natural(self.stride, 1):
            return None
        place = terms.quotient(atom.length, self.stride)
        return terms.maximum(place, 0) if multiply(place, self.stride) == atom.length else None


def radix_in(equation: IsZero) -> Radix | None:
    """The largest base of which all powers in the equation are powers, if they have one root."""
    powers = list(_powers(equation.number))
    if len({atom.body for atom in powers}) != 1 or terms.free_in(powers[0].body):
        return None
    monomials = [pair for atom in powers for pair in expanded(atom.length).items()]
    shared = set.intersection(*({a for a in atoms if not a.free and terms.is_natural(a, 1)} for atoms, _ in monomials))
    oldest = sorted(shared, key=lambda atom: atom.id)[:1]
    return Radix(powers[0].body, multiply(math.gcd(*(factor for _, factor in monomials)), *oldest))


def _parts(number: Int, radix: Radix) -> Iterator[tuple[Int, Int, IfThenElse | SumOver | None]]:
    """Each monomial as a factor, a place, and perhaps a sum or a choice that holds further powers."""
    for atoms, factor in expanded(number).items():
        found = [radix.place_of(atom) for atom in atoms]
        others = [atom for atom, place in zip(atoms, found) if place is None]
        inner = next((atom for atom in others if isinstance(atom, IfThenElse | SumOver) and any(_powers(atom))), None)
        if inner is not None:
            others.remove(inner)
        yield multiply(factor, *others), add(*(place for place in found if place is not None)), inner


def _opened(inner: SumOver) -> tuple[IndexVariable, Int]:
    index = terms.index(inner.length)
    return index, substitute(inner.body, {inner.index: index})


def digit(number: Int, radix: Radix, place: Int) -> Int:
    """The number is the sum of digit × base ** place over all places."""
    found = []
    for factor, shift, inner in _parts(number, radix):
        if inner is None:
            found.append(choose(terms.equal(shift, place), factor, 0))
            continue
        rest = terms.subtract(place, shift)
        if isinstance(inner, IfThenElse):
            own = choose(inner.condition, digit(inner.then, radix, rest), digit(inner.otherwise, radix, rest))
        else:
            index, body = _opened(inner)
            own = total(index, digit(body, radix, rest))
        found.append(multiply(factor, own))
    return add(*found)


@memoised
def fits(number: Int, radix: Radix, count: Int) -> Bool:
    """That a number has no digit from place `count` on."""
    found = []
    for _, shift, inner in _parts(number, radix):
        rest = terms.subtract(count, shift)
        if inner is None:
            found.append(below(0, rest))
        elif isinstance(inner, IfThenElse):
            sides = fits(inner.then, radix, rest), fits(inner.otherwise, radix, rest)
            found.append(terms.choose_truth(inner.condition, *sides))
        else:
            index, body = _opened(inner)
            found.append(for_all(index, fits(body, radix, rest)))
    return conjunction(found)


@memoised
def _any_digit(number: Int, radix: Radix) -> tuple[IndexVariable, Int]:
    place = terms.index(places())
    return place, digit(number, radix, place)


@memoised
def are_all_zero(number: Int, radix: Radix) -> Bool:
    place, found = _any_digit(number, radix)
    return for_all(place, terms.equal(found, 0))


@memoised
def none_carries(number: Int, radix: Radix) -> Bool:
    """That each digit lies strictly between −base and base, or that none is above 0."""
    place, found = _any_digit(number, radix)
    are_small = for_all(place, conjunction([below(found, radix.base), below(multiply(-1, found), radix.base)]))
    return terms.disjunction([are_small, conjunction([at_most(1, radix.base), for_all(place, at_most(found, 0))])])
