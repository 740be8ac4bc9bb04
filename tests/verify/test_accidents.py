"""Code that runs but cannot mean what it does gets an error and no verdict, and a float means what was written."""

import math
import random
from fractions import Fraction

import pytest

from reductions import InputError
from reductions.errors import Slip
from reductions.problems import Partition, PrivateMNW, Subsets, exists, for_all
from reductions.problems.scaling import exact
from tests.trials.slips import rounded_fractions as rounded, true_by_accident as accidents
from verify import Claim, fairness, solve
from verify.checking import ClaimSubject, Options, RuleSubject, conclude, run_in_order


def checked(stated, *methods):
    subject = ClaimSubject(stated()) if issubclass(stated, Claim) else RuleSubject(stated())
    options = Options(methods or ("exhaustive",), count=20, effort=0.05, safety_limit=300)
    return conclude(subject, options, run_in_order(subject, options), options.seconds)


@pytest.mark.parametrize("solver", ["auto", "z3"])
@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (accidents.AsADict, "must yield pairs"),
        (accidents.Swapped, "must yield pairs"),
        (accidents.TwoTests, "must yield pairs"),
        (accidents.ListOfTests, "several truth values"),
        (accidents.GeneratorOfTests, "generator"),
        (accidents.Uncalled, "call it"),
        (accidents.OnlyCapped, "at_most=2"),
        (accidents.Misspelt, "did you mean `constraints`"),
    ],
)
def test_no_answer_rests_on_a_slip(problem, message, solver):
    with pytest.raises(Slip, match=message):
        solve(problem(numbers=[2, 2, 2], goal=6), solver)


def test_an_objective_must_return():
    with pytest.raises(Slip, match="`return` missing"):
        solve(accidents.NoReturn(numbers=[2, 4], goal=6))


@pytest.mark.parametrize("problem", [accidents.TwoTests, accidents.UnjoinedDomain, accidents.ValidateReturns])
def test_no_rule_into_a_problem_with_a_slip_holds(problem):
    with pytest.raises(Slip):
        checked(accidents.copying_into(problem), "all-sizes", "exhaustive")


@pytest.mark.parametrize(
    "stated",
    [
        accidents.KeepsUnjoined,
        accidents.EvenNumbersOnly,
        accidents.EvenNumbersSumEvenly,
        accidents.WelfareIsNotZero,
        accidents.WelfareIsAboveZero,
        accidents.YesMeansEvenlyMany,
    ],
)
def test_no_verdict_rests_on_a_slip(stated):
    with pytest.raises(Slip):
        checked(stated)


@pytest.mark.parametrize("items", [3, 10])
@pytest.mark.parametrize("quantifier", [exists, for_all])
def test_the_test_of_a_quantifier_is_one_truth_value(quantifier, items):
    with pytest.raises(Slip, match="generator"):
        quantifier(Subsets(range(items)), lambda chosen: (item < 2 for item in chosen))


def test_a_quantifier_does_not_pass_its_cap_in_silence():
    with pytest.raises(Slip, match="at_most=2"):
        exists(Subsets(range(4), at_most=2), lambda chosen: len(chosen) == 3)


def test_an_algorithm_that_would_never_run_is_an_error():
    with pytest.raises(InputError, match='solutions = "computed"'):
        ClaimSubject(accidents.DealingIsEfficient())
    meant = type("Meant", (accidents.DealingIsEfficient,), {"solutions": "computed"})
    assert checked(meant).verdict == "refuted"


def test_a_float_stands_for_the_fraction_that_was_rounded_to_it():
    assert all(exact(a / b) == Fraction(a, b) for b in range(1, 60) for a in range(-b, 3 * b))
    assert solve(Partition(numbers=[1 / 3, 1 / 3, 1 / 3, 1])).status == "yes"
    assert solve(rounded.MaxSat(variables=1, clauses=[[1]] * 5 + [[-1]], threshold=5 / 6)).status == "yes"
    assert fairness.prop(PrivateMNW(values=[[0, 0], [5, 7]]), [1, 0], alpha=5 / 6)


def test_any_other_float_stands_for_its_decimal():
    rng = random.Random(0)
    drawn = [rng.random() * 10 ** rng.randint(-20, 20) for _ in range(2_000)]
    assert all(exact(x) == Fraction(str(x)) for x in [*drawn, math.pi, 0.333333, 0.1 + 0.2, 5e-324, 1e308])


def test_a_float_objective_does_not_miss_its_threshold_in_silence():
    with pytest.raises(Slip, match="Fraction"):
        solve(rounded.FloatMaxSat(variables=1, clauses=[[1]] * 7 + [[-1]] * 3, threshold=0.7))


@pytest.mark.parametrize("rule", [rounded.OneClauseFails, rounded.OneClauseFailsInFloats, rounded.Tripling])
def test_a_tight_promise_in_floats_holds(rule):
    assert checked(rule, "exhaustive", "random").verdict == "holds"
