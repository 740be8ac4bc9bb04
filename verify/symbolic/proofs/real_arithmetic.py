"""Comparisons with products of unknowns, put to z3 with real multiplication.

x·y ≥ 5,  0 ≤ x ≤ 2,  0 ≤ y ≤ 2   have no real solution, and so no whole one.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from reductions.limits import long_integers
from verify.runtime import Deadline
from verify.symbolic.logic import text_of
from verify.symbolic.logic.terms import expanded
from verify.symbolic.proofs.ground import one_line
from verify.symbolic.smt import Z3Process
from verify.symbolic.terms import AtMostZero, Bool, Int, IsZero, Not, Term, smtlib

# One order of the variables can stall where another does not.
_TACTICS = ("qfnra-nlsat", "(using-params qfnra-nlsat :shuffle_vars true :seed 1)")
# Steps get slower as the polynomials grow, so the limit is low: twice what any built-in rule's proof needs.
_STEPS = 60_000


def comparison_in(literal: Bool) -> tuple[Term, str]:
    """A number, and the rest of what a literal says of it in SMT-LIB, with {} for the number."""
    match literal:
        case AtMostZero(number):
            return number, "(<= {} 0)"
        case IsZero(number):
            return number, "(= {} 0)"
        case Not(AtMostZero(number)):
            return number, "(>= {} 1)"
    raise ValueError("only a comparison can be put to z3 over the reals")


def is_a_comparison(literal: Bool) -> bool:
    return isinstance(literal.operand if isinstance(literal, Not) else literal, AtMostZero) or isinstance(
        literal, IsZero
    )


def atoms_of(literal: Bool) -> set[Term]:
    return {atom for atoms in expanded(comparison_in(literal)[0]) for atom in atoms}


def _name(term: Int) -> str:
    return f"t{term.id}" if isinstance(term, Term) else smtlib.constant(term)


def query(literals: Sequence[Bool], is_explained: bool = False) -> str:
    lines = []
    with long_integers():
        for atom in sorted({atom for literal in literals for atom in atoms_of(literal)}, key=lambda atom: atom.id):
            lines.append(
                f"(declare-const {_name(atom)} Real)" + (f" ; {one_line(text_of(atom))}" if is_explained else "")
            )
            ends = ((">=", atom.low), ("<=", atom.high))
            lines += [f"(assert ({sign} {_name(atom)} {_name(end)}))" for sign, end in ends if end is not None]
        for place, (number, relation) in enumerate(map(comparison_in, literals)):
            products = (f"(* 1 {' '.join([_name(c), *map(_name, atoms)])})" for atoms, c in expanded(number).items())
            polynomial = f"(+ 0 {' '.join(products)})"
            lines.append(f"(assert (! {relation.format(polynomial)} :named n{place}))")
    return "\n".join(lines)


def contradicting(literals: Sequence[Bool], process: Z3Process, deadline: Deadline) -> list[Bool] | None:
    """Some of the literals that z3 says cannot all hold, if it finds that these cannot. z3 must hold nothing."""
    options = f"(set-option :produce-unsat-cores true)(set-option :rlimit {_STEPS})"
    for tactic in _TACTICS:
        commands = f"{options}{query(literals)}(check-sat-using {tactic})(set-option :rlimit 0)"
        answer = process.ask(commands, deadline.left).strip()
        names = re.findall(r"n(\d+)", process.ask("(get-unsat-core)", deadline.left)) if answer == "unsat" else []
        process.ask("(reset)(set-option :produce-unsat-cores false)", deadline.left)
        if answer in ("sat", "unsat"):
            return [literals[int(place)] for place in names] if answer == "unsat" else None
    return None
