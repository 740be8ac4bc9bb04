"""Problems of a user's own whose definition could excuse a wrong rule or claim, or be misread."""

from collections import defaultdict
from functools import cached_property

import networkx as nx
import pytest

from reductions import HypothesisError, InputError, Reduction
from reductions.errors import InvalidInstance, Slip
from reductions.problems import Choices, IndependentSet, Parameter, Subsets, SubsetSum, Together
from tests.verify.all_sizes.test_hidden_errors import LONG, Same
from verify import Claim, check
from verify.checking import ClaimSubject
from verify.checking.entry import checked
from verify.checking.tasks.options import Options
from verify.solving.slips import require_no_slip


class Short(SubsetSum):
    def validate(self):
        if len(self.numbers) > 2:
            raise HypothesisError("too long")


class IntoShort(Same, Reduction[SubsetSum, Short]):
    def construct(self, source):
        return Short(numbers=source.numbers, target=source.target)


class AllAreShort(Claim[SubsetSum]):
    solutions = "feasible"

    def solved(self, instance):
        return Short(numbers=instance.numbers, target=instance.target)

    def conclusion(self, instance, solution):
        return len(instance.numbers) <= 2


def test_an_instance_that_its_problem_rejects_is_invalid():
    with pytest.raises(InvalidInstance, match="too long"):
        Short(numbers=LONG, target=0)


@pytest.mark.parametrize("method", ["all-sizes", "symbolic", "exhaustive"])
def test_a_target_that_refuses_is_no_hypothesis_of_the_rule(method):
    result = check(IntoShort, method, effort=0.3)
    assert not result.all_sizes and result.verdict == "refuted"


def test_it_is_no_hypothesis_of_a_claim_either():
    with pytest.raises(InvalidInstance, match="too long"):
        checked(ClaimSubject(AllAreShort()), Options(methods=("all-sizes",), effort=0.1))


class Ordinary(SubsetSum):
    def validate(self):
        if any(number == 987_654 for number in self.numbers):
            raise HypothesisError("reserved")


class Doubled(Same, Reduction[SubsetSum, Ordinary]):
    def construct(self, source):
        return Ordinary(numbers=[2 * number for number in source.numbers], target=2 * source.target)


def test_a_proof_of_a_shape_finds_the_number_that_the_target_refuses():
    assert check(Doubled, "symbolic", effort=0.3).verdict == "refuted"


class Indexed(SubsetSum):
    @cached_property
    def places(self):
        found = defaultdict(list)
        for place, number in enumerate(self.numbers):
            found[number].append(place)
        return found


def test_a_kept_defaultdict_of_lists_is_not_read_as_one_of_numbers():
    class Shifted(Same, Reduction[Indexed, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=source.numbers, target=source.target + (source.places[-1] == []))

    assert "defaultdict" in check(Shifted, "all-sizes", effort=0.1).coverage[0].note


class Capped(SubsetSum):
    k = Parameter(up_to="numbers")

    def space(self):
        return Together(Subsets(range(len(self.numbers)), at_most=self.k), Choices([1]))

    def constraints(self, solution):
        yield "the sum is right", sum(self.numbers[j] for j in solution[0]) == self.target


class ForgetsTheCap(Reduction[Capped, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=source.numbers, target=source.target)

    def forward(self, source, solution):
        return solution[0]

    def backward(self, source, solution):
        return solution, [0]


def test_a_cap_inside_together_must_follow_from_the_constraints():
    result = check(ForgetsTheCap, "all-sizes", effort=0.1)
    assert not result.all_sizes and "at_most" in result.coverage[0].note


def test_a_solution_past_a_cap_inside_together_is_a_slip():
    with pytest.raises(Slip, match="at_most=1"):
        require_no_slip(Capped(numbers=[1, 1], target=2, k=1), [(frozenset({0, 1}), (0,))])


def by_all_sizes(claim):
    return checked(ClaimSubject(claim()), Options(("all-sizes",), effort=0.1, safety_limit=300))


class Tiered(SubsetSum):
    def objective(self, chosen):
        return len(chosen) * (1, 2, 3)[len(self.numbers) // 81]


def test_a_claim_about_optima_needs_an_objective_that_does_not_crash():
    class Few(Claim[Tiered]):
        def conclusion(self, instance, chosen):
            return len(chosen) <= len(instance.numbers)

    class AlwaysFew(Few):
        solutions = "feasible"

    assert by_all_sizes(AlwaysFew).all_sizes
    with pytest.raises(InputError, match="IndexError"):
        by_all_sizes(Few)


def have_own_labels(vertices):
    return all(u == v or f"x_{u}" != f"x_{v}" for u in vertices for v in vertices)


class Labelled(IndependentSet):
    def constraints(self, chosen):
        yield from super().constraints(chosen)
        yield "the labels differ", have_own_labels(chosen)


def test_names_that_a_definition_makes_are_said_to_be_taken_as_distinct():
    class LabelsDiffer(Claim[IndependentSet]):
        solutions = "none"

        def conclusion(self, instance, solution):
            return have_own_labels(instance.graph)

    class Copy(Same, Reduction[IndependentSet, Labelled]):
        def construct(self, source):
            return Labelled(graph=source.graph, k=source.k)

    assert not have_own_labels([1, "1"])
    for result in (by_all_sizes(LabelsDiffer), check(Copy, "all-sizes")):
        assert "the definition makes from those of vertices are distinct" in result.proved


class OrientedByName(Same, Reduction[IndependentSet, IndependentSet]):
    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from(source.graph)
        graph.add_edges_from((u, v) for u in source.graph for v in source.graph[u] if u < v)
        return IndependentSet(graph=graph, k=source.k)


def test_names_that_can_be_compared_are_not_enough():
    source = IndependentSet(graph=nx.path_graph([frozenset({0}), frozenset({1})]), k=2)
    assert not OrientedByName().construct(source).graph.edges
    assert "totally ordered" in check(OrientedByName, "all-sizes").proved
