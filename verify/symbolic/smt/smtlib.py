"""A query as standard SMT-LIB. The text that z3 is given is the text that `--smt2` saves.

Each term gets a `let`, so that what is shared is written once. For an unknown x ≥ 0, `x <= 3` becomes:

    (declare-const x Int)(assert (>= x 0))
    (assert (let ((t3 (<= x 3)))
    (and true true t3)))
"""

from collections.abc import Sequence

from reductions.limits import long_integers
from verify.symbolic.terms import Bool, BoolVariable, FloorDivision, Int, IntVariable, Multiplication, Term, in_order
from verify.symbolic.terms.smtlib import body_of, constant, limits_of, sort_of

_VARIABLES = (BoolVariable, IntVariable)


def name_of(term: Int) -> str:
    if not isinstance(term, Term):
        return constant(term)
    return term.name if isinstance(term, _VARIABLES) else f"t{term.id}"


def _declaration(unknown: Term) -> str:
    return f"(declare-const {name_of(unknown)} {sort_of(unknown)}){''.join(limits_of(unknown, name_of))}\n"


def assertion(conditions: Sequence[Bool], declared: dict[Term, None], opaque_products: bool = False) -> str:
    """Commands that assert the conditions. New variables are declared, and added to `declared`."""
    declarations, bindings = [], []
    with long_integers():
        for term in in_order(conditions):
            if not isinstance(term, _VARIABLES) and not (opaque_products and isinstance(term, Multiplication)):
                bindings.append(f"(let ((t{term.id} {body_of(term, name_of)}))\n")
            elif term not in declared:
                declared[term] = None
                declarations.append(_declaration(term))
    claim = f"(and true true {' '.join(map(name_of, conditions))})"
    return f"{''.join(declarations)}(assert {''.join(bindings)}{claim}{')' * len(bindings)})\n"


def script(conditions: Sequence[Bool], comment: str, status: str) -> str:
    """A file that any SMT solver can run."""
    # The standard's QF_LIA has no `div` at all, not even by a constant.
    nonlinear = any(isinstance(term, Multiplication | FloorDivision) for term in in_order(conditions))
    header = "".join(f"; {line.encode('unicode_escape').decode()}\n" for line in comment.splitlines())
    logic = f"(set-logic {'QF_NIA' if nonlinear else 'QF_LIA'})\n(set-info :status {status})\n"
    return f"{header}{logic}{assertion(conditions, {})}(check-sat)\n"
