"""Deciding whether conditions on finitely many unknowns can hold together, and finding values for which they do.

    with open_session(Limits(Deadline(10))) as session:
        x = terms.integer("x", 0, None)
        session.model_of([terms.below(2, x), terms.below(x, 4)]).value(x)       # 3

`terms` builds the conditions, `session` answers a query, and `model` holds the answer. A query goes one of two ways:

- If every unknown is a truth value, to a SAT solver (`sat_backend`). `translation` turns the terms into clauses and
  linear `constraints`, and `circuit` turns those into CNF. `solve` and `convert` use these three as well.
- Otherwise to z3, as the text that `smtlib` writes. z3 runs in a child process (`z3_process`, `z3_server`).

The rest adds true facts that z3 is slow to find: `counting` about long counts, `products` and `polynomials` about
products of unknowns. `refinement` is the loop that adds the last two kinds until a model is right or none is left.
"""

from verify.symbolic.smt import terms as terms
from verify.symbolic.smt.circuit import Circuit as Circuit, Sum as Sum
from verify.symbolic.smt.constraints import Constraints as Constraints, Row as Row, Terms as Terms
from verify.symbolic.smt.model import Model as Model
from verify.symbolic.smt.refinement import (
    NeedsRealProducts as NeedsRealProducts,
    Refiner as Refiner,
    true_model as true_model,
)
from verify.symbolic.smt.sat_backend import SatSolver as SatSolver
from verify.symbolic.smt.session import Limits as Limits, Session as Session, open_session as open_session
from verify.symbolic.smt.smtlib import name_of as name_of, script as script
from verify.symbolic.smt.translation import NotTranslated as NotTranslated, Translation as Translation
from verify.symbolic.smt.z3_process import Z3Process as Z3Process, borrowed_z3 as borrowed_z3
from verify.symbolic.terms import (
    Bool as Bool,
    Int as Int,
    bounds as bounds,
    fresh_store as fresh_store,
    in_order as in_order,
)
