"""No-instances that begin late, and counterexamples whose numbers are tied together."""

import random
from itertools import combinations, permutations, product
from pathlib import Path

import pytest

from reductions import Reduction
from reductions.problems import (
    Count,
    HamiltonianCycle,
    ListOf,
    Number,
    Partition,
    Problem,
    Sat,
    SubsetOf,
    Subsets,
    SubsetSum,
    ThreePartition,
    ThreeSat,
)
from reductions.user_files import rule_named
from tests.cases import case
from verify import check
from verify.checking import RuleSubject
from verify.checking.budgets import RARE_ANSWER_WORK
from verify.checking.counterexamples.shrinking import shrink
from verify.checking.methods.instances.rare_answers import RareAnswers
from verify.checking.subjects.subject import THOROUGH
from verify.checking.tasks.examining import TaskTimer

WRONG = Path(__file__).parent.parent / "trials" / "wrong"


class SetSplitting(Problem):
    """Can some elements be chosen so that each triple has one or two of them?"""

    elements = Count()
    triples = ListOf(SubsetOf("elements", size=3), "triples")

    def space(self):
        return Subsets(range(self.elements), "elements")

    def constraints(self, chosen):
        for index, triple in enumerate(self.triples):
            yield f"triple {index} is split", 1 <= sum(element in chosen for element in triple) <= 2


class Balance(Problem):
    """Do some items weigh as much as the others cost?"""

    weights = ListOf(Number(), "items")
    costs = ListOf(Number(), "items")

    def space(self):
        return Subsets(range(len(self.weights)), "items")

    def constraints(self, chosen):
        others = sum(cost for item, cost in enumerate(self.costs) if item not in chosen)
        yield "they balance", sum(self.weights[item] for item in chosen) == others


def always_yes(problem, hypothesis):
    class AlwaysYes(Reduction[problem, Partition]):
        hypotheses = {"it is of the right kind": hypothesis}

        def construct(self, source):
            return Partition(numbers=[])

    return AlwaysYes()


def has_width(width):
    return lambda it: all(len({abs(x) for x in clause}) == width for clause in it.clauses)


def is_satisfiable(it):
    rows = product((False, True), repeat=it.variables)
    return any(all(any(row[abs(x) - 1] == (x > 0) for x in clause) for clause in it.clauses) for row in rows)


def can_be_split(it):
    rows = product((0, 1), repeat=it.elements)
    return any(all(len({row[element] for element in triple}) == 2 for triple in it.triples) for row in rows)


def has_a_tour(it):
    first, *others = it.graph
    return any(all(map(it.graph.has_edge, (first, *order), (*order, first))) for order in permutations(others))


def has_triples(it):
    assert len(it.numbers) == 6
    return any(sum(triple) == it.target for triple in combinations(it.numbers, 3))


def is_cubic(it):
    return len(it.graph) > 0 and all(it.graph.degree(vertex) == 3 for vertex in it.graph)


def repeats_no_triple(it):
    return all(one != other for one, other in combinations(it.triples, 2))


@pytest.mark.parametrize(
    ("problem", "hypothesis", "is_yes"),
    [
        case(ThreeSat, has_width(3), is_satisfiable, is_extra=False, id="three variables"),
        case(Sat, has_width(3), is_satisfiable, is_extra=True, id="three variables, any width"),
        case(SetSplitting, repeats_no_triple, can_be_split, is_extra=False, id="a user's problem"),
        case(HamiltonianCycle, is_cubic, has_a_tour, is_extra=True, id="cubic graphs"),
        case(ThreePartition, lambda it: True, has_triples, is_extra=False, id="a domain"),
    ],
)
def test_a_late_no_instance_is_found(problem, hypothesis, is_yes):
    subject = RuleSubject(always_yes(problem, hypothesis))
    found = next(RareAnswers(subject, False, RARE_ANSWER_WORK, random.Random(0), TaskTimer(600)).instances(1))
    assert hypothesis(found) and not is_yes(found)


def test_a_late_yes_instance_is_found():
    def is_spread(it):
        return len(it.numbers) >= 5 and all(a + 1000 < b for a, b in zip((0, *it.numbers), it.numbers))

    search = RareAnswers(RuleSubject(always_yes(Partition, is_spread)), True, 1, random.Random(0), TaskTimer(600))
    found = next(search.instances(1))
    parts = (part for size in range(len(found.numbers)) for part in combinations(found.numbers, size))
    assert is_spread(found) and any(2 * sum(part) == sum(found.numbers) for part in parts)


def test_a_rule_with_no_no_instance_stays_undecided():
    rule = always_yes(ThreeSat, lambda it: all(1 in clause for clause in it.clauses))
    result = check(rule, ["exhaustive", "random"], effort=0.05, count=10, time_limit=600)
    assert result.verdict == "undecided" and "only yes-instances" in result.reason


def shrunk(rule, source):
    subject = RuleSubject(rule)
    return shrink(subject, subject.examine(source, THOROUGH).failure, TaskTimer(600)).source


@pytest.mark.parametrize(
    "source",
    [
        ThreePartition(numbers=[30, 28, 30, 29, 38, 25], target=90),
        case(ThreePartition(numbers=[26, 26, 26, 26, 26, 26, 46, 49, 49], target=100), is_extra=True),
    ],
)
def test_numbers_that_a_domain_ties_are_shrunk(source):
    found = shrunk(always_yes(ThreePartition, lambda it: True), source)
    assert (sorted(found.numbers), found.target) == ([4, 4, 4, 4, 4, 6], 13)


def test_numbers_that_a_hypothesis_ties_are_shrunk():
    def is_tied(it):
        return len(it.weights) == 2 and sum(it.weights) == 3 * sum(it.costs) + 7 and min(it.weights + it.costs) > 0

    found = shrunk(always_yes(Balance, is_tied), Balance(weights=[1000, 3018], costs=[604, 733]))
    assert found.costs == (1, 1)


def test_tied_numbers_are_shrunk_as_far_as_the_fault_allows():
    class Capped(Reduction[SubsetSum, SubsetSum]):
        hypotheses = {"the target is the sum": lambda it: it.target == sum(it.numbers) and len(it.numbers) == 3}

        def construct(self, source):
            return source.replace(numbers=[min(number, 100) for number in source.numbers])

    assert shrunk(Capped(), SubsetSum(numbers=[977, 431, 612], target=2020)).target == 101


@pytest.mark.extra
def test_the_job_shop_is_shrunk_to_the_least_no_instance():
    found = check(rule_named(str(WRONG / "job_shop.py"))).counterexample.source
    assert (sorted(found.numbers), found.target) == ([4, 4, 4, 4, 4, 6], 13)
