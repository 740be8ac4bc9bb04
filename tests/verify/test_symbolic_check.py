import math

import numpy as np
import pytest

import reductions
from reductions import Reduction
from reductions.problems import Partition, PrivateMNW, SubsetSum
from tests.cases import case
from tests.other_solvers import cvc5_output
from verify import check
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.smt import Limits, Z3Process


def doubling(is_wrong, with_maps=True):
    """The right rule, but for the instances on which `is_wrong` says so."""

    class Rule(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(
                numbers=[2 * a for a in source.numbers], target=0 if is_wrong(source.numbers) else sum(source.numbers)
            )

    if with_maps:
        Rule.forward = Rule.backward = lambda self, source, solution: solution
    return Rule


@pytest.mark.parametrize("with_maps", [True, False])
@pytest.mark.parametrize(
    ("is_wrong", "smallest"),
    [
        (lambda numbers: max(numbers, default=0) > 10**6, [1_000_001]),
        (lambda numbers: any(a - b == 7919 for a in numbers for b in numbers), [0, 7919]),
        (lambda numbers: len(numbers) == 3 and sorted(numbers)[1] % 1009 == 1008 and sum(numbers) // 7 > 400, None),
        (lambda numbers: 123_457 in numbers, [123_457]),
        (lambda numbers: any(pow(a, 1, 1009) == 1007 for a in numbers), [1007]),
        (lambda numbers: 1e6 < min([math.inf, *numbers]) < math.inf, [1_000_001]),
    ],
)
def test_a_rare_fault_is_found_and_shrunk(is_wrong, smallest, with_maps):
    failure = check(doubling(is_wrong, with_maps), "symbolic").counterexample
    assert is_wrong(failure.source.numbers)
    assert smallest is None or sorted(failure.source.numbers) == smallest


def test_theorem_7_without_its_hypothesis_falls_to_two_agents_and_one_pick():
    class Unconditional(type(reductions.rule("public-leximin-to-decision-leximin"))):
        hypotheses = {"k is given": lambda source: source.k is not None}

    source = check(Unconditional, "symbolic").counterexample.source
    assert (source.population, source.k, source.item_count) == (2, 1, 2)


@pytest.mark.parametrize(
    ("id", "shape"),
    [
        ("public-leximin-to-decision-leximin", {"agents": 2, "goods": 6, "k": 3}),
        ("public-leximin-to-decision-leximin", {"agents": 3, "goods": 4, "k": 3}),
        ("equal-partition-to-public-mnw", {"numbers": 6}),
        ("equal-partition-to-public-leximin", {"numbers": 10}),
        ("monotone-sat-to-public-leximin", {"variables": 16, "clauses": 16, "k": 8}),
        ("regular-set-packing-to-public-mnw", {"elements": 4, "sets": 4, "width": 2, "k": 2}),
    ],
)
def test_the_shapes_of_the_hand_written_encodings_are_proved_without_a_bound(id, shape):
    result = check(id, shape=shape, time_limit=300)
    assert result.verdict == "holds"
    assert [(entry["shape"], entry["bound"]) for entry in result.coverage[0].shapes] == [(shape, None)]


def test_theorem_4_states_its_bound():
    (coverage,) = check("public-mnw-to-decision-mnw", shape={"agents": 2, "goods": 3, "k": 2}).coverage
    assert coverage.verdict == "holds" and "numbers ≤ 255" in coverage.sizes


WHOLE = (int,)


def is_huge(number):
    return type(number) is int and number > 10**30


def asks_a_local_import(numbers):
    from tests.verify.test_symbolic_check import is_huge as imported

    return any(map(imported, numbers))


def survives_a_type_error(numbers):
    try:
        return int.bit_length(sum(numbers)) > 100
    except TypeError:
        return False


def swallowed(numbers):
    try:
        return sum(numbers) / 2 > 10**9
    except BaseException:
        return False


@pytest.mark.parametrize(
    "is_wrong",
    [
        lambda numbers: sum(numbers) / 2 > 10**30,
        lambda numbers: math.sqrt(sum(numbers)) > 10**30,
        lambda numbers: sum(numbers) * 0.5 > 10**30,
        lambda numbers: np.array(numbers).sum() < 0,
        swallowed,
        lambda numbers: len(numbers) == 2 and numbers[0] is not numbers[1] and numbers[0] == numbers[1] > 10**30,
        lambda numbers: any(id(a) == 0 for a in numbers),
        survives_a_type_error,
    ],
)
def test_what_cannot_be_followed_is_undecided_at_its_line(is_wrong):
    result = check(doubling(is_wrong), "symbolic")
    assert result.verdict == "undecided" and "test_symbolic_check.py, line" in result.reason


@pytest.mark.parametrize(
    "is_wrong",
    [
        lambda numbers: any(type(a) is int and a > 10**30 for a in numbers),
        lambda numbers: any(type(a) in WHOLE and a > 10**30 for a in numbers),
        lambda numbers: any(True is (a > 10**30) for a in numbers),
        lambda numbers: any(type(a > 1) is bool and a > 10**30 for a in numbers),
        asks_a_local_import,
    ],
)
def test_is_and_type_see_what_they_would_on_plain_values(is_wrong):
    assert check(doubling(is_wrong), "symbolic").counterexample.source.numbers == (10**30 + 1,)


def test_a_rule_without_source_is_still_checked():
    names = {"Reduction": Reduction, "Partition": Partition, "SubsetSum": SubsetSum}
    text = """class Rule(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers) + %d)"""
    for shift, verdict in ((0, "holds"), (1, "refuted")):
        exec(text % shift, names)
        assert check(names["Rule"], shape={"numbers": 2}).verdict == verdict


def countdown(numbers):
    left = sum(numbers)
    while left > 0:
        left -= 1
    return left


@pytest.mark.parametrize(
    "is_wrong",
    [
        lambda numbers: len(range(sum(numbers))) < 0,
        lambda numbers: len(str(sum(numbers))) > 50,
        case(countdown, is_extra=True),
    ],
)
def test_what_needs_plain_values_gets_a_stated_bound(is_wrong):
    (coverage,) = check(doubling(is_wrong), shape={"numbers": 2}).coverage
    assert coverage.verdict == "holds" and "numbers ≤ 3" in coverage.sizes
    assert "test_symbolic_check.py, line" in coverage.shapes[0]["why_bounded"]


def test_a_shape_with_no_instance_in_the_hypotheses_is_not_proved():
    result = check("public-mnw-to-decision-mnw", shape={"agents": 3, "goods": 3, "k": 1})
    assert result.verdict == "undecided" and not result.coverage[0].shapes


def test_a_shape_that_takes_too_long_is_undecided(monkeypatch):
    monkeypatch.setattr(
        "verify.checking.methods.symbolic_method.Limits", lambda _, *others: Limits(Deadline(0), *others)
    )
    result = check("equal-partition-to-public-mnw", shape={"numbers": 6}, time_limit=3_600)
    assert result.verdict == "undecided" and "numbers=6 was not proved" in result.reason and "time" in result.reason


def test_a_query_that_overruns_is_killed():
    process = Z3Process()
    cubes = "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
    with pytest.raises(OutOfTime):
        process.ask(cubes + "(assert (= (+ (* x x x) (* y y y) (* z z z)) 33))(check-sat)", 0.5)
    assert not process.is_alive


@pytest.mark.parametrize(
    ("id", "shape"),
    [
        ("public-leximin-to-decision-leximin", "agents=2,goods=3,k=2"),
        ("equal-partition-to-public-mnw", "numbers=2"),
        ("monotone-sat-to-public-leximin", "variables=4,clauses=4,k=2"),
    ],
)
def test_a_second_solver_confirms_the_saved_proofs(cli, tmp_path, id, shape):
    cli("check", id, "--shape", shape, "--smt2", "queries")
    assert {cvc5_output(path) for path in (tmp_path / "queries").iterdir()} == {"unsat"}


def test_a_second_solver_confirms_a_saved_refutation(cli, tmp_path, root):
    cli("check", root / "examples/wrong/rounded_half.py", "--shape", "numbers=2", "--smt2", "queries", code=1)
    assert "sat" in {cvc5_output(path) for path in (tmp_path / "queries").iterdir()}


def test_a_map_that_fills_a_cache_on_its_first_call_is_not_proved():
    class Cached(doubling(lambda numbers: False)):
        def construct(self, source):
            self.skipped = None
            return super().construct(source)

        def backward(self, source, solution):
            if self.skipped is None:
                self.skipped = [i for i, a in enumerate(source.numbers) if a % 1009 == 500]
            return [i for i in solution if i not in self.skipped]

    result = check(Cached, "symbolic")
    assert result.verdict == "undecided" and "keep state" in result.reason


@pytest.mark.parametrize("method", ["random", "symbolic"])
def test_a_forward_map_into_an_optimisation_problem_is_checked(method):
    class Twins(Reduction[Partition, PrivateMNW]):
        def construct(self, source):
            return PrivateMNW(values=[source.numbers] * 2)

        def forward(self, source, solution):
            return []

        def backward(self, source, solution):
            return [j for j, owner in enumerate(solution) if owner]

    assert check(Twins, method).counterexample.blame == "forward"


def test_a_value_that_a_later_run_builds_in_another_form_is_still_followed():
    shape = {"elements": 2, "sets": 3}
    assert check(reductions.rule("exact-cover-to-3-dimensional-matching"), "symbolic", shape=shape).verdict == "holds"
