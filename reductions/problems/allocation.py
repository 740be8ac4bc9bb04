"""Private goods, public goods and public decisions, each under maximum Nash welfare and under leximin."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from operator import getitem
from typing import Any, ClassVar

from gadgets.padding import filled
from reductions.errors import InvalidInstance, TooLarge
from reductions.limits import MAX_DIGITS, brief, require_count
from reductions.problems.allocation_fields import (
    DecisionValues,
    KOrBudget,
    Multiplicities,
    Scale,
    SortedUtilities,
    by_position,
)
from reductions.problems.fields import ListOf, Names, Number
from reductions.problems.plain_parser import natural
from reductions.problems.problem import Constraint, Problem, sizes_of
from reductions.problems.scaling import exact, scaled_together
from reductions.problems.spaces import Choices, Space, Subsets
from reductions.problems.welfare import Leximin, Nash, Welfare


class Allocation(Problem):
    """Agents with additive values. A row of `values` stands for as many equal agents as its multiplicity."""

    order: ClassVar[type[Welfare]]
    item_dimension: ClassVar[str] = "goods"
    values: Any
    multiplicities: Any
    agents: Any
    goods: Any
    scale: Any
    """What fractional values were multiplied by to make them whole."""

    @classmethod
    def prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        return by_position(given)

    @classmethod
    def scaled(cls, given: dict[str, Any]) -> dict[str, Any]:
        is_vector = cls.order is Leximin
        fields, factor = scaled_together(given, ("values", "threshold") if is_vector else ("values",))
        given = given | fields | scaled_together(given, ("costs", "budget"))[0]
        if factor > 1:
            given["scale"] = factor * natural(given.get("scale") or 1)
        if not is_vector and isinstance(threshold := exact(given.get("threshold")), Fraction | int):
            population = cls(**given | {"threshold": None}).population
            if population * (factor - 1).bit_length() > 3 * MAX_DIGITS:
                raise TooLarge("threshold: scaled with the values, it would have too many digits")
            given["threshold"] = math.ceil(threshold * factor**population) if threshold >= 0 else -1
        return given

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The multiplicity of each row."""
        return self.multiplicities or (1,) * len(self.values)

    @cached_property
    def population(self) -> int:
        """The number of agents, multiplicities counted."""
        return sum(self.weights)

    @property
    def item_count(self) -> int:
        """The number of goods, or of issues."""
        return sizes_of(self)[self.item_dimension]

    @property
    def utility_weights(self) -> Sequence[int]:
        """How many agents each entry of `utilities` speaks for."""
        return self.weights

    def utilities(self, solution: Any) -> list[int]:
        raise NotImplementedError

    def objective(self, solution: Any) -> Welfare:
        return self.order(self.utilities(solution), self.utility_weights)

    def validate(self) -> None:
        if self.item_count and not self.population:
            raise InvalidInstance(
                f"needs a row for at least one agent, since there are {self.item_dimension}", "values"
            )
        if isinstance(self.threshold, tuple) and len(self.threshold) != self.population:
            raise InvalidInstance(
                f"has {len(self.threshold)} entries, but needs one for each of the {brief(self.population)} agents, "
                "multiplicities counted",
                "threshold",
            )

    def measures(self) -> dict[str, int]:
        return super().measures() | {"population": self.population}

    def name_of(self, dimension: str, index: int) -> str:
        names = {"agents": self.agents, self.item_dimension: self.goods}.get(dimension)
        return names[index] if names else super().name_of(dimension, index)


class PrivateGoods(Allocation):
    """Each good goes to one agent. Equal agents own different bundles, so owners count the agents one by one."""

    always_feasible = True
    values = ListOf(ListOf(Number(), "goods"), "agents", drawn_from=1)
    multiplicities = Multiplicities().maybe()
    agents = Names("agents").maybe()
    goods = Names("goods").maybe()
    scale = Scale().maybe()

    def validate(self) -> None:
        super().validate()
        require_count(self.population, "owners of private goods")

    @cached_property
    def owner_rows(self) -> list[int]:
        """The row of `values` that each owner has."""
        return [row for row, weight in enumerate(self.weights) for _ in range(weight)]

    @property
    def utility_weights(self) -> Sequence[int]:
        return [1] * self.population

    def space(self) -> Space:
        return Choices([self.population] * self.item_count, "goods", "owner")

    def utilities(self, solution: Sequence[int]) -> list[int]:
        rows = enumerate(self.owner_rows)
        return [sum([v for v, owner in zip(self.values[row], solution) if owner == agent]) for agent, row in rows]


class PublicGoods(Allocation):
    """Everyone enjoys the chosen goods: at most k of them, or as many as the budget pays for."""

    always_feasible = True
    values = ListOf(ListOf(Number(), "goods"), "agents", drawn_from=1)
    k = KOrBudget("goods").only_with("k")
    costs = ListOf(Number(), "goods").only_with("budget")
    budget = Number(total_of="goods").only_with("budget")
    multiplicities = Multiplicities().maybe()
    agents = Names("agents").maybe()
    goods = Names("goods").maybe()
    scale = Scale().maybe()

    def validate(self) -> None:
        super().validate()
        if (self.costs is None) != (self.budget is None) or (self.k is None) == (self.budget is None):
            raise InvalidInstance(f"{self.id} needs either 'k', or both 'costs' and 'budget'")

    @property
    def prices(self) -> Sequence[int]:
        """The costs; with k, every good costs 1."""
        return (1,) * self.item_count if self.costs is None else self.costs

    @property
    def allowance(self) -> int:
        """The budget, or k."""
        allowance = self.k if self.budget is None else self.budget
        assert allowance is not None
        return allowance

    def measures(self) -> dict[str, int]:
        return super().measures() | {
            "allowance": self.allowance,
            "cost_bits": max([self.allowance, *self.prices]).bit_length(),
        }

    def space(self) -> Space:
        return Subsets(range(self.item_count), "goods", at_most=self.k)

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        if self.costs is None:
            chosen = len(solution)
            yield "at most k goods are chosen", chosen <= self.allowance, {"chosen": chosen, "k": self.k}
        else:
            cost = sum([self.costs[j] for j in solution])
            yield "the goods fit the budget", cost <= self.allowance, {"cost": cost, "budget": self.budget}

    def best_total(self, agent: int, how_many: int) -> int:
        """What an agent's favourite goods are worth to her, given how many she may pick."""
        row = self.values[agent]
        return sum(row if how_many >= len(row) else sorted(row, reverse=True)[:how_many])

    def completed(self, solution: frozenset[int]) -> frozenset[int]:
        return solution if self.k is None else filled(solution, range(self.item_count), self.k)

    def utilities(self, solution: frozenset[int]) -> list[int]:
        return [sum([row[j] for j in solution]) for row in self.values]


class PublicDecisions(Allocation):
    """One alternative is picked for each issue. `goods` names the issues."""

    always_feasible = True
    item_dimension = "issues"
    values = DecisionValues()
    multiplicities = Multiplicities().maybe()
    agents = Names("agents").maybe()
    goods = Names("issues").maybe()
    scale = Scale().maybe()

    def space(self) -> Space:
        widths = [len(issue) for row in self.values[:1] for issue in row]
        return Choices(widths, "issues", "alternative")

    def utilities(self, solution: Sequence[int]) -> list[int]:
        return [sum(map(getitem, row, solution)) for row in self.values]


class PrivateMNW(PrivateGoods):
    """Give each good to one agent so that Nash welfare is largest."""

    order = Nash
    threshold = Number(total_of="goods").maybe("threshold")


class PrivateLeximin(PrivateGoods):
    """Give each good to one agent so that the sorted utilities are lexicographically largest."""

    order = Leximin
    threshold = SortedUtilities("goods").maybe("threshold")


class PublicMNW(PublicGoods):
    """Choose at most k goods, or goods within a budget, so that Nash welfare is largest."""

    order = Nash
    threshold = Number(total_of="goods").maybe("threshold")


class PublicLeximin(PublicGoods):
    """Choose at most k goods, or goods within a budget, so that the sorted utilities are lexicographically largest."""

    order = Leximin
    threshold = SortedUtilities("goods").maybe("threshold")


class DecisionMNW(PublicDecisions):
    """Pick an alternative for each issue so that Nash welfare is largest."""

    order = Nash
    threshold = Number(total_of="issues").maybe("threshold")


class DecisionLeximin(PublicDecisions):
    """Pick an alternative for each issue so that the sorted utilities are lexicographically largest."""

    order = Leximin
    threshold = SortedUtilities("issues").maybe("threshold")
