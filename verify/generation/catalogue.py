"""The families of each problem. The first that can give an answer is the default for it."""

from __future__ import annotations

import random
from collections.abc import Callable
from contextlib import suppress

from reductions import problems
from reductions.catalogue import all_rules
from reductions.graph import paths
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import values_of
from reductions.promises import promise_of
from reductions.reduction import AnyRule
from verify.generation import formulas, graphs, near_misses, numbers, set_systems
from verify.generation.allocations import market_split
from verify.generation.drawing import with_tight_threshold
from verify.generation.known import Family, Known, Unmet
from verify.generation.near_misses import at_the_edge, by_parameter

_WITHOUT_A_SOLVER = ("planted", "parity", "counting", "chain", "market-split")


def carried(known: Known, rule: AnyRule) -> Known:
    """The rule's target. Where the rule drops the threshold, a new one is set."""
    target = rule.construct(known.instance)
    if promise_of(rule):
        raise Unmet(f"{rule.id} does not keep the answer, so its target's certificate is not known")
    image = None if known.solution is None else target.space().parse(rule.forward(known.instance, known.solution))
    if target.is_question:
        before = known.reduced or {"source": known.instance, "rules": []}
        reduced = before | {"rules": [*before["rules"], *(step.id for step in rule.steps)]}
        return Known(target, image, f"{known.how}; then {rule.id}", known.obstruction, known.obstruction and reduced)
    if image is None:
        return at_the_edge(target, answer=False)
    return Known(
        with_tight_threshold(target, True, image), image, f"construction: the welfare of a solution from {rule.id}"
    )


def _changed(families: list[Family], change: Callable[[Known], Known]) -> list[Family]:
    def maker(family: Family) -> Callable[[int, bool, random.Random], Known]:
        return lambda size, answer, rng: change(family.make(size, answer, rng))

    return [family._replace(make=maker(family)) for family in families]


def _through(source: str, target: str) -> list[Family]:
    """Families for a rule's target, made by applying the rule to its source's. The rule must keep the size."""
    return _changed(families_of(source), lambda known: carried(known, paths(source, target)[0]))


def _graph_near_miss(problem: type[Problem], degree: float | None = None) -> Family:
    return by_parameter(problem, lambda n: {"vertices": n, "k": 0}, lambda n: min(degree / n, 0.5) if degree else 0.5)


def _allocation_near_miss(problem: type[Problem]) -> Family:
    def shape(size: int) -> dict[str, int]:
        agents = max(2, size // (5 if problem.id.startswith("private") else 3))
        return {"agents": agents, "goods": size, "issues": size, "alternatives": 3, "k": max(size // 3, 1)}

    return by_parameter(problem, shape, lambda _: 0.5)


def _as_sat(known: Known) -> Known:
    return Known(problems.Sat(**values_of(known.instance)), known.solution, known.how, known.obstruction)


def route_to(id: str) -> AnyRule | None:
    """For a problem without families of its own, the rules from the nearest that has some."""
    if _own_families(id):
        return None
    lasts = [rule for rule in all_rules() if rule.target.id == id]
    routes = [earlier >> last if (earlier := route_to(last.source.id)) else last for last in lasts]
    return min(routes, key=lambda route: len(route.steps))


def families_of(id: str) -> list[Family]:
    """A problem's families of instances: its own, or else those of a problem that reduces to it."""
    route = route_to(id)
    return _own_families(route.source.id if route else id)


def _own_families(id: str) -> list[Family]:
    problem = problems.BUILT_IN[id]
    model = id.split("-")[0]
    match id:
        case "3-sat":
            return [*formulas.FAMILIES, near_misses.FORMULA]
        case "sat":
            return _changed(families_of("3-sat"), _as_sat)
        case "partition" | "equal-partition" | "subset-sum":
            return numbers.FAMILIES[id]
        case "knapsack":
            return _through("subset-sum", id)
        case "independent-set":
            return [*graphs.INDEPENDENT_SET, _graph_near_miss(problem)]
        case "clique" | "vertex-cover":
            return _through("independent-set", id)
        case "dominating-set":
            return [_graph_near_miss(problem, degree=5)]
        case "3-colouring":
            return [*graphs.COLOURING, near_misses.COLOURING]
        case "hamiltonian-cycle":
            return graphs.TOUR
        case "set-cover":
            return set_systems.COVER
        case "monotone-sat":
            return _changed(set_systems.COVER, set_systems.as_monotone_sat)
        case "3-dimensional-matching":
            return set_systems.MATCHING
        case "exact-cover":
            return _changed(set_systems.MATCHING, set_systems.as_exact_cover)
        case "regular-set-packing":
            return _through("3-dimensional-matching", id)
    if not issubclass(problem, Allocation):
        return []
    own = _through("partition", id) if model == "private" else [market_split(problem)]
    steiner = [family for family in _through("set-cover", id) if family.name == "steiner"] if id == "public-mnw" else []
    return [*own, *steiner, _allocation_near_miss(problem)]


def constructed(problem: type[Problem], size: int, answer: bool, rng: random.Random) -> Known | None:
    """An instance with a planted certificate or obstruction, if the problem has a family that needs no solver."""
    families = _own_families(problem.id) if problems.BUILT_IN.get(problem.id) is problem else []
    fitting = [f for f in families if f.name in _WITHOUT_A_SOLVER and ("yes" if answer else "no") in f.answers]
    with suppress(Unmet):
        return rng.choice(fitting).make(size, answer, rng) if fitting else None
    return None
