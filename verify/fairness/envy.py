"""Notions that compare an agent's private goods with another's: EF, EF1 and EFX."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods
from verify.fairness.results import Demand, Factor, Fairness, Undefined, allocation_for, row_of
from verify.fairness.subclasses import FEASIBILITY, UTILITIES, relevant_changes


def _worth(row: Sequence[int], owners: Sequence[int], other: int) -> int:
    return sum([value for value, owner in zip(row, owners) if owner == other])


def _has_own_utilities(instance: PrivateGoods) -> bool:
    return "utilities" in relevant_changes(type(instance))


def _after_a_swap(instance: PrivateGoods, owners: Sequence[int], agent: int, other: int, kept: int | None) -> int:
    """The agent's utility if she and the other swap bundles, except for one good that the other keeps."""
    swapped = [
        other if owner == agent or good == kept else agent if owner == other else owner
        for good, owner in enumerate(owners)
    ]
    return instance.utilities(tuple(swapped))[agent]


def _whole_bundles(instance: PrivateGoods, owners: Sequence[int], agent: int) -> Iterator[Demand]:
    if _has_own_utilities(instance):
        others = [j for j in range(instance.population) if j != agent]
        yield from (Demand(_after_a_swap(instance, owners, agent, j, None), 0, j) for j in others)
    else:
        row = row_of(instance, agent)
        yield from (Demand(_worth(row, owners, j), 0, j) for j in range(instance.population) if j != agent)


def _without_a_good(
    instance: PrivateGoods, owners: Sequence[int], agent: int, least: int, is_best: bool
) -> Iterator[Demand]:
    """Each other bundle less any good that is worth at least `least`, or less its best one."""
    row = row_of(instance, agent)
    for other in range(instance.population):
        whole = _worth(row, owners, other)
        for good, value in enumerate(row):
            is_meant = other != agent and owners[good] == other and value >= least
            if is_meant and not (is_best and any(v > value and owner == other for v, owner in zip(row, owners))):
                yield Demand(whole - value, 0, other, good)


def _by_own_utilities(
    instance: PrivateGoods, owners: Sequence[int], agent: int, least: int, is_best: bool
) -> Iterator[Demand]:
    """As `_without_a_good`, where a good is worth what the bundle loses without it."""
    for other in range(instance.population):
        if other != agent:
            whole = _after_a_swap(instance, owners, agent, other, None)
            goods = [good for good, owner in enumerate(owners) if owner == other]
            rests = [(good, _after_a_swap(instance, owners, agent, other, good)) for good in goods]
            if any(rest > whole for _, rest in rests) or (not goods and whole > instance.utilities(owners)[agent]):
                raise Undefined("EF1 and EFX are defined where one more good never lowers a utility")
            for good, rest in rests:
                if (rest < whole or not least) and not (is_best and any(less < rest for _, less in rests)):
                    yield Demand(rest, 0, other, good)


def _up_to_a_good(
    name: str, instance: Problem, solution: Collection[int], alpha: Factor, least: int, is_best: bool
) -> Fairness:
    allocation = allocation_for(instance, name, PrivateGoods, follows=UTILITIES + FEASIBILITY)
    demands = _by_own_utilities if _has_own_utilities(allocation) else _without_a_good
    result = Fairness(
        name, allocation, solution, alpha, None, 1, demands=lambda it, owners, i: demands(it, owners, i, least, is_best)
    )
    if _has_own_utilities(allocation):
        result.require_defined()
    return result


def ef(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """Every agent values her bundle at least `alpha` times as much as any other (Foley 1967)."""
    allocation = allocation_for(instance, "EF", PrivateGoods, follows=("values", *UTILITIES, *FEASIBILITY))
    return Fairness("EF", allocation, solution, alpha, None, 1, demands=_whole_bundles)


def ef1(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """As `ef`, once her favourite good is taken from the other bundle (Budish 2011)."""
    return _up_to_a_good("EF1", instance, solution, alpha, 0, True)


def efx(instance: Problem, solution: Collection[int], alpha: Factor = 1, *, worthless_too: bool = False) -> Fairness:
    """As `ef`, once any good that she values is taken from the other bundle (Caragiannis et al. 2019).

    With `worthless_too`, it is any good at all (Plaut and Roughgarden 2020).
    """
    name, least = ("EFX0", 0) if worthless_too else ("EFX", 1)
    return _up_to_a_good(name, instance, solution, alpha, least, False)
