"""`greedy`: AlgGreedy on additive public goods. It is approximate, and proves no optimum."""

from fractions import Fraction

from reductions.problems import Problem
from reductions.problems.allocation import PublicGoods
from verify.greedy import Additive, union_of_picks
from verify.solving.base import Search, Solver, why_not_the_model


class Greedy(Solver):
    name = "greedy"

    def refusal(self, instance: Problem) -> str | None:
        if reason := why_not_the_model(instance):
            return reason
        if not isinstance(instance, PublicGoods) or instance.k is None or not 0 < instance.population <= instance.k:
            return "it needs public goods with k ≥ n, the number of agents"
        return "it is approximate, so it cannot decide a threshold" if instance.is_question else None

    def guarantee(self, instance: Problem) -> str:
        assert isinstance(instance, PublicGoods)
        n = instance.population
        return f"RRS, Prop1, {Fraction(n, 2 * n - 1)}-Prop, and at least 1/{2 * n - 1} of the best Nash welfare"

    def find(self, search: Search) -> None:
        instance = search.instance
        assert isinstance(instance, PublicGoods)
        picks = union_of_picks(list(map(Additive, instance.values)), instance.allowance // instance.population)
        search.offer(instance.completed(picks))
