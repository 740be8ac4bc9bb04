import pytest

from reductions import InputError
from reductions.problems import BUILT_IN, Partition, PublicLeximin, PublicMNW, SetCover
from tests import oracle
from tests.cases import case
from tests.unaided_solving import solve
from verify.runtime.errors import SolverFault
from verify.solving.choice import CROSS_CHECKED
from verify.solving.program import Program


# The two slow back ends take turns, unless the extra cases run.
@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        case(problem, solver, is_extra=solver == ("z3", "cp-sat")[index % 2])
        for index, problem in enumerate(BUILT_IN.values())
        for solver in [*CROSS_CHECKED, "cp-sat", "auto"]
    ],
)
def test_every_solver_lists_what_the_oracle_lists(problem, solver):
    largest = 3 if problem.has_objective else 5
    for instance in oracle.instances(problem, 15 if solver == "z3" else 40, largest, seed=solver):
        if solver == "cp-sat" and max(instance.numbers_held(), default=0) > 2**50:
            continue  # It is exact on 64 bits only, and says so.
        if len(expected := oracle.solutions(instance)) > 32 and solver in ("cp-sat", "z3"):
            assert solve(instance, solver).solution in expected, instance
            continue  # These two start afresh for each solution that they list.
        result = solve(instance, solver, all=True)
        assert len(result.solutions) == len(expected) and set(result.solutions) == expected, instance
        assert result.status == ("no" if not expected else "yes" if instance.is_question else "optimal")
        assert solve(instance, solver).solution in (expected or {None}), instance


@pytest.mark.parametrize("solver", CROSS_CHECKED)
@pytest.mark.parametrize("n", [10**9, 2**70])
def test_products_that_differ_by_one_are_told_apart(solver, n):
    instance = PublicMNW(values=[[n - 1, n, n + 1], [n + 1, n, n - 1]], k=1)
    assert solve(instance, solver, all=True).solutions == ({1},)
    assert solve(instance.replace(threshold=n * n), solver).status == "yes"
    assert solve(instance.replace(threshold=n * n + 1), solver).status == "no"


def test_sums_that_overflow_64_bits_are_exact():
    assert solve(Partition(numbers=[2**62] * 4 + [2**64, 2]), "enumerate").status == "no"
    assert solve(PublicLeximin(values=[[2**62] * 4 + [1]], k=4), "enumerate").utilities == [2**64]


def test_a_solver_says_when_an_instance_is_too_large():
    with pytest.raises(InputError, match="enumerate cannot take"):
        solve(Partition(numbers=[1] * 60), "enumerate")


def test_a_small_k_among_many_goods_can_be_enumerated():
    assert solve(PublicMNW(values=[list(range(60))], k=2), "enumerate").solution == {58, 59}


@pytest.mark.parametrize("solver", ["sat", "z3"])
def test_out_of_time_is_unknown_and_never_no(solver):
    hard = Partition(numbers=[3**j % (2**61 - 1) | 1 for j in range(100, 150)])
    assert solve(hard, solver, time_limit=0.3).status == "unknown"


def test_a_solvers_wrong_answer_is_caught(monkeypatch):
    monkeypatch.setattr(Program, "bound_count", lambda *_: None)
    with pytest.raises(SolverFault, match="at most k sets"):
        solve(SetCover(elements=2, sets=[[0], [1]], k=1), "sat")


def test_cp_sat_refuses_sums_past_64_bits():
    with pytest.raises(InputError, match="60 bits"):
        solve(Partition(numbers=[2**64, 2**64]), "cp-sat")
