"""The value of terms on thousands of solutions at once: in 64 bits where those suffice, else in Python's integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from verify.solving.vectors import exact_type
from verify.symbolic.smt import Bool, Int, bounds, in_order
from verify.symbolic.terms import Term


def _size(term: Int) -> int:
    low, high = bounds(term)
    return 2**64 if low is None or high is None else max(-low, high)


class Block:
    """`rows` has the value of each variable, with a column for each solution."""

    def __init__(self, variables: Sequence[Term], rows: Any) -> None:
        self._width = rows.shape[1]
        self._values: dict[Term, Any] = dict(zip(variables, rows))

    @property
    def work(self) -> int:
        return len(self._values)

    def truth(self, term: Bool) -> Any:
        return self._value(term) if isinstance(term, Term) else np.full(self._width, term)

    def number(self, term: Int, size: int = 0) -> Any:
        kind = exact_type(max(size, _size(term)))
        return (
            self._value(term).astype(kind, copy=False) if isinstance(term, Term) else np.full(self._width, term, kind)
        )

    def _value(self, term: Term) -> Any:
        for node in in_order([term], self._values) if term not in self._values else ():
            self._values[node] = self._computed(node)
        return self._values[term]

    def _computed(self, node: Term) -> Any:
        values, args = self._values, node.args
        match node.op:
            case "not":
                return ~values[args]
            case "and":
                return (
                    values[args[0]] & values[args[1]] if len(args) == 2 else np.all([values[a] for a in args], axis=0)
                )
            case "le" | "eq" | "sum":
                kind = exact_type(abs(args[1]) + sum(abs(factor) * _size(atom) for atom, factor in args[0]))
                table = np.array([values[atom] for atom, _ in args[0]]).astype(kind, copy=False)
                total = np.array([factor for _, factor in args[0]], dtype=kind) @ table
                return (
                    total + args[1] if node.op == "sum" else total <= args[1] if node.op == "le" else total == args[1]
                )
            case "case" if len(args) == 2:
                return values[args[1][1]].astype(np.int64)
            case "case":
                numbers = np.array([number for number, _ in args], dtype=exact_type(_size(node)))
                return numbers[np.argmax([values[condition] for _, condition in args], axis=0)]
            case "ite":
                return np.where(values[args[0]], *(self.number(side, _size(node)) for side in args[1:]))
        size = _size(args[0]) * max(_size(args[1]), 1)
        left, right = (self.number(side, max(size, _size(args[1]))) for side in args)
        return left * right if node.op == "mul" else left // np.where(right == 0, 1, right)
