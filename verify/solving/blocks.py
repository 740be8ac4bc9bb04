"""The value of terms on thousands of solutions at once: in 64 bits where those suffice, else in Python's integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verify.solving.vectors import exact_type
from verify.symbolic.smt import Bool, Int, bounds, in_order
from verify.symbolic.terms import (
    And,
    CaseTable,
    FloorDivision,
    IfThenElse,
    Linear,
    LinearAtMost,
    LinearSum,
    Multiplication,
    Not,
    Term,
)

Values: TypeAlias = NDArray[Any]
"""A value for each solution: truth values, 64-bit integers, or Python's integers."""


def _size(term: Int) -> int:
    low, high = bounds(term)
    return 2**64 if low is None or high is None else max(-low, high)


class Block:
    """`rows` has the value of each variable, with a column for each solution."""

    def __init__(self, variables: Sequence[Term], rows: Values) -> None:
        self._width = rows.shape[1]
        self._values: dict[Term, Values] = dict(zip(variables, rows))

    @property
    def work(self) -> int:
        return len(self._values)

    def truth(self, term: Bool) -> Values:
        return self._value(term) if isinstance(term, Term) else np.full(self._width, term)

    def number(self, term: Int, size: int = 0) -> Values:
        kind = exact_type(max(size, _size(term)))
        return (
            self._value(term).astype(kind, copy=False) if isinstance(term, Term) else np.full(self._width, term, kind)
        )

    def _value(self, term: Term) -> Values:
        for part in in_order([term], self._values) if term not in self._values else ():
            self._values[part] = self._computed(part)
        return self._values[term]

    def _computed(self, term: Term) -> Values:
        values = self._values
        match term:
            case Not():
                return ~values[term.operand]
            case And((first, second)):
                return values[first] & values[second]
            case And():
                return np.asarray(np.all([values[operand] for operand in term.operands], axis=0))
            case Linear():
                return self._linear(term)
            case CaseTable((_, (_, condition))):
                return values[condition].astype(np.int64)
            case CaseTable(rows):
                numbers = np.array([number for number, _ in rows], dtype=exact_type(_size(term)))
                return np.asarray(numbers[np.argmax([values[condition] for _, condition in rows], axis=0)])
            case IfThenElse(condition, then, otherwise):
                return np.where(values[condition], self.number(then, _size(term)), self.number(otherwise, _size(term)))
            case Multiplication():
                left, right = self._operands(term.left, term.right)
                return left * right
            case FloorDivision():
                left, right = self._operands(term.dividend, term.divisor)
                return left // np.where(right == 0, 1, right)
        raise TypeError(f"a {type(term).__name__} has no value of its own")

    def _linear(self, term: Linear) -> Values:
        kind = exact_type(abs(term.constant) + sum(abs(factor) * _size(atom) for atom, factor in term.addends))
        table = np.array([self._values[atom] for atom in term.parts]).astype(kind, copy=False)
        total: Values = np.array([factor for _, factor in term.addends], dtype=kind) @ table
        if isinstance(term, LinearSum):
            return total + term.constant
        return total <= term.constant if isinstance(term, LinearAtMost) else np.equal(total, term.constant)

    def _operands(self, left: Int, right: Int) -> tuple[Values, Values]:
        """In a type that holds both, and their product."""
        size = max(_size(left) * max(_size(right), 1), _size(right))
        return self.number(left, size), self.number(right, size)
