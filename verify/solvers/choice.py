"""Solvers by name, and the choice that `auto` makes."""

import importlib

from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import Problem
from reductions.wording import suggestion
from verify.solvers.base import Solver

_SOLVERS = {
    "enumerate": "enumeration.Enumeration",
    "sat": "sat.Sat",
    "z3": "z3_solver.Z3",
    "agent-types": "agent_types.AgentTypes",
    "good-types": "good_types.GoodTypes",
    "greedy": "greedy.Greedy",
}
SOLVER_NAMES = ("auto", *_SOLVERS)
CROSS_CHECKED = ("enumerate", "sat", "z3")
_QUICK_TO_ENUMERATE = 2**13


def solver_named(name: str) -> Solver:
    if name not in _SOLVERS:
        raise InputError(f"there is no solver {brief(name)}; {suggestion(name, SOLVER_NAMES)}")
    module, _, cls = _SOLVERS[name].partition(".")
    solver: Solver = getattr(importlib.import_module(f"verify.solvers.{module}"), cls)()
    return solver


def choose(instance: Problem, name: str) -> Solver:
    """The named solver, if it takes the instance; for `auto`, the first suitable one that does."""
    refusals = []
    for candidate in _suitable(instance) if name == "auto" else [name]:
        solver = solver_named(candidate)
        refusal = solver.refusal(instance)
        if refusal is None:
            return solver
        refusals.append(f"{candidate} cannot take this instance: {refusal}")
    raise InputError("; ".join(refusals) + ("" if name == "auto" else "; try --solver auto"))


def _is_tiny(instance: Problem) -> bool:
    from verify.solvers.enumeration import candidate_count

    return candidate_count(instance.space()) <= _QUICK_TO_ENUMERATE


def _suitable(instance: Problem) -> list[str]:
    return ["enumerate"] if _is_tiny(instance) else ["sat", "z3", "enumerate"]


def difficulty(instance: Problem) -> int:
    """0 if `auto` should need about a millisecond, 1 for tens of them, else 2. It goes by size, to be repeatable."""
    if _is_tiny(instance):
        return 0
    choices = sum(instance.space().radices)
    if max(instance.numbers_held(), default=0) >= 2**10 or choices > 240:
        return 2
    if instance.has_objective:
        return 1 if choices <= 60 else 2
    return 0 if choices <= 120 else 1
