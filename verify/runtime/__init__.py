"""Limits on time, the reasons why work stops, and places in a user's code."""

from verify.runtime.clock import Deadline as Deadline
from verify.runtime.errors import (
    OutOfEffort as OutOfEffort,
    OutOfTime as OutOfTime,
    OwnFault as OwnFault,
    Portable as Portable,
    SolverFault as SolverFault,
    Stuck as Stuck,
    TooManyCases as TooManyCases,
    Unfollowable as Unfollowable,
)
from verify.runtime.provisos import collecting_provisos as collecting_provisos, note_proviso as note_proviso
from verify.runtime.solver_names import SOLVER_NAMES as SOLVER_NAMES
from verify.runtime.user_code import (
    constants_in as constants_in,
    describe_place as describe_place,
    is_shown as is_shown,
    is_users as is_users,
    place_of_error as place_of_error,
    place_of_frame as place_of_frame,
    reachable_code as reachable_code,
)
from verify.runtime.watchdog import watchdog as watchdog
