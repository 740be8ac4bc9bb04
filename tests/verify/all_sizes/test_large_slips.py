"""Slips in a definition that only a large instance, or a certain name, would show."""

from contextlib import suppress

import networkx as nx
import pytest

from reductions import Reduction
from reductions.errors import Slip
from reductions.problems import Graph, IndependentSet, Parameter, Problem, Subsets, SubsetSum
from tests.verify.all_sizes.test_hidden_errors import LONG, Same
from tests.verify.all_sizes.test_unread_code import Numbers, into
from verify import check


def out_of(problem):
    class Copy(Same, Reduction[problem, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=source.numbers, target=source.target)

    return Copy


def for_long_lists(constraint):
    class Limited(Numbers):
        def constraints(self, chosen):
            yield from super().constraints(chosen)
            if len(self.numbers) > 30:
                yield constraint(chosen)

    return Limited


def assert_is_not_proved(rule):
    with pytest.raises(Slip):
        check(rule, instance=rule.source(numbers=LONG, target=40))
    with suppress(Slip):  # The check reports it, if it finds such an instance.
        assert not check(rule, "all-sizes", effort=0.1).all_sizes


SLIPS = {
    "two_tests": lambda chosen: ("few are chosen", len(chosen) >= 0, len(chosen) <= 30),
    "swapped": lambda chosen: (len(chosen) <= 30, "few are chosen"),
    "no_all": lambda chosen: ("early ones are chosen", [i not in chosen for i in (30, 31)]),
}


@pytest.mark.parametrize("rule_for", [into, out_of])
@pytest.mark.parametrize("name", SLIPS)
def test_a_constraint_that_is_true_by_accident_stops_the_proof(name, rule_for):
    assert_is_not_proved(rule_for(for_long_lists(SLIPS[name])))


def test_a_constraint_with_figures_is_read():
    problem = for_long_lists(lambda chosen: ("it is a set", len(chosen) >= 0, {"chosen": len(chosen)}))
    assert check(out_of(problem), "all-sizes").all_sizes


class Capped(Numbers):
    def space(self):
        return Subsets(range(len(self.numbers)), "numbers", at_most=30)


@pytest.mark.parametrize("rule_for", [into, out_of])
def test_a_cap_that_no_constraint_repeats_stops_the_proof(rule_for):
    assert_is_not_proved(rule_for(Capped))


def test_a_cap_that_follows_from_the_constraints_is_proved():
    class Few(Capped):
        def constraints(self, chosen):
            yield from super().constraints(chosen)
            yield "few are chosen", len(chosen) <= 30

    class Copy(Same, Reduction[Few, Few]):
        def construct(self, source):
            return source

    assert check(Copy, "all-sizes").all_sizes


class Graphs(Problem):
    graph = Graph()
    k = Parameter(up_to="vertices")

    def space(self):
        return Subsets(list(self.graph), "vertices")

    def constraints(self, chosen):
        yield "no edge is inside", all(not (u in chosen and v in chosen) for u, v in self.graph.edges)
        yield "enough are chosen", len(chosen) >= self.k


class DepotLeftOut(Graphs):
    def constraints(self, chosen):
        yield from super().constraints(chosen)
        yield "the depot is left out", "depot" not in chosen


class DepotReserved(Graphs):
    domain = {"the depot's name is free": lambda it: "depot" not in it.graph}


@pytest.mark.parametrize("problem", [DepotLeftOut, DepotReserved])
def test_a_name_in_the_target_problem_has_its_own_proviso(problem):
    class Copy(Same, Reduction[IndependentSet, problem]):
        def construct(self, source):
            return problem(graph=source.graph, k=source.k)

    assert check(Copy, instance=IndependentSet(graph=nx.empty_graph(["depot"]), k=1)).verdict == "refuted"
    assert "no vertex has a name that the definition mentions" in check(Copy, "all-sizes").proved
