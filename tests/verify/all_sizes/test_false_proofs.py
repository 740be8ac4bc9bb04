"""Wrong rules that a careless prover proves, and the nets that catch a prover that is careless."""

import operator
from pathlib import Path

import pytest

from reductions import Reduction
from reductions.problems import MaxCut, Partition, SubsetSum
from reductions.user_files import rule_named
from tests.cases import case
from verify import check
from verify.checking import RuleSubject
from verify.checking.entry import checked
from verify.checking.tasks.options import Options
from verify.runtime import OwnFault
from verify.symbolic.all_sizes.library import registry as library
from verify.symbolic.statement import rules as rule_scripts

TRIALS = Path(__file__).parents[2] / "trials" / "false_proofs"
BLAME = {
    "always_feasible": "construction",
    "backward_on_no_instance": "crash",
    "cached_in_while": "crash",
    "empty_fraction_sum": "construction",
    "guarded_fraction": "construction",
    "constant_penalty": "backward",
    "dead_backward_graph": "construction",
    "lazy_backward": "crash",
    "lazy_neighbors": "crash",
    "lemma_feasible_threshold": "lemma",
    "leximin_negative": "backward",
    "loop_sentinel": "construction",
    "mixin_wrong_class": "construction",
    "nested_hypothesis": "construction",
    "ratio_forward": "crash",
    "sorted_branches": "construction",
    "subgraph_attributes": "construction",
    "threshold_absent": "construction",
}
SLOW = {"guarded_fraction", "cached_in_while", "sorted_branches", "always_feasible", "lazy_neighbors"}


def trial(name):
    return rule_named(str(TRIALS / f"{name}.py"))


def is_said_to_be_our_fault(result):
    return any(OwnFault.LEAD in warning for warning in result.warnings)


def test_every_trial_is_listed():
    assert {path.stem for path in TRIALS.glob("*.py")} == set(BLAME)


@pytest.mark.parametrize("name", [case(name, is_extra=name in SLOW) for name in BLAME])
def test_it_is_refuted_and_was_never_proved(name):
    result = checked(RuleSubject(trial(name)), Options(safety_limit=300))
    assert (result.verdict, result.counterexample.blame) == ("refuted", BLAME[name]), result
    assert result.coverage[-1].verdict == "refuted" and not is_said_to_be_our_fault(result)
    assert not check(trial(name), "all-sizes", effort=0.3).all_sizes


class Same:
    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


class AlwaysYes(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=source.numbers, target=0)

    def forward(self, source, solution):
        return set()


def without_backward(obligations):
    return [one for one in obligations if getattr(one, "given", one).end != "target"]


def test_a_false_proof_for_all_sizes_is_called_our_fault(monkeypatch):
    assert not is_said_to_be_our_fault(check(AlwaysYes))
    whole = rule_scripts.guarantee_of
    monkeypatch.setattr(rule_scripts, "guarantee_of", lambda *given: without_backward(whole(*given)))
    result = check(AlwaysYes)
    assert result.verdict == "refuted" and is_said_to_be_our_fault(result) and "all sizes" in result.warnings[0]


def test_a_false_proof_of_a_shape_is_called_our_fault(monkeypatch):
    monkeypatch.setattr(RuleSubject, "queries", lambda *_: iter(()))
    monkeypatch.setattr(RuleSubject, "replay", lambda *_, **__: "yes")
    result = check(AlwaysYes, ["symbolic", "wide"], effort=0.3)
    assert result.verdict == "refuted" and is_said_to_be_our_fault(result) and "the shape" in result.warnings[0]


def test_a_crash_of_the_reader_is_called_our_fault(monkeypatch):
    class Summing(Same, Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))

    monkeypatch.setitem(library.MODELS, sum, operator.neg)
    result = check(Summing, "all-sizes")
    assert is_said_to_be_our_fault(result) and "TypeError" in result.why_not_all_sizes


class OnARareNumber(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        return SubsetSum(
            numbers=source.numbers, target=source.target + (pow(2, 1) - 1 if source.target == 987_654 else 0)
        )


class OnALongList(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        return SubsetSum(
            numbers=source.numbers, target=source.target + (pow(2, 1) - 1 if len(source.numbers) > 70 else 0)
        )


class InOneRound(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        numbers = [a + (pow(2, 1) - 1 if j == 40 else 0) for j, a in enumerate(source.numbers)]
        return SubsetSum(numbers=numbers, target=source.target)


class InALateLoop(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        extra = sum(pow(2, 1) - 1 for _ in source.numbers[30:])
        return SubsetSum(numbers=source.numbers, target=source.target + extra)


@pytest.mark.parametrize("rule", [OnARareNumber, OnALongList, InOneRound, InALateLoop])
def test_a_misreading_on_a_branch_that_no_sample_takes_is_found(monkeypatch, rule):
    monkeypatch.setitem(library.MODELS, pow, lambda base, exponent: exponent)
    result = check(rule, "all-sizes")
    assert not result.all_sizes and OwnFault.LEAD in result.coverage[0].note


class Kept(Same, Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        return MaxCut(graph=source.graph, threshold=source.threshold)


class Raised(Same, Reduction[MaxCut, MaxCut]):
    def construct(self, source):
        return MaxCut(graph=source.graph, threshold=source.threshold + 0)


def test_a_proof_covers_both_settings_of_a_threshold_or_names_the_one():
    assert check(Kept, "all-sizes").proved == "all sizes"
    assert check(Raised, "all-sizes").proved == "all sizes (threshold given)"
    assert check(rule_named(str(TRIALS.parent / "right/gap_threshold.py"))).proved == "all sizes (threshold given)"


def test_a_subclass_that_asks_another_question_is_no_target():
    class Lenient(SubsetSum):
        def constraints(self, solution):
            yield "the sum is at most the target", sum(self.numbers[j] for j in solution) <= self.target

    class Swapped(Same, Reduction[Lenient, SubsetSum]):
        def construct(self, source):
            return source

    assert "constraints" in check(Swapped).counterexample.reason
