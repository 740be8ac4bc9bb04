"""Terms as Lean expressions. Numbers have the type `Int`, and claims the type `Bool`, so that both can be run.

    not (a(i) ≥ 1 and not x(i))   is printed as   s.a i ≤ 0 || x i

The caller says how to print indices, functions and binders. All else is the same in definitions and in proofs.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple
from zlib import crc32

from reductions.limits import long_integers
from verify.symbolic.logic.printing import sides_of
from verify.symbolic.logic.terms import expanded
from verify.symbolic.terms import (
    And,
    Apply,
    Binder,
    Comparison,
    FirstIndex,
    FloorDivision,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    Maximum,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    memoised,
)

BINDER_NAMES: Mapping[type[Term], str] = {
    ForAll: "all",
    SumOver: "sum",
    ProductOver: "product",
    FirstIndex: "firstIndex",
}


class Unsupported(Exception):
    """The rule is proved, but some part of it cannot be written in Lean."""


class Precedence(IntEnum):
    """How tightly an expression holds together."""

    BINDER = 0
    OR = 1
    AND = 2
    COMPARISON = 3
    SUM = 4
    PRODUCT = 5
    APPLICATION = 6
    ATOM = 7


class Code(NamedTuple):
    text: str
    level: Precedence

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"

    @property
    def argument(self) -> str:
        return self.within(Precedence.ATOM)

    def denied(self) -> Code:
        return Code(f"!{self.within(Precedence.APPLICATION)}", Precedence.COMPARISON)


def application(head: str, arguments: Iterable[str]) -> Code:
    text = " ".join([head, *arguments])
    return Code(text, Precedence.APPLICATION if " " in text else Precedence.ATOM)


def type_of(term: Int) -> str:
    return "Bool" if (term.is_truth if isinstance(term, Term) else type(term) is bool) else "Int"


def comment(text: str) -> str:
    """A user's text, made safe for a line comment or a doc comment."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return re.sub(r"(?<=/)-|(?<=-)/", lambda found: f" {found[0]}", printable)


@memoised
def _shape(term: Int) -> tuple[int, int]:
    """A size and a hash that do not change when an index is renamed, or a witness is put in its place.

    Conjuncts are printed in this order, so that equal formulas mostly have one text. `grind` need then split no cases.
    """
    if not isinstance(term, Term) or isinstance(term, IndexVariable | FirstIndex):
        return 1, 0
    parts = [_shape(part) for part in term.parts]
    name = term.function.name if isinstance(term, Apply) else type(term).__name__
    if isinstance(term, Not) and isinstance(term.operand, Comparison):  # Which way round it stands depends on names.
        return parts[0]
    return 1 + sum(size for size, _ in parts), crc32(f"{name}{sorted(parts)}".encode())


class Printer(NamedTuple):
    variable: Callable[[IndexVariable], str]
    function: Callable[[Apply, list[str]], Code]
    """It is given the arguments, already printed."""
    binder: Callable[[Binder, bool], Code]
    """It is told whether the binder is denied."""

    def __call__(self, term: Int, is_denied: bool = False) -> Code:
        match term:
            case bool():
                return Code(str(term != is_denied).lower(), Precedence.ATOM)
            case int():
                with long_integers():
                    return Code(str(term), Precedence.ATOM if term >= 0 else Precedence.SUM)
            case Not(operand):
                return self(operand, not is_denied)
            case And(operands):
                sign, level = (" || ", Precedence.OR) if is_denied else (" && ", Precedence.AND)
                return Code(
                    sign.join(
                        self(part, is_denied).within(Precedence.COMPARISON) for part in sorted(operands, key=_shape)
                    ),
                    level,
                )
            case Comparison():
                return self._comparison(term, is_denied)
            case Binder():
                return self.binder(term, is_denied)
            case Apply(_, arguments):
                code = self.function(term, [self(argument).argument for argument in arguments])
                return code.denied() if is_denied else code
        return self._number(term)

    def _number(self, term: Term) -> Code:
        match term:
            case IndexVariable():
                return Code(self.variable(term), Precedence.ATOM)
            case PolynomialSum():
                return self._polynomial(expanded(term))
            case IfThenElse(condition, then, otherwise):
                parts = (self(part).within(Precedence.OR) for part in (condition, then, otherwise))
                return Code("(if {} then {} else {} : Int)".format(*parts), Precedence.ATOM)
            case Maximum(left, right):
                return application("max", [self(left).argument, self(right).argument])
            case FloorDivision(dividend, int(divisor)):
                return Code(
                    f"({self(dividend).within(Precedence.APPLICATION)} / {self(divisor).text})", Precedence.ATOM
                )
            case FloorDivision(dividend, divisor):
                return application("quotient", [self(dividend).argument, self(divisor).argument])
        raise TypeError(f"a {type(term).__name__} is not a term for all sizes")

    def _comparison(self, term: Comparison, is_denied: bool) -> Code:
        left, sign, right = sides_of(term, is_denied)
        sign = {"=": "==", "≠": "!="}.get(sign, sign)
        return Code(
            f" {sign} ".join(self._polynomial(side).within(Precedence.SUM) for side in (left, right)),
            Precedence.COMPARISON,
        )

    def _polynomial(self, factors: Mapping[tuple[Term, ...], int]) -> Code:
        if not any(factors):
            return self(factors.get((), 0))
        text, items = "", sorted(factors.items(), key=lambda item: (item[1] < 0, not item[0]))
        for atoms, factor in items:
            parts = [self(abs(factor)).text] * (abs(factor) != 1 or not atoms)
            text += (" - " if factor < 0 else " + ") if text else "-" * (factor < 0)
            text += " * ".join([*parts, *(self(atom).within(Precedence.APPLICATION) for atom in atoms)])
        return Code(text, Precedence.SUM)
