"""Terms as formulas for people to read. The normal form is undone where that helps:

not (graph(i, j) and not x(i) and not x(j))   is printed as   graph(i, j) → x(i) ∨ x(j)
a − b + 1 ≤ 0                                 is printed as   a < b
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from itertools import count
from typing import NamedTuple

from reductions.limits import long_integers
from verify.symbolic.logic.functions import Function, Role
from verify.symbolic.logic.terms import Factors, expanded, free_in
from verify.symbolic.terms import (
    And,
    Apply,
    AtMostZero,
    Binder,
    Comparison,
    FirstIndex,
    FloorDivision,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    IsZero,
    Maximum,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
)

Letters = Mapping[IndexVariable, str]
"""What the indices around a formula are called."""
_LETTERS, _LONGEST = "ijlpqrstuvw", 2_000
_MEANINGS = {
    Role.SIZE: "a size of the source",
    Role.FIELD: "a part of the source",
    Role.SOLUTION: "a part of a solution",
    Role.ORDER: "the unknown order of a set or a dict",
    Role.NAME_RANK: "a vertex's place among the sorted names",
    Role.CYCLE_WITNESS: "whether a directed graph has a cycle, or the evidence for that",
    Role.LARGE_ENOUGH: "any number that is large enough",
}


class _Level(IntEnum):
    """How tightly a formula holds together. One that is looser than its place asks for gets brackets."""

    BINDER = 0
    IMPLICATION = 1
    OR = 2
    AND = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    ATOM = 7


class _Printed(NamedTuple):
    text: str
    level: _Level

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def function_text(function: Function) -> str:
    if function.dimension:
        return f"|{function.dimension}|"
    name = function.name.removeprefix("solution:").removesuffix(".0") if function.role is Role.SOLUTION else None
    return name or function.name.rstrip(":").replace(":", "")


def meaning_of(function: Function) -> str:
    """What a function stands for, after the name under which it is printed."""
    if function.position_in:
        ranking, family = function.position_in
        letters: Letters = {}
        for index in ranking.indices_of(family):
            letters = with_letter(index, letters)
        position = text_of(ranking.positions[family], letters)
        return f"{function_text(function)}({', '.join(letters.values())}): an item's place in a list, {position}"
    return f"{function_text(function)}: {_MEANINGS[function.role]}"


def with_letter(index: IndexVariable, letters: Letters) -> dict[IndexVariable, str]:
    """The letters, and an unused one for this index."""
    names = (letter + "′" * primes for primes in count() for letter in _LETTERS)
    return {**letters, index: next(name for name in names if name not in letters.values())}


def text_of(term: Int, letters: Letters | None = None, name_of: Callable[[Term], str | None] = lambda _: None) -> str:
    """`name_of` may give a short name to print in place of a part. A very long formula is cut off with "…"."""
    with long_integers():
        return _Printer(term, name_of).printed(term, letters or {}).text


def sides_of(comparison: Comparison, is_denied: bool) -> tuple[Factors, str, Factors]:
    """A comparison as two sides without negative factors, and the one of <, ≤, = and ≠ that stands between them."""
    factors, sign = expanded(comparison.number), "≠" if is_denied else "="
    if isinstance(comparison, AtMostZero):
        if is_denied:
            factors = {atoms: -factor for atoms, factor in factors.items()} | {(): 1 - factors.get((), 0)}
        is_strict = factors.get((), 0) == 1
        factors, sign = factors | {(): factors.get((), 0) - is_strict}, "<" if is_strict else "≤"
    left, right = ({atoms: abs(c) for atoms, c in factors.items() if c * side > 0} for side in (1, -1))
    return (right, sign, left) if sign in "=≠" and not any(left) else (left, sign, right)


class _Printer:
    def __init__(self, whole: Int, name_of: Callable[[Term], str | None]) -> None:
        self._whole, self._name_of = whole, name_of
        self._room = _LONGEST

    def printed(self, term: Int, letters: Letters, is_denied: bool = False) -> _Printed:
        if not isinstance(term, Term):
            return _Printed(str(term).lower().replace("-", "−"), _Level.ATOM if term >= 0 else _Level.SUM)
        self._room -= 1
        if isinstance(term, Not):
            return self.printed(term.operand, letters, not is_denied)
        if name := "…" if self._room < 0 else term is not self._whole and self._name_of(term):
            return _Printed("¬" * is_denied + name, _Level.ATOM)
        if term.is_truth:
            return self._claim(term, letters, is_denied)
        return self._number(term, letters)

    def _joined(self, terms: Iterable[Term], letters: Letters, is_denied: bool) -> _Printed:
        """A conjunction, or the disjunction of their denials."""
        sign, level = (" ∨ ", _Level.OR) if is_denied else (" ∧ ", _Level.AND)
        parts = [self.printed(term, letters, is_denied) for term in terms]
        return parts[0] if len(parts) == 1 else _Printed(sign.join(p.within(_Level.AND + 1) for p in parts), level)

    def _claim(self, term: Term, letters: Letters, is_denied: bool) -> _Printed:
        match term:
            case And(operands) if is_denied:
                premises = [operand for operand in operands if _reads_as_a_premise(operand)]
                others = [operand for operand in operands if operand not in premises]
                if not premises or not others:
                    return self._joined(operands, letters, True)
                sides = self._joined(premises, letters, False), self._joined(others, letters, True)
                return _Printed(" → ".join(side.within(_Level.OR) for side in sides), _Level.IMPLICATION)
            case And(operands):
                return self._joined(operands, letters, False)
            case Comparison():
                return self._comparison(term, letters, is_denied)
            case ForAll():
                return self._binder("∃" if is_denied else "∀", term, letters, is_denied)
        return _Printed("¬" * is_denied + self._number(term, letters).text, _Level.ATOM)

    def _comparison(self, term: Comparison, letters: Letters, is_denied: bool) -> _Printed:
        left, sign, right = sides_of(term, is_denied)
        sides = (self._polynomial(side, letters).within(_Level.SUM) for side in (left, right))
        return _Printed(f" {sign} ".join(sides), _Level.COMPARISON)

    def _polynomial(self, factors: Mapping[tuple[Term, ...], int], letters: Letters) -> _Printed:
        if not any(factors):
            return self.printed(factors.get((), 0), letters)
        text, items = "", sorted(factors.items(), key=lambda item: (item[1] < 0, not item[0]))
        for atoms, factor in items:
            parts = [str(abs(factor))] * (abs(factor) != 1 or not atoms)
            parts += [self.printed(atom, letters).within(_Level.PRODUCT) for atom in atoms]
            text += (" − " if factor < 0 else " + ") if text else "−" * (factor < 0)
            text += "·".join(parts)
        return _Printed(text, _Level.PRODUCT if len(items) == 1 and items[0][1] > 0 else _Level.SUM)

    def _binder(self, sign: str, term: Binder, letters: Letters, is_denied: bool = False) -> _Printed:
        stop, inner = self.printed(term.length, letters).within(_Level.SUM), with_letter(term.index, letters)
        body = self.printed(term.body, inner, is_denied).text
        return _Printed(f"{sign} {inner[term.index]} < {stop}: {body}", _Level.BINDER)

    def _number(self, term: Term, letters: Letters) -> _Printed:
        def part(inner: Int, level: int = _Level.BINDER) -> str:
            return self.printed(inner, letters).within(level)

        match term:
            case IndexVariable():
                text = letters.get(term, "?")
            case Apply(function, arguments):
                text = function_text(function) + f"({', '.join(map(part, arguments))})" * bool(arguments)
            case PolynomialSum():
                return self._polynomial(expanded(term), letters)
            case IfThenElse(condition, 1, 0):
                text = f"[{part(condition)}]"
            case IfThenElse(condition, 0, 1):
                text = f"[{self.printed(condition, letters, True).text}]"
            case IfThenElse(condition, then, otherwise):
                text = f"({part(then, _Level.SUM)} if {part(condition, _Level.OR)} else {part(otherwise, _Level.SUM)})"
            case Maximum(left, right):
                text = f"max({part(left)}, {part(right)})"
            case FloorDivision(dividend, divisor):
                text = f"⌊{part(dividend, _Level.PRODUCT)} / {part(divisor, _Level.ATOM)}⌋"
            case ProductOver(index, base) if index not in free_in(base):
                text = f"{part(base, _Level.ATOM)}^{part(term.length, _Level.ATOM)}"
            case Binder():
                return self._binder({SumOver: "Σ", ProductOver: "Π", FirstIndex: "first"}[type(term)], term, letters)
            case _:
                raise TypeError(f"a {type(term).__name__} is not a term for all sizes")
        return _Printed(text, _Level.ATOM)


def _reads_as_a_premise(operand: Term) -> bool:
    """Of a denied conjunction, these stand before the arrow: what is not denied, and comparisons of indices."""
    inner = operand.operand if isinstance(operand, Not) else operand
    if isinstance(inner, AtMostZero | IsZero):
        return all(isinstance(atom, IndexVariable) for atoms in expanded(inner.number) for atom in atoms)
    return inner is operand and not isinstance(inner, ForAll)
