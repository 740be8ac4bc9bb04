"""Which sources a rule is checked on, with a threshold or without, and what the report says of the rest."""

from pathlib import Path

import pytest

from reductions import Reduction, catalogue
from reductions.problems import MaxCut, Partition, PublicMNW, SubsetSum, TravellingSalesman
from reductions.user_files import rule_named
from tests.cases import case
from verify import Claim, check, fairness
from verify.checking import ClaimSubject, RuleSubject
from verify.checking.entry import checked
from verify.checking.subjects.rules import thresholds
from verify.checking.tasks.options import Options

TRIALS = Path(__file__).parent.parent / "trials" / "thresholds"
SLOW = {"cubic", "five_cities", "replace"}
WITHOUT, GIVEN = {}, {"threshold": 1}
STEPS = rule_named(str(TRIALS / "tuple_of_steps.py"))
Best, Out = STEPS.source, STEPS.target


class SameMaps:
    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


def rule_with(build, problem=MaxCut, target=None, **members):
    members |= {"source": problem, "target": target or problem, "construct": lambda _, source: build(source)}
    return type("Rule", (SameMaps, Reduction), members)()


def threshold_of(source):
    return source.threshold


@pytest.mark.parametrize("name", [case(p.stem, is_extra=p.stem in SLOW) for p in sorted(TRIALS.glob("*.py"))])
def test_a_rule_that_is_wrong_for_one_setting_is_refuted(name):
    result = checked(RuleSubject(rule_named(str(TRIALS / f"{name}.py"))), Options(safety_limit=300))
    assert result.verdict == "refuted" and not result.warnings, result


@pytest.mark.parametrize("name", sorted(path.stem for path in TRIALS.glob("*.py")))
def test_both_settings_are_kept_without_evidence_against_one(name):
    assert RuleSubject(rule_named(str(TRIALS / f"{name}.py"))).extra_settings == [WITHOUT, GIVEN]


def refusing(source):
    if source.threshold is None:
        raise ValueError("a threshold is needed")
    return source


NEVER = {"never": lambda source: len(source.distances) > 100}
SETTINGS = {
    "blind": (rule_with(lambda s: MaxCut(graph=s.graph)), [WITHOUT]),
    "its own source": (rule_with(lambda s: s), [WITHOUT, GIVEN]),
    "computes": (rule_with(lambda s: s.replace(threshold=2 * threshold_of(s))), [GIVEN]),
    "required field": (rule_with(lambda s: SubsetSum(numbers=[], target=s.threshold), target=SubsetSum), [GIVEN]),
    "raises": (rule_with(refusing), [GIVEN]),
    "always asks": (rule_with(lambda s: s.replace(threshold=s.threshold or 0)), [GIVEN]),
    "wants one": (rule_with(lambda s: s, hypotheses={"given": lambda s: s.threshold is not None}), [GIVEN]),
    "wants none": (rule_with(lambda s: s, hypotheses={"none": lambda s: s.threshold is None}), [WITHOUT]),
    "rare": (rule_with(lambda s: s.replace(threshold=s.threshold + 0), TravellingSalesman, hypotheses=NEVER), [GIVEN]),
    "rare, passed on": (rule_with(lambda s: s.replace(), TravellingSalesman, hypotheses=NEVER), [WITHOUT, GIVEN]),
}


@pytest.mark.parametrize("name", SETTINGS)
def test_a_setting_is_dropped_on_evidence(name):
    rule, settings = SETTINGS[name]
    assert RuleSubject(rule).extra_settings == settings


def late_reader(is_late):
    def build(source):
        return Out(numbers=[2 * a for a in source.numbers], threshold=threshold_of(source) if is_late(source) else None)

    return rule_with(build, Best, Out)


def test_a_read_that_only_a_search_sees_is_followed_up():
    rule = late_reader(lambda source: len(source.numbers) > 8)
    assert RuleSubject(rule).extra_settings == [WITHOUT]
    failure = check(rule, "wide", effort=0.3).counterexample
    assert len(failure.source.numbers) == 9 and failure.source.threshold is not None
    assert check(rule, instance=failure.source.replace(threshold=None)).verdict == "holds"


def test_a_proof_names_the_threshold_if_any_path_reads_it():
    assert check(late_reader(lambda source: False), "all-sizes").proved == "all sizes"
    assert check(late_reader(lambda s: len(s.numbers) == 30), "all-sizes").proved == "all sizes (no threshold)"
    returned = rule_with(lambda s: s if len(s.numbers) == 30 else Best(numbers=s.numbers), Best)
    assert check(returned, "all-sizes").proved == "all sizes (no threshold)"


TESTS = [lambda instance, chosen: instance.accepts(chosen)]


def test_a_claim_that_reads_the_threshold_is_proved_only_without_one():
    class Accepted(Claim[Best]):
        solutions = "feasible"

        def conclusion(self, instance, chosen):
            return [test(instance, chosen) for test in TESTS]

    assert checked(ClaimSubject(Accepted()), Options(("all-sizes",))).proved == "all sizes (no threshold)"


def test_a_search_alone_says_what_it_left_out():
    assert check(SETTINGS["blind"][0], "random", count=20).searched.endswith("(no threshold)")


def test_the_built_in_rules_are_as_blind_as_they_say():
    for rule in catalogue.all_rules():
        if rule.source.has_objective and not rule.takes_threshold:
            assert thresholds.is_blind(rule, thresholds._probes(rule)), rule


@pytest.mark.parametrize("method", ["exhaustive", "symbolic", "random"])
def test_the_brackets_say_that_undefined_notions_are_left_out(method):
    class Either(Claim[PublicMNW]):
        solutions = "feasible"

        def conclusion(self, instance, chosen):
            return bool(fairness.jr(instance, chosen)) or True

    result = checked(ClaimSubject(Either()), Options((method,), count=40, effort=0.2, safety_limit=300))
    assert "where its notions are defined" in (result.proved or result.searched)


def test_a_declaration_is_said_to_be_only_searched():
    def build(source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))

    keeps = {"as many numbers": lambda source, target: len(source.numbers) == len(target.numbers)}
    result = check(rule_with(build, Partition, SubsetSum, keeps=keeps), "all-sizes")
    assert result.all_sizes and result.to_json()["only_searched"] == ["keeps"]
