"""Steps that need real multiplication, as linear ones. Lean has no solver for them, so a few products are named.

x·y ≥ 5,  0 ≤ x ≤ 2,  0 ≤ y ≤ 2   contradict each other linearly, once it is added that (2 − x)·y ≥ 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

from verify.lean.splitting import solving
from verify.lean.syntax import Unsupported
from verify.lean.theory import Hints, Theory
from verify.runtime import Deadline
from verify.symbolic.logic import terms
from verify.symbolic.logic.terms import expanded, multiply, subtract
from verify.symbolic.proofs.real_arithmetic import atoms_of, comparison_in
from verify.symbolic.terms import AtMostZero, Bool, Int, IsZero, Not, Term, interned


def _not_negative(given: Sequence[Bool]) -> Iterator[Int]:
    for literal in given:
        match literal:
            case AtMostZero(number):
                yield multiply(-1, number)
            case Not(AtMostZero(number)):
                yield subtract(number, 1)
            case IsZero(number):
                yield from (number, multiply(-1, number))
    for atom in sorted({atom for literal in given for atom in atoms_of(literal)}, key=lambda atom: atom.id):
        yield from [] if atom.low is None else [subtract(atom, atom.low)]
        yield from [] if atom.high is None else [subtract(atom.high, atom)]


def _monomials(given: Sequence[Bool]) -> list[Int]:
    """The products of atoms that are not negative, and that divide some product in the comparisons."""
    wholes = {atoms for literal in given for atoms in expanded(comparison_in(literal)[0])}
    parts = {part for atoms in wholes for size in range(1, len(atoms)) for part in combinations(atoms, size)}
    return [
        multiply(*part) for part in sorted(parts, key=lambda p: [a.id for a in p]) if all(map(terms.is_natural, part))
    ]


def _pairs(given: Sequence[Bool]) -> Iterator[list[tuple[Int, Int]]]:
    """Ever longer lists of pairs of numbers whose product may help."""
    factors = list(dict.fromkeys(_not_negative(given)))
    linear = [factor for factor in factors if all(len(atoms) < 2 for atoms in expanded(factor))]
    yield (pairs := list(combinations_with_replacement(linear, 2)))
    yield [*pairs, *product(linear, _monomials(given))]


def products_for(given: Sequence[Bool], theory: Theory, deadline: Deadline) -> Hints:
    with solving(deadline) as solver:
        for pairs in _pairs(given):
            # These are not simplified, since the simplifier knows some of them and Lean does not.
            claims = {
                interned(AtMostZero, whole): pair for pair in pairs if isinstance(whole := multiply(-1, *pair), Term)
            }
            if core := solver.core([*given, *claims]):
                used = (claims[claim] for claim in core if claim in claims)
                return [f"not_negative {theory.text(a)} {theory.text(b)} (by ground) (by ground)" for a, b in used]
    raise Unsupported("a step about products of unknowns has no short proof that Lean can check")
