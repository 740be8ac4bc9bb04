"""Answering a model that multiplies wrongly, as with x = 2, y = 2 and x·y = 5.

The comparisons that the model rests on are put to z3 again, with real multiplication. If some of them cannot all
hold, that is a lemma for the search.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from verify.runtime import Deadline
from verify.symbolic.logic.terms import at_most, below, conjuncts, equal, expanded, multiply, negation, subtract
from verify.symbolic.proofs import Proof
from verify.symbolic.proofs.real_arithmetic import atoms_of, comparison_in, contradicting, is_a_comparison
from verify.symbolic.search.conversation import GroundModel
from verify.symbolic.smt import Z3Process
from verify.symbolic.terms import (
    AtMostZero,
    Bool,
    FirstIndex,
    FloorDivision,
    IfThenElse,
    Int,
    IsZero,
    Maximum,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
)

_MOST_LITERALS = 150


def _is_nonlinear(literal: Bool) -> bool:
    return any(len(atoms) > 1 for atoms in expanded(comparison_in(literal)[0]))


def _is_a_total(atom: Term) -> bool:
    """Whether it speaks of a whole instance, as a size or a sum does, and not of one witness."""
    if isinstance(atom, SumOver | ProductOver):
        return True
    return not isinstance(atom, FirstIndex) and all(map(_is_a_total, atom.parts))


def _compared(left: Int, right: Int, model: GroundModel) -> Bool:
    gap = model.value(left) - model.value(right)
    return below(left, right) if gap < 0 else below(right, left) if gap > 0 else equal(left, right)


def literals_of(relevant: Iterable[Term], model: GroundModel, more: Iterable[Bool]) -> list[Bool]:
    """What the model says of its numbers, as comparisons."""
    found = list(more)
    for term in relevant:
        match term:
            case AtMostZero():
                found.append(term if model.value(term) else negation(term))
            case IsZero(number):
                found.append(_compared(number, 0, model))
            case IfThenElse(condition, then, otherwise):
                found.append(equal(term, then if model.value(condition) else otherwise))
            case Maximum(left, right):
                found += [equal(term, max(left, right, key=model.value)), at_most(left, term), at_most(right, term)]
            case FloorDivision(dividend, int(divisor)):
                rest = subtract(dividend, multiply(divisor, term))
                found += [at_most(0, rest), below(rest, divisor)]
            case PolynomialSum(monomials):
                found += [_compared(atom, 0, model) for atoms, _ in monomials if len(atoms) > 1 for atom in atoms]
    parts = dict.fromkeys(part for claim in found if isinstance(claim, Term) for part in conjuncts(claim))
    return list(filter(is_a_comparison, parts))


def contradiction(literals: Sequence[Bool], process: Z3Process, deadline: Deadline) -> Proof | None:
    """That some of the literals cannot all hold. Those nearest to the products are tried first."""
    near = {atom for literal in literals if _is_nonlinear(literal) for atom in atoms_of(literal)}
    tried: list[Bool] = []
    for stage in range(3):
        chosen = [literal for literal in literals if atoms_of(literal) <= near]
        if len(tried) < len(chosen) <= _MOST_LITERALS and (core := contradicting(chosen, process, deadline)):
            # z3 may need more steps for the core alone than for the whole.
            is_quick = contradicting(core, process, deadline) is not None
            return Proof(tuple(core if is_quick else chosen), False, is_over_reals=True)
        tried = chosen
        touching = [literal for literal in literals if stage == 0 or atoms_of(literal) & near]
        near |= {atom for literal in touching for atom in atoms_of(literal) if stage or _is_a_total(atom)}
    return None
