"""Notions for public goods under which no group could do better with its share of the budget: JR, EJR and the core."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from reductions.errors import TooLarge
from reductions.problems import Problem, Subsets
from reductions.problems.allocation import PublicGoods
from reductions.problems.problem import Constraint
from verify.fairness.outcomes import Outcome
from verify.fairness.results import Factor, Undefined, allocation_for, factor_of, name_with
from verify.solving import Program, encodes, solve, terms_of
from verify.symbolic.fixed_size import stands_in_for
from verify.symbolic.smt import Row

_MOST_DEVIATIONS = 1_024


class Coalition(NamedTuple):
    """Agents, as rows of `values`, and the goods that they would buy."""

    agents: tuple[int, ...]
    goods: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Stability(Outcome):
    """`holds` is None if the solver ran out of time. Otherwise a failure comes with the coalition that blocks."""

    name: str
    holds: bool | None
    witness: Coalition | None = None

    def __str__(self) -> str:
        if self.witness is None:
            return f"{self.name} holds" if self.holds else f"{self.name} is unknown: the time ran out"
        agents, goods = (", ".join(map(str, part[:12])) + ", …" * (len(part) > 12) for part in self.witness)
        return f"{self.name} fails: agents {{{agents}}} can pay for the goods {{{goods}}}, and each would gain by them"


class Deviation(Problem):
    """Are there goods that the agents who gain by them can pay for?

    In the core, `alpha` scales what they gain. Otherwise it scales their money, and they must approve every good.
    """

    election: PublicGoods
    utilities: list[int]
    factor: tuple[int, int]
    notion: str

    __setattr__ = object.__setattr__  # type: ignore[assignment]

    def __init__(self, election: PublicGoods, solution: Collection[int], alpha: Factor, notion: str) -> None:
        self.election, self.factor, self.notion, self._sizes = election, factor_of(alpha), notion, {}
        self.utilities = election.utilities(election.space().parse(solution))

    def numbers_held(self) -> Iterator[int]:
        return self.election.numbers_held()

    def space(self) -> Subsets:
        return Subsets(range(self.election.item_count), "goods")

    def gainers(self, goods: frozenset[int]) -> list[int]:
        rows = enumerate(zip(self.election.values, self.utilities))
        if self.notion == "core":
            return [i for i, (row, has) in rows if self.factor[0] * sum([row[j] for j in goods]) > self.factor[1] * has]
        return [i for i, (row, has) in rows if has < len(goods) and all(row[j] == 1 for j in goods)]

    @property
    def money_factor(self) -> tuple[int, int]:
        return (1, 1) if self.notion == "core" else self.factor

    def constraints(self, goods: frozenset[int]) -> Iterator[Constraint]:
        election, (top, bottom) = self.election, self.money_factor
        members, cost = (
            sum([election.weights[i] for i in self.gainers(goods)]),
            sum([election.prices[j] for j in goods]),
        )
        yield "someone gains", members > 0
        yield "they can pay", top * members * election.allowance >= bottom * election.population * cost

    def is_blocked_by(self, options: Any) -> bool:
        return any(self.accepts(goods) for goods in options)


@encodes(Deviation)
def _deviation(instance: Deviation, program: Program) -> None:
    election, (top, bottom), money = instance.election, instance.money_factor, []
    for row, has, weight in zip(election.values, instance.utilities, election.weights):
        needed = has * instance.factor[1] // instance.factor[0] + 1 if instance.notion == "core" else has + 1
        if sum(row) >= needed:
            money.append((top * weight * election.allowance, joins := program.helper()))
            program.rows.append(Row([*terms_of(row), (needed, -joins)], needed, None))
            program.clauses += [
                [-joins, -j] for j, value in enumerate(row, 1) if not value and instance.notion != "core"
            ]
    program.clauses.append([joins for _, joins in money])
    saved = [(cost * bottom * election.population, -j) for cost, j in terms_of(election.prices)]
    program.rows.append(Row([term for term in money + saved if term[0]], sum(cost for cost, _ in saved), None))


def _judged(question: Deviation, time_limit: float | None) -> Stability:
    name = name_with(question.notion, question.factor)
    if question.notion == "JR":
        singles = (frozenset([good]) for good in range(question.election.item_count))
        goods, is_known = next(filter(question.accepts, singles), None), True
    else:
        result = solve(question, time_limit=time_limit)
        goods, is_known = result.solution, result.status != "unknown"
    if goods is None:
        return Stability(name, is_known or None)
    return Stability(name, False, Coalition(tuple(question.gainers(goods)), tuple(sorted(goods))))


@stands_in_for(_judged)
def _by_the_definition(question: Deviation, time_limit: float | None) -> Stability:
    if question.notion == "JR":
        return Stability("JR", not question.is_blocked_by([[j] for j in range(question.election.item_count)]))
    if question.space().size > _MOST_DEVIATIONS:
        raise TooLarge(f"{question.notion} is written out only for up to {_MOST_DEVIATIONS:,} sets of goods")
    return Stability(question.notion, not question.is_blocked_by(list(question.space())))


def _election(instance: Problem, notion: str) -> Any:
    election = allocation_for(instance, notion, PublicGoods, with_budget=True)
    if notion != "core" and not all(value <= 1 for row in election.values for value in row):
        raise Undefined(f"{notion} is defined for the values 0 and 1 only")
    return election


def core(instance: Problem, solution: Collection[int], alpha: Factor = 1, time_limit: float | None = None) -> Stability:
    """No group can pay for goods, from its share of k or of the budget, that each member prefers even at `alpha` times
    their worth (Aziz et al. 2017; Fain, Munagala and Shah 2018)."""
    return _judged(Deviation(_election(instance, "core"), solution, alpha, "core"), time_limit)


def ejr(instance: Problem, solution: Collection[int], alpha: Factor = 1, time_limit: float | None = None) -> Stability:
    """If a group approves ℓ goods that `alpha` times its share pays for, some member approves ℓ of the chosen ones
    (Aziz et al. 2017; with a budget, Peters, Pierczyński and Skowron 2021)."""
    return _judged(Deviation(_election(instance, "EJR"), solution, alpha, "EJR"), time_limit)


def jr(instance: Problem, solution: Collection[int], alpha: Factor = 1) -> Stability:
    """As `ejr`, for ℓ = 1."""
    return _judged(Deviation(_election(instance, "JR"), solution, alpha, "JR"), None)
