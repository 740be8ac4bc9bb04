"""A subclass of a built-in problem is solved, exported and judged by its own definition."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest

from reductions import InputError
from reductions.problems import (
    BUILT_IN,
    Count,
    ListOf,
    Number,
    PrivateMNW,
    Problem,
    PublicLeximin,
    PublicMNW,
    Subsets,
    VertexCover,
)
from reductions.problems.built_in import built_in_definition, changed_members, is_always_feasible
from reductions.problems.welfare import Leximin
from tests.trials.answers.filled_to_k import GoodsAndBads
from tests.trials.answers.minimised_welfare import Worst
from tests.trials.claims.claim_capped_utilities import Capped
from tests.trials.claims.claim_chores_leximin import GoodsAndChores
from tests.trials.claims.claim_own_constraints import NoNeighbours
from verify import fairness, solve
from verify.exports import export
from verify.runtime import SOLVER_NAMES
from verify.solving.choice import NoSolver


class Lenient:
    def is_feasible(self, chosen):
        return len(chosen) <= self.k + 1


class OneMore(Lenient, PublicMNW):
    pass


class OtherOrder(PublicMNW):
    order = Leximin


class Taxed(PublicLeximin):
    def utilities(self, chosen):
        return [total - 2 * len(chosen) for total in super().utilities(chosen)]


class FirstCountsTwice(PublicMNW):
    @property
    def weights(self):
        return (2,) + (1,) * (len(self.values) - 1)


class Pricey(PublicMNW):
    @property
    def allowance(self):
        return self.k - 1


def test_what_counts_as_a_change():
    for problem in BUILT_IN.values():
        assert built_in_definition(problem) is problem
        assert built_in_definition(type("Same", (problem,), {"helper": len, "__doc__": "Same."})) is problem
    assert [changed_members(cls) for cls in (Worst, OneMore, GoodsAndBads)] == [
        ("minimise",),
        ("is_feasible",),
        ("values",),
    ]
    assert built_in_definition(type("Wider", (VertexCover,), {"more": Count()})) is None
    assert is_always_feasible(PublicMNW) and not is_always_feasible(Pricey)


@pytest.mark.parametrize(
    "problem",
    [GoodsAndBads, Worst, GoodsAndChores, Capped, NoNeighbours, OneMore, OtherOrder, Taxed, FirstCountsTwice, Pricey],
)
def test_every_solver_that_takes_it_finds_the_plain_optimum(problem):
    rng, is_public = random.Random(0), "k" in problem.fields
    least = -5 if problem in (GoodsAndBads, GoodsAndChores) else 0
    for goods in (3, 13 if is_public else 7):
        values = [[rng.randint(least, 5) for _ in range(goods)] for _ in range(2)]
        instance = problem(values=values, **{"k": 2} if is_public else {})
        best = (min if problem is Worst else max)(
            map(instance.objective, filter(instance.is_feasible, instance.space()))
        )
        results = []
        for solver in SOLVER_NAMES:
            with suppress(NoSolver):
                results.append(solve(instance, solver))
        assert len(results) >= 2
        for result in results:
            assert result.fault is None and instance.is_feasible(result.solution)
            assert instance.objective(result.solution) == best, result.solver


def test_the_answers_of_the_trials():
    assert solve(GoodsAndBads(values=[[1, -5]], k=2)).solution == {0}
    assert sorted(solve(Worst(values=[range(1, 8), range(7, 0, -1)])).utilities) == [0, 28]
    chores = GoodsAndChores(values=[[-1, 1, -8, -7, 1, 2, -5], [-8, 2, -4, 2, 2, -1, -3]])
    assert sorted(solve(chores).utilities) == [-1, 1]


def test_what_cannot_be_stated_is_not_exported():
    for instance in [Worst(values=[[1, 2]], threshold=2), Taxed(values=[[1, 2]], k=1, threshold=[0])]:
        with pytest.raises(InputError, match="cannot be compiled"):
            export(instance, "cnf")


class Some(Problem):
    numbers = ListOf(Number(), "numbers")

    def space(self):
        return Subsets(range(len(self.numbers)))


def test_a_users_flag_and_own_test_of_acceptance():
    class Hopeful(Some):
        always_feasible = True

        def constraints(self, chosen):
            yield "too many are chosen", len(chosen) > len(self.numbers)

        def objective(self, chosen):
            return len(chosen)

    class Lax(Some):
        def constraints(self, chosen):
            yield "too many are chosen", len(chosen) > len(self.numbers)

        def accepts(self, chosen):
            return chosen == {1, 4}

    assert solve(Hopeful(numbers=[1] * 8)).status == "no"
    assert solve(Lax(numbers=[1] * 8)).solution == {1, 4}


def test_branch_and_bound_takes_no_problem_that_only_looks_like_a_cover():
    class Either(Some):
        def constraints(self, chosen):
            yield "at most two are chosen", len(chosen) <= 2
            yield "one of two sums is large", sum(chosen) >= 9 or sum(self.numbers[i] for i in chosen) >= 9

    with suppress(NoSolver):
        result = solve(Either(numbers=[1] * 8), "branch-and-bound")
        assert (result.status, result.fault) == ("yes", None)
    assert solve(Either(numbers=[1] * 8)).status == "yes"


class Restated(PrivateMNW):
    def utilities(self, owners):
        return super().utilities(owners)


def test_notions_on_own_utilities_agree_with_the_built_in_ones_where_the_utilities_do():
    rng, seen = random.Random(0), set()
    notions = [fairness.ef, fairness.ef1, fairness.efx, fairness.prop, fairness.pareto_optimal]
    for _ in range(60):
        values = [[rng.randint(0, 3) for _ in range(4)] for _ in range(rng.randint(1, 3))]
        owners = [rng.randrange(len(values)) for _ in range(4)]
        for notion in [*notions, lambda *given: fairness.efx(*given, worthless_too=True)]:
            holds = notion(PrivateMNW(values=values), owners).holds
            assert notion(Restated(values=values), owners).holds == holds
            seen.add((notion.__name__, holds))
    assert len(seen) == 12


def test_notions_follow_a_subclass_or_are_undefined():
    capped, apart = Capped(values=[[2, 2, 2]] * 2), NoNeighbours(values=[[1, 1]], k=2)
    assert fairness.ef(capped, [0, 0, 1]) and not fairness.ef1(capped, [0, 0, 0])
    assert fairness.prop_share(capped, 0) == Fraction(1, 2) and fairness.prop_share(apart, 0) == 1
    assert fairness.pareto_optimal(apart, {0}) and not fairness.pareto_optimal(OneMore(values=[[1] * 13], k=1), {0})
    chores = GoodsAndChores(values=[[-1, -1]] * 2)
    assert fairness.ef(chores, [0, 1]) and not fairness.pareto_optimal(GoodsAndBads(values=[[-1] * 14], k=9), {0})
    assert fairness.prop1(Worst(values=[[1, 1]] * 2), [0, 0])
    for notion, instance, solution in [
        (fairness.mms, capped, [0, 0, 1]),
        (fairness.prop1, apart, {0}),
        (fairness.core, apart, {0}),
        (fairness.rrs, Pricey(values=[[1, 1]], k=2), {0}),
        (fairness.ef1, chores, [0, 0]),
    ]:
        with pytest.raises(fairness.Undefined):
            notion(instance, solution)
