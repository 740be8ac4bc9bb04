import itertools
import random

import pytest

import reductions
from reductions import Reduction
from reductions.problems import BUILT_IN, Partition, PublicLeximin, PublicMNW, RegularSetPacking, SetCover, SubsetSum
from verify import check
from verify.checking import Options
from verify.checking.methods.exhaustive_method import every_instance
from verify.checking.subjects.subject import Effort
from verify.solving.sat import Sat

QUICK = {"effort": 0.2, "count": 60}


class Doubling(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))


class WithMaps(Doubling):
    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


def changed(base, **members):
    return type("Changed", (base,), members)


@pytest.mark.parametrize("rule", [Doubling, WithMaps])
def test_a_right_rule_holds_and_says_what_was_covered(rule):
    result = check(rule, **QUICK)
    assert result.verdict == "holds"
    assert [entry.method for entry in result.coverage] == ["exhaustive", "random", "symbolic", "wide", "all-sizes"]
    assert all(entry.yes and entry.no and entry.shapes for entry in result.coverage[:-1])


def test_random_instances_are_balanced_and_depend_on_the_seed_alone():
    first, again = (check(Doubling, "random", seed=3).coverage[0] for _ in range(2))
    assert first == again
    assert first.yes + first.no == 300 and min(first.yes, first.no) > 120


@pytest.mark.parametrize(
    ("id", "shape", "expected"),
    [
        ("partition", {"numbers": 3}, 3**3),
        ("set-cover", {"elements": 2, "sets": 3, "k": 1}, 4**3),
        ("regular-set-packing", {"elements": 4, "sets": 2, "width": 2, "k": 1}, 6**2),
        ("public-mnw", {"agents": 2, "goods": 1, "k": 1, "multiplicity": 2}, 3**2 * 2**2),
        ("decision-mnw", {"agents": 1, "issues": 2, "alternatives": 2}, 3**4 + 2 * 3**3),
    ],
)
def test_exhaustive_means_every_instance_once(id, shape, expected):
    found = [*every_instance(BUILT_IN[id], shape, 1), *every_instance(BUILT_IN[id], shape, 2, above=1)]
    assert len(found) == len(set(found)) == expected


@pytest.mark.parametrize("method", ["exhaustive", "random", "symbolic"])
@pytest.mark.parametrize(
    ("hypothesis", "reason"),
    [
        (lambda s: False, "no instance"),
        (lambda s: sum(s.numbers) % 2 == 1, "only no-instances"),
        (lambda s: sum(s.numbers) == 0, "only yes-instances"),
    ],
)
def test_a_search_that_proves_nothing_never_holds(method, hypothesis, reason):
    result = check(changed(WithMaps, hypotheses={"narrow": hypothesis}), method, **QUICK)
    assert result.verdict == "undecided" and reason in result.reason


@pytest.mark.parametrize(
    ("members", "blame", "numbers"),
    [
        ({"construct": lambda _, s: SubsetSum(numbers=s.numbers, target=sum(s.numbers) // 2)}, "construction", [1]),
        ({"construct": lambda _, s: SubsetSum(numbers=s.numbers, target=sum(s.numbers) - 1)}, "construction", []),
        ({"construct": lambda _, s: None}, "construction", []),
        ({"construct": lambda _, s: SubsetSum(numbers=s.numbers, target=s.numbers[0])}, "crash", []),
        ({"forward": lambda _, s, x: set()}, "forward", [1, 1]),
        ({"backward": lambda _, s, x: {i + 1 for i in x}}, "backward", [0]),
        ({"backward": lambda _, s, x: None}, "backward", []),
        ({"size": {"numbers": "2"}}, "declaration", [0, 0, 0]),
        ({"size": {"numbers": "count"}}, "declaration", []),
        ({"keeps": {"the numbers": lambda s, t: s.numbers == t.numbers}}, "declaration", [1]),
    ],
)
@pytest.mark.parametrize("method", ["exhaustive", "random"])
def test_a_failure_is_smallest_and_blames_the_right_part(members, blame, numbers, method):
    failure = check(changed(WithMaps, **members), method).counterexample
    assert (failure.blame, list(failure.source.numbers)) == (blame, numbers)


def test_a_crash_points_at_the_users_line():
    failure = check(changed(WithMaps, forward=lambda _, source, solution: 1 // 0)).counterexample
    assert "ZeroDivisionError" in failure.reason and "test_checks.py, line" in failure.place


def test_a_map_is_not_blamed_for_a_wrong_construction():
    class OneTooMany(type(reductions.rule("set-cover-to-public-mnw"))):
        size, keeps = {}, {}

        def construct(self, source):
            return super().construct(source.replace(k=source.k + 1))

    assert check(OneTooMany).counterexample.blame == "construction"


def test_a_solver_hunts_for_the_one_bad_certificate_among_a_million():
    def backward(self, source, solution):
        return solution - {0} if solution == set(range(0, 22, 3)) else solution

    source = Partition(numbers=[1, 1] + [0] * 20)
    failure = check(changed(WithMaps, backward=backward), instance=source).counterexample
    assert failure.solution == list(range(0, 22, 3))
    assert check(WithMaps, instance=source).verdict == "holds"


def test_certificates_that_could_not_all_be_tried_do_not_hold():
    branching = changed(WithMaps, backward=lambda _, source, solution: [float(len(solution)) and i for i in solution])
    result = check(branching, instance=Partition(numbers=[0] * 24), time_limit=2)
    assert result.verdict == "undecided"


def test_the_obvious_backward_map_of_theorem_20_fails_on_a_tie():
    obvious = changed(
        type(reductions.rule("regular-set-packing-to-public-mnw")),
        backward=lambda _, source, solution: {j for j in solution if j < len(source.sets)},
    )
    result = check(obvious, instance=RegularSetPacking(elements=2, sets=[[0, 1], [0, 1]], k=1))
    assert result.counterexample.blame == "backward"


def test_an_optimisation_rule_without_a_backward_map_promises_nothing():
    class Relabel(Reduction[PublicMNW, PublicLeximin]):
        def construct(self, source):
            return PublicLeximin(values=source.values, k=source.k, costs=source.costs, budget=source.budget)

    result = check(Relabel, **QUICK)
    assert result.verdict == "undecided" and "backward map" in result.reason
    assert check(changed(Relabel, backward=lambda _, s, x: x)).verdict == "refuted"


def test_a_rule_that_reads_the_threshold_is_checked_as_a_yes_no_rule():
    class Scale(Reduction[PublicLeximin, PublicLeximin]):
        shift = 0

        def construct(self, source):
            values = [[2 * value for value in row] for row in source.values]
            return source.replace(values=values, threshold=[2 * level + self.shift for level in source.threshold])

    assert check(Scale, **QUICK).verdict == "holds"
    assert check(changed(Scale, shift=1)).verdict == "refuted"


def test_code_that_never_returns_is_undecided_at_its_line(monkeypatch):
    def construct(self, source):
        for _ in itertools.count():
            pass

    monkeypatch.setattr(Options, "per_instance", Effort(seconds=0.1))
    result = check(changed(Doubling, construct=construct), "random")
    assert result.verdict == "undecided" and "test_checks.py, line" in result.reason


def test_a_rule_that_rolls_dice_is_not_proved():
    def construct(self, source):
        factor = 2 * rng.randint(1, 10**6)
        return SubsetSum(numbers=[factor * a for a in source.numbers], target=factor // 2 * sum(source.numbers))

    rng = random.Random(0)
    assert check(changed(WithMaps, construct=construct), "symbolic").verdict == "undecided"


def test_solvers_that_disagree_stop_the_check(monkeypatch):
    monkeypatch.setattr(Sat, "find", lambda self, search: None)
    result = check("private-mnw-to-public-mnw", "random", count=10)
    assert result.verdict == "undecided" and "found no solution" in result.reason


def test_an_instance_of_another_problem_is_refused():
    with pytest.raises(reductions.InputError, match="set-cover"):
        check(Doubling, instance=SetCover(elements=0, sets=[], k=0))
