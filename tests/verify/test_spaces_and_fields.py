"""Problems as a user states them, with each kind of field and space, against plain enumeration."""

import json
import random
from fractions import Fraction
from itertools import combinations, pairwise, product

import networkx as nx
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from fairreduce.drawing.figures import instance_latex, instance_svg
from reductions import InputError, Reduction
from reductions.errors import InvalidInstance
from reductions.formats.document import instance_from_json
from reductions.problems import (
    Amounts,
    Bipartite,
    Choices,
    Count,
    DiGraph,
    EdgeSets,
    Graph,
    Groups,
    IndependentSet,
    Index,
    Integer,
    ListOf,
    MaxCut,
    Number,
    Orders,
    Problem,
    Ranking,
    Rational,
    Subsets,
    ThreePartition,
    Together,
    VertexOf,
    VerticesOf,
    exists,
    for_all,
)
from tests import oracle
from tests.unaided_solving import solve
from verify import check
from verify.exports import export
from verify.exports.models import solution_from_model


class SignedSum(Problem):
    numbers = ListOf(Integer(), "numbers")
    target = Integer(total_of="numbers")
    forced = Index("numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def constraints(self, chosen):
        yield "it adds up", sum(self.numbers[i] for i in chosen) == self.target
        yield "the forced one is chosen", self.forced in chosen


class Cheapest(Problem):
    minimise = True
    prices = ListOf(Rational(signed=True), "items")
    shares = ListOf(Rational(), "items")
    threshold = Rational(signed=True).maybe("threshold")

    def space(self):
        return Subsets(range(len(self.prices)), "items")

    def constraints(self, chosen):
        yield "a whole is reached", sum(self.shares[i] for i in chosen) >= 1

    def objective(self, chosen):
        return sum(self.prices[i] for i in chosen)


class Consensus(Problem):
    candidates = Count()
    votes = ListOf(Ranking("candidates"), "voters")

    def space(self):
        return Orders(range(self.candidates), "candidates")

    def objective(self, order):
        return sum(vote[place] == order[place] for vote in self.votes for place in range(self.candidates))


class Matching(Problem):
    graph = Bipartite(weight=Integer())

    def space(self):
        return EdgeSets(self.graph)

    def constraints(self, chosen):
        for v, side in self.graph.nodes(data="bipartite"):
            yield "no vertex is overused", sum(v in edge for edge in chosen) <= 1 + side

    def objective(self, chosen):
        return sum(self.graph[u][v]["weight"] for u, v in self.graph.edges if (u, v) in chosen)


class Detour(Problem):
    graph = DiGraph(weight=Number())
    start = VertexOf()
    closed = VerticesOf()

    def space(self):
        return Together(Subsets(list(self.graph), "vertices"), Orders(self.graph, "vertices"))

    def constraints(self, solution):
        kept, order = solution
        yield "it starts right", order[0] == self.start
        yield "nothing closed is kept", kept.isdisjoint(self.closed)
        for u, v in pairwise(order):
            yield "a kept vertex goes on", u not in kept or self.graph.has_edge(u, v)

    def objective(self, solution):
        return sum(w for u, _, w in self.graph.edges(data="weight") if u in solution[0])


class Change(Problem):
    coins = ListOf(Number(), "coins")
    amount = Number(total_of="coins")

    def space(self):
        return Amounts([20 if i == 0 else 2 for i in range(len(self.coins))], "coins")

    def constraints(self, counts):
        yield "it adds up", sum(count * coin for count, coin in zip(counts, self.coins)) == self.amount


class Teams(Problem):
    minimise = True
    skills = ListOf(Number(), "people")
    domain = {"someone is skilled": lambda it: any(skill > 0 for skill in it.skills)}

    def space(self):
        return Groups(range(len(self.skills)), 3, "people")

    def objective(self, teams):
        return max(sum(self.skills[i] for i in team) for team in teams)


PROBLEMS = [SignedSum, Cheapest, Consensus, Matching, Detour, Change, Teams]
each_problem = pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.id)


def good_ones(instance):
    found = [solution for solution in instance.space() if instance.accepts(solution)]
    if instance.is_question or not found:
        return set(found)
    best = (min if getattr(instance, "minimise", False) else max)(map(instance.objective, found))
    return {solution for solution in found if instance.objective(solution) == best}


def small_ones(problem, how_many):
    return (one for one in oracle.instances(problem, how_many, 4) if max(one.numbers_held(), default=0) < 10**4)


@each_problem
def test_every_solver_finds_what_enumeration_finds(problem):
    for instance in small_ones(problem, 14):
        expected = good_ones(instance)
        for name in ("enumerate", "sat", "z3", "cp-sat"):
            if 0 not in instance.space().radices:
                found = solve(instance, name, all=len(expected) < 30)
                assert found.solution in expected if expected else found.status == "no"
                assert found.solutions is None or set(found.solutions) == expected


@each_problem
def test_instances_and_solutions_pass_through_json_and_are_drawn(problem):
    for instance in oracle.instances(problem, 12, 4):
        assert instance_from_json(json.loads(json.dumps(instance.to_json())), [problem]) == instance
        space = instance.space()
        for solution in list(space)[:40]:
            assert space.load(json.loads(json.dumps(space.dump(solution)))) == solution
            assert space.from_digits(space.digits(solution)) == solution
        assert "<svg" in instance_svg(instance) and instance_latex(instance) is not None


def test_amounts_in_binary_come_back_from_another_solver():
    instance = Change(coins=[7, 100, 1], amount=7 * 19 + 101)
    with Solver(bootstrap_with=CNF(from_string=export(instance, "cnf")).clauses) as other:
        assert other.solve()
        assert solution_from_model(f"v {' '.join(map(str, other.get_model()))}", instance) == (19, 1, 1)


def test_an_amount_may_be_huge():
    class Large(Change):
        def space(self):
            return Amounts([10**9] * len(self.coins), "coins")

    assert solve(Large(coins=[6, 10], amount=16 * 10**9 - 6)).solution == (10**9 - 1, 10**9)
    assert solve(Large(coins=[6, 10], amount=10**9 + 1)).status == "no"


def same_instance(problem, change=None):
    fields = FIELDS[problem]

    class Rule(Reduction[problem, problem]):
        def construct(self, source):
            return problem(**fields(source)) if change is None else change(source)

        def forward(self, source, solution):
            return solution

        def backward(self, source, solution):
            return solution

    return Rule


FIELDS = {
    SignedSum: lambda s: {"numbers": [-a for a in s.numbers], "target": -s.target, "forced": s.forced},
    Cheapest: lambda s: {"prices": [p * Fraction(2, 3) for p in s.prices], "shares": s.shares},
    Consensus: lambda s: {"candidates": s.candidates, "votes": [list(vote) for vote in s.votes]},
    Matching: lambda s: {"graph": s.graph},
    Detour: lambda s: {"graph": s.graph, "start": s.start, "closed": s.closed},
    Change: lambda s: {"coins": [2 * coin for coin in s.coins], "amount": 2 * s.amount},
    Teams: lambda s: {"skills": list(s.skills)},
}


@each_problem
def test_a_right_rule_is_proved_for_shapes_and_for_all_sizes(problem):
    rule = same_instance(problem)
    assert check(rule, "symbolic", effort=0.2).proved
    if problem is not Matching:  # A sum over a set of undirected edges is read, but stays open.
        result = check(rule, "all-sizes")
        assert result.all_sizes, result.why_not_all_sizes


def without_light_edges(source):
    graph = nx.Graph()
    graph.add_nodes_from(source.graph.nodes(data=True))
    graph.add_weighted_edges_from((u, v, w if w != -3 else 3) for u, v, w in source.graph.edges(data="weight"))
    return Matching(graph=graph)


def reversed_arcs(source):
    graph = nx.DiGraph()
    graph.add_nodes_from(source.graph)
    graph.add_weighted_edges_from((v, u, w) for u, v, w in source.graph.edges(data="weight"))
    return Detour(graph=graph, start=source.start, closed=source.closed)


WRONG = {
    SignedSum: lambda s: SignedSum(numbers=[abs(a) for a in s.numbers], target=abs(s.target), forced=s.forced),
    Cheapest: lambda s: Cheapest(prices=s.prices, shares=[x if x >= Fraction(2, 3) else 0 for x in s.shares]),
    Consensus: lambda s: Consensus(candidates=s.candidates, votes=[vote[::-1] for vote in s.votes]),
    Matching: without_light_edges,
    Detour: reversed_arcs,
    Change: lambda s: Change(coins=s.coins, amount=s.amount + (s.amount == 3)),
    Teams: lambda s: Teams(skills=[skill % 5 for skill in s.skills]),
}


@each_problem
@pytest.mark.parametrize("method", ["symbolic", "random"])
def test_a_wrong_rule_is_refuted_and_shrunk(problem, method):
    rule = same_instance(problem, WRONG[problem])
    failure = check(rule, method).counterexample
    assert max(failure.source.sizes.values()) <= 3 and max(failure.source.numbers_held(), default=0) <= 9
    assert method == "random" or not check(rule, "all-sizes", effort=0.2).all_sizes


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Consensus(candidates=3, votes=[[0, 1, 1]]), "2 is missing"),
        (lambda: SignedSum(numbers=[1], target=0, forced=1), "not among the 1 number"),
        (lambda: Cheapest(prices=["x"], shares=[0]), "a fraction such as"),
        (lambda: Cheapest(prices=[0], shares=["-1/2"]), "must not be negative"),
        (lambda: Matching(graph=nx.path_graph(2)), "needs a side"),
        (lambda: Matching(graph={"nodes": [0, 1], "edges": [[0, 1]], "left": []}), "joins its two sides"),
        (lambda: Detour(graph=nx.path_graph(2), start=0, closed=[]), "expected a directed graph"),
        (lambda: Detour(graph=nx.DiGraph([(0, 1)]), start=2, closed=[]), "start is a vertex"),
        (lambda: MaxCut(graph=nx.Graph([(0, 1, {"cost": 2})])), 'but no "weight"'),
        (lambda: MaxCut(graph={"nodes": [0, 1], "edges": [[0, 1, 2], [1, 0, 3]]}), "listed twice"),
        (lambda: ThreePartition(numbers=[1, 1, 10], target=12), "between a quarter and a half"),
    ],
)
def test_a_bad_instance_is_refused_with_its_cause(make, cause):
    with pytest.raises(InvalidInstance, match=cause):
        make()


@pytest.mark.parametrize(
    ("space", "solution", "cause"),
    [
        (Orders("abc", "cities"), ["a", "a", "b"], "city 'c' is missing"),
        (Orders("ab"), {"a", "b"}, "not a set"),
        (Groups("ab", 2), [["a"], ["a", "b"]], "exactly one group"),
        (Groups("ab", 1), [["a"], ["b"]], "at most 1 group"),
        (EdgeSets(nx.DiGraph([(0, 1)])), [(1, 0)], "no edge"),
        (Together(Subsets([1]), Choices([2])), [[1]], "in 2 parts"),
    ],
)
def test_a_bad_solution_is_refused_with_its_cause(space, solution, cause):
    with pytest.raises(InputError, match=cause):
        space.parse(solution)


def test_weights_are_kept_or_their_loss_is_said():
    graph = nx.Graph([(0, 1, {"weight": 5}), (1, 2)])
    assert solve(MaxCut(graph=graph)).to_json()["objective"] == 6
    assert EdgeSets(graph).parse([(1, 0)]) == {(0, 1)}
    with pytest.warns(UserWarning, match="weights of a graph's edges are dropped"):
        IndependentSet(graph=graph, k=1)


def test_a_target_outside_its_domain_refutes_the_rule():
    failure = check(same_instance(Teams, lambda s: Teams(skills=[skill // 2 for skill in s.skills]))).counterexample
    assert "someone is skilled" in failure.reason and failure.source.skills == (1,)


class Forcing(Problem):
    """Can the marked vertices be coloured so that no colouring of the others makes the whole proper?"""

    graph = Graph()
    marked = VerticesOf()

    def space(self):
        return Choices([3] * len(self.marked), "marked")

    def constraints(self, first):
        others = [v for v in self.graph if v not in self.marked]

        def clashes(rest):
            colour = dict(zip([*sorted(self.marked), *others], [*first, *rest]))
            return any(colour[u] == colour[v] for u, v in self.graph.edges)

        yield (
            "it is proper so far",
            all(
                first[i] != first[j]
                for (i, u), (j, v) in combinations(enumerate(sorted(self.marked)), 2)
                if self.graph.has_edge(u, v)
            ),
        )
        yield "it does not extend", for_all(Choices([3] * len(others)), clashes)


@pytest.mark.parametrize("size", [7, 11])
def test_a_quantifier_is_decided_whether_written_out_or_refined(size):
    rng, answers = random.Random(size), set()
    for _ in range(6):
        graph = nx.gnp_random_graph(size, rng.choice((0.1, 0.3)), seed=rng.randrange(999))
        proper = [c for c in product(range(3), repeat=size) if all(c[u] != c[v] for u, v in graph.edges)]
        starts = {
            c for c in product(range(3), repeat=4) if all(c[u] != c[v] for u, v in graph.subgraph(range(4)).edges)
        }
        expected = starts - {colours[:4] for colours in proper}
        assert set(solve(Forcing(graph=graph, marked=range(4)), all=True).solutions) == expected
        answers.add(bool(expected))
    assert answers == {True, False}


def test_a_quantifier_over_a_huge_space_goes_to_a_solver():
    assert exists(Subsets(range(60)), lambda chosen: len(chosen) == 41 and 7 not in chosen)
    assert for_all(Subsets(range(60)), lambda chosen: sum(2 * i for i in chosen) != 1)
