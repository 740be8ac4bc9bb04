"""Which dimension a field means, and that the fields of an instance agree on it."""

import random
from itertools import permutations

import networkx as nx
import pytest

from reductions import Reduction
from reductions.errors import InvalidInstance
from reductions.formats.document import instance_from_json
from reductions.problems import (
    Clauses,
    Count,
    FeedbackArcSet,
    Graph,
    IndependentSet,
    ListOf,
    Number,
    Parameter,
    Problem,
    Ranking,
    Sat,
    SubsetOf,
    Subsets,
    VertexCover,
    VertexOf,
)
from reductions.problems.shapes import shapes_with
from verify import check
from verify.generation import with_far_parameter, with_other_vertex_names


class TwoGraphs(Problem):
    before = ListOf(Number(), "vertices").maybe()
    host = Graph()
    between = ListOf(Number(), "vertices").maybe()
    pattern = Graph()
    after = ListOf(Number(), "vertices").maybe()
    named = ListOf(Number(), "host_vertices").maybe()
    root = VertexOf("host").maybe()

    def space(self):
        return Subsets(list(self.host), "vertices")


GRAPHS = {"host": nx.path_graph(3), "pattern": nx.path_graph(2)}


@pytest.mark.parametrize(("name", "length"), [("before", 3), ("between", 3), ("after", 2), ("named", 3)])
def test_vertices_are_those_of_the_nearest_graph_above(name, length):
    instance = TwoGraphs(**GRAPHS, **{name: [1] * length})
    assert instance.sizes == {"host_vertices": 3, "pattern_vertices": 2, "vertices": 2}
    assert instance_from_json(instance.to_json(), [TwoGraphs]) == instance
    with pytest.raises(InvalidInstance):
        TwoGraphs(**GRAPHS, **{name: [1] * (5 - length)})


def test_each_of_two_graphs_shrinks_alone():
    smaller = TwoGraphs(**GRAPHS, between=[7, 8, 9], after=[5, 6], root=2).without("host_vertices", 0)
    assert (len(smaller.host), len(smaller.pattern)) == (2, 2)
    assert (smaller.between, smaller.after, smaller.root) == ((8, 9), (5, 6), 1)


def test_a_second_graph_in_a_subclass_leaves_the_parent_alone():
    class Guided(VertexCover):
        guide = Graph()

    assert list(Guided.dimensions()) == ["graph_vertices", "guide_vertices"]
    assert [shape["k"] for shape in shapes_with(Guided, {"graph_vertices": 1, "guide_vertices": 5})] == [0, 1, 2]
    assert VertexCover(graph=nx.path_graph(2), k=1).sizes == {"vertices": 2, "k": 1}


def test_a_formula_in_a_field_named_clauses_keeps_the_plain_names():
    class Entailment(Sat):
        goal_clauses = Clauses()

    instance = Entailment(variables=2, clauses=[[1], [2]], goal_clauses=[[1, -2]])
    assert instance.sizes == {"variables": 2, "clauses": 2, "width": 1, "goal_clauses": 1, "goal_width": 2}


def test_graphs_in_a_list_may_differ_in_size_and_get_other_names():
    class Layers(Problem):
        layers = ListOf(Graph(), "layers")

    instance = Layers(layers=[nx.path_graph(3), nx.path_graph(2)])
    assert instance.sizes == {"layers": 2, "vertices": 3}
    renamed = with_other_vertex_names(instance, random.Random(1))
    assert renamed != instance and all(map(nx.is_isomorphic, renamed.layers, instance.layers))


GIVERS = {
    "vertices": {"graph": (Graph, nx.path_graph), "vertices": (Count, int)},
    "clauses": {"formula": (Clauses, lambda size: [[]] * size), "clauses": (Count, int)},
    "k": {"k": (lambda: Parameter("variables"), int), "order": (lambda: Ranking("k"), range)},
}


@pytest.mark.parametrize("dimension", GIVERS)
def test_fields_must_agree_on_a_size_in_any_order(dimension):
    givers = GIVERS[dimension] | {"costs": (lambda: ListOf(Number(), dimension), lambda size: [1] * size)}
    for order in permutations(givers):
        problem = type("Ordered", (Problem,), {"variables": Count()} | {name: givers[name][0]() for name in order})
        fitting = {name: make(2) for name, (_, make) in givers.items()}
        assert problem(variables=0, **fitting).sizes[dimension] == 2
        for name, (_, make) in givers.items():
            with pytest.raises(InvalidInstance):
                problem(variables=0, **fitting | {name: make(3)})


def test_an_empty_table_has_no_columns():
    class Table(Problem):
        values = ListOf(ListOf(Number(), "goods"), "agents")
        kept = SubsetOf("goods")

    assert Table(values=[], kept=[]).sizes == {"agents": 0, "goods": 0}


def test_k_reaches_the_number_of_arcs_and_the_searches_go_further():
    assert max(shape["k"] for shape in shapes_with(FeedbackArcSet, {"vertices": 4})) == 13
    instance, rng = VertexCover(graph=nx.path_graph(5), k=1), random.Random(0)
    drawn = {with_far_parameter(instance, rng).k for _ in range(50)}
    assert min(drawn) > 6 and max(drawn) > 25


class CoverAndSpare(Problem):
    spare = Graph()
    graph = Graph()
    k = Parameter("vertices")

    def space(self):
        return Subsets(list(self.graph), "vertices")

    def constraints(self, chosen):
        yield "it is large", len(chosen) >= self.k
        yield "it is independent", not any(u in chosen and v in chosen for u, v in self.graph.edges)


class Same:
    def forward(self, source, chosen):
        return chosen

    def backward(self, source, chosen):
        return chosen


class Dropped(Same, Reduction[CoverAndSpare, IndependentSet]):
    size = {"vertices": "vertices"}

    def construct(self, source):
        return IndependentSet(graph=source.graph, k=source.k)


class Confused(Same, Reduction[CoverAndSpare, IndependentSet]):
    def construct(self, source):
        return IndependentSet(graph=source.graph, k=source.k + len(source.spare) - len(source.graph))


class Added(Same, Reduction[IndependentSet, CoverAndSpare]):
    size = {"vertices": "vertices", "spare_vertices": "2"}

    def construct(self, source):
        return CoverAndSpare(spare=nx.empty_graph(2), graph=source.graph, k=source.k)


@pytest.mark.parametrize("rule", [Dropped, Added])
def test_a_right_rule_with_two_graphs_is_proved_for_all_sizes(rule):
    result = check(rule, ["all-sizes", "exhaustive"], effort=0.3)
    assert result.verdict == "holds" and result.all_sizes, result


def test_no_proof_takes_two_graphs_to_be_equally_large():
    assert not check(Confused, "all-sizes").all_sizes
    assert check(Confused, "symbolic").verdict == "refuted"
