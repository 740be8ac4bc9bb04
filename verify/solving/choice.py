"""Solvers by name, and the choice that `auto` makes."""

import importlib
from collections.abc import Iterator
from functools import cache

from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation, PublicDecisions, PublicGoods
from reductions.problems.coded_spaces import Coded
from reductions.problems.problem import entry_count
from reductions.wording import suggestion
from verify.runtime import SOLVER_NAMES
from verify.solving.base import OptimisingSolver, Search, Solver
from verify.solving.compiled import MAX_CHOICES
from verify.solving.encodings import has_own_encoding
from verify.solving.enumeration import candidate_count
from verify.solving.portfolio import Portfolio
from verify.solving.witnesses import needs_refinement

_SOLVERS = {
    "enumerate": "enumeration.Enumeration",
    "sat": "sat.Sat",
    "z3": "z3_solver.Z3",
    "cp-sat": "cp_sat.CpSat",
    "branch-and-bound": "branching.solver.BranchAndBound",
    "agent-types": "agent_types.AgentTypes",
    "good-types": "good_types.GoodTypes",
    "greedy": "greedy.Greedy",
}
CROSS_CHECKED = ("enumerate", "sat", "z3")
_TAKE_TURNS = ("sat", "branch-and-bound", "cp-sat")
_FEW_CANDIDATES, _QUICK_TO_ENUMERATE, _LISTED, _SMALL_NUMBER = 64, 2**13, 2**16, 2**6


class NoSolver(InputError):
    """None of the solvers that were asked takes the instance."""


def solver_named(name: str) -> Solver:
    if name not in _SOLVERS:
        raise InputError(f"there is no solver {brief(name)}; {suggestion(name, SOLVER_NAMES)}")
    return _class_of(name)()


@cache
def _class_of(name: str) -> type[Solver]:
    module, _, cls = _SOLVERS[name].rpartition(".")
    solver: type[Solver] = getattr(importlib.import_module(f"verify.solving.{module}"), cls)
    return solver


def choose(instance: Problem, name: str, lists_all: bool = False) -> Solver:
    """The named solver, if it takes the instance; for `auto`, the first suitable one that does."""
    refusals = {}
    for candidate in _suitable(instance, lists_all) if name == "auto" else [name]:
        solver = solver_named(candidate)
        refusals[candidate] = solver.refusal(instance)
        if refusals[candidate] is None:
            if name != "auto" or lists_all or candidate not in _TAKE_TURNS or _is_huge(instance):
                return solver
            others = [*_TAKE_TURNS, *([] if has_own_encoding(instance) else ["enumerate"])]
            return Portfolio([solver, *(_Late(other) for other in others if other != candidate)])
    reasons = "; ".join(f"{candidate} cannot take this instance: {why}" for candidate, why in refusals.items())
    raise NoSolver(reasons + ("" if name == "auto" else "; try --solver auto"))


class _Late(Solver):
    """A solver that is imported only if its turn comes."""

    def __init__(self, name: str) -> None:
        self.name = name

    def refusal(self, instance: Problem) -> str | None:
        return solver_named(self.name).refusal(instance)

    def reads(self, instance: Problem) -> bool:
        return solver_named(self.name).reads(instance)

    def find(self, search: Search) -> None:
        solver_named(self.name).find(search)


def _is_huge(instance: Problem) -> bool:
    """Whether only building another solver's model would take long."""
    return isinstance(instance, Allocation) and len(instance.values) * instance.space().choice_count > 100_000


def is_tiny(instance: Problem) -> bool:
    return candidate_count(instance.space()) <= _QUICK_TO_ENUMERATE


def _suitable(instance: Problem, lists_all: bool) -> Iterator[str]:
    count = candidate_count(instance.space())
    # An encoding that is written out is quicker than reading the definition.
    is_encoded = has_own_encoding(instance) and instance.is_question and not instance.has_objective
    is_encoded = is_encoded and (
        isinstance(instance.space(), Coded) or max(instance.numbers_held(), default=0) < _SMALL_NUMBER
    )
    if count > _FEW_CANDIDATES and not has_own_encoding(instance) and needs_refinement(instance):
        yield "z3"
    if count <= (_FEW_CANDIDATES if is_encoded else _QUICK_TO_ENUMERATE if has_own_encoding(instance) else _LISTED):
        yield "enumerate"
    if isinstance(instance, Allocation) and has_own_encoding(instance):
        yield from _for_allocations(instance, lists_all)
    yield from ("sat", "cp-sat")
    # A definition that forks too often to be compiled would fork for z3 as well, so it is simply run.
    forks = instance.space().choice_count <= MAX_CHOICES
    yield from ("enumerate", "z3") if forks else ("z3", "enumerate")


def _for_allocations(instance: Allocation, lists_all: bool) -> Iterator[str]:
    if isinstance(instance, PublicGoods) and not (lists_all and instance.is_question):
        for name, most_work in (("good-types", 2**23), ("agent-types", 2**28)):
            if (work := table_work(name, instance)) is not None and work <= most_work:
                yield name
    if _is_mostly_logic(instance):
        yield "sat"
    yield from ("branch-and-bound", "cp-sat")


def table_work(name: str, instance: PublicGoods) -> int | None:
    """The size of the table that `good-types` or `agent-types` would fill. None if it refuses the instance."""
    solver = solver_named(name)
    assert isinstance(solver, OptimisingSolver)
    return solver.work(instance) if solver.refusal(instance) is None else None


def _is_mostly_logic(instance: Allocation) -> bool:
    """Whether most agents are gadgets that tie two issues together. Linear bounds see little of that."""
    if not isinstance(instance, PublicDecisions):
        return False
    ties = sum(sum(map(any, row)) <= 2 for row in instance.values)
    return 2 * ties > len(instance.values) and instance.item_count > 2


def difficulty(instance: Problem) -> int:
    """0 if `auto` should need about a millisecond, 1 for tens of them, else 2. It goes by size, to be repeatable."""
    space = instance.space()
    is_slow_to_read = isinstance(space, Coded) and not has_own_encoding(instance)  # Each look goes through all items.
    if is_slow_to_read and candidate_count(space) > _FEW_CANDIDATES and (words := entry_count(instance)) > 100:
        return 1 if words < 300 and space.choice_count <= 160 else 2
    if is_tiny(instance):
        return 0
    choices = space.choice_count
    if isinstance(space, Coded) and has_own_encoding(instance):  # It is decided on helpers, and not on the places.
        return (len(space.radices) > 16) + (len(space.radices) > 45)
    if max(instance.numbers_held(), default=0) >= 2**10 or choices > 160:
        return 2
    if instance.has_objective:
        return 1 if choices <= 60 else 2
    return 0 if choices <= 50 else 1
