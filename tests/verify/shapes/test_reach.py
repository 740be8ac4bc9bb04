"""Each valid small instance that a report's words include is one that the check met."""

import random
from itertools import islice

import pytest

import reductions.problems
from reductions.problems import BUILT_IN, Count, ListOf, MaxCut, Number, Parameter, PrivateMNW, PublicMNW, Sat
from reductions.problems.fields import Field
from reductions.problems.shapes import shapes_with
from tests.cases import case
from tests.verify.shapes.candidates import valid_instances
from tests.verify.shapes.combined import CLASSES, KINDS, problem_of, some_combinations
from tests.verify.shapes.net import Recorder, instances_of_unknowns, spoken_of
from verify.checking.methods.exhaustive_method import every_instance
from verify.checking.verdicts.covered_sizes import every_instance_with

ONCE_MISSED = [
    ("Graph()", "DiGraph()", "ListOf(Integer(), 'vertices')"),
    ("Clauses()", "Clauses(widest=1)"),
    ("ListOf(Graph(), 'items')",),
    ("ListOf(Count(), 'items')",),
    ("Bipartite(weight=Number())",),
    ("Number().maybe()", "Parameter('variables').maybe()"),
    ("ListOf(Number(), 'a').maybe()", "Rational(signed=True)"),
    ("ListOf(Number(), 'clauses', drawn_from=1)", "Clauses()"),
]
WITH, WITHOUT = {"threshold": 1}, {}


def test_every_public_kind_of_field_is_combined():
    public = (getattr(reductions.problems, name) for name in reductions.problems.__all__)
    kinds = {kind.__name__ for kind in public if isinstance(kind, type) and issubclass(kind, Field)}
    assert kinds == set(CLASSES) == {kind.split("(")[0] for kind in KINDS}


@pytest.mark.parametrize("kinds", ONCE_MISSED, ids=" ".join)
def test_the_words_are_true_where_they_once_were_not(kinds):
    problem = problem_of(kinds)
    assert len(spoken_of(problem, valid_instances(problem, 500), effort=1)) > 4


@pytest.mark.parametrize("count", [case(20, is_extra=False), case(250, is_extra=True)])
def test_the_words_are_true_for_combinations_of_fields(count):
    problems = list(map(problem_of, some_combinations(count, count // 2, seed=count)))
    included = [len(spoken_of(problem, valid_instances(problem, 300))) for problem in problems]
    assert sum(number > 4 for number in included) > 0.7 * len(problems)


@pytest.mark.parametrize("problem", BUILT_IN.values(), ids=BUILT_IN)
def test_the_words_are_true_for_a_built_in_problem(problem):
    assert spoken_of(problem, valid_instances(problem, 1500 if "scale" in problem.fields else 200))


class LargestSide(MaxCut):
    threshold = Parameter("vertices").maybe()


class AnyLimits(PublicMNW):
    def validate(self):
        """k and a budget may come together, or neither."""


@pytest.mark.parametrize("extra", [[WITHOUT], [WITH], [WITHOUT, WITH]], ids=["without", "with", "both"])
@pytest.mark.parametrize("problem", [MaxCut, LargestSide])
def test_the_words_say_whether_there_is_a_threshold(problem, extra):
    included = spoken_of(problem, valid_instances(problem, 300), extra_settings=extra)
    assert {instance.threshold is not None for instance in included} == {bool(setting) for setting in extra}


def test_a_subclass_that_allows_more_combinations_gets_them():
    included = spoken_of(AnyLimits, valid_instances(AnyLimits, 4000), effort=1)
    kinds = {(it.k is None, it.costs is None, it.budget is None) for it in included}
    assert len(kinds) == 8


def test_the_words_name_the_settings_that_are_left_out():
    included = spoken_of(PublicMNW, valid_instances(PublicMNW, 1500), left_out=frozenset({"budget", "multiplicity"}))
    assert included and all(set(instance.given()) == {"values", "k"} for instance in included)


@pytest.mark.parametrize(
    ("problem", "shape"),
    [
        (PublicMNW, {"agents": 1, "goods": 1, "k": 1}),
        (PublicMNW, {"agents": 1, "goods": 1, "budget": 1}),
        (PrivateMNW, {"agents": 1, "goods": 1, "multiplicity": 2}),
        (MaxCut, {"vertices": 2}),
        (Sat, {"variables": 1, "clauses": 1, "width": 1}),
        (problem_of(["Graph()", "Graph()"]), {"a_vertices": 2, "b_vertices": 1}),
        (problem_of(["Graph()", "Graph()"]), {"vertices": 2}),
        (problem_of(["ListOf(Integer(), 'vertices')", "Number().maybe()", "Rational().maybe()"]), {"vertices": 2}),
    ],
)
def test_the_words_are_true_for_a_given_shape(problem, shape):
    assert spoken_of(problem, valid_instances(problem, 2000), effort=0.02, shape=shape)


def test_shapes_without_an_empty_clause_do_not_speak_of_one():
    shapes = [{"variables": 1, "clauses": 1, "width": width} for width in (1, 2)]
    words = every_instance_with(Recorder(Sat), [{"shape": shape, "bound": None} for shape in shapes], [])
    assert words == "every instance with exactly 1 variable, exactly 1 clause, width 1 to 2"


def test_a_users_own_kind_of_field_is_named():
    class Even(Number):
        def draw(self, shape, chooser):
            return 2 * chooser.number()

    class Evens(reductions.problems.Problem):
        n = Count()
        numbers = ListOf(Even(), "n")

    words = every_instance_with(Recorder(Evens), [{"shape": {"n": n}, "bound": None} for n in (0, 1)], [])
    assert "(only values that are drawn for Even)" in words


@pytest.mark.parametrize("count", [case(30, is_extra=False), case(500, is_extra=True)])
def test_a_proof_of_a_shape_ranges_over_the_instances_that_the_exhaustive_method_lists(count):
    rng, compared = random.Random(count), 0
    for problem in [*map(problem_of, ONCE_MISSED + some_combinations(count, count // 2, count)), *BUILT_IN.values()]:
        sizes = (0, 1, 1, 2, 2) if len(problem.dimensions()) < 4 else (1,)
        bounds = problem.dimensions().items()
        shape = rng.choice(
            shapes_with(problem, {n: max(low, min(high or 2, rng.choice(sizes))) for n, (low, high) in bounds})
        )
        if len(listed := list(islice(every_instance(problem, shape, 1), 100))) < 100:
            assert instances_of_unknowns(problem, shape, 1) == set(listed), (problem.fields, shape)
            compared += len(listed) > 1
    assert compared > count / 2
