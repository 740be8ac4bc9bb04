"""`solve`: an exact answer for one instance."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from reductions.display import Displayed
from reductions.errors import InputError, TooLarge
from reductions.problems import Problem, PublicLeximin
from reductions.problems.allocation import Allocation
from reductions.problems.problem import values_of
from reductions.problems.quantifiers import FINDERS, Test, Witness
from reductions.problems.spaces import Space
from verify.runtime import Deadline, OutOfEffort, OutOfTime, SolverFault
from verify.smt import Session
from verify.solving.base import CannotFollow, Search
from verify.solving.bounds import Bound, simple_bound
from verify.solving.choice import CROSS_CHECKED, choose, solver_named
from verify.solving.compiled import NotCompiled, compiled, effort_of_compiling
from verify.solving.encodings import has_own_encoding
from verify.solving.enumeration import TOO_FEW_TO_BATCH, candidate_count
from verify.solving.witnesses import needs_refinement, probed, recorded, recording

Status = Literal["optimal", "yes", "no", "unknown"]
_PASSED_ON = ("agents", "goods", "multiplicities", "scale")
_FEW_TO_TRY, _EFFORT_PER_TRY = 256, 1e-4
_running: ContextVar[Search | None] = ContextVar("running", default=None)
_SECONDS_TO_COMPARE, _EFFORT_PER_SOLVE, _LEAST_EFFORT_TO_COMPILE = 0.25, 2e-4, 0.15


@dataclass(frozen=True)
class SolveResult(Displayed):
    """With status `unknown`, `solution` is the best that was found, and `solutions` those listed so far."""

    instance: Problem
    status: Status
    solver: str
    solution: Any = None
    solutions: tuple[Any, ...] | None = None
    bound: Bound | None = None
    guarantee: str | None = None
    """What an approximate solver promises. Its status is always `unknown`."""

    @property
    def utilities(self) -> list[int] | None:
        if self.solution is None or not isinstance(self.instance, Allocation):
            return None
        return self.instance.utilities(self.solution)

    def to_json(self) -> dict[str, Any]:
        dump = self.instance.space().dump
        data: dict[str, Any] = {
            "status": self.status,
            "solution": None if self.solution is None else dump(self.solution),
        }
        data |= {"utilities": self.utilities, "solver": self.solver, "bound": self.bound and self.bound.to_json()}
        if isinstance(self.instance, Allocation):
            names = self.instance.goods
            if names and isinstance(self.solution, frozenset):
                data["chosen"] = [names[good] for good in data["solution"]]
            data |= {key: value for key, value in values_of(self.instance).items() if key in _PASSED_ON}
        elif self.solution is not None and isinstance(value := self.instance.objective(self.solution), int | Fraction):
            data["objective"] = value if isinstance(value, int) else str(value)
        data |= {"approximate": self.guarantee is not None, "guarantee": self.guarantee}
        return data if self.solutions is None else data | {"solutions": list(map(dump, self.solutions))}


def solve(
    instance: Problem,
    solver: str = "auto",
    *,
    all: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    scale_by_rrs: bool = False,
) -> SolveResult:
    """Find a certificate or an optimum, or with `all` every one. Out of time, the status is `unknown`.

    With `scale_by_rrs`, leximin compares each agent's utility divided by her round-robin share.
    """
    if not isinstance(instance, Problem):
        raise InputError(f"expected an instance of a problem, not a {type(instance).__name__}; see reductions.read")
    search = Search(to_be_solved(instance, scale_by_rrs), Deadline(time_limit), seed)
    return replace(run_search(search, solver, None if all else 0), instance=instance)


def to_be_solved(instance: Problem, scale_by_rrs: bool) -> Problem:
    if not scale_by_rrs:
        return instance
    if not isinstance(instance, PublicLeximin) or instance.is_question:
        raise InputError("scaling by RRS is for public-leximin without a threshold")
    return scaled_by_rrs(instance)


def scaled_by_rrs(instance: PublicLeximin) -> Problem:
    """The instance in which every positive round-robin share is the same. An agent whose share is 0 counts it as 1."""
    if instance.k is None:
        raise InputError("RRS has no definition under a budget")
    shares = [
        instance.best_total(agent, instance.k // instance.population) or 1 for agent in range(len(instance.values))
    ]
    common = math.lcm(*shares)
    return instance.replace(
        values=[[v * (common // share) for v in row] for row, share in zip(instance.values, shares)]
    )


def run_search(
    search: Search, solver_name: str, ties: int | None, stop_on: Callable[[], Any] | None = None
) -> SolveResult:
    """List up to `ties` certificates or optima (None for all, 0 for no list). With `stop_on`, Ctrl-C calls it."""
    instance = search.instance
    solver = choose(instance, solver_name, lists_all=ties != 0)
    guarantee = solver.guarantee(instance)
    solutions: list[Any] = []
    status: Status = "unknown"
    token = _running.set(search)
    try:
        if ties == 0:
            solver.find(search)
        else:
            with closing(solver.find_all(search)) as found:  # type: ignore[type-var]
                for solution in islice(found, ties):
                    search.confirm_tie(solution)
                    solutions.append(solution)
        if search.best is None and instance.always_feasible and not instance.is_question:
            raise SolverFault(f"{solver.name} found no solution, but every instance of {instance.id} has one")
        if guarantee is None:
            status = "no" if search.best is None else "yes" if instance.is_question else "optimal"
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        if stop_on is None:
            raise
        stop_on()
    finally:
        _running.reset(token)
    listed = None if ties == 0 else tuple(sorted(solutions, key=instance.space().order))
    best = None if search.best is None else instance.completed(search.best)
    bound = None
    if status == "unknown" and isinstance(instance, Allocation) and not instance.is_question:
        bound = search.bound or simple_bound(instance)
    return SolveResult(instance, status, solver.name, best, listed, bound, guarantee)


@dataclass
class Budget:
    """Effort for solvers, in counted units of roughly a second."""

    limit: float = math.inf
    spent: float = 0

    @contextmanager
    def paying_for(self, session: Session) -> Iterator[None]:
        try:
            yield
        finally:
            self.spent += session.work / 1e6


class Unsolved(OutOfTime):
    """`best` is what had been found by then: perhaps no optimum, and None if nothing."""

    def __init__(self, why: str, best: Any) -> None:
        super().__init__(why)
        self.best = best


_latest: list[tuple[Problem, tuple[Any, ...]] | None] = [None]
"""A check often asks for the answer to an instance that it has just solved in order to choose it."""


def listed_solutions(
    instance: Problem,
    limit: int,
    deadline: Deadline,
    budget: Budget | None = None,
    variety: random.Random | None = None,
) -> tuple[Any, ...]:
    """Up to `limit` certificates or optima, for a check: running out of time or budget is raised."""
    if limit == 1 and (latest := _latest[0]) and latest[0] is instance:
        return latest[1]
    budget = budget or Budget()
    search = Search(instance, deadline, effort=budget.spent, effort_limit=budget.limit, variety=variety)
    search.is_for_a_check = True
    try:
        _compile_within_reason(search)
        result = run_search(search, "auto", 0 if limit == 1 else limit)
    except (CannotFollow, TooLarge) as reason:
        raise Unsolved(str(reason), search.best) from None
    except OutOfEffort:
        raise Unsolved(f"an instance of {instance.id} is too hard to solve within the budget", search.best) from None
    finally:
        budget.spent = search.effort + effort_of_compiling(instance) + _EFFORT_PER_SOLVE
    if result.status == "unknown":
        raise Unsolved(f"{result.solver} ran out of time on an instance of {instance.id}", search.best)
    found = () if result.solution is None else result.solutions or (result.solution,)
    _latest[0] = instance, found[:1]
    return found


@contextmanager
def searching(instance: Problem, deadline: Deadline, budget: Budget) -> Iterator[None]:
    """Quantifiers in this block heed a deadline and a budget. Running out of either is `OutOfTime`."""
    token = _running.set(search := Search(instance, deadline, effort=budget.spent, effort_limit=budget.limit))
    try:
        yield
    except OutOfEffort:
        raise OutOfTime(f"an instance of {instance.id} is too hard to search within the budget") from None
    finally:
        _running.reset(token)
        budget.spent = search.effort


def _witness(space: Space, test: Test) -> Any:
    """For a quantifier. The work counts as that of the search in whose definition it stands."""
    if (sizes := probed.get()) is not None:
        sizes.append(candidate_count(space))
        return None
    outer, found = _running.get() or Search(Witness(space, test)), recorded.get()
    with recording(None):
        witness, count = None, candidate_count(space)
        for solution in space if count <= _FEW_TO_TRY else ():
            outer.spend(_EFFORT_PER_TRY)
            if test(solution):
                witness = solution
                break
        if count > _FEW_TO_TRY:
            budget = Budget(outer.effort_limit - outer.effort)
            try:
                witness = next(iter(listed_solutions(Witness(space, test), 1, outer.deadline, budget)), None)
            finally:
                outer.spend(budget.spent)
    if found is not None and witness is not None:
        found.append((space, test, witness))
    return witness


FINDERS.append(_witness)


def _compile_within_reason(search: Search) -> None:
    """Choosing a solver reads a user's definition, which on a large instance can cost more than the whole budget."""
    instance, allowed = search.instance, max(2 * (search.effort_limit - search.effort), _LEAST_EFFORT_TO_COMPILE)
    is_read = not has_own_encoding(instance) and candidate_count(instance.space()) > TOO_FEW_TO_BATCH
    if is_read and not needs_refinement(instance):
        try:
            with suppress(NotCompiled):
                compiled(instance, allowed)
        except OutOfEffort:
            search.effort += allowed
            raise


def compare_solvers(instance: Problem, found: Any) -> None:
    """Raise `SolverFault` if a solver that finishes promptly disagrees with a solution, or None, found before."""
    for name in CROSS_CHECKED:
        if solver_named(name).refusal(instance) is None:
            try:
                result = solve(instance, name, time_limit=_SECONDS_TO_COMPARE)
            except CannotFollow:
                continue
            agrees = (result.solution is None) == (found is None)
            if agrees and result.status == "optimal":
                agrees = instance.objective(result.solution) == instance.objective(found)
            if result.status != "unknown" and not agrees:
                raise SolverFault(f"the solvers disagree: {name} found {result.solution}, and another {found}")
