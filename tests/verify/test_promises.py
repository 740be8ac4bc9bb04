"""Opposite answers, gaps, ratios and losses: each is confirmed where it is kept, and refuted where it is not."""

from fractions import Fraction

import networkx as nx
import pytest

from reductions import Gap, InputError, KeepsRatio, Loses, Opposite, Reduction, rule
from reductions.problems import (
    Clauses,
    Count,
    Graph,
    HamiltonianCycle,
    Partition,
    PrivateLeximin,
    Problem,
    Sat,
    Subsets,
    ThreeSat,
    TravellingSalesman,
    for_all,
)
from verify import check, solve
from verify.checking import RuleSubject
from verify.checking.methods import wide_method
from verify.checking.tasks.examining import TaskTimer
from verify.checking.tasks.kinds import WideFamily, WideTask
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import Tally
from verify.paper.hardness import PositiveOrZero
from verify.solving.lifting import lift_result


class Tautology(Problem):
    variables = Count()
    clauses = Clauses()

    def space(self):
        return Subsets([])

    def constraints(self, _):
        def has_a_true_term(true):
            return any(all((abs(x) in true) == (x > 0) for x in term) for term in self.clauses)

        yield "it is always true", for_all(Subsets(range(1, self.variables + 1)), has_a_true_term)


class Negating(Reduction[ThreeSat, Tautology]):
    promise = Opposite()

    def construct(self, source):
        return Tautology(variables=source.variables, clauses=[[-x for x in clause] for clause in source.clauses])


class Truncating(Negating):
    def construct(self, source):
        return Tautology(variables=source.variables, clauses=[[-x for x in c[:1]] for c in source.clauses])


class LongDetours(Reduction[HamiltonianCycle, TravellingSalesman]):
    promise = Gap(yes=0, no=10)
    hypotheses = {"three vertices": lambda source: len(source.vertices) >= 3}

    def construct(self, source):
        vertices, graph = source.vertices, source.graph
        return TravellingSalesman(distances=[[0 if graph.has_edge(u, v) else 10 for v in vertices] for u in vertices])

    def forward(self, source, order):
        city = {vertex: index for index, vertex in enumerate(source.vertices)}
        return [city[vertex] for vertex in order]

    def backward(self, source, tour):
        return [source.vertices[city] for city in tour]


class TooWide(LongDetours):
    promise = Gap(yes=0, no=lambda source: 4 * len(source.vertices))


class Closed(LongDetours):
    promise = Gap(yes=10, no=10)


class ShortOfYes(LongDetours):
    def forward(self, source, order):
        return list(range(len(order)))


class Vertices(Problem):
    graph = Graph()

    def space(self):
        return Subsets(list(self.graph), "vertices")

    def objective(self, chosen):
        return len(chosen)


class MostIndependent(Vertices):
    def constraints(self, chosen):
        yield "no edge is inside", not any(u in chosen and v in chosen for u, v in self.graph.edges)


class LargestClique(Vertices):
    def constraints(self, chosen):
        yield "all are joined", all(u == v or self.graph.has_edge(u, v) for u in chosen for v in chosen)


class LeastCover(Vertices):
    minimise = True

    def constraints(self, chosen):
        yield "each edge is met", all(u in chosen or v in chosen for u, v in self.graph.edges)


class Complementing(Reduction[MostIndependent, LargestClique]):
    promise = KeepsRatio()

    def construct(self, source):
        return LargestClique(graph=nx.complement(source.graph))

    def backward(self, source, chosen):
        return chosen


class TheRest(Reduction[MostIndependent, LeastCover]):
    promise = Loses(0)

    def construct(self, source):
        return LeastCover(graph=source.graph)

    def forward(self, source, chosen):
        return set(source.graph) - chosen

    backward = forward


class TheRestByRatio(TheRest):
    promise = KeepsRatio()


class Halved(TheRest):
    promise = Loses(scale=Fraction(1, 2))


class DroppingOne(Complementing):
    promise = Loses(1)

    def backward(self, source, chosen):
        return [vertex for vertex in source.graph if vertex in chosen][1:]


class DroppingOneInSilence(DroppingOne):
    promise = Loses(0)


class Misfit(LongDetours):
    promise = Opposite()


RIGHT = [Negating, LongDetours, PositiveOrZero, Complementing, TheRest, DroppingOne]
WRONG = {
    Truncating: "should be opposite",
    TooWide: "a no-instance, and the target has the optimum 10",
    Closed: "leaves no gap",
    ShortOfYes: "is worth only",
    TheRestByRatio: "keeps the approximation ratio",
    Halved: "times 1/2",
    DroppingOneInSilence: "is worth 0 where the best is 1",
    Misfit: "needs a target that is a yes/no question",
}
each_method = pytest.mark.parametrize("method", ["random", "symbolic"])


@each_method
@pytest.mark.parametrize("kept", RIGHT)
def test_a_promise_that_is_kept_holds(kept, method):
    assert check(kept, method, count=40, effort=0.15).verdict == "holds"


@each_method
@pytest.mark.parametrize("broken", WRONG)
def test_a_broken_promise_is_refuted(broken, method):
    assert WRONG[broken] in check(broken, method).counterexample.reason


@pytest.mark.parametrize("kept", [LongDetours, PositiveOrZero, Complementing, TheRest])
def test_a_promise_is_proved_for_all_sizes(kept):
    result = check(kept, "all-sizes")
    assert result.all_sizes, result.why_not_all_sizes


@pytest.mark.parametrize("broken", WRONG)
def test_a_broken_promise_is_not_proved(broken):
    assert not check(broken, "all-sizes", effort=0.2).all_sizes


def test_chains_and_lifting_heed_the_promise():
    chain = rule("sat-to-3-sat") >> Negating()
    assert isinstance(chain.promise, Opposite) and not chain.has_backward
    for clauses, answer in (([[1], [-1]], "no"), ([[1]], "yes")):
        source = Sat(variables=1, clauses=clauses)
        assert lift_result(source, chain, solve(chain.construct(source))).status == answer
    for graph, answer in ((nx.path_graph(4), "no"), (nx.cycle_graph(4), "yes")):
        source, gap = HamiltonianCycle(graph=graph), LongDetours()
        assert lift_result(source, gap, solve(gap.construct(source))).status == answer
    source, lossy = MostIndependent(graph=nx.empty_graph(2)), DroppingOne()
    assert lift_result(source, lossy, solve(lossy.construct(source))).status == "feasible"
    first = type(rule("directed-hamiltonian-cycle-to-hamiltonian-cycle"))()
    assert "'three vertices'" in check(first >> LongDetours(), "random", count=20).counterexample.reason
    first.hypotheses = {"there is a vertex": lambda source: len(source.graph) > 0}
    assert check(first >> LongDetours(), "random", count=20).verdict == "holds"

    class Again(Reduction[LargestClique, LargestClique]):
        def construct(self, source):
            return source

    with pytest.raises(InputError, match="does not carry over"):
        Complementing() >> Again()


def test_a_gap_into_a_target_without_agents_is_refuted_and_no_crash():
    class Nobody(Reduction[Partition, PrivateLeximin]):
        promise = Gap(yes=2, no=1)

        def construct(self, source):
            return PrivateLeximin(values=[])

    assert "optimum 0" in check(Nobody, "exhaustive").counterexample.reason


def test_a_gap_that_closes_only_on_large_instances_is_refuted():
    class FixedPenalty(Reduction[HamiltonianCycle, TravellingSalesman]):
        hypotheses = {"three vertices": lambda source: len(source.graph) >= 3}
        promise = Gap(yes=lambda source: len(source.graph), no=lambda source: 3 * len(source.graph))

        def construct(self, source):
            graph = source.graph
            return TravellingSalesman(distances=[[1 if graph.has_edge(u, v) else 60 for v in graph] for u in graph])

        def forward(self, source, cycle):
            return [source.vertices.index(vertex) for vertex in cycle]

        def backward(self, source, tour):
            return [source.vertices[index] for index in tour]

    subject, options, tally = RuleSubject(FixedPenalty()), Options(("wide",)), Tally()
    wide_method.run(subject, options, WideTask(WideFamily.PLANTED, 0.5), tally, TaskTimer(60))
    assert len(tally.suspect["graph"]["nodes"]) > 30
