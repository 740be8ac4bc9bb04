"""Every solver against the plain definitions, on tight thresholds near the limits of machine numbers."""

import math
import random

import pytest

from reductions import read
from reductions.problems import BUILT_IN, Knapsack, PrivateLeximin, PublicLeximin, Qubo, SubsetSum
from reductions.problems.allocation import Allocation
from tests import oracle
from tests.unaided_solving import solve
from verify.runtime.errors import SolverFault
from verify.solving import cp_sat
from verify.solving.choice import SOLVER_NAMES, solver_named
from verify.solving.cp_program import CpProgram

EXACT = [name for name in SOLVER_NAMES if name != "greedy"]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def numbers(rng, bits, count):
    """Their sum is near 2^bits. They are nearly equal or spread out."""
    top = 2**bits // rng.choice((1, 2, count, 4 * count))
    return [top + rng.randint(-3, 3) if bits % 2 == rng.randrange(2) else rng.randint(0, top) for _ in range(count)]


def allocation(id, rng, bits):
    problem, agents = BUILT_IN[id], rng.randint(2, 3)
    if id.startswith("decision"):
        return problem(values=[[numbers(rng, bits, 2) for _ in range(3)] for _ in range(agents)])
    values = [numbers(rng, bits, 4) for _ in range(agents)]
    if id.startswith("private"):
        return problem(values=values)
    costs = numbers(rng, bits, 4)
    return problem(values=values, costs=costs, budget=sum(rng.sample(costs, 2)) - rng.randint(0, 1))


def tight_instances(id, rng, bits):
    if id in ("subset-sum", "knapsack"):
        weights, profits = numbers(rng, bits, 7), numbers(rng, bits, 7)
        capacity = sum(weights[::2])
        if id == "subset-sum":
            return [SubsetSum(numbers=weights, target=capacity + miss) for miss in (0, 1)]
        fitting = (s for s in oracle.subsets(range(7)) if sum(weights[i] for i in s) <= capacity)
        best = max(sum(profits[i] for i in s) for s in fitting)
        return [Knapsack(weights=weights, profits=profits, capacity=capacity, target=best + miss) for miss in (0, 1)]
    if id == "qubo":
        instance = Qubo(matrix=[[rng.choice((1, -1)) * entry for entry in numbers(rng, bits, 4)] for _ in range(4)])
        least = instance.objective(next(iter(oracle.solutions(instance))))
        return [instance, *(instance.replace(threshold=least - miss) for miss in (0, 1))]
    instance = allocation(id, rng, bits)
    best = sorted(instance.utilities(next(iter(oracle.solutions(instance)))))
    thresholds = [math.prod(best) + miss if "mnw" in id else [*best[:-1], best[-1] + miss] for miss in (0, 1)]
    return [instance, *(instance.replace(threshold=threshold) for threshold in thresholds)]


@pytest.mark.parametrize("bits", [30, 31, 32, 52, 53, 59, 62])
@pytest.mark.parametrize(
    "id", ["subset-sum", "knapsack", *(id for id in BUILT_IN if issubclass(BUILT_IN[id], Allocation)), "qubo"]
)
def test_all_solvers_agree_on_tight_thresholds(id, bits):
    rng = random.Random(f"{id}:{bits}")
    for instance in tight_instances(id, rng, bits):
        expected = oracle.solutions(instance)
        for name in EXACT:
            if name == "auto" or solver_named(name).refusal(instance) is None:
                result = solve(instance, name)
                assert result.solution in (expected or {None}), (name, instance)
                assert result.status == ("no" if not expected else "yes" if instance.is_question else "optimal")


LARGE = [
    [989104486782308, 816448530099698, 273449111502748, 174284151245798, 925322938512829, 127423352342701],
    [948137441283438, 516755656238367, 235970679035791, 572026844593675, 81549263022039, 4689588627326],
    [68332503747149, 299311956516821, 966587712687774, 912320020703103, 469107766569662, 3854326996017],
]


@pytest.mark.parametrize("lie", [lambda *_: None, lambda model, *_: model.search.best])
def test_past_31_bits_cp_sat_is_not_believed(monkeypatch, lie):
    instance = PrivateLeximin(values=LARGE)
    best = oracle.solutions(instance)
    monkeypatch.setattr(CpProgram, "solve", lie)
    assert solve(instance, "cp-sat").solution in best
    assert solve(instance.replace(threshold=sorted(instance.utilities(min(best)))), "cp-sat").solution in best


def test_an_impossible_status_is_a_fault(monkeypatch):
    monkeypatch.setattr(CpProgram, "solve", lambda *_: None)
    with pytest.raises(SolverFault, match="infeasible"):
        solve(PublicLeximin(values=[[1, 2]], k=1), "cp-sat")
    monkeypatch.setattr(cp_sat.CpSat, "find", lambda *_: None)
    with pytest.raises(SolverFault, match="every instance"):
        solve(PublicLeximin(values=[[1, 2]], k=1), "cp-sat")


@pytest.mark.parametrize("solver", ["auto", "cp-sat"])
def test_the_instances_that_overflowed_cp_sat(root, solver):
    def solved(name, **options):
        return solve(read(root / "tests" / "trials" / "answers" / name, **options), solver)

    assert solved("leximin_yes.json").status == "yes"
    assert min(solved("leximin_optimum.json").utilities) == 4398046511109
    assert sorted(solved("leximin_small.json").utilities) == [0, 2000000003, 2000000003]
    assert solved("shares.csv", problem="private-leximin").solution == (2, 1, 0, 0, 1, 1, 2, 0, 1)


def test_values_past_single_precision_draw_no_warning(root):
    instance = read(root / "tests" / "trials" / "answers" / "huge_values.json")
    assert solve(instance, "branch-and-bound").solution in oracle.solutions(instance)
