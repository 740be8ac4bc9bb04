"""Where a formula's brackets, spaces and subscripts go. Each rendering only says how to spell those."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from reductions.limits import long_integers
from verify.proof_writing.document.formulas import (
    Bound,
    Builder,
    Call,
    Choice,
    Fenced,
    Formula,
    Infix,
    Level,
    Number,
    Power,
    Prefix,
    Range,
    Symbol,
    Words,
)


def level_of(formula: Formula) -> Level:
    match formula:
        case Infix():
            return formula.level
        case Prefix("−"):
            return Level.SUM
        case Bound():
            return Level.BIG_OPERATOR if formula.operator in "ΣΠ" else Level.QUANTIFIER
        case Choice():
            return Level.QUANTIFIER
    return Level.ATOM


class FormulaLayout(ABC):
    @abstractmethod
    def letter(self, letter: str) -> str: ...

    @abstractmethod
    def number(self, digits: str) -> str: ...

    @abstractmethod
    def words(self, text: str) -> str: ...

    @abstractmethod
    def operator(self, sign: str) -> str:
        """A sign between two operands. The empty one stands for a product that is written without a sign."""

    @abstractmethod
    def mark(self, sign: str) -> str:
        """A bracket, or a sign before its operand."""

    @abstractmethod
    def subscripted(self, base: str, subscripts: Sequence[str]) -> str: ...

    @abstractmethod
    def raised(self, base: str, exponent: str) -> str: ...

    def row(self, *parts: str) -> str:
        return "".join(parts)

    def of(self, formula: Formula, least: int = Level.QUANTIFIER) -> str:
        text = self._bare(formula)
        return text if level_of(formula) >= least else self._fenced("()", text)

    def _fenced(self, fences: str, *inner: str) -> str:
        return self.row(self.mark(fences[0]), *inner, self.mark(fences[1]))

    def _commas(self, parts: Sequence[str]) -> str:
        return self.row(self.operator(",").join(parts))

    def _items(self, items: Sequence[Formula], is_alone: bool = True) -> str:
        least = Level.QUANTIFIER if is_alone and len(items) == 1 else Level.IMPLICATION
        return self._commas([self.of(item, least) for item in items])

    def _ranges(self, ranges: Sequence[Range]) -> list[str]:
        return [self.row(self.of(index), self.operator("<"), self.of(stop, Level.SUM)) for index, stop in ranges]

    def _bare(self, formula: Formula) -> str:
        match formula:
            case Number(value):
                with long_integers():
                    return self.number(str(value))
            case Symbol(letter, subscripts):
                base = self.letter(letter)
                return self.subscripted(base, [self.of(part) for part in subscripts]) if subscripts else base
            case Words(text):
                return self.words(text)
            case Call(function, (Builder("()") as only,)):
                return self.row(self.of(function), self.of(only))
            case Call(function, arguments):
                return self.row(self.of(function), self._fenced("()", self._items(arguments)))
            case Infix():
                return self._infix(formula)
            case Prefix(sign, operand):
                return self.row(self.mark(sign), self.of(operand, Level.ATOM if sign == "¬" else Level.BIG_OPERATOR))
            case Fenced(fences, items):
                return self._fenced(fences, self._items(items))
            case Power(base, exponent):
                return self.raised(self.of(base, Level.ATOM + isinstance(base, Power)), self.of(exponent))
            case Bound("Σ" | "Π" as sign, ranges, body):
                under = self.subscripted(self.mark(sign), self._ranges(ranges))
                return self.row(under, self.operator(" "), self.of(body, Level.BIG_OPERATOR))
            case Bound(sign, ranges, body):
                return self.row(self.mark(sign), self._commas(self._ranges(ranges)), self.operator(":"), self.of(body))
            case Builder(fences, items, ranges, condition):
                demands = [*self._ranges(ranges), *([self.of(condition, Level.IMPLICATION)] if condition else [])]
                return self._fenced(fences, self._items(items, False), self.operator("∣"), self._commas(demands))
            case Choice(cases, otherwise):
                rows = [self.row(self.of(v, Level.SUM), self.words(" if "), self.of(c, Level.OR)) for v, c in cases]
                return self._commas([*rows, self.row(self.words("else "), self.of(otherwise, Level.SUM))])
        raise TypeError(f"a {type(formula).__name__} has no layout")

    def _infix(self, formula: Infix) -> str:
        """An "and" inside an "or" gets brackets too, since not every reader knows which binds tighter."""
        least = Level.RELATION if formula.level == Level.OR else formula.level + 1
        first, *others = formula.operands
        parts = [self.of(first, formula.level if formula.level == Level.SUM else least)]
        for sign, operand in zip(formula.operators, others):
            is_bare = sign == "·" and not isinstance(operand.base if isinstance(operand, Power) else operand, Number)
            parts += [self.operator("" if is_bare else sign), self.of(operand, least)]
        return self.row(*parts)
