"""Every format that `convert` writes."""

from collections.abc import Callable

from reductions.errors import InputError
from reductions.formats import writers
from reductions.limits import long_integers
from reductions.problems import Problem
from reductions.wording import suggestion
from verify.exports import linear, logical

_WRITERS: dict[str, Callable[[Problem], str]] = {
    "cnf": logical.to_cnf,
    "smt2": logical.to_smt2,
    "opb": linear.to_opb,
    "lp": linear.to_lp,
    "mps": linear.to_mps,
    "dimacs": lambda instance: (writers.to_dimacs_graph if "graph" in instance.fields else logical.to_cnf)(instance),
    "pabulib": writers.to_pabulib,
    "abcvoting": writers.to_abcvoting,
    "csv": writers.to_csv,
}
_ALIASES = {"dimacs-cnf": "cnf", "smtlib": "smt2", "smt-lib": "smt2", "pb": "pabulib", "abc": "abcvoting"}


def export(instance: Problem, format: str, others: tuple[str, ...] = ()) -> str:
    """`others` are formats that the caller writes itself, to be named in the message for an unknown one."""
    name = _ALIASES.get(format.lower(), format.lower())
    if name not in _WRITERS:
        raise InputError(f"there is no format {format!r}; {suggestion(name, [*_WRITERS, *others])}")
    with long_integers():
        return _WRITERS[name](instance)
