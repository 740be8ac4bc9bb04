"""Notions that give each agent a share of her own: Prop, Prop1, PropX, RRS and MMS."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import product

from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods, PublicDecisions, PublicGoods
from verify.fairness.results import Demand, Factor, Fairness, Undefined, allocation_for, row_of
from verify.fairness.subclasses import FEASIBILITY, UTILITIES, best_feasible, relevant_changes
from verify.solving import Maximin, maximin
from verify.symbolic.fixed_size import stands_in_for

_MOST_LABELLINGS = 70_000
_FOLLOWED_BY_PROP = UTILITIES + FEASIBILITY


def best_possible(instance: Problem, agent: int) -> int:
    """What the agent would get if she alone decided: n times her proportional share."""
    allocation = allocation_for(instance, "Prop", follows=_FOLLOWED_BY_PROP)
    if any(member in _FOLLOWED_BY_PROP for member in relevant_changes(type(allocation))):
        best = best_feasible(allocation, agent)
        if best is None or best < 0:
            raise Undefined("Prop needs a feasible allocation in which an agent's utility is not negative")
        return best
    row = row_of(allocation, agent)
    if isinstance(instance, PublicGoods):
        return instance.best_total(agent, instance.allowance)
    return sum(map(max, row) if isinstance(instance, PublicDecisions) else row)


def prop_share(instance: Problem, agent: int) -> Fraction:
    """A 1/n share of the most that the agent could get."""
    return Fraction(
        best_possible(instance, agent), allocation_for(instance, "Prop", follows=_FOLLOWED_BY_PROP).population
    )


def rrs_share(instance: Problem, agent: int) -> int:
    """Her best ⌊k/n⌋ public goods. Of private goods or issues, every n-th in her own order, as if she picked last."""
    row, n = row_of(allocation := allocation_for(instance, "RRS"), agent), allocation.population
    if isinstance(instance, PublicGoods):
        return instance.best_total(agent, instance.allowance // n)
    return sum(sorted(map(max, row) if isinstance(instance, PublicDecisions) else row, reverse=True)[n - 1 :: n])


def mms_share(instance: Problem, agent: int) -> int:
    """The worst bundle's worth, if she divides the goods into n bundles as well as she can."""
    allocation = allocation_for(instance, "MMS", PrivateGoods)
    return _maximin(row_of(allocation, agent), allocation.population, None).low


def _maximin(row: Sequence[int], bundles: int, seconds: float | None) -> Maximin:
    return maximin(row, bundles, seconds)


def _divisions(goods: int, bundles: int) -> list[list[list[int]]]:
    if bundles**goods > _MOST_LABELLINGS:
        raise TooLarge(f"MMS is written out only for up to {_MOST_LABELLINGS:,} allocations")
    rows = (row for row in product(range(bundles), repeat=goods) if list(dict.fromkeys(row)) == list(range(bundles)))
    return [[[good for good in range(goods) if row[good] == bundle] for bundle in range(bundles)] for row in rows]


@stands_in_for(_maximin)
def _by_the_definition(row: Sequence[int], bundles: int, seconds: float | None) -> Maximin:
    worst = [min([sum([row[good] for good in bundle]) for bundle in way]) for way in _divisions(len(row), bundles)]
    share = max(worst, default=0)
    return Maximin(share, share, ())


def prop(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """Every agent gets `alpha` times her proportional share (Steinhaus 1948)."""
    allocation = allocation_for(instance, "Prop", follows=_FOLLOWED_BY_PROP)
    result = Fairness("Prop", allocation, solution, alpha, best_possible, allocation.population)
    if relevant_changes(type(allocation)):
        result.require_defined()
    return result


def prop1(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """As `prop`, after at most one swap of public goods, one more private good, or one changed decision."""
    allocation = allocation_for(instance, "Prop1")
    return Fairness("Prop1", allocation, solution, alpha, best_possible, allocation.population, up_to_one=True)


def _with_any_good(instance: PrivateGoods, owners: Sequence[int], agent: int) -> Iterator[Demand]:
    row = row_of(instance, agent)
    yield from (
        Demand(sum(row), value, None, good) for good, value in enumerate(row) if owners[good] != agent and value > 0
    )


def propx(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """As `prop`, with any one more good that she values (Aziz, Moulin and Sandomirskiy 2020)."""
    allocation = allocation_for(instance, "PropX", PrivateGoods)
    return Fairness("PropX", allocation, solution, alpha, None, allocation.population, demands=_with_any_good)


def rrs(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Fairness:
    """Every agent gets `alpha` times her round-robin share (Conitzer, Freeman and Shah 2017)."""
    return Fairness("RRS", allocation_for(instance, "RRS"), solution, alpha, rrs_share, 1)


def mms(instance: Problem, solution: Collection[int], alpha: Factor = 1, time_limit: float | None = None) -> Fairness:
    """Every agent gets `alpha` times her maximin share (Budish 2011). Out of time, `holds` may be None."""
    allocation = allocation_for(instance, "MMS", PrivateGoods)
    n, seconds = allocation.population, time_limit and time_limit / max(len(allocation.values), 1)
    shares = [_maximin(row_of(allocation, agent), n, seconds) for agent in range(n)]
    ceilings = None if time_limit is None else [share.high for share in shares]
    return Fairness("MMS", allocation, solution, alpha, lambda _, agent: shares[agent].low, 1, ceilings=ceilings)
