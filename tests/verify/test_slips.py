"""Slips in a user's classes. Each is named, and none leads to a verdict that says more than was checked."""

import pickle
from contextlib import suppress
from functools import cached_property
from itertools import combinations

import pytest

import reductions
from reductions import InputError, Reduction
from reductions.problems import (
    Amounts,
    Count,
    Index,
    Integer,
    ListOf,
    Number,
    Orders,
    Partition,
    PrivateMNW,
    Problem,
    PublicMNW,
    SetCover,
    Subsets,
    SubsetSum,
    exists,
)
from tests.unaided_solving import solve
from tests.verify.test_conjectures import checked
from verify import Claim, check, fairness
from verify.campaigns.recipes import rule_recipes
from verify.checking import RuleSubject
from verify.checking.subjects.subject import WIDE
from verify.runtime import OutOfTime
from verify.solving.choice import NoSolver
from verify.solving.witnesses import needs_refinement


class Split(Problem):
    numbers = ListOf(Number(), "items")

    def space(self):
        return Subsets(range(len(self.numbers)))

    def constraints(self, side):
        yield "it is half", 2 * sum(self.numbers[i] for i in side) == sum(self.numbers)


def same(target=Split, **members):
    class Same(Reduction[Partition, target]):
        def construct(self, source):
            return target(numbers=source.numbers)

    for name, value in members.items():
        setattr(Same, name, value)
    return Same()


@pytest.mark.parametrize(
    ("rule", "warning"),
    [
        (same(promise="opposite"), "`promise` in Same has no effect"),
        (same(promises=reductions.Opposite()), "did you mean `promise`"),
        (same(backwards=lambda self, source, side: side), "did you mean `backward`"),
        (same(type("Even", (Split,), {"domain": lambda self: False})), "`domain` in Even has no effect"),
        (same(note="anything"), None),
    ],
)
def test_a_member_without_effect_draws_a_warning(rule, warning):
    warnings = check(rule, "exhaustive", effort=0.02).warnings
    assert any(warning in text for text in warnings) if warning else not warnings


def test_slips_in_a_definition_are_named():
    with pytest.raises(InputError, match=r"such as Integer\(\)"):
        ListOf(Integer, "items")
    with pytest.raises(TypeError, match=r"range\(n\)"):
        Subsets(3)
    with pytest.raises(InputError, match="did you mean 'seats'"):
        type("Typo", (Problem,), {"seats": Count(), "best": Index("seat")})(seats=1, best=0)
    with pytest.raises(InputError, match="must yield pairs"):
        check(same(type("Bare", (Split,), {"constraints": lambda self, side: True})), "exhaustive")


def test_a_problem_of_ones_own_is_read_back(tmp_path):
    reductions.write(Split(numbers=[1, 2]), tmp_path / "split.json")
    assert reductions.read(tmp_path / "split.json", problem=Split) == Split(numbers=[1, 2])
    with pytest.raises(InputError, match=r"--rule FILE\.py"):
        reductions.read(tmp_path / "split.json")


def claim(problem, conclusion, **members):
    class Stated(Claim[problem]):
        pass

    return type("Stated", (Stated,), {"conclusion": lambda _, *given: conclusion(*given), **members})


@pytest.mark.parametrize("solutions", ["optimal", "feasible", "some feasible"])
def test_a_claim_holds_nowhere_if_its_notion_is_undefined(solutions):
    with pytest.raises(InputError, match="private goods only"):
        checked(claim(PublicMNW, fairness.mms, solutions=solutions), "exhaustive")
    assert checked(claim(PublicMNW, fairness.mms, solutions=solutions), "all-sizes").verdict == "undecided"
    budgeted = claim(PublicMNW, fairness.prop1, solutions=solutions, hypotheses={"budget": lambda it: it.k is None})
    result = checked(budgeted, "all-sizes", "exhaustive", effort=0.1)
    assert result.verdict == "undecided" and "no definition under a budget" in result.warnings[0]


def test_a_proof_says_that_it_leaves_undefined_cases_out():
    implies = claim(
        PublicMNW, lambda *it: not fairness.prop(*it) or bool(fairness.prop(*it, "1/2")), solutions="feasible"
    )
    assert "where its notions are defined" in checked(implies, "all-sizes").proved


@pytest.mark.parametrize("seed", range(4))
def test_feasible_solutions_that_are_too_many_to_list_are_searched(seed):
    implies = claim(PrivateMNW, lambda *it: not fairness.ef1(*it) or fairness.mms(*it, "1/2"), solutions="feasible")
    assert checked(implies, "wide", seed=seed).verdict == "refuted"


def test_a_probe_leaves_no_made_up_answer_behind():
    class Remembering(Split):
        @cached_property
        def has_a_half(self):
            return exists(self.space(), lambda side: Split.is_feasible(Split(numbers=self.numbers), side))

        def constraints(self, side):
            yield "there is a half", self.has_a_half

    class Interrupted(Split):
        def constraints(self, side):
            raise OutOfTime

    for numbers in ([1, 1], [1] * 10):
        assert needs_refinement(instance := Remembering(numbers=numbers)) == (len(numbers) == 10)
        assert solve(instance).status == "yes"
    with pytest.raises(OutOfTime):
        needs_refinement(Interrupted(numbers=[]))
    assert exists(Subsets(range(2)), lambda side: len(side) == 2)


def test_a_number_that_stands_for_infinity_is_passed():
    class Capped(Reduction[SetCover, SetCover]):
        def construct(self, source):
            return source if source.k <= 500 else source.replace(elements=0, sets=[])

    assert check(Capped(), "wide").counterexample.source.k == 501


def test_a_cap_on_a_stock_is_found_and_shrunk():
    class Change(Problem):
        values, stock, price = ListOf(Number(), "coins"), ListOf(Number(), "coins"), Number(total_of="coins")

        def space(self):
            return Amounts(self.stock)

        def constraints(self, paid):
            yield "it is exact", sum(value * count for value, count in zip(self.values, paid)) == self.price

    class EightPieces(Reduction[Change, SubsetSum]):
        def construct(self, source):
            numbers = []
            for value, left in zip(source.values, source.stock):
                for power in range(8):
                    numbers += [value * min(2**power, left)] * (left > 0)
                    left -= 2**power
            return SubsetSum(numbers=numbers, target=source.price)

    assert max(check(EightPieces(), "wide").counterexample.source.stock) == 256


def test_a_computed_solution_must_be_feasible():
    def everything(self, instance):
        return range(instance.item_count)

    overspends = claim(PublicMNW, lambda *_: True, solutions="computed", computed=everything)
    assert "not feasible" in checked(overspends, "exhaustive").counterexample.reason
    assert checked(overspends, "all-sizes").verdict == "refuted"


def test_a_conclusion_that_python_would_take_for_true_is_refused():
    def both(self, instance, side):
        if side:
            return False
        yield "it is so", True

    def unjoined(self, instance, side):
        return "all are small", [number < 7 for number in (*instance.numbers, 9)]

    with pytest.raises(InputError, match="would be lost"):
        checked(type("Both", (claim(Partition, None),), {"conclusion": both}), "exhaustive")
    listed = type("Listed", (claim(Partition, None),), {"conclusion": unjoined})
    assert checked(listed, "all-sizes").verdict == "undecided"
    with pytest.raises(InputError, match=r"all\(…\) missing"):
        checked(listed, "exhaustive")


def test_a_constraint_that_is_always_true_is_an_error():
    class Unjoined(Split):
        def constraints(self, side):
            yield "all are small", (self.numbers[i] < 3 for i in side)

    with pytest.raises(InputError, match="always true"):
        check(same(Unjoined), "exhaustive", effort=0.02)


class Banned(PublicMNW):
    def constraints(self, chosen):
        yield from super().constraints(chosen)
        yield "good 0 is banned", 0 not in chosen


class Unlimited(PublicMNW):
    def constraints(self, chosen):
        yield "one more is allowed", len(chosen) <= self.k + 1


class Utilitarian(PublicMNW):
    def objective(self, chosen):
        return sum(row[good] for row in self.values for good in chosen)


@pytest.mark.parametrize("problem", [Banned, Unlimited, Utilitarian])
@pytest.mark.parametrize(("goods", "k"), [(2, 2), (13, 2)])
def test_a_subclass_of_a_model_is_solved_by_its_own_definition(problem, goods, k):
    instance = problem(values=[[9, 1, 4][:goods] + [1] * (goods - 3), [0, 3, 1][:goods] + [2] * (goods - 3)], k=k)
    some = (frozenset(chosen) for size in range(k + 2) for chosen in combinations(range(goods), size))
    best = max(map(instance.objective, filter(instance.is_feasible, some)))
    answers = []
    for solver in ("auto", "enumerate", "sat", "z3", "cp-sat", "branch-and-bound", "agent-types", "good-types"):
        with suppress(NoSolver):
            answers.append(solve(instance, solver).solution)
    assert len(answers) >= 3 and all(instance.is_feasible(x) and instance.objective(x) == best for x in answers)


def test_an_instance_that_no_solver_takes_is_skipped():
    class Line(Split):
        def space(self):
            return Orders(range(200 * len(self.numbers)))

        def constraints(self, order):
            yield "it starts somewhere", len(order) > 0

    finding = RuleSubject(same(Line)).examine(Partition(numbers=[1]), WIDE)
    assert finding.answer == "skipped" and "too large for every solver" in finding.note


def test_each_rule_of_a_file_can_send_its_counterexample(tmp_path):
    header = "from reductions import Reduction\nfrom reductions.problems import Partition\nclass Own(Partition): pass\n"
    rules = (
        f"class {name}(Reduction[Partition, Own]):\n  def construct(_, s): return Own(numbers=[])\n" for name in "AB"
    )
    (tmp_path / "two.py").write_text(header + "".join(rules))
    recipes = rule_recipes(str(tmp_path / "two.py"))
    for recipe in recipes * 2:
        target = recipe.subject().rule.construct(Partition(numbers=[1]))
        assert pickle.loads(pickle.dumps(target)) == target
