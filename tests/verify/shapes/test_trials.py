"""Wrong rules whose faults lie in instances that are easy to leave out."""

from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from reductions import Reduction
from reductions.problems import Count, ListOf, Number, Parameter, PrivateMNW, Problem, Subsets, SubsetSum, VertexCover
from reductions.user_files import rule_named
from tests.cases import case
from tests.verify.shapes.words import includes
from verify import check
from verify.checking import RuleSubject
from verify.checking.entry import checked
from verify.checking.tasks.options import Options

TRIALS = Path(__file__).parents[2] / "trials"
FAILING = {
    "shapes/threshold_parameter": {"graph": nx.path_graph(2), "threshold": 2},
    "shapes/rational_denominators": {"numbers": [Fraction(1, 2), Fraction(1, 3)]},
    "shapes/vertex_order": {"graph": {"nodes": [1, 0, 2], "edges": [[0, 2]]}, "k": 1},
    "shapes/optional_field": {"numbers": [1, 1], "target": 2, "limit": 1},
    "shapes/weights_before_graph": {"graph": nx.empty_graph(1), "k": 0},
    "wrong/names_never_drawn": {"values": [[1]], "k": 1, "goods": ["park"]},
    "wrong/two_graphs": {"host": nx.empty_graph(2), "pattern": nx.empty_graph(1)},
}


def trial(name):
    return rule_named(str(TRIALS / f"{name}.py"))


@pytest.mark.parametrize(
    ("name", "blame"),
    [
        ("threshold_parameter", "construction"),
        ("rational_denominators", "construction"),
        ("optional_field", "construction"),
        ("weights_before_graph", "construction"),
        case("vertex_order", "backward", is_extra=True),
        case("fas_k", "construction", is_extra=True),
    ],
)
def test_the_default_check_refutes_it(name, blame):
    # A long limit on time leaves the budgets as they are, and lets a busy machine finish.
    result = checked(RuleSubject(trial(f"shapes/{name}")), Options(safety_limit=300))
    assert result.verdict == "refuted" and result.counterexample.blame == blame, result


@pytest.mark.parametrize("name", FAILING)
def test_no_proof_speaks_of_the_instance_that_fails(name):
    rule = trial(name)
    failing = rule.source(**FAILING[name])
    assert check(rule, instance=failing).verdict == "refuted"
    shape = {name: failing.sizes[name] for name in failing.dimensions()}
    for result in (check(rule, "symbolic", effort=0.1), check(rule, shape=shape)):
        assert result.verdict == "refuted" or not includes(result.proved, failing), result


class Same:
    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


class Bounded(SubsetSum):
    fewest = Number().maybe()
    most = Number().maybe()

    def constraints(self, solution):
        yield from super().constraints(solution)
        yield "enough", self.fewest is None or len(solution) >= self.fewest
        yield "not too many", self.most is None or len(solution) <= self.most


class WrongWithBoth(Same, Reduction[Bounded, Bounded]):
    def construct(self, source):
        return source if source.fewest is None else source.replace(most=None)


class WrongWithAScale(Same, Reduction[PrivateMNW, PrivateMNW]):
    def construct(self, source):
        return source.replace(values=[[value // (source.scale or 1) for value in row] for row in source.values])


class WrongWithAFarK(Same, Reduction[VertexCover, VertexCover]):
    def construct(self, source):
        return source.replace(k=source.k % (3 * len(source.graph) + 4))


@pytest.mark.parametrize(
    ("rule", "method"),
    [
        *((WrongWithBoth, method) for method in ("exhaustive", "random", "symbolic", "wide")),
        (WrongWithAScale, "random"),
        (WrongWithAFarK, "random"),
    ],
)
def test_a_method_alone_meets_the_rare_fields(rule, method):
    assert check(rule, method, count=1000).verdict == "refuted"


class Pick(Problem):
    n = Count()
    sizes_of_items = ListOf(Number(), "n")
    k = Parameter(up_to="n")

    def space(self):
        return Subsets(range(self.n), "n")

    def constraints(self, chosen):
        yield "k are chosen", len(chosen) == self.k


class Identity(Reduction[Pick, Pick]):
    def construct(self, source):
        return source


def test_a_report_names_a_dimension_that_is_no_plural():
    result = check(Identity, ["exhaustive", "random"], effort=0.1, count=40)
    assert result.verdict == "holds" and "some with n = " in result.searched
