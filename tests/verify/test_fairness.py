import itertools
import random
from fractions import Fraction

import pytest

from reductions import InputError
from reductions.problems import DecisionMNW, PrivateMNW, PublicLeximin, PublicMNW
from tests import oracle
from verify import fairness, solve
from verify.fairness import XOS, Additive, BudgetAdditive, Coverage, alg_greedy, maximize


def allocations(problem):
    for instance in oracle.instances(problem, 30, thresholds=False):
        if instance.population == len(instance.values) and getattr(instance, "budget", None) is None:
            yield instance, dict(oracle.outcomes(instance.to_json()))


def neighbours(instance, solution, agent):
    """What Prop1 lets an agent turn the solution into."""
    if isinstance(instance, PublicMNW):
        return [solution - {out} | {new} for out in solution for new in range(instance.item_count)]
    options = instance.space().radices
    choices = (lambda j: [agent]) if isinstance(instance, PrivateMNW) else (lambda j: range(options[j]))
    return [(*solution[:j], choice, *solution[j + 1 :]) for j in range(len(solution)) for choice in choices(j)]


@pytest.mark.parametrize("alpha", [1, Fraction(2, 3)])
@pytest.mark.parametrize("problem", [PublicMNW, PrivateMNW, DecisionMNW])
def test_the_notions_match_their_definitions(problem, alpha):
    seen = set()
    for instance, outcomes in allocations(problem):
        n = instance.population
        shares = [alpha * Fraction(max(u[i] for u in outcomes.values()), n) for i in range(n)]
        for solution, utilities in outcomes.items():
            best = [max(outcomes[s][i] for s in [solution, *neighbours(instance, solution, i)]) for i in range(n)]
            for notion, reached in ((fairness.prop, utilities), (fairness.prop1, best)):
                result = notion(instance, solution, alpha)
                assert [agent.shortfall for agent in result.agents] == [max(s - u, 0) for s, u in zip(shares, reached)]
                assert result.holds == (result.witness is None) == all(u >= s for u, s in zip(reached, shares))
                seen.add(result.holds)
    assert seen == {True, False}


def test_rrs_matches_its_definition():
    for instance, outcomes in allocations(PublicMNW):
        for agent in range(instance.population):
            small = (u[agent] for s, u in outcomes.items() if len(s) <= instance.k // instance.population)
            assert fairness.rrs_share(instance, agent) == max(small)


@pytest.mark.parametrize("problem", [PublicMNW, PrivateMNW, DecisionMNW])
def test_pareto_optimality_returns_a_dominating_allocation(problem):
    for instance, outcomes in allocations(problem):
        for solution, mine in itertools.islice(outcomes.items(), 8):
            better = {s for s, u in outcomes.items() if u != mine and all(a >= b for a, b in zip(u, mine))}
            result = fairness.pareto_optimal(instance, solution)
            assert result.holds == (not better) and result.dominating in (better or {None})


def test_pareto_optimality_scales_past_enumeration():
    instance = PublicMNW(values=[[j % 7 for j in range(40)], [j % 5 for j in range(40)]], k=20)
    assert not fairness.pareto_optimal(instance, range(20)).holds
    assert fairness.pareto_optimal(instance, solve(instance, "agent-types").solution).holds


def test_prop1_names_the_swap():
    result = fairness.prop1(PublicMNW(values=[[1, 1, 0], [0, 0, 1]], k=2), {0, 1})
    assert result.holds and result.agents[1].change == {"remove": 0, "add": 2}


def test_a_budget_has_no_shares():
    with pytest.raises(fairness.Undefined, match="budget"):
        fairness.prop1(PublicMNW(values=[[1]], costs=[1], budget=1), {0})


def test_scaling_by_rrs_restores_the_share():
    instance = PublicLeximin(values=[[1, 0, 1], [2, 3, 0]], k=2)
    assert not fairness.rrs(instance, solve(instance).solution)
    scaled = solve(instance, scale_by_rrs=True)
    assert fairness.rrs(instance, scaled.solution) and scaled.utilities == [1, 5]


def valuations(rng, goods=6):
    def row():
        return [rng.randint(0, 6) for _ in range(goods)]

    covers = [rng.sample(range(8), rng.randint(0, 4)) for _ in range(goods)]
    return [Additive(row()), XOS([row(), row(), row()]), Coverage(covers), BudgetAdditive(row(), rng.randint(0, 20))]


def test_demand_is_exact_and_maximize_gets_half():
    rng, bundles, fell_short = random.Random(0), oracle.subsets(range(6)), False
    for valuation in itertools.chain.from_iterable(valuations(rng) for _ in range(60)):
        prices = [Fraction(rng.randint(0, 8), 2) for _ in range(6)]
        surplus = {bundle: valuation.value(bundle) - sum(prices[j] for j in bundle) for bundle in bundles}
        assert surplus[valuation.demand(prices)] == max(surplus.values())
        for size in range(7):
            found, best = maximize(valuation, size), max(valuation.value(b) for b in bundles if len(b) <= size)
            assert len(found) <= size and 2 * valuation.value(found) >= best
            assert valuation.value(found) == best or not isinstance(valuation, Additive)
            fell_short |= valuation.value(found) < best
    assert fell_short


def test_greedy_gives_mixed_agents_half_of_their_shares_on_exactly_k_goods():
    rng = random.Random(1)
    for _ in range(20):
        agents = valuations(rng, goods=10)
        chosen = alg_greedy(agents, 8)
        assert len(chosen) == 8
        assert all(2 * v.value(chosen) >= max(map(v.value, itertools.combinations(range(10), 2))) for v in agents)


def test_the_greedy_solver_is_labelled_approximate():
    result = solve(PublicMNW(values=[[1, 1, 1], [1, 1, 1]], k=3), "greedy")
    assert (result.status, result.solution) == ("unknown", {0, 1, 2}) and "2/3-Prop" in result.guarantee
    with pytest.raises(InputError, match="k ≥ n"):
        solve(PublicMNW(values=[[1], [1]], k=1), "greedy")
