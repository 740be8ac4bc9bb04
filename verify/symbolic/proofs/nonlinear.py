"""Products of unknowns. The comparisons that a model rests on are put to z3 again, with real multiplication."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from reductions.limits import long_integers
from verify.runtime import Deadline
from verify.symbolic.logic.terms import (
    Bool,
    Int,
    Term,
    at_most,
    below,
    conjunction,
    equal,
    expanded,
    multiply,
    negation,
    subtract,
)
from verify.symbolic.proofs.ground import Model, name_of
from verify.symbolic.smt import Z3Process

# One order of the variables can stall where another does not.
_TACTICS = ("qfnra-nlsat", "(using-params qfnra-nlsat :shuffle_vars true :seed 1)")
# Steps get slower as the polynomials grow, so the limit is low: twice what any built-in rule's proof needs.
_STEPS, _MOST_LITERALS = 60_000, 150


def _atoms(literal: Term) -> set[Term]:
    comparison = literal.args if literal.op == "not" else literal
    return {atom for atoms in expanded(comparison.args) for atom in atoms}


def _is_nonlinear(literal: Term) -> bool:
    return any(len(atoms) > 1 for atoms in expanded((literal.args if literal.op == "not" else literal).args))


def _is_a_whole(atom: Term) -> bool:
    """As opposed to something about one point."""
    return atom.op in ("sum", "product") or (atom.op != "first" and all(map(_is_a_whole, atom.parts)))


def _compared(left: Int, right: Int, model: Model) -> Bool:
    gap = model.value(left) - model.value(right)
    return below(left, right) if gap < 0 else below(right, left) if gap > 0 else equal(left, right)


def literals_of(relevant: Iterable[Term], model: Model, more: Iterable[Bool]) -> list[Term]:
    """What the model says of its numbers."""
    found = list(more)
    for term in relevant:
        if term.op == "le":
            found.append(term if model.value(term) else negation(term))
        elif term.op == "eq":
            found.append(_compared(term.args, 0, model))
        elif term.op == "ite":
            found.append(equal(term, term.args[1 if model.value(term.args[0]) else 2]))
        elif term.op == "max":
            found += [equal(term, max(term.args, key=model.value)), *(at_most(side, term) for side in term.args)]
        elif term.op == "div" and isinstance(term.args[1], int):
            rest = subtract(term.args[0], multiply(term.args[1], term))
            found += [at_most(0, rest), below(rest, term.args[1])]
        elif term.op == "poly":
            found += [_compared(atom, 0, model) for atoms, _ in term.args if len(atoms) > 1 for atom in atoms]
    flat = [
        part for claim in found if isinstance(claim, Term) for part in (claim.parts if claim.op == "and" else [claim])
    ]
    return list(dict.fromkeys(flat))


def query(literals: Sequence[Term]) -> str:
    """Over the reals: what has no real solution has no whole one."""
    lines = []
    with long_integers():
        for atom in sorted({atom for literal in literals for atom in _atoms(literal)}, key=lambda atom: atom.id):
            lines.append(f"(declare-const {name_of(atom)} Real)")
            ends = ((">=", atom.low), ("<=", atom.high))
            lines += [f"(assert ({sign} {name_of(atom)} {name_of(end)}))" for sign, end in ends if end is not None]
        for place, literal in enumerate(literals):
            comparison = literal.args if literal.op == "not" else literal
            products = (
                f"(* 1 {' '.join(map(name_of, (c, *atoms)))})" for atoms, c in expanded(comparison.args).items()
            )
            relation, end = (">=", 1) if literal.op == "not" else ("<=" if literal.op == "le" else "=", 0)
            assert literal.op != "not" or comparison.op == "le"
            lines.append(f"(assert (! ({relation} (+ 0 {' '.join(products)}) {end}) :named n{place}))")
    return "\n".join(lines)


def contradiction(literals: Sequence[Term], process: Z3Process, deadline: Deadline) -> list[Term] | None:
    """Some of the literals that cannot all hold. Those nearest to the products are tried first."""
    near = {atom for literal in literals if _is_nonlinear(literal) for atom in _atoms(literal)}
    tried: list[Term] = []
    for stage in range(3):
        chosen = [literal for literal in literals if _atoms(literal) <= near]
        if len(tried) < len(chosen) <= _MOST_LITERALS and (core := _core(chosen, process, deadline)) is not None:
            # Nothing rests on z3's bookkeeping of cores.
            return core if _core(core, process, deadline) is not None else chosen
        tried = chosen
        touching = [literal for literal in literals if stage == 0 or _atoms(literal) & near]
        near |= {atom for literal in touching for atom in _atoms(literal) if stage or _is_a_whole(atom)}
    return None


def _core(literals: list[Term], process: Z3Process, deadline: Deadline) -> list[Term] | None:
    options = f"(set-option :produce-unsat-cores true)(set-option :rlimit {_STEPS})"
    for tactic in _TACTICS:
        commands = f"{options}{query(literals)}(check-sat-using {tactic})(set-option :rlimit 0)"
        answer = process.ask(commands, deadline.left).strip()
        names = re.findall(r"n(\d+)", process.ask("(get-unsat-core)", deadline.left)) if answer == "unsat" else []
        process.ask("(reset)(set-option :produce-unsat-cores false)", deadline.left)
        if answer in ("sat", "unsat"):
            return [literals[int(place)] for place in names] if answer == "unsat" else None
    return None


def ruled_out(literals: Sequence[Term]) -> Bool:
    return negation(conjunction(literals))
