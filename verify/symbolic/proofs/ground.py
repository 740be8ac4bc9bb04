"""Closed terms as SMT-LIB without quantifiers. A binder, and a product of unknowns, is just a constant there."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from reductions.limits import long_integers
from verify.runtime import Deadline, SolverFault
from verify.symbolic.logic.binders import BINDERS
from verify.symbolic.logic.meaning import computed
from verify.symbolic.logic.terms import Bool, Function, Term, collected
from verify.symbolic.smt import Z3Process

_MOST_STEPS, _STEPS_PER_UNIT = 3_000_000, 2
_VALUE = re.compile(r"\(t(\d+)\s+(?:(true|false|\d+)|\(-\s+(\d+)\))\)")


def name_of(term: Any) -> str:
    if isinstance(term, Term):
        return f"t{term.id}"
    return str(term).lower() if isinstance(term, bool) or term >= 0 else f"(- {-term})"


def is_monomial(term: Term) -> bool:
    return term.op == "poly" and len(term.args) == 1 and term.args[0][1] == 1


def is_opaque(term: Term) -> bool:
    """Whether z3 chooses its value."""
    return (
        term.op == "app" or term.op in BINDERS or is_monomial(term) or (term.op == "div" and _divides_by_unknown(term))
    )


def _divides_by_unknown(term: Term) -> bool:
    return isinstance(term.args[1], Term)


def addends(term: Term) -> list[tuple[Any, int]]:
    """A polynomial as a linear combination of atoms, products of atoms, and 1."""
    return [(atoms[0] if len(atoms) == 1 else collected({atoms: 1}), factor) for atoms, factor in term.args]


class TooHard(Exception):
    """z3 used up its steps on one query, or the search its work."""


class Model:
    def __init__(self, values: dict[Term, Any]) -> None:
        self.values = values

    def value(self, term: Any) -> Any:
        """`KeyError` if z3 has not been told of some part."""
        if not isinstance(term, Term):
            return term
        if term not in self.values:
            if is_opaque(term):
                raise KeyError(term)
            is_sum = term.op == "poly"
            self.values[term] = (
                sum([c * self.value(a) for a, c in addends(term)]) if is_sum else computed(term, self.value)
            )
        return self.values[term]


class Ground:
    """One conversation with z3. `text` is all that was asserted."""

    def __init__(self, process: Z3Process, deadline: Deadline) -> None:
        self._process, self._deadline = process, deadline
        self._defined: set[Term | Function] = set()
        self._numbers: dict[Term, int] = {}
        self._opaque: dict[int, Term] = {}
        self._lines: list[str] = []
        self._sent = self._steps = 0

    @property
    def text(self) -> str:
        return "\n".join(self._lines)

    def __len__(self) -> int:
        return len(self._defined)

    def _name(self, term: Any) -> str:
        """Names steer z3's choices. These depend on this conversation alone, and not on what else has been read."""
        if isinstance(term, Term):
            return f"t{self._numbers.setdefault(term, len(self._numbers))}"
        return name_of(term)

    def start_over(self) -> None:
        """z3 has forgotten all that it was told."""
        self._sent = 0

    def work_since_asked(self) -> float:
        steps, self._steps = self._steps, 0
        return steps / _STEPS_PER_UNIT

    def knows(self, term: Any) -> bool:
        return not isinstance(term, Term) or term in self._defined

    def require(self, claim: Bool, remark: str = "") -> None:
        self.mention(claim)
        self._lines.append(f"(assert {self._name(claim)})" + f" ; {remark}" * bool(remark))

    def mention(self, term: Any) -> None:
        if self.knows(term):
            return
        assert not term.free
        self._defined.add(term)
        is_sum = term.op == "poly" and not is_monomial(term)
        for part in () if term.op in BINDERS else [a for a, _ in addends(term)] if is_sum else term.parts:
            self.mention(part)
        name, sort = self._name(term), "Bool" if term.is_truth else "Int"
        with long_integers():
            if is_opaque(term) and term.op != "app":
                self._lines.append(f"(declare-const {name} {sort}) ; {'product' if term.op == 'poly' else term.op}")
            else:
                body = self._body(term)
                self._lines.append(f"(define-fun {name} () {sort} {body})")
            if is_opaque(term):
                self._opaque[self._numbers[term]] = term
                self._bound(term)

    def _bound(self, term: Term) -> None:
        self.mention(term.stop)
        for relation, end in ((">=", term.low), ("<=", term.high), ("<", term.stop)):
            if end is not None:
                self._lines.append(f"(assert ({relation} {self._name(term)} {self._name(end)}))")
        if term.op in BINDERS:
            self.mention(term.args[0].stop)

    def _body(self, term: Term) -> str:
        op, args = term.op, term.args
        if op == "poly":
            return f"(+ 0 {' '.join(f'(* {self._name(factor)} {self._name(atom)})' for atom, factor in addends(term))})"
        if op in ("le", "eq"):
            return f"({'<=' if op == 'le' else '='} {self._name(args)} 0)"
        if op == "app":
            return self._application(args[0], list(map(self._name, args[1])))
        names = list(map(self._name, term.parts if op in ("and", "not") else args))
        return "(ite (<= {0} {1}) {1} {0})".format(*names) if op == "max" else f"({op} {' '.join(names)})"

    def _application(self, function: Function, names: Sequence[str]) -> str:
        symbol = "f_" + re.sub(r"[^A-Za-z0-9_.]", lambda found: f"${ord(found[0])}$", function.name)
        if function not in self._defined:
            self._defined.add(function)
            self._lines.append(
                f"(declare-fun {symbol} ({' '.join(['Int'] * len(names))}) {'Bool' if function.is_truth else 'Int'})"
            )
        if function.is_symmetric:
            names = ["(ite (<= {0} {1}) {0} {1})".format(*names), "(ite (<= {0} {1}) {1} {0})".format(*names)]
        return f"({symbol} {' '.join(names)})" if names else symbol

    def model(self, assuming: Bool = True) -> Model | None:
        self.mention(assuming)
        news, self._sent = self._lines[self._sent :], len(self._lines)
        if assuming is False:
            return None
        command = "(check-sat)" if assuming is True else f"(check-sat-assuming ({self._name(assuming)}))"
        check = f"(get-info :rlimit)(set-option :rlimit {_MOST_STEPS}){command}(set-option :rlimit 0)(get-info :rlimit)"
        reply = self._ask("\n".join([*news, check]))
        if not (found := re.fullmatch(r"\(:rlimit (\d+)\)\s*(\w+)\s*\(:rlimit (\d+)\)\s*", reply)):
            raise SolverFault(f"z3 answered {reply[:200]!r}")
        answer, self._steps = found[2], self._steps + int(found[3]) - int(found[1])
        if answer == "unsat":
            return None
        if answer == "unknown":
            raise TooHard
        reply = self._ask(f"(get-value (true {' '.join(map(self._name, self._opaque.values()))}))")
        with long_integers():
            return Model(
                {
                    self._opaque[int(id)]: -int(negative)
                    if negative
                    else text == "true"
                    if text.isalpha()
                    else int(text)
                    for id, text, negative in _VALUE.findall(reply)
                }
            )

    def _ask(self, commands: str) -> str:
        return self._process.ask(commands, self._deadline.left)
