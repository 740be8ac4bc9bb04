"""Terms, and asking z3 about them."""

from verify.symbolic.smt import terms as terms
from verify.symbolic.smt.circuit import Circuit as Circuit, Sum as Sum
from verify.symbolic.smt.constraints import Constraints as Constraints, Row as Row, Terms as Terms
from verify.symbolic.smt.model import (
    BOOLEAN_OPS as BOOLEAN_OPS,
    Bool as Bool,
    Int as Int,
    Model as Model,
    bounds as bounds,
    fresh_store as fresh_store,
    in_order as in_order,
    notes as notes,
)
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
