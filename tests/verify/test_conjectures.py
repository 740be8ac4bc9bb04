"""Claims about fair division: existence, implications, tight examples, and proofs."""

import sys
from fractions import Fraction

import pytest

from reductions import read
from reductions.problems import PrivateMNW, PublicMNW, Subsets, for_all
from verify import Claim, audit, fairness, worst
from verify.campaigns import audit_instance, own_statement
from verify.checking import ClaimSubject, Options, conclude, failure_lines, run_in_order
from verify.paper.properties import MnwIsFair, PropGivesRrs
from verify.symbolic.smt import Limits

POSITIVE = {"values are positive": lambda instance: all(value > 0 for row in instance.values for value in row)}


def checked(claim, *methods, **options):
    subject, chosen = ClaimSubject(claim()), Options(methods, **{"safety_limit": 600, **options})
    return conclude(subject, chosen, run_in_order(subject, chosen), chosen.seconds)


class MmsExists(Claim[PrivateMNW]):
    """Some allocation gives everyone her maximin share."""

    solutions = "some feasible"

    def conclusion(self, instance, owners):
        return fairness.mms(instance, owners)


class EfExists(MmsExists):
    def conclusion(self, instance, owners):
        return fairness.ef(instance, owners)


class EfxExists(MmsExists):
    def conclusion(self, instance, owners):
        return fairness.efx(instance, owners)


class MnwIsEf1(Claim[PrivateMNW]):
    hypotheses = POSITIVE

    def conclusion(self, instance, owners):
        return fairness.ef1(instance, owners)


class MnwIsEfx(MnwIsEf1):
    def conclusion(self, instance, owners):
        return fairness.efx(instance, owners)


class SomeMnwIsEfx(MnwIsEfx):
    solutions = "some optimal"


class SomeMnwIsEf1(MnwIsEf1):
    solutions = "some optimal"


def test_the_published_instance_has_no_mms_allocation(root):
    instance = read(root / "tests/trials/answers/no_maximin_share.json")
    (result,) = audit_instance([own_statement(MmsExists)], instance, Options())
    assert "Even in the nearest, MMS fails" in result.counterexample.reason
    assert "gets 39 but needs 40" in result.counterexample.reason


@pytest.mark.parametrize("method", ["exhaustive", "random", "symbolic", "wide"])
def test_a_solution_that_need_not_exist_is_refuted(method):
    failure = checked(EfExists, method).counterexample
    assert failure.source.population == 2 and failure.source.item_count == 1 and "envies agent" in failure.reason


@pytest.mark.parametrize("claim", [EfxExists, MmsExists, SomeMnwIsEf1])
def test_existence_is_proved_for_a_shape(claim):
    assert "unbounded numbers" in checked(claim, "symbolic", shape={"agents": 2, "goods": 3}).proved


def test_mnw_is_ef1_for_two_agents_and_four_goods_with_unbounded_values():
    assert "unbounded numbers" in checked(MnwIsEf1, "symbolic", shape={"agents": 2, "goods": 4}).proved


@pytest.mark.parametrize("claim", [MnwIsEfx, SomeMnwIsEfx])
@pytest.mark.parametrize("method", ["random", "symbolic"])
def test_mnw_is_not_efx(claim, method):
    failure = checked(claim, method).counterexample
    assert "even without good" in failure.reason and not fairness.efx(failure.source, failure.solution)
    assert any(line.split()[:2] == ["agent", "1"] and "[" in line for line in failure_lines(failure))


def test_a_bare_truth_value_is_explained_by_the_loop_that_broke():
    class NoGoodBeatsHers(Claim[PublicMNW]):
        """No single good is worth more to an agent than what she gets."""

        hypotheses = {"k is given": lambda instance: instance.k is not None and instance.k > 0}

        def conclusion(self, instance, chosen):
            gets, goods = instance.utilities(chosen), range(instance.item_count)
            return all(gets[agent] >= row[good] for agent, row in enumerate(instance.values) for good in goods)

    reason = audit(NoGoodBeatsHers)[0].counterexample.reason
    assert reason.startswith("“No single good") and "agent = " in reason and "good = " in reason


def test_for_all_may_stand_inside_a_conclusion():
    class NoSwapHelpsAll(Claim[PublicMNW]):
        hypotheses = POSITIVE

        def conclusion(self, instance, chosen):
            def helps_not_all(other):
                pairs = zip(instance.utilities(other), instance.utilities(chosen))
                return not instance.is_feasible(other) or any(new <= old for new, old in pairs)

            return for_all(Subsets(range(instance.item_count)), helps_not_all)

    assert checked(NoSwapHelpsAll, "symbolic", shape={"agents": 2, "goods": 3, "k": 2}).verdict == "holds"


def implication(premise, consequence):
    class Implication(Claim[PrivateMNW]):
        solutions = "feasible"
        hypotheses = {"no multiplicities": lambda instance: instance.multiplicities is None}

        def conclusion(self, instance, owners):
            return not premise(instance, owners) or consequence(instance, owners)

    return Implication


@pytest.mark.parametrize(
    ("premise", "consequence"),
    [
        (fairness.ef, fairness.efx),
        (fairness.ef, fairness.ef1),
        (fairness.prop, fairness.propx),
        (fairness.prop, fairness.prop1),
    ],
)
def test_an_implication_is_proved_for_all_sizes_and_its_converse_is_not(premise, consequence):
    result = checked(implication(premise, consequence), "all-sizes", effort=3)
    assert result.all_sizes, result.why_not_all_sizes
    assert not checked(implication(consequence, premise), "all-sizes", effort=0.5).all_sizes


def test_the_worst_instance_of_a_shape_shows_that_lemma_11_is_tight():
    found = worst(PropGivesRrs, {"agents": 2, "goods": 5, "k": 4}, time_limit=120)
    assert found.floor == found.ratio == Fraction(1, 2) and fairness.prop(found.instance, found.solution)
    assert not fairness.rrs(found.instance, found.solution, "51/100")


@pytest.mark.extra
def test_with_three_goods_mnw_gives_more_than_theorem_16_promises(monkeypatch):
    # With the values (3, 1, 1) and (0, 1, 1), the last two goods tie for the optimum, and give agent 0 two thirds.
    search = sys.modules[worst.__module__]
    monkeypatch.setattr(search, "_DRAWS", 100)
    monkeypatch.setattr(search, "Limits", lambda deadline: Limits(deadline, 100_000))  # Work ends a step, and not time.
    found = worst(MnwIsFair, {"agents": 2, "goods": 3, "k": 2}, time_limit=3_600)
    assert found.floor <= Fraction(2, 3) and found.ratio > Fraction(1, 2)
    assert not fairness.rrs(found.instance, found.solution, found.ratio + Fraction(1, 10**9))
