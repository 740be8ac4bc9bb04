"""Formulas as they are shown. Unlike a term, a formula has no normal form: it keeps its order and its names.

2·a_i ≤ t   is   relation(product(Number(2), Symbol("a", (Symbol("i"),))), "≤", Symbol("t"))
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Literal, NamedTuple


class Level(IntEnum):
    """How tightly a formula holds together. One that is looser than its place asks for gets brackets."""

    QUANTIFIER = 0
    IMPLICATION = 1
    OR = 2
    AND = 3
    RELATION = 4
    SUM = 5
    BIG_OPERATOR = 6
    PRODUCT = 7
    ATOM = 8


@dataclass(frozen=True)
class Formula:
    """The base of all formulas."""

    def parts(self) -> Iterator[Formula]:
        waiting = [getattr(self, field.name) for field in fields(self)]
        while waiting:
            if isinstance(part := waiting.pop(), Formula):
                yield part
            elif isinstance(part, tuple):
                waiting += part

    @property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts())


@dataclass(frozen=True)
class Number(Formula):
    value: int
    """It is not negative."""


@dataclass(frozen=True)
class Symbol(Formula):
    """A letter, perhaps with primes, and its subscripts."""

    letter: str
    subscripts: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Words(Formula):
    """Text inside a formula. It may be a user's."""

    text: str


@dataclass(frozen=True)
class Call(Formula):
    function: Formula
    arguments: tuple[Formula, ...]


@dataclass(frozen=True)
class Infix(Formula):
    """Operands with an operator between each two."""

    operands: tuple[Formula, ...]
    operators: tuple[str, ...]
    level: Level


@dataclass(frozen=True)
class Prefix(Formula):
    operator: Literal["−", "¬"]
    operand: Formula


@dataclass(frozen=True)
class Fenced(Formula):
    """A tuple, a set, an absolute value, a floor, or [p], which is 1 if p holds and 0 if not."""

    fences: Literal["()", "{}", "||", "⌊⌋", "[]"]
    items: tuple[Formula, ...]


@dataclass(frozen=True)
class Power(Formula):
    base: Formula
    exponent: Formula


class Range(NamedTuple):
    """The index runs from 0 to just below the stop."""

    variable: Symbol
    stop: Formula


@dataclass(frozen=True)
class Bound(Formula):
    operator: Literal["∀", "∃", "∄", "Σ", "Π"]
    ranges: tuple[Range, ...]
    body: Formula


@dataclass(frozen=True)
class Builder(Formula):
    """A set or a list: the items, for each value of the indices that meets the condition."""

    fences: Literal["()", "{}"]
    items: tuple[Formula, ...]
    ranges: tuple[Range, ...]
    condition: Formula | None


@dataclass(frozen=True)
class Choice(Formula):
    """The value of the first case whose condition holds."""

    cases: tuple[tuple[Formula, Formula], ...]
    """Each is a value and its condition."""
    otherwise: Formula


TRUE, FALSE = Words("true"), Words("false")


def joined(operator: str, operands: Sequence[Formula], level: Level) -> Formula:
    return operands[0] if len(operands) == 1 else Infix(tuple(operands), (operator,) * (len(operands) - 1), level)


def relation(left: Formula, operator: str, right: Formula) -> Formula:
    return Infix((left, right), (operator,), Level.RELATION)


def product(*factors: Formula) -> Formula:
    return joined("·", factors, Level.PRODUCT)


def integer(value: int) -> Formula:
    return Number(int(value)) if value >= 0 else Prefix("−", Number(-value))
