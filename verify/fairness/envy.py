"""Notions that compare an agent's private goods with another's: EF, EF1 and EFX."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods
from verify.fairness.results import Demand, Factor, Fairness, allocation_for, row_of


def _worth(row: Any, owners: Any, other: int) -> int:
    return sum([value for value, owner in zip(row, owners) if owner == other])


def _whole_bundles(instance: PrivateGoods, owners: Any, agent: int) -> Iterator[Demand]:
    row = row_of(instance, agent)
    yield from (Demand(_worth(row, owners, j), 0, j) for j in range(instance.population) if j != agent)


def _without_a_good(instance: PrivateGoods, owners: Any, agent: int, least: int, is_best: bool) -> Iterator[Demand]:
    """Each other bundle less any good that is worth at least `least`, or less its best one."""
    row = row_of(instance, agent)
    for other in range(instance.population):
        whole = _worth(row, owners, other)
        for good, value in enumerate(row):
            is_meant = other != agent and owners[good] == other and value >= least
            if is_meant and not (is_best and any(v > value and owner == other for v, owner in zip(row, owners))):
                yield Demand(whole - value, 0, other, good)


def _judged(name: str, instance: Problem, solution: Any, alpha: Factor, demands: Any) -> Fairness:
    return Fairness(name, allocation_for(instance, name, PrivateGoods), solution, alpha, None, 1, demands=demands)


def ef(instance: Problem, solution: Any, alpha: Factor = 1) -> Fairness:
    """Every agent values her bundle at least `alpha` times as much as any other (Foley 1967)."""
    return _judged("EF", instance, solution, alpha, _whole_bundles)


def ef1(instance: Problem, solution: Any, alpha: Factor = 1) -> Fairness:
    """As `ef`, once her favourite good is taken from the other bundle (Budish 2011)."""
    return _judged("EF1", instance, solution, alpha, lambda it, owners, i: _without_a_good(it, owners, i, 0, True))


def efx(instance: Problem, solution: Any, alpha: Factor = 1, *, worthless_too: bool = False) -> Fairness:
    """As `ef`, once any good that she values is taken from the other bundle (Caragiannis et al. 2019).

    With `worthless_too`, it is any good at all (Plaut and Roughgarden 2020).
    """
    name, least = ("EFX0", 0) if worthless_too else ("EFX", 1)
    return _judged(name, instance, solution, alpha, lambda it, owners, i: _without_a_good(it, owners, i, least, False))
