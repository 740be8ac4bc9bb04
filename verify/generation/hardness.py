"""Measuring how hard an instance is, and searching for harder ones."""

from __future__ import annotations

import copy
import random
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.formats.document import instance_from_json
from reductions.problems import Problem
from reductions.problems.spaces import Solution
from verify.generation.known import Known
from verify.generation.requests import Request, generate
from verify.runtime import OutOfEffort
from verify.solving import CONFLICTS_PER_EFFORT, Search, choose
from verify.workers import Progress, Workers

UNITS = {
    "sat": ("conflicts", CONFLICTS_PER_EFFORT),
    "cp-sat": ("deterministic seconds", 1),
    "branch-and-bound": ("work units", 1000),
}
_PER_ROUND = 8


class Hardness(NamedTuple):
    effort: float
    """In the solver's unit. If it did not finish, this is a lower bound."""
    finished: bool
    solution: Solution | None


def measure(instance: Problem, solver: str, cap: float) -> Hardness:
    """A repeatable count of one solver's work. `cap` is in units of roughly a second."""
    if solver not in UNITS:
        raise InputError(f"effort is counted for {', '.join(UNITS)}, not for {solver!r}")
    search, finished = Search(instance, effort_limit=cap), False
    with suppress(OutOfEffort):
        choose(instance, solver).find(search)
        finished = True
    return Hardness(round(search.effort * UNITS[solver][1], 6), finished, search.best)


def _lists(data: Any, path: tuple[Any, ...] = ()) -> list[tuple[Any, ...]]:
    """The paths to everything inside the lists of some JSON."""
    keys = (
        range(len(data))
        if isinstance(data, list)
        else [k for k in data if k not in ("threshold", "nodes")]
        if isinstance(data, dict)
        else []
    )
    own = [(*path, key) for key in keys] if isinstance(data, list) else []
    return own + [inner for key in keys for inner in _lists(data[key], (*path, key))]


def _mutant(parent: Problem, donor: Problem, rng: random.Random) -> Problem:
    """The parent with a few of its entries (values, clauses, sets, edges) replaced by those of another instance."""
    data, other = copy.deepcopy(parent.to_json()), donor.to_json()
    shared = sorted(set(_lists(data)) & set(_lists(other)))
    for *route, last in rng.sample(shared, min(rng.randint(1, 3), len(shared))):
        mine, theirs = data, other
        for key in route:
            mine, theirs = mine[key], theirs[key]
        mine[last] = theirs[last]
    return instance_from_json(data)


def _candidate(
    request: Request, parent: dict[str, Any] | None, number: int, solver: str, cap: float
) -> dict[str, Any] | None:
    """A new instance or a mutant with its effort; None if its answer is wrong or not known."""
    rng = random.Random(f"{request.seed}:search:{number}")
    known = generate(replace(request, seed=rng.randrange(2**63)) if number else request)
    if parent is None or number % 4 == 0:
        return known.to_json() | {"effort": measure(known.instance, solver, cap).effort}
    try:
        instance = _mutant(instance_from_json(parent), known.instance, rng)
    except InputError:
        return None
    effort, finished, solution = measure(instance, solver, cap)
    mutant = Known(instance, solution, f"solver: {solver}")
    return mutant.to_json() | {"effort": effort} if finished and mutant.answer == request.answer else None


def hardest(
    request: Request, candidates: int, solver: str, cap: float, workers: Workers, progress: Progress
) -> dict[str, Any]:
    """Rounds of candidates, each bred from the hardest so far. The result is a generated file's JSON."""
    best: dict[str, Any] | None = None
    efforts: list[float] = []
    for start in range(0, candidates, _PER_ROUND):
        numbers = range(start, min(start + _PER_ROUND, candidates))
        jobs = [partial(_candidate, request, best, number, solver, cap) for number in numbers]
        for found in filter(None, workers.in_order(jobs, f"seed {request.seed}, round {start}", lambda *_: None)):
            efforts.append(found["effort"])
            if efforts[-1] > max(efforts[:-1], default=-1):
                best = {key: value for key, value in found.items() if key != "effort"}
        progress(numbers.stop, candidates, f"hardest so far: {max(efforts):,g} {UNITS[solver][0]}")
    assert best is not None
    effort = {"solver": solver, "unit": UNITS[solver][0], "first": efforts[0], "hardest": max(efforts)}
    return best | {"known": best["known"] | {"effort": effort}}
