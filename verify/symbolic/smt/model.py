"""The nodes of terms. Equal terms are one object, so a rule and its definition share whatever they have in common.

Boolean nodes: bool, not, and, le, eq. Integer nodes: int, sum, case, ite, mul, div. Constants are plain Python values.
"""

from __future__ import annotations

from typing import Any

from verify.symbolic.terms import (
    Bool as Bool,
    Int as Int,
    Store as Store,
    Term,
    bounds as bounds,
    fresh_store as fresh_store,
    in_order as in_order,
    notes as notes,
)

BOOLEAN_OPS = frozenset({"bool", "not", "and", "le", "eq"})


class Model:
    """Values for variables. One that is not given is false, or as small as it may be."""

    def __init__(self, given: dict[Term, Any] | None = None) -> None:
        self.given = given or {}
        self._values: dict[Term, Any] = dict(self.given)

    def value(self, term: Any) -> Any:
        if not isinstance(term, Term):
            return term
        for node in in_order([term], self._values):
            self._values[node] = self._compute(node)
        return self._values[term]

    def _compute(self, node: Term) -> Any:
        values, args = self._values, node.args
        match node.op:
            case "not":
                return not values[args]
            case "and":
                return all(values[part] for part in args)
            case "le" | "eq" | "sum":
                linear = sum([factor * values[atom] for atom, factor in args[0]])
                return (
                    linear + args[1]
                    if node.op == "sum"
                    else linear <= args[1]
                    if node.op == "le"
                    else linear == args[1]
                )
            case "case":
                return next((value for value, condition in args if values[condition]), args[-1][0])
            case "bool":
                return False
            case "int":
                return node.low
        plain = [values[arg] if isinstance(arg, Term) else arg for arg in args]
        if node.op == "ite":
            return plain[1] if plain[0] else plain[2]
        # A divisor is positive on the path that made the node; elsewhere the value does not matter.
        return plain[0] * plain[1] if node.op == "mul" else plain[0] // plain[1] if plain[1] else 0
