"""Cutting one step of a proof into smaller ones.

z3 learns from each conflict, and `grind` does not, so `grind` is slow on a step that argues about several witnesses.
Here the facts about one witness are replaced by a few clauses that follow from them and do not mention it:

    (∀ i: p(i)) ∨ ¬p(w),   q → p(w)      become      q → ∀ i: p(i)
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from verify.runtime import Deadline
from verify.symbolic.logic import terms
from verify.symbolic.proofs.ground import GroundText
from verify.symbolic.smt import Z3Process, borrowed_z3
from verify.symbolic.terms import And, Binder, Bool, FirstIndex, Int, Not, Term

_MOST_CLAUSES, _MOST_STEPS, _FEWEST_FACTS = 12, 2_000_000, 4


class Consequence(NamedTuple):
    claim: Bool
    grounds: Sequence[Bool]


def _outside_binders(roots: Sequence[Int]) -> dict[Term, None]:
    found: dict[Term, None] = {}
    waiting = [root for root in roots if isinstance(root, Term)]
    while waiting:
        if (term := waiting.pop()) not in found:
            found[term] = None
            waiting += () if isinstance(term, Binder) else term.parts
    return found


def _mentions(term: Int, witness: Term, known: dict[Term, bool]) -> bool:
    if not isinstance(term, Term) or term.id <= witness.id:
        return term is witness
    if term not in known:
        known[term] = any(_mentions(part, witness, known) for part in term.parts)
    return known[term]


def _atoms(claims: Sequence[Bool]) -> list[Term]:
    return [term for term in _outside_binders(claims) if term.is_truth and not isinstance(term, And | Not)]


class _Solver:
    def __init__(self, process: Z3Process, deadline: Deadline) -> None:
        self._process, self._deadline = process, deadline

    def ask(self, commands: str) -> str:
        return self._process.ask(commands, self._deadline.left).strip()

    def _checked(self, text: GroundText) -> str:
        return self.ask(
            "\n".join(["(push)", *text.lines, f"(set-option :rlimit {_MOST_STEPS})(check-sat)(set-option :rlimit 0)"])
        )

    def literals(self, claims: Sequence[Bool], atoms: Sequence[Term]) -> list[Bool] | None:
        """Each atom or its denial, as in one solution of the claims. None unless z3 finds a solution."""
        text, found = GroundText(), None
        for claim in claims:
            text.require(claim)
        for atom in atoms:
            text.mention(atom)
        if self._checked(text) == "sat":
            values = self.ask(f"(get-value (true {' '.join(map(text.name, atoms))}))")
            true = set(re.findall(r"\((t\d+) true\)", values))
            found = [atom if text.name(atom) in true else terms.negation(atom) for atom in atoms]
        self.ask("(pop)")
        return found

    def core(self, claims: Sequence[Bool]) -> list[Bool] | None:
        """Some of the claims that contradict each other, if z3 finds that they all do."""
        text, found = GroundText(), None
        for place, claim in enumerate(claims):
            text.mention(claim)
            text.lines.append(f"(assert (! {text.name(claim)} :named g{place}))")
        if self._checked(text) == "unsat":
            found = [claims[place] for place in sorted(map(int, re.findall(r"g(\d+)", self.ask("(get-unsat-core)"))))]
        self.ask("(pop)")
        return found


@contextmanager
def solving(deadline: Deadline) -> Iterator[_Solver]:
    with borrowed_z3() as process:
        solver = _Solver(process, deadline)
        solver.ask("(set-option :produce-unsat-cores true)(set-option :smt.core.minimize true)")
        yield solver
        solver.ask("(set-option :smt.core.minimize false)(reset)(set-option :produce-unsat-cores false)")


def _without(witness: Term, grounds: list[Bool], denied: Bool, solver: _Solver) -> list[Consequence] | None:
    """Clauses that can replace the grounds about a witness, if a few are enough."""
    known: dict[Term, bool] = {}
    inner = [ground for ground in grounds if _mentions(ground, witness, known)]
    outer = [denied, *(ground for ground in grounds if ground not in inner)]
    if not inner or _mentions(denied, witness, known):
        return None
    shared = [atom for atom in _atoms(inner) if not _mentions(atom, witness, known)]
    atoms, found = list(dict.fromkeys([*shared, *_atoms(outer)])), list[Consequence]()
    while (literals := solver.literals([*outer, *(one.claim for one in found)], atoms)) is not None:
        core = solver.core([*inner, *literals[: len(shared)]]) or solver.core([*inner, *literals])
        if core is None or len(found) == _MOST_CLAUSES:
            return None
        clause = terms.negation(terms.conjunction(claim for claim in core if claim not in inner))
        found.append(Consequence(clause, [claim for claim in core if claim in inner]))
    return found


def in_smaller_steps(grounds: Sequence[Bool], claim: Bool, deadline: Deadline) -> list[Consequence]:
    """Each consequence follows from its grounds, which are given or are earlier ones. The last is the claim."""
    if len(grounds) < _FEWEST_FACTS:
        return [Consequence(claim, grounds)]
    with solving(deadline) as solver:
        return list(_steps(list(grounds), claim, solver))


def _steps(grounds: list[Bool], claim: Bool, solver: _Solver) -> Iterator[Consequence]:
    denied = terms.negation(claim)
    witnesses = [term for term in _outside_binders(grounds) if isinstance(term, FirstIndex)]
    for witness in sorted(witnesses, key=lambda term: -term.id):
        if (clauses := _without(witness, grounds, denied, solver)) is not None:
            yield from clauses
            grounds = [*(one for one in grounds if not _mentions(one, witness, {})), *(one.claim for one in clauses)]
    yield Consequence(claim, [ground for ground in solver.core([*grounds, denied]) or grounds if ground in grounds])
