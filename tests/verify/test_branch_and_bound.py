"""The tree against plain enumeration, on instances large enough for bounds to do the work."""

import math
import random

import pytest

from reductions.problems import DecisionLeximin, DecisionMNW, PrivateLeximin, PrivateMNW, PublicLeximin, PublicMNW
from tests.cases import case
from tests.unaided_solving import solve
from verify.generation.drawing import with_tight_threshold
from verify.runtime.clock import Deadline
from verify.runtime.errors import OutOfTime
from verify.solving.branching.tree import Tree

ROUNDS = 25


def instance_of(problem, rng):
    largest, density = rng.choice([1, 1, 3, 20, 1000, 10**9]), rng.choice([0.15, 0.4, 0.9])
    if problem.id.endswith("mnw") and rng.random() < 0.1:
        largest = 2**70

    def row(length):
        return [rng.randint(1, largest) * (rng.random() < density) for _ in range(length)]

    if problem.id.startswith("private"):
        return problem(values=[row(8) for _ in range(rng.randint(2, 4))])
    agents = rng.choice([2, 5, 12, 30])
    weights = [rng.choice([1, 1, 2, 50]) for _ in range(agents)]
    if problem.id.startswith("decision"):
        return problem(values=[[row(2 + j % 3) for j in range(8)] for _ in range(agents)], multiplicities=weights)
    costs = [rng.choice([0, 1, 5, 7, 20, 33]) for _ in range(14)]
    limit = {"k": rng.randint(2, 9)} if rng.random() < 0.5 else {"costs": costs, "budget": rng.randint(0, 70)}
    return problem(values=[row(14) for _ in range(agents)], multiplicities=weights, **limit)


@pytest.fixture
def cold(monkeypatch):
    """Without its warm start the tree must find the optimum itself, so a bound that cuts too much shows."""
    monkeypatch.setattr(Tree, "warm_up", lambda self, patience: None)


@pytest.mark.parametrize(
    "problem",
    [
        PublicMNW,
        PublicLeximin,
        PrivateMNW,
        DecisionLeximin,
        *(case(p, is_extra=True) for p in (PrivateLeximin, DecisionMNW)),
    ],
)
def test_optima_ties_and_thresholds_match_enumeration(cold, problem):
    rng = random.Random(problem.id)
    for _ in range(ROUNDS):
        instance = instance_of(problem, rng)
        expected = solve(instance, "enumerate", all=True)
        found = solve(instance, "branch-and-bound", all=len(expected.solutions) < 500)
        assert instance.objective(found.solution) == instance.objective(expected.solution), instance
        assert found.solutions in (None, expected.solutions), instance
        for reachable in (True, False):
            question = with_tight_threshold(instance, reachable, expected.solution)
            if any(question.threshold) if isinstance(question.threshold, tuple) else question.threshold:
                assert solve(question, "branch-and-bound").status == ("yes" if reachable else "no"), question


@pytest.mark.parametrize("solver", ["branch-and-bound", "cp-sat"])
@pytest.mark.parametrize("n", [10**9, 2**70])
def test_the_best_of_many_products_within_one_part_in_a_quintillion_is_found(cold, solver, n):
    gaps = [5, -4, 3, 7, -2, 1, 0, -6, 2, -1]
    instance = PublicMNW(values=[[n + gap for gap in gaps], [n - gap for gap in gaps]], k=1)
    assert solve(instance, solver).solution == {gaps.index(0)}


@pytest.mark.parametrize("problem", [PublicMNW, PublicLeximin])
def test_the_same_seed_gives_the_same_answer_with_exactly_k_goods(problem):
    rng = random.Random(0)
    instance = problem(values=[[int(rng.random() < 0.1) for _ in range(50)] for _ in range(8)], k=30)
    first, again = (solve(instance, "branch-and-bound", seed=5).solution for _ in range(2))
    assert first == again and len(first) == 30


@pytest.mark.parametrize("solver", ["branch-and-bound", "cp-sat"])
@pytest.mark.parametrize("problem", [PublicMNW, PublicLeximin])
def test_a_search_that_is_cut_short_gives_a_true_bound(cold, problem, solver, monkeypatch):

    rng, cut_short = random.Random(1), 0
    instance = problem(values=[[int(rng.random() < 0.2) for _ in range(18)] for _ in range(40)], k=6)
    best = instance.objective(solve(instance, "enumerate").solution)
    for allowed in range(1, 60, 2):
        checks = iter(range(allowed))

        def check(self, checks=checks):
            if next(checks, None) is None:
                raise OutOfTime

        monkeypatch.setattr(Deadline, "check", check)
        result = solve(instance, solver)
        if result.status == "unknown":
            cut_short, bound = cut_short + 1, result.bound.figures
            if problem is PublicLeximin:
                assert sum(agents for utility, agents in best.levels if utility >= bound["level"]) <= bound["agents"]
            else:
                assert (best.positive, math.log10(best.product)) <= (bound["positive_agents"], bound["log10_product"])
    assert cut_short
