"""Writing one term in SMT-LIB, and reading the values that z3 gives back.

With x and y named t1 and t2, the body of `2x − y ≤ 3` is `(<= (+ (* 2 t1) (* (- 1) t2)) 3)`.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from reductions.limits import long_integers
from verify.symbolic.terms.nodes import (
    Addends,
    And,
    AtMostZero,
    CaseTable,
    FloorDivision,
    IfThenElse,
    Int,
    IsZero,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Maximum,
    Multiplication,
    Not,
    Term,
)

Namer = Callable[[Int], str]
_VALUE = re.compile(r"\((\w+)\s+(?:(true|false|\d+)|\(-\s+(\d+)\))\)")


def constant(value: int) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value) if value >= 0 else f"(- {-value})"


def sort_of(term: Term) -> str:
    return "Bool" if term.is_truth else "Int"


def _sum(addends: Addends, offset: int, name: Namer) -> str:
    parts = [name(atom) if factor == 1 else f"(* {constant(factor)} {name(atom)})" for atom, factor in addends]
    parts += [constant(offset)] if offset else []
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def body_of(term: Term, name: Namer) -> str:
    """The term's outermost operation, on the names of its parts. Unknowns, binders and polynomials have none."""
    match term:
        case Not(operand):
            return f"(not {name(operand)})"
        case And(operands):
            return f"(and {' '.join(map(name, operands))})"
        case LinearSum(addends, offset):
            return _sum(addends, offset, name)
        case LinearAtMost(addends, limit):
            return f"(<= {_sum(addends, 0, name)} {constant(limit)})"
        case LinearEquals(addends, value):
            return f"(= {_sum(addends, 0, name)} {constant(value)})"
        case CaseTable(rows):
            later = [f"(ite {name(condition)} {constant(value)} " for value, condition in rows[1:]]
            return "".join(later) + constant(rows[0][0]) + ")" * len(later)
        case AtMostZero(number):
            return f"(<= {name(number)} 0)"
        case IsZero(number):
            return f"(= {name(number)} 0)"
        case IfThenElse(condition, then, otherwise):
            return f"(ite {name(condition)} {name(then)} {name(otherwise)})"
        case Maximum(left, right):
            return "(ite (<= {0} {1}) {1} {0})".format(name(left), name(right))
        case Multiplication(left, right):
            return f"(* {name(left)} {name(right)})"
        case FloorDivision(dividend, divisor):
            return f"(div {name(dividend)} {name(divisor)})"
    raise TypeError(f"a {type(term).__name__} is no operation of SMT-LIB")


def limits_of(term: Term, name: Namer) -> list[str]:
    """Assertions of the bounds on a number that the solver takes for an unknown."""
    ends = (">=", term.low), ("<=", term.high), ("<", term.stop)
    return [f"(assert ({relation} {name(term)} {name(end)}))" for relation, end in ends if end is not None]


def values_in(reply: str) -> dict[str, int]:
    """The answer to `get-value`, by name: "((t1 (- 2)) (t2 true))" gives {"t1": -2, "t2": True}."""
    with long_integers():
        return {
            name: -int(negative) if negative else text == "true" if text.isalpha() else int(text)
            for name, text, negative in _VALUE.findall(reply)
        }
