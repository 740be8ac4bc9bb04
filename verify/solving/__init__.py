"""Exact solvers behind one interface. `verify.solving.running` chooses and runs them."""

from verify.solving import lifting as lifting
from verify.solving.base import Search as Search
from verify.solving.budgeted import (
    Budget as Budget,
    Unsolved as Unsolved,
    compare_solvers as compare_solvers,
    listed_solutions as listed_solutions,
    searching as searching,
)
from verify.solving.choice import (
    choose as choose,
    difficulty as difficulty,
    is_tiny as is_tiny,
    solver_named as solver_named,
    table_work as table_work,
)
from verify.solving.encodings import (
    encode as encode,
    encoder_of as encoder_of,
    encodes as encodes,
    has_own_encoding as has_own_encoding,
    missing_encoding as missing_encoding,
)
from verify.solving.enumeration import candidate_count as candidate_count, space_to_list as space_to_list
from verify.solving.lifting import Lifted as Lifted, lift_result as lift_result
from verify.solving.maximin import Maximin as Maximin, maximin as maximin
from verify.solving.program import Program as Program, terms_of as terms_of
from verify.solving.rechecking import (
    is_small_enough as is_small_enough,
    require_faithful_reading as require_faithful_reading,
    without_the_reader as without_the_reader,
)
from verify.solving.running import (
    SolveResult as SolveResult,
    refusing_results_as_truths as refusing_results_as_truths,
    run_search as run_search,
    scaled_by_rrs as scaled_by_rrs,
    solve as solve,
    solve_briefly as solve_briefly,
    to_be_solved as to_be_solved,
)
from verify.solving.samples import neighbours as neighbours
from verify.solving.sat import CONFLICTS_PER_EFFORT as CONFLICTS_PER_EFFORT
from verify.solving.slips import require_no_slip as require_no_slip
from verify.solving.welfare_circuits import WelfareCircuit as WelfareCircuit
