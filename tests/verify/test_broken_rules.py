"""Each built-in rule, broken on purpose in three ways. Every method must refute every one."""

from itertools import accumulate

import pytest

import reductions
from reductions.problems import Subsets
from tests.cases import case
from verify import check
from verify.checking import RuleSubject
from verify.checking.methods import wide_method
from verify.checking.subjects.subject import PUSH
from verify.checking.tasks.examining import TaskTimer
from verify.checking.tasks.kinds import WideFamily, WideTask
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally


def variant(rule, **members):
    return type("Broken", (type(rule),), {"size": {}, "keeps": {}, "labels": lambda *_: {}, **members})()


def with_target(rule, change):
    return variant(rule, construct=lambda self, source: change(source, type(rule).construct(self, source)))


def off_by_one(source, target):
    if isinstance(target.threshold, int):
        return target.replace(threshold=target.threshold + 1)
    if target.threshold:
        return target.replace(threshold=[*target.threshold[:-1], target.threshold[-1] + 1])
    if "k" in target.given():
        return target.replace(k=target.k + 1)
    return target.replace(numbers=[a + (i == 0) for i, a in enumerate(target.numbers)])


def without_gadget(rule):
    def change(source, target):
        # The last labelled gadget goes; labels depend on the shape alone in these rules.
        for dimension, parts in reversed(rule.labels(source).items()):
            gone = [i for i, part in enumerate(parts) if part.gadget and (dimension == "agents" or not part.origin)]
            if gone:
                for index in reversed(gone):
                    target = target.without(dimension, index)
                return target
        return target

    return with_target(rule, change)


def with_wrong_backward_map(rule):
    def backward(self, source, solution):
        space = source.space()
        digits = space.digits(space.parse(type(rule).backward(self, source, solution)))
        return space.from_digits([False if isinstance(space, Subsets) else 0, *digits[1:]][: len(digits)])

    return variant(rule, backward=backward)


def with_k_off_by_one(rule):
    # The maps share the mistake. Otherwise they would crash on the target before its optimum shows it.
    def mistaken(method):
        return lambda self, source, *rest: method(
            self, source.replace(k=source.k + 1) if "k" in source.given() else source, *rest
        )

    return variant(rule, **{name: mistaken(getattr(type(rule), name)) for name in ("construct", "forward", "backward")})


PAPER = [rule for rule in reductions.all_rules() if "Garg, Kulkarni" in rule.citation]
BREAKS = {
    "off-by-one": lambda r: with_k_off_by_one(r) if r.target.id.startswith("decision") else with_target(r, off_by_one),
    "gadget-left-out": without_gadget,
    "wrong-map": with_wrong_backward_map,
}


def test_the_paper_has_thirteen_rules():
    assert len(PAPER) == 13


# Without the extra cases, each rule still meets each break and each method once.
@pytest.mark.parametrize(
    ("rule", "kind", "method"),
    [
        case(rule, kind, method, is_extra=(i + j + k) % 3, id=f"{rule.id}-{kind}-{method}")
        for i, rule in enumerate(PAPER)
        for j, kind in enumerate(BREAKS)
        for k, method in enumerate(["exhaustive", "random", "symbolic"])
    ],
)
def test_a_broken_rule_is_refuted(rule, kind, method):
    broken = BREAKS[kind](rule)
    result = check(broken, method)
    assert result.verdict == "refuted", result
    failure = result.counterexample
    assert failure.blame != "crash", failure
    assert kind != "wrong-map" or failure.blame == "backward"
    assert check(broken, instance=failure.source).verdict == "refuted"
    assert check(rule, instance=failure.source).verdict == "holds"


def test_a_fixed_base_is_refuted_by_many_sets_over_few_elements():
    def construct(self, source):
        numbers = [sum(30**e for e in members) for members in source.sets]
        return self.target(numbers=numbers, target=sum(30**e for e in range(source.elements)))

    result = check(variant(reductions.rule("exact-cover-to-subset-sum"), construct=construct), "wide")
    assert len(result.counterexample.source.sets) >= 30


def test_tiny_formulas_with_unused_variables_do_not_crash_the_sat_solver():
    rule = reductions.rule("sat-to-3-sat")

    def first_links(self, source):
        return list(accumulate((max(len(clause) - 3, 0) for clause in source.clauses), initial=10))

    assert check(variant(rule, first_links=first_links), "random").verdict == "holds"


def test_a_backward_map_is_tried_on_targets_that_are_too_large_to_solve():
    rule = reductions.rule("3-dimensional-matching-to-3-partition")

    def backward(self, source, solution):
        return {j for j in rule.backward(source, solution) if j < 10}

    source = rule.source(elements=11, triples=[[e, e, e] for e in range(11)])
    assert RuleSubject(variant(rule, backward=backward)).examine(source, PUSH).failure.blame == "backward"
    assert RuleSubject(rule).examine(source, PUSH).failure is None


@pytest.mark.extra
def test_the_search_looks_past_a_fixed_target_that_answers_most_instances():
    rule = reductions.rule("3-dimensional-matching-to-3-partition")

    def construct(self, source):
        """The third side is ignored, once each of its elements is in some triple."""
        target = rule.construct(source)
        if len(target.numbers) != 9 * len(source.triples):
            return target
        shifts = [
            z * (3 * source.elements + 7) ** 3 * sign
            for *_, z in source.triples
            for sign in (0, 0, -1, 0, 0, 0, 0, 1, 0)
        ]
        return target.replace(numbers=list(map(sum, zip(target.numbers, shifts))))

    assert check(variant(rule, construct=construct), "random").counterexample.blame == "construction"


def test_large_planted_instances_reach_past_a_fixed_target():
    rule = reductions.rule("3-dimensional-matching-to-3-partition")

    def construct(self, source):
        """Wrong only where over 35 elements are each in some triple, which drawing by chance does not give."""
        target = rule.construct(source)
        is_fixed = len(target.numbers) != 9 * len(source.triples)
        return target if is_fixed or source.elements <= 35 else target.replace(numbers=target.numbers[::-1])

    subject, options, tally = RuleSubject(variant(rule, construct=construct)), Options(("wide",)), Tally()
    wide_method.run(subject, options, WideTask(WideFamily.PLANTED, 0.5), tally, TaskTimer(60))
    assert tally.suspect["elements"] == 36
