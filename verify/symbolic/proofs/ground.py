"""Formulas as SMT-LIB without quantifiers. To z3, a quantifier, a sum or a product of unknowns is just a constant.

    (∀ i < n: a(i) ≥ 1) ∧ n ≥ 1   becomes   (declare-const t1 Bool) … (assert (and t1 (>= n 1)))

z3 is told the bounds of each such constant. All else that it learns about them comes from facts.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from reductions.limits import long_integers
from verify.symbolic.logic import Function, text_of
from verify.symbolic.logic.printing import meaning_of
from verify.symbolic.logic.terms import collected, is_monomial
from verify.symbolic.terms import Apply, Binder, Bool, FloorDivision, Int, PolynomialSum, Term, smtlib


def is_opaque(term: Term) -> bool:
    """Whether z3 chooses its value, and does not work it out from its parts."""
    if isinstance(term, FloorDivision):
        return isinstance(term.divisor, Term)
    return isinstance(term, Apply | Binder) or is_monomial(term)


def addends(term: PolynomialSum) -> list[tuple[Int, int]]:
    """A polynomial as a linear combination of atoms, products of atoms, and 1."""
    return [(atoms[0] if len(atoms) == 1 else collected({atoms: 1}), factor) for atoms, factor in term.monomials]


class GroundText:
    """A growing SMT-LIB script. If it `is_explained`, a comment says what each opaque constant stands for."""

    def __init__(self, is_explained: bool = False) -> None:
        self.lines: list[str] = []
        self.opaque: dict[str, Term] = {}
        self._is_explained = is_explained
        self._defined: set[Term | Function] = set()
        self._numbers: dict[Term, int] = {}

    def __len__(self) -> int:
        return len(self._defined)

    def name(self, term: Int) -> str:
        """Names steer z3's choices. These depend on this script alone, and not on what else has been read."""
        if isinstance(term, Term):
            return f"t{self._numbers.setdefault(term, len(self._numbers))}"
        return smtlib.constant(term)

    def require(self, claim: Bool, remark: str = "") -> None:
        self.mention(claim)
        self.lines.append(f"(assert {self.name(claim)})" + f" ; {remark}" * bool(remark))

    def implication(self, premises: Sequence[Bool], conclusion: Bool) -> str:
        for claim in (*premises, conclusion):
            self.mention(claim)
        return f"(=> (and true true {' '.join(map(self.name, premises))}) {self.name(conclusion)})"

    def mention(self, term: Int | None) -> None:
        """Define a term, after its parts."""
        if not isinstance(term, Term) or term in self._defined:
            return
        if term.free:
            raise ValueError("a formula with a free index cannot be given to z3")
        self._defined.add(term)
        parts: Sequence[Int] = () if isinstance(term, Binder) else term.parts
        if isinstance(term, PolynomialSum) and not is_monomial(term):
            parts = [atom for atom, _ in addends(term)]
        for part in parts:
            self.mention(part)
        name, sort = self.name(term), smtlib.sort_of(term)
        with long_integers():
            if is_opaque(term) and not isinstance(term, Apply):
                self.lines.append(f"(declare-const {name} {sort}){self._meaning(term)}")
            else:
                body = self._body(term)
                self.lines.append(f"(define-fun {name} () {sort} {body})")
            if is_opaque(term):
                self.opaque[name] = term
                self.mention(term.stop)
                self.lines += smtlib.limits_of(term, self.name)
                self.mention(term.length if isinstance(term, Binder) else None)

    def _meaning(self, term: Term) -> str:
        if not self._is_explained:
            return ""
        text = text_of(term, name_of=lambda part: self.name(part) if self._is_declared(part) else None)
        return f" ; {one_line(text)}"

    def _is_declared(self, term: Term) -> bool:
        return isinstance(term, Binder) and term in self._numbers and self.name(term) in self.opaque

    def _body(self, term: Term) -> str:
        if isinstance(term, PolynomialSum):
            return f"(+ 0 {' '.join(f'(* {self.name(factor)} {self.name(atom)})' for atom, factor in addends(term))})"
        if isinstance(term, Apply):
            return self._application(term.function, list(map(self.name, term.arguments)))
        return smtlib.body_of(term, self.name)

    def _application(self, function: Function, names: Sequence[str]) -> str:
        symbol = "f_" + re.sub(r"[^A-Za-z0-9_.]", lambda found: f"${ord(found[0])}$", function.name)
        if function not in self._defined:
            self._defined.add(function)
            sort, meaning = "Bool" if function.is_truth else "Int", self._is_explained and meaning_of(function)
            remark = f" ; {one_line(meaning)}" if meaning else ""
            self.lines.append(f"(declare-fun {symbol} ({' '.join(['Int'] * len(names))}) {sort}){remark}")
        if function.is_symmetric:
            names = ["(ite (<= {0} {1}) {0} {1})".format(*names), "(ite (<= {0} {1}) {1} {0})".format(*names)]
        return f"({symbol} {' '.join(names)})" if names else symbol


def one_line(text: str) -> str:
    """A user's text, made safe for a comment."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
