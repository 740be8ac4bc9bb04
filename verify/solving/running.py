"""`solve`: an exact answer for one instance."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from reductions.display import Displayed
from reductions.errors import InputError, Slip
from reductions.problems import Problem, PublicLeximin
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import built_in_definition, changed_members, is_always_feasible
from reductions.problems.problem import is_as_good, values_of
from reductions.problems.spaces import Solution
from verify.runtime import Deadline, OutOfTime, OwnFault
from verify.solving.base import BRIEF, Search, Solver, WrongAnswer, running, why_not_the_model
from verify.solving.bounds import Bound, simple_bound
from verify.solving.choice import choose
from verify.solving.comparing import Misread, effort_of_one_run
from verify.solving.encodings import has_own_encoding
from verify.solving.enumeration import Enumeration, candidate_count, space_to_list
from verify.solving.rechecking import can_recover, note_misreading, recheck
from verify.solving.slips import require_no_slip

Status = Literal["optimal", "yes", "no", "unknown"]
_PASSED_ON = ("agents", "goods", "multiplicities", "scale")
_EFFORT_TO_IMPORT = 0.1
_is_truth_refused = ContextVar("is_truth_refused", default=False)


@contextmanager
def refusing_results_as_truths() -> Iterator[None]:
    """In this block, `if solve(…):` is an error. Elsewhere a result is always true, even for the answer no."""
    token = _is_truth_refused.set(True)
    try:
        yield
    finally:
        _is_truth_refused.reset(token)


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
    fault: str | None = None
    """How the definition was misread, if it was. The answer then comes from CPython alone."""

    def __bool__(self) -> bool:
        if _is_truth_refused.get():
            raise InputError('the result of `solve` is no truth value; test it as in `solve(instance).status == "yes"`')
        return True

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str | bool):
            raise Slip(f"the result of `solve` is never equal to {other!r}; compare its `status`")
        return isinstance(other, SolveResult) and vars(self) == vars(other)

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
        data |= {"fault": self.fault} if self.fault else {}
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


def solve_briefly(instance: Problem, time_limit: float | None = None) -> SolveResult:
    """As `solve`, with a shorter comparison with CPython, for questions that are asked by the thousand."""
    return run_search(Search(instance, Deadline(time_limit), scrutiny=BRIEF), "auto", 0)


def to_be_solved(instance: Problem, scale_by_rrs: bool) -> Problem:
    if not scale_by_rrs:
        return instance
    if not isinstance(instance, PublicLeximin) or instance.is_question:
        raise InputError("scaling by RRS is for public-leximin without a threshold")
    if reason := why_not_the_model(instance):
        raise InputError(f"there is no scaling by RRS: {reason}")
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
    search: Search, solver_name: str, ties: int | None, stop_on: Callable[[], None] | None = None
) -> SolveResult:
    """List up to `ties` certificates or optima (None for all, 0 for no list). With `stop_on`, Ctrl-C calls it."""
    instance = search.instance
    solver = choose(instance, solver_name, lists_all=ties != 0)
    if search.is_one_off and solver_name == "auto" and isinstance(solver, Enumeration) and _is_quick_to_run(instance):
        solver = Enumeration(may_read=False)
    guarantee = solver.guarantee(instance)
    solutions: list[Solution] = []
    status: Status = "unknown"
    fault = None
    token = running.set(search)
    try:
        try:
            _run(solver, search, ties, solutions)
            if guarantee is None and solver.reads(instance):
                recheck(search, solutions if ties is None or len(solutions) < ties else None)
        except (Misread, WrongAnswer) as mismatch:
            if not solver.reads(instance):
                raise
            fault, solver = note_misreading(instance, mismatch), Enumeration(may_read=False)
            _recover(solver, search, ties, solutions, getattr(mismatch, "solution", None), fault)
        if guarantee is None:
            status = "no" if search.best is None else "yes" if instance.is_question else "optimal"
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        if stop_on is None:
            raise
        stop_on()
    finally:
        running.reset(token)
    listed = None if ties == 0 else tuple(sorted(solutions, key=instance.space().order))
    bound = None
    if status == "unknown" and isinstance(instance, Allocation) and not instance.is_question:
        bound = None if why_not_the_model(instance) else search.bound or simple_bound(instance)
    note = None if fault is None else str(fault)
    return SolveResult(instance, status, solver.name, _shown(search), listed, bound, guarantee, note)


def _is_quick_to_run(instance: Problem) -> bool:
    """Whether CPython tries all solutions of a built-in problem in less time than it takes to import the reader."""
    effort = candidate_count(space_to_list(instance)) * effort_of_one_run(instance)
    return has_own_encoding(instance) and effort <= _EFFORT_TO_IMPORT


def _run(solver: Solver, search: Search, ties: int | None, solutions: list[Solution]) -> None:
    if ties == 0:
        solver.find(search)
    else:
        with closing(solver.find_all(search)) as found:  # type: ignore[type-var]
            for solution in islice(found, ties):
                search.confirm_tie(solution)
                solutions.append(solution)
    instance = search.instance
    require_no_slip(instance, [] if search.best is None else [search.best, *solutions])
    if search.best is None and not instance.is_question and is_always_feasible(type(instance)):
        raise WrongAnswer(f"{solver.name} found no solution, but every instance of {instance.id} has one")


def _recover(
    plain: Solver, search: Search, ties: int | None, solutions: list[Solution], missed: Solution | None, fault: OwnFault
) -> None:
    """Answer in CPython alone, or raise the fault. `missed` is the solution on which the misreading showed."""
    instance = search.instance
    solutions.clear()
    search.best = search.value = search.bound = None
    if ties == 0 and instance.is_question and missed is not None and instance.accepts(missed):
        search.offer(missed)
    elif can_recover(instance):
        search.effort_limit = math.inf  # Giving up for want of effort would hide the fault.
        _run(plain, search, ties, solutions)
    else:
        raise fault from None


def _shown(search: Search) -> Solution | None:
    """The best solution, completed. A built-in problem's way to complete one need not suit its subclass."""
    instance, best = search.instance, search.best
    if best is None or built_in_definition(type(instance)):
        return None if best is None else instance.completed(best)
    if "completed" in changed_members(type(instance)):
        other: Solution = instance.completed(best)
        if instance.accepts(other) and (search.value is None or is_as_good(instance, other, search.value)):
            return other
    return best
