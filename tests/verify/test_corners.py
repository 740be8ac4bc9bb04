"""Rules, claims and problems that stretch an assumption of the checker: subclasses, lazy maps, odd spaces."""

import sys
import time
from pathlib import Path

import pytest

from reductions import InputError, Reduction
from reductions.problems import (
    Amounts,
    Integer,
    ListOf,
    MaxCut,
    Number,
    Partition,
    PrivateMNW,
    Problem,
    Sat,
    Subsets,
    ThreeSat,
)
from reductions.user_files import rule_named
from tests.cases import case
from verify import Claim, check, fairness, solve
from verify.checking import ClaimSubject
from verify.checking.entry import checked
from verify.checking.tasks.options import Options
from verify.runtime import Stuck, user_code, watchdog

TRIALS = Path(__file__).parent.parent / "trials"


def rules_in(folder, quick=None):
    paths = sorted((TRIALS / folder).glob("*.py"))
    cases = [case(str(path), is_extra=bool(quick) and path.stem not in quick, id=path.stem) for path in paths]
    return pytest.mark.parametrize("path", cases)


def claim_checked(claim, *methods):
    return checked(ClaimSubject(claim()), Options(methods, effort=0.1, safety_limit=300))


@rules_in("subclasses")
def test_a_target_of_a_subclass_must_be_what_was_declared(path):
    rule = rule_named(path)
    failure = check(rule, ["exhaustive", "random"], effort=0.2).counterexample
    assert failure.blame == "construction" and "construct returns a" in failure.reason
    assert not check(rule, "all-sizes", effort=0.3).all_sizes


def test_the_shape_prover_holds_a_subclass_to_the_declared_problem():
    rule = rule_named(str(TRIALS / "subclasses/wider_clauses.py"))
    assert check(rule, shape={"variables": 2, "clauses": 1, "width": 4}).verdict == "refuted"


def test_a_target_of_a_narrower_subclass_is_accepted():
    class Same(Reduction[ThreeSat, Sat]):
        def construct(self, source):
            return ThreeSat(variables=source.variables, clauses=source.clauses)

        def forward(self, source, solution):
            return solution

        backward = forward

    assert check(Same, ["all-sizes", "exhaustive"], effort=0.1).all_sizes
    assert check(Same, shape={"variables": 2, "clauses": 2, "width": 2}).verdict == "holds"


@pytest.mark.parametrize("method", ["exhaustive", "symbolic"])
def test_a_map_that_yields_is_run_on_no_instances(method):
    failure = check(rule_named(str(TRIALS / "false_proofs/lazy_backward.py")), method, effort=0.2).counterexample
    assert failure.blame == "crash" and "backward" in failure.reason


@rules_in("in_place", quick=["unit_weights", "set_edge_attributes"])
@pytest.mark.parametrize("method", ["exhaustive", "symbolic"])
def test_a_rule_may_not_change_its_source(path, method):
    assert "graph.copy()" in check(rule_named(path), method, effort=0.2).counterexample.reason


def test_a_change_to_the_source_on_a_rare_branch_is_found():
    class Rare(Reduction[MaxCut, MaxCut]):
        def construct(self, source):
            for _, _, data in source.graph.edges(data=True):
                if 7 * data["weight"] == 864_192:
                    data["weight"] = 0
            return MaxCut(graph=source.graph)

        def backward(self, source, solution):
            return solution

    assert check(Rare, shape={"vertices": 2}).verdict == "refuted"
    assert not check(Rare, "all-sizes", effort=0.3).all_sizes


@rules_in("corners")
def test_a_right_rule_with_an_odd_problem_holds(path):
    result = check(rule_named(path), effort=0.05, count=60)
    assert result.verdict == "holds" and not result.warnings, result


class EqualRows(Reduction[PrivateMNW, PrivateMNW]):
    hypotheses = {"equal rows": lambda source: all(row == source.values[0] for row in source.values)}

    def construct(self, source):
        return PrivateMNW(values=source.values, multiplicities=source.multiplicities)


class MnwIsEfx(Claim[PrivateMNW]):
    def solved(self, instance):
        return EqualRows().construct(instance)

    def conclusion(self, instance, owners):
        return fairness.efx(instance, owners)


@pytest.mark.parametrize("method", ["exhaustive", "symbolic"])
def test_a_claim_is_not_excused_by_the_hypotheses_of_a_rule_that_it_calls(method):
    with pytest.raises(InputError, match="calls a rule that refuses"):
        claim_checked(MnwIsEfx, method)


def test_an_agents_result_is_as_true_as_it_holds():
    result = fairness.ef(PrivateMNW(values=[[1], [1]]), (0,))
    assert list(map(bool, result.agents)) == [True, False]
    assert result.witness and result.witness == result.agents[1] == result.witness

    class EnvyFree(Claim[PrivateMNW]):
        def conclusion(self, instance, owners):
            return all(fairness.ef(instance, owners).agents)

    assert claim_checked(EnvyFree, "exhaustive").verdict == "refuted"


def test_the_result_of_solve_is_no_truth_value_in_a_claim_or_a_hypothesis():
    class Splits(Claim[Partition]):
        solutions = "none"

        def conclusion(self, instance, _):
            return bool(solve(instance))

    class OfYesInstances(Reduction[Partition, Partition]):
        hypotheses = {"it can be split": solve}

        def construct(self, source):
            return Partition(numbers=[])

    assert solve(Partition(numbers=[1]))
    with pytest.raises(InputError, match="no truth value"):
        claim_checked(Splits, "exhaustive")
    with pytest.raises(InputError, match="no truth value"):
        check(OfYesInstances, "exhaustive")


class Sum(Problem):
    weights = ListOf(Integer(), "items")

    def space(self):
        return Subsets(range(len(self.weights)))

    def objective(self, chosen):
        return sum(self.weights[i] for i in chosen)


def best_of(instance, solver="auto"):
    return instance.objective(solve(instance, solver).solution)


def test_maximise_is_honoured_and_a_sense_that_varies_is_rejected():
    least = type("Least", (Sum,), {"maximise": False})
    assert best_of(least(weights=[3, -5])) == -5
    assert best_of(type("Most", (least,), {"maximize": True})(weights=[3, -5])) == 3
    for members in [{"minimise": property(lambda _: True)}, {"minimise": True, "maximise": True}]:
        with pytest.raises(InputError, match="minimise"):
            type("Unclear", (Sum,), members)


def test_an_inherited_cap_is_not_trusted_after_a_helper_has_changed():
    class Two(Sum):
        def space(self):
            return Subsets(range(len(self.weights)), at_most=2)

        def limit(self):
            return 2

        def constraints(self, chosen):
            yield "few are chosen", len(chosen) <= self.limit()

    class Four(Two):
        def limit(self):
            return 4

    assert best_of(Four(weights=range(13)), "enumerate") == 12 + 11 + 10 + 9


@pytest.mark.parametrize("solver", ["enumerate", "z3", "sat", case("cp-sat", is_extra=True)])
def test_odd_problems_are_solved(solver):
    class Bounded(Sum):
        def space(self):
            return Amounts(self.weights)

    class Values(Problem):
        numbers = ListOf(Number(), "numbers")
        threshold = Number()

        def space(self):
            return Subsets(self.numbers)

        def constraints(self, chosen):
            yield "the sum is right", sum(chosen) == self.threshold

    assert solve(Bounded(weights=[-20, -20, 2]), solver).status == "no"
    assert solve(Values(numbers=[5, 5, 2, 2, 7, 7, 9, 1], threshold=5), solver, all=True).solutions == ({5},)


def test_the_watchdog_lets_the_import_of_a_library_finish(tmp_path, monkeypatch):
    (tmp_path / "slow_library.py").write_text("import time\ntime.sleep(0.2)\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(user_code, "_LIBRARIES", (*user_code._LIBRARIES, str(tmp_path)))
    with pytest.raises(Stuck), watchdog(0.05):
        __import__("slow_library")
        time.sleep(60)
    assert sys.modules.pop("slow_library", None)
