import itertools

import networkx as nx
import pytest

import reductions
from reductions import Reduction
from reductions.graph import reduction_graph
from reductions.problems import (
    BUILT_IN,
    Choices,
    Clique,
    IndependentSet,
    ListOf,
    Number,
    Partition,
    Problem,
    SetCover,
    SubsetSum,
    VertexCover,
)
from reductions.user_files import load_file, rule_named
from tests.unaided_solving import solve
from verify import assert_holds, check
from verify.checking.subjects.rules.growth import growth_warnings
from verify.checking.subjects.rules.rule_subject import RuleSubject

QUICK = {"effort": 0.05, "count": 20}


def test_every_problem_is_on_a_chain_from_sat():
    assert nx.descendants(reduction_graph(), "sat") == set(BUILT_IN) - {"sat"}


GALLERY = {
    "never_opposite": ("construction", {"variables": 1, "clauses": 2, "width": 1}),
    "k_off_by_one": ("construction", {"clauses": 2}),
    "missing_conflicts": ("construction", {"clauses": 2}),
    "isolated_vertices": ("construction", {"vertices": 2, "k": 1}),
    "rounded_half": ("construction", {"numbers": 2, "bits": 2}),
    "inequality": ("construction", {"numbers": 3, "bits": 3}),
    "free_edges": ("construction", {"elements": 3, "sets": 3}),
    "counted_from_one": ("backward", {"vertices": 3}),
    "unused_variable": ("crash", {"variables": 1}),
    "intended_certificate": ("backward", {"elements": 2, "sets": 2, "k": 1}),
}


def test_the_gallery_is_complete(root):
    assert {path.stem for path in (root / "examples" / "wrong").glob("*.py")} == set(GALLERY)


@pytest.mark.parametrize("name", GALLERY)
def test_each_wrong_reduction_is_refuted_on_a_small_instance_with_the_right_blame(root, name):
    blame, most = GALLERY[name]
    failure = check(rule_named(str(root / "examples" / "wrong" / f"{name}.py"))).counterexample
    assert failure.blame == blame
    assert all(failure.source.measures()[measure] <= limit for measure, limit in most.items())


def test_a_new_problem_gets_solving_shrinking_and_proof(root):
    loaded = load_file(root / "examples" / "hitting_set.py")
    (hitting_set,) = loaded.problems
    instance = hitting_set(points=3, groups=[[0, 1], [1, 2]], k=1)
    assert all(solve(instance, name, all=True).solutions == ({1},) for name in ("enumerate", "z3"))
    assert assert_holds(loaded.rules["SetCoverToHittingSet"], "symbolic", effort=0.1).coverage[0].shapes

    class Untransposed(Reduction[hitting_set, SetCover]):
        def construct(self, source):
            return SetCover(elements=source.points, sets=source.groups, k=source.k)

    assert sum(check(Untransposed, "random").counterexample.source.sizes.values()) == 1


class Makespan(Problem):
    """Plain Python with branches, and an objective that is a number."""

    jobs = ListOf(Number(), "jobs")

    def space(self):
        return Choices([2] * len(self.jobs), "jobs", "machine")

    def objective(self, solution):
        return -max(sum(job for job, on in zip(self.jobs, solution) if on == machine) for machine in (0, 1))


def test_a_new_optimisation_problem_in_plain_python():
    class Reversed(Reduction[Makespan, Makespan]):
        def construct(self, source):
            return Makespan(jobs=source.jobs[::-1])

        def backward(self, source, solution):
            return solution[::-1]

    assert all(
        len(solve(Makespan(jobs=[3, 3, 2, 2, 2]), name, all=True).solutions) == 2 for name in ("enumerate", "z3")
    )
    assert_holds(Reversed, **QUICK)
    Reversed.backward = lambda self, source, solution: solution
    assert check(Reversed, "symbolic").verdict == "refuted"


def test_a_failed_assertion_shows_the_counterexample(root):
    with pytest.raises(AssertionError, match=r"construction is wrong\n  source  Partition\(numbers=\[1\]\)"):
        assert_holds(rule_named(str(root / "examples/wrong/rounded_half.py")))


def sums(numbers):
    return [sum(chosen) for size in range(len(numbers) + 1) for chosen in itertools.combinations(numbers, size)]


def answer(is_yes):
    return SubsetSum(numbers=[], target=int(not is_yes))


@pytest.mark.parametrize(
    ("construct", "warning"),
    [
        (lambda s: answer(solve(s).status == "yes"), "calls a solver (verify, at "),
        (
            lambda s: answer(sum(s.numbers) in [2 * total for total in sums(s.numbers)]),
            "running time seems to grow exponentially in the size",
        ),
        (
            lambda s: SubsetSum(numbers=[2 * a for a in s.numbers] + [0] * 2 ** len(s.numbers), target=sum(s.numbers)),
            "target's size seems to grow exponentially in the size",
        ),
        (
            lambda s: SubsetSum(numbers=[2 * a for a in s.numbers] + [0] * sum(s.numbers), target=sum(s.numbers)),
            "target's size seems to grow exponentially in the bit length",
        ),
    ],
)
def test_right_answers_are_not_enough(construct, warning):
    class Rule(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return construct(source)

    result = check(Rule, "exhaustive", shape={"numbers": 2}, effort=0.001)
    assert result.verdict == "holds" and any(warning in text for text in result.warnings), result.warnings
    assert "solver" in warning or "measured" in result.warnings[0]


def test_a_rule_that_calls_a_solver_is_proved_only_up_to_a_stated_bound():
    class Cheat(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return answer(solve(source, "z3").status == "yes")

    assert "numbers ≤ 3" in check(Cheat, shape={"numbers": 1}).coverage[0].sizes


@pytest.mark.parametrize("rule", reductions.all_rules(), ids=lambda rule: rule.id)
def test_no_built_in_rule_draws_a_warning(rule):
    assert list(growth_warnings(rule, RuleSubject(rule))) == []


def test_a_polynomial_of_high_degree_draws_no_warning():
    class Quartic(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(
                numbers=[2 * a for a in source.numbers] + [0] * len(source.numbers) ** 4, target=sum(source.numbers)
            )

    assert list(growth_warnings(Quartic(), RuleSubject(Quartic()))) == []


def test_a_rule_that_assumes_numbered_vertices_must_say_so():
    class ByPosition(Reduction[VertexCover, SetCover]):
        def construct(self, source):
            edges = list(source.graph.edges)
            sets = [[i for i, edge in enumerate(edges) if v in edge] for v in range(len(source.graph))]
            return SetCover(elements=len(edges), sets=sets, k=source.k)

    assert check(ByPosition, effort=0.05).verdict == "refuted"
    ByPosition.hypotheses = {
        "vertices are 0, 1, 2, …": lambda source: set(source.graph) == set(range(len(source.graph)))
    }
    assert_holds(ByPosition, **QUICK)


def test_networkx_functions_work_on_unknown_graphs():
    class Complement(Reduction[IndependentSet, Clique]):
        def construct(self, source):
            return Clique(graph=nx.complement(source.graph), k=source.k)

    assert assert_holds(Complement, shape={"vertices": 3, "k": 2}).coverage[0].shapes[0]["paths"] == 1
