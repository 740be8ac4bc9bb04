"""No conclusion is true by accident, and no instance is dropped in silence."""

import pytest

from reductions import InputError
from reductions.errors import HypothesisError
from reductions.problems import PrivateMNW, PublicMNW, SteinerTree
from tests.trials.claims.claim_capped_utilities import Ef1Exists
from tests.trials.claims.claim_chores_leximin import NobodyGetsAChoreThatAnotherLikes
from tests.trials.claims.claim_equals_true import Ef1ImpliesEfx
from tests.trials.claims.claim_equivalence import EfIsPropForTwo
from tests.trials.claims.claim_own_constraints import AloneSheGetsHerShare
from tests.trials.claims.claim_some_optimal import AnEnvyFreeAllocationExists
from tests.trials.claims.claim_text_with_results import MnwIsEfAndProp
from verify import Claim, fairness
from verify.checking import ClaimSubject, Options, conclude, run_in_order
from verify.checking.subjects.subject import Effort
from verify.fairness import Efficiency, ef, ef1

RIGHT = [Ef1Exists, NobodyGetsAChoreThatAnotherLikes, EfIsPropForTwo, AloneSheGetsHerShare]


class SomeTreeExists(Claim[SteinerTree]):
    solutions = "some optimal"

    def conclusion(self, instance, edges):
        return True


class CoreIsNeverPo(Claim[PublicMNW]):
    solutions = "feasible"

    def conclusion(self, instance, goods):
        return fairness.core(instance, goods) != fairness.pareto_optimal(instance, goods)


def checked(claim, *methods, **options):
    subject, chosen = ClaimSubject(claim()), Options(*[methods] * bool(methods), safety_limit=600, **options)
    return conclude(subject, chosen, run_in_order(subject, chosen), chosen.seconds)


@pytest.mark.parametrize(
    "claim", [Ef1ImpliesEfx, MnwIsEfAndProp, AnEnvyFreeAllocationExists, SomeTreeExists, CoreIsNeverPo]
)
def test_a_wrong_claim_is_refuted_and_proved_by_no_method(claim):
    assert checked(claim).verdict == checked(claim, "symbolic").verdict == "refuted"
    assert checked(claim, "all-sizes").verdict != "holds"


@pytest.mark.parametrize("claim", RIGHT)
def test_a_right_claim_holds(claim):
    assert checked(claim, "exhaustive", "symbolic", effort=0.2).verdict == "holds"


@pytest.mark.extra
@pytest.mark.parametrize("claim", RIGHT)
def test_a_right_claim_holds_by_every_method(claim):
    assert checked(claim, count=20, effort=0.5).verdict == "holds"


def finding_of(statement):
    class Stated(Claim[PrivateMNW]):
        def conclusion(self, instance, owners):
            return statement(instance, owners)

    return ClaimSubject(Stated()).examine(PrivateMNW(values=[[1], [1]]), Effort())


@pytest.mark.parametrize(
    "statement",
    [
        lambda *given: ("text", ef(*given)),
        lambda *given: ("text", (True, ef(*given))),
        lambda *given: ef(*given) == ef1(*given),
        lambda *given: ef(*given) != False,  # noqa: E712
        lambda *given: ef1(*given) not in {True},
        lambda *given: [ef(*given), ef1(*given)] != [False, True],
        lambda *given: ("text", []),
    ],
)
def test_a_false_conclusion_in_any_form_is_refuted(statement):
    assert finding_of(statement).failure


@pytest.mark.parametrize("value", [[False], {False}, {"a": False}, [("b", False)], [[False]], "False", None, object()])
def test_a_text_with_something_that_is_true_by_accident_is_an_error(value):
    with pytest.raises(InputError, match="one truth value"):
        finding_of(lambda *_: ("text", value))


def test_an_undecided_premise_proves_nothing():
    assert finding_of(lambda *given: ef(*given) if Efficiency(None) else True).answer == "skipped"
    assert not Efficiency(None)


def test_an_instance_that_the_conclusion_refuses_draws_a_warning():
    def refuse(*_):
        raise HypothesisError("an inner rule needs more goods")

    assert "an inner rule" in finding_of(refuse).warning


def test_a_result_is_not_compared_by_identity():
    class Direct(Claim[PrivateMNW]):
        def conclusion(self, instance, owners):
            return fairness.ef(instance, owners) is not False

    class Named(Claim[PrivateMNW]):
        def conclusion(self, instance, owners):
            premise = ef1(instance, owners)
            return ef(instance, owners) if premise is True else True

    class Right(Claim[PrivateMNW]):
        def conclusion(self, instance, owners):
            return ef1(instance, owners).holds is True

    for claim in (Direct, Named):
        with pytest.raises(InputError, match="compares objects"):
            ClaimSubject(claim())
    assert ClaimSubject(Right()).examine(PrivateMNW(values=[[1], [1]]), Effort()).answer == "checked"
