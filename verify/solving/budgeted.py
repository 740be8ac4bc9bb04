"""Solving on behalf of a check or of a quantifier, on a counted budget."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.problems.quantifiers import FINDERS, Test, Witness
from reductions.problems.spaces import Solution, Space
from verify.runtime import Deadline, OutOfEffort, OutOfTime, Portable, SolverFault
from verify.solving.base import BRIEF, GLANCE, CannotFollow, Scrutiny, Search, running
from verify.solving.choice import CROSS_CHECKED, NoSolver, solver_named
from verify.solving.compiled import NotCompiled, compiled, effort_of_compiling
from verify.solving.encodings import has_own_encoding
from verify.solving.enumeration import TOO_FEW_TO_BATCH, candidate_count
from verify.solving.rechecking import is_without_the_reader
from verify.solving.running import run_search
from verify.solving.witnesses import LargeQuantifier, is_probing, needs_refinement, recorded, recording
from verify.symbolic.smt import Session

_FEW_TO_TRY, _EFFORT_PER_TRY = 256, 1e-4
_EFFORT_TO_COMPARE, _EFFORT_PER_SOLVE, _LEAST_EFFORT_TO_COMPILE = 0.25, 2e-4, 0.15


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


class Unsolved(OutOfTime, Portable):
    """`best` is what had been found by then: perhaps no optimum, and None if nothing."""

    def __init__(self, why: str, best: Solution | None) -> None:
        super().__init__(why)
        self.best = best


_latest: list[tuple[Problem, tuple[Solution, ...]] | None] = [None]
"""A check often asks for the answer to an instance that it has just solved in order to choose it."""


def listed_solutions(
    instance: Problem,
    limit: int,
    deadline: Deadline,
    budget: Budget | None = None,
    variety: random.Random | None = None,
    scrutiny: Scrutiny = GLANCE,
) -> tuple[Solution, ...]:
    """Up to `limit` certificates or optima, for a check: running out of time or budget is raised."""
    if limit == 1 and (latest := _latest[0]) and latest[0] is instance and not is_without_the_reader():
        return latest[1]
    budget = budget or Budget()
    search = Search(instance, deadline, effort=budget.spent, effort_limit=budget.limit, variety=variety)
    search.is_for_a_check, search.scrutiny = True, scrutiny
    try:
        _compile_within_reason(search)
        result = run_search(search, "auto", 0 if limit == 1 else limit)
    except (CannotFollow, TooLarge) as reason:
        raise Unsolved(str(reason), search.best) from None
    except OutOfEffort:
        raise Unsolved(f"an instance of {instance.id} is too hard to solve within the budget", search.best) from None
    except NoSolver:
        raise Unsolved(f"an instance of {instance.id} is too large for every solver", None) from None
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
    search = Search(instance, deadline, effort=budget.spent, effort_limit=budget.limit, is_for_a_check=True)
    token = running.set(search)
    try:
        yield
    except OutOfEffort:
        raise OutOfTime(f"an instance of {instance.id} is too hard to search within the budget") from None
    finally:
        running.reset(token)
        budget.spent = search.effort


def _witness(space: Space, test: Test) -> Solution | None:
    """A solution that passes a quantifier's test, or None. The work is charged to the search that met it."""
    if is_probing.get():
        from verify.symbolic.fixed_size import WRITTEN_OUT

        if candidate_count(space) > WRITTEN_OUT:
            raise LargeQuantifier
    outer, found = running.get() or Search(Witness(space, test)), recorded.get()
    with recording(None):
        witness, count = None, candidate_count(space)
        for solution in space if count <= _FEW_TO_TRY else ():
            outer.spend(_EFFORT_PER_TRY)
            if test(solution):
                witness = solution
                break
        if count > _FEW_TO_TRY:
            budget, scrutiny = Budget(outer.effort_limit - outer.effort), GLANCE if outer.is_for_a_check else BRIEF
            try:
                witnesses = listed_solutions(Witness(space, test), 1, outer.deadline, budget, scrutiny=scrutiny)
                witness = next(iter(witnesses), None)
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


def compare_solvers(instance: Problem, found: Solution | None) -> None:
    """Raise `SolverFault` if a solver that needs little work disagrees with a solution, or None, found before."""
    for name in CROSS_CHECKED:
        if solver_named(name).refusal(instance) is None:
            search = Search(instance, effort_limit=_EFFORT_TO_COMPARE, is_for_a_check=True, scrutiny=None)
            try:
                result = run_search(search, name, 0)
            except (CannotFollow, OutOfEffort):
                continue
            agrees = (result.solution is None) == (found is None)
            if agrees and result.status == "optimal":
                agrees = instance.objective(result.solution) == instance.objective(found)
            if result.status != "unknown" and not agrees:
                raise SolverFault(f"the solvers disagree: {name} found {result.solution}, and another {found}")
