"""Rules as strangers write them: from papers and public bug reports, in plain Python."""

import random
from collections import Counter
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from reductions.problems import BUILT_IN
from reductions.user_files import load_file, rule_named
from tests import oracle
from tests.cases import case
from verify import check, solve
from verify.checking import RuleSubject
from verify.checking.methods import wide_method
from verify.checking.tasks.examining import TaskTimer
from verify.checking.tasks.kinds import WideFamily, WideTask
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally
from verify.exports import export

TRIALS = Path(__file__).parent.parent / "trials"
SLOW_TO_SOLVE = {"efficient_envy_free", "forests", "nash_from_cubic_cover"}
LATE_NO_INSTANCES = ("always_yes", "always_yes_without_maps", "job_shop")


def files(folder, extra=()):
    paths = sorted((TRIALS / folder).glob("*.py"))
    return pytest.mark.parametrize("path", [case(path, is_extra=path.stem in extra, id=path.stem) for path in paths])


@files("wrong", extra=["path_division", "flow_shop", "digits_base_10", "no_conflict_edges", *LATE_NO_INSTANCES])
def test_a_wrong_rule_is_refuted(path):
    rule = rule_named(str(path))
    failure = check(rule).counterexample
    assert failure.blame == "construction"
    assert check(rule, instance=failure.source).verdict == "refuted"


@files("reported")
def test_a_publicly_reported_fault_is_found(path):
    rule = rule_named(str(path))
    failure = check(rule).counterexample
    assert failure.blame in ("construction", "backward")
    assert check(rule, instance=failure.source).verdict == "refuted"


QUICK_AT_LOW_EFFORT = {
    *("complement", "cubic_cover", "efficient_envy_free", "integer_knapsack", "kemeny", "matrix_domination"),
    *("set_cover", "steiner_tree"),
}
SLOW_AT_LOW_EFFORT = {
    *("forests", "nash_from_cubic_cover", "envy_free_chores", "three_distinct_variables", "path_to_cycle", "ejr"),
}


@pytest.mark.parametrize(
    "name",
    [case(name, is_extra=name in SLOW_AT_LOW_EFFORT) for name in sorted(QUICK_AT_LOW_EFFORT | SLOW_AT_LOW_EFFORT)],
)
def test_a_right_rule_holds(name):
    # The slow ones run until their time is up, so they get more of it than a busy machine could take away.
    options = {"effort": 1.6, "count": 300} if name in SLOW_TO_SOLVE else {"effort": 0.3, "count": 90}
    result = check(rule_named(str(TRIALS / "right" / f"{name}.py")), **options)
    assert result.verdict == "holds", result


@pytest.mark.parametrize(
    "path",
    [
        case(path, is_extra=path.stem != "identity", id=path.stem)
        for path in sorted((TRIALS / "right").glob("*.py"))
        if path.stem not in QUICK_AT_LOW_EFFORT | SLOW_AT_LOW_EFFORT
    ],
)
def test_every_other_right_rule_holds_with_default_options(path):
    for rule in load_file(path).rules.values():
        result = check(rule)
        assert result.verdict == "holds", result


def test_a_users_definition_gets_every_solver_and_the_exports():
    (problem,) = load_file(TRIALS / "wrong" / "path_division.py").problems
    rng = random.Random(0)
    answers = Counter()
    for _ in range(50):
        instance = problem(agents=3, goods=5, values=[[rng.choice((0, 0, 1, 5)) for _ in range(5)] for _ in range(3)])
        expected = {solution for solution in instance.space() if instance.accepts(solution)}
        answers[bool(expected)] += 1
        assert all(set(solve(instance, name, all=True).solutions) == expected for name in ("enumerate", "sat", "z3"))
        assert (solve(instance, "cp-sat").status == "yes") == bool(expected)
        with Solver(bootstrap_with=CNF(from_string=export(instance, "cnf")).clauses) as other:
            assert other.solve() == bool(expected)
    assert min(answers[True], answers[False]) > 2


@pytest.mark.parametrize("problem", BUILT_IN.values(), ids=lambda problem: problem.id)
def test_a_built_in_definition_compiles_to_what_its_own_encoding_says(problem):
    """A subclass has no encoding of its own."""
    twin = type("Twin", (problem,), {})
    for instance in oracle.instances(problem, 8):
        assert solve(twin(**instance.given()), "sat", all=True).solutions == solve(instance, "sat", all=True).solutions


@pytest.mark.parametrize("seed", range(5))
def test_a_carry_is_found_on_nearly_empty_instances(root, seed):
    subject, tally = RuleSubject(rule_named(str(root / "tests/trials/wrong/count_digit.py"))), Tally()
    wide_method.run(subject, Options(("wide",), seed), WideTask(WideFamily.SPARSE, 0.5), tally, TaskTimer(60))
    assert len(tally.suspect["graph"]["nodes"]) > 10
