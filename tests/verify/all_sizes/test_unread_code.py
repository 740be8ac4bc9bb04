"""Code that Python runs and a careless proof skips, and words in a report that would say more than was proved."""

import functools
import operator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
import pytest

from reductions import Reduction
from reductions.errors import Slip
from reductions.problems import IndependentSet, ListOf, Number, Problem, Subsets, SubsetSum
from tests.verify.all_sizes.test_hidden_errors import LONG, Same, running, unused
from verify import Claim, check
from verify.checking import ClaimSubject
from verify.checking.entry import checked
from verify.checking.tasks.options import Options
from verify.runtime import OwnFault


def is_stopped_by_the_reading(rule, monkeypatch):
    monkeypatch.setattr("verify.proving.all_sizes.require_every_way", lambda *_: None)
    result = check(rule, "all-sizes", effort=0.1)
    return not result.all_sizes and OwnFault.LEAD not in result.coverage[0].note


def unknown_type(a):
    def first(row: Row):  # noqa: F821
        return row[0]


def text_or_none(a):
    def first(row) -> "int" | None:
        return row[0]


def stale_neighbours(a):
    graph = nx.path_graph(2)
    near = graph[0]
    graph.remove_node(0)
    graph.add_node(0)
    return len(near)


class Point(NamedTuple):
    x: int
    y: int


WRONG = {
    "stale_neighbours": stale_neighbours,
    "plain_in_intersection": lambda a: sum(point.x for point in {Point(0, 0), Point(1, 0)} & {(0, 0)}),
    "unknown_type": unknown_type,
    "text_or_none": text_or_none,
    "non_neighbors": unused(lambda a: nx.non_neighbors({0: [1], 1: [0]}, 0)),
    "empty_copy": unused(lambda a: nx.create_empty_copy(G=[0, 1])),
    "dominating": lambda a: 0 if nx.is_dominating_set({0: [], 1: [0]}, [0]) else 1,
    "keyword": lambda a: nx.Graph().add_node(0, node_for_adding=1),
    "partial": unused(lambda a: functools.partial(len(a), 1)),
    "attrgetter": unused(lambda a: operator.attrgetter(0)),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_call_or_a_definition_that_goes_wrong_is_refused(name, monkeypatch):
    rule = running(WRONG[name])
    assert check(rule, instance=SubsetSum(numbers=LONG, target=40)).verdict == "refuted"
    assert is_stopped_by_the_reading(rule, monkeypatch)


def test_the_proof_of_a_shape_meets_an_annotation_too():
    class Annotated(Same, Reduction[SubsetSum, SubsetSum]):
        def construct(self, source):
            if source.target == 987654321:
                unknown_type(source.numbers)
            return source

    assert check(Annotated, "symbolic", effort=0.1).verdict != "holds"


def test_sound_annotations_are_read():
    def probe(a):
        def first(row: tuple[int, ...], *others: "Later") -> int | None:  # noqa: F821
            return row[0]

        functools.partial(first, a)()

    assert check(running(probe), "all-sizes").all_sizes


class Numbers(Problem):
    numbers = ListOf(Number(), "numbers")
    target = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "they reach the target", sum(self.numbers[i] for i in chosen) == self.target


class Returning(Numbers):
    def validate(self):
        if len(self.numbers) > 30:
            return False


class Listing(Numbers):
    domain = {"long lists are positive": lambda it: len(it.numbers) <= 30 or [a > 0 for a in it.numbers]}


def into(problem):
    class Copy(Same, Reduction[SubsetSum, problem]):
        def construct(self, source):
            return problem(numbers=source.numbers, target=source.target)

    return Copy


@pytest.mark.parametrize("problem", [Returning, Listing])
def test_a_slip_in_the_validity_of_a_large_target_stops_the_proof(problem, monkeypatch):
    with pytest.raises(Slip):
        problem(numbers=LONG, target=0)
    with suppress(Slip):  # The check reports it, if it finds such a target.
        assert is_stopped_by_the_reading(into(problem), monkeypatch)


def test_the_objective_is_read_on_no_instances(monkeypatch):
    class Share(Numbers):
        def constraints(self, chosen):
            yield "they fit", sum(self.numbers[i] for i in chosen) <= self.target

        def objective(self, chosen):
            return Fraction(sum(self.numbers[i] for i in chosen), abs(sum(self.numbers) - self.target + 987654))

    with pytest.raises(ZeroDivisionError):
        Share(numbers=[1], target=987655).objective(frozenset())
    assert is_stopped_by_the_reading(into(Share), monkeypatch)


def test_a_field_is_no_population_by_its_name():
    class Copies(Numbers):
        multiplicities = ListOf(Number(), "numbers")

    class Counted(Same, Reduction[Copies, SubsetSum]):
        def construct(self, source):
            if len(source.numbers) > 0:
                range(source.multiplicities[0])
            return SubsetSum(numbers=source.numbers, target=source.target)

    result = check(Counted, "all-sizes")
    assert result.all_sizes and not result.to_json().get("target_size")


def test_a_name_in_the_source_problem_is_not_put_down_to_the_rule():
    class WithoutDepot(IndependentSet):
        def constraints(self, chosen):
            yield from super().constraints(chosen)
            yield "the depot is left out", "depot" not in chosen

    class Forgetful(Same, Reduction[WithoutDepot, IndependentSet]):
        def construct(self, source):
            return IndependentSet(graph=source.graph, k=source.k)

    assert "no vertex has a name that the definition mentions" in check(Forgetful, "all-sizes").proved


def test_a_name_in_a_claim_is_not_put_down_to_a_rule():
    class NoDepot(Claim[IndependentSet]):
        solutions = "none"

        def conclusion(self, instance, _):
            return "depot" not in instance.graph

    proved = checked(ClaimSubject(NoDepot()), Options(methods=("all-sizes",))).proved
    assert "no vertex has a name that the definition mentions" in proved and "rule" not in proved
