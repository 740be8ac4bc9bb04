"""Theorem 27 to Theorem 30."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from reductions.problems import ListOf, Number, Parameter, Problem, PublicLeximin, PublicMNW, Subsets
from reductions.problems.allocation import PublicGoods
from reductions.properties import Hypotheses
from verify.checking import Claim
from verify.fairness import prop1
from verify.greedy import XOS, Additive, Valuation, alg_greedy, union_of_picks
from verify.paper.statement import (
    EVERYONE_VALUES_SOMETHING,
    SEARCHED,
    STANDING,
    Conclusion,
    Finding,
    PaperStatement,
    Test,
)
from verify.solving import solve, table_work

RUNNING_TIME = "Answers are checked; the running time is not."


def _greedy_guarantees(
    valuations: Sequence[Valuation], k: int, chosen: frozenset[int], of_rrs: Fraction, of_prop: Fraction
) -> Iterator[tuple[str, bool]]:
    n, goods = len(valuations), range(valuations[0].goods)
    for agent, valuation in enumerate(valuations):
        rrs, best = (max(map(valuation.value, combinations(goods, size))) for size in (k // n, k))
        gets = f"AlgGreedy's {sorted(chosen)}, worth {valuation.value(chosen)} to agent {agent}, gives her"
        yield f"{gets} {of_rrs} × her round-robin share of {rrs}", valuation.value(chosen) >= of_rrs * rrs
        yield f"{gets} {of_prop} × her proportional share", valuation.value(chosen) >= of_prop * Fraction(best, n)
    products = [math.prod(v.value(bundle) for v in valuations) for bundle in (chosen, *combinations(goods, k))]
    factor = 2 * (2 * n - 1)
    yield f"Nash welfare is within a factor {factor} of the best", products[0] * factor**n >= max(products)


class AdditiveGreedy(Claim[PublicMNW]):
    hypotheses = STANDING
    solutions = "computed"

    def __init__(self, fills: bool) -> None:
        self.fills = fills

    def computed(self, instance: PublicMNW) -> frozenset[int]:
        valuations, k = list(map(Additive, instance.values)), instance.allowance
        return alg_greedy(valuations, k) if self.fills else union_of_picks(valuations, k // len(valuations))

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Iterator[Finding]:
        valuations = list(map(Additive, instance.values))
        yield from _greedy_guarantees(valuations, instance.allowance, solution, Fraction(1), Fraction(1, 2))
        yield prop1(instance, solution)


class XosGoods(Problem):
    """Public goods where an agent values a bundle by the best of her additive clauses."""

    clauses = ListOf(ListOf(ListOf(Number(), "goods"), "clauses", drawn_from=1), "agents", drawn_from=1)
    k = Parameter("goods")

    def space(self) -> Subsets:
        return Subsets(range(self.sizes["goods"]), "goods")


class SubadditiveGreedy(Claim[XosGoods]):
    hypotheses = {"n ≤ k ≤ m": lambda instance: instance.sizes["agents"] <= instance.k <= instance.sizes["goods"]}
    solutions = "computed"

    def __init__(self, as_printed: bool) -> None:
        self.as_printed = as_printed

    def computed(self, instance: XosGoods) -> frozenset[int]:
        return union_of_picks(list(map(XOS, instance.clauses)), instance.k // len(instance.clauses))

    def conclusion(self, instance: XosGoods, solution: frozenset[int]) -> Conclusion:
        n = len(instance.clauses)
        factors = (Fraction(1), Fraction(1, 2)) if self.as_printed else (Fraction(1, 2), Fraction(n, 2 * (2 * n - 1)))
        return _greedy_guarantees(list(map(XOS, instance.clauses)), instance.k, solution, *factors)


class LargestPlainProductIsMnw(Claim[PublicMNW]):
    hypotheses = {"there is a budget": lambda instance: instance.budget is not None} | EVERYONE_VALUES_SOMETHING
    solutions = "feasible"

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Conclusion:
        best = solve(instance, "enumerate").solution
        ties = math.prod(instance.utilities(solution)) == math.prod(instance.utilities(best))
        text = f"this allocation, whose plain product is the largest, is as good as {sorted(best)}"
        return text, not ties or instance.objective(solution) >= instance.objective(best)


class TableIsOptimal(Claim[PublicGoods]):
    solutions = "none"

    def __init__(self, solver: str, problem: type[PublicGoods], hypotheses: Hypotheses) -> None:
        self.solver, self.problem = solver, problem
        small = {"the table is small": lambda instance: _is_small(solver, instance)}
        self.hypotheses = hypotheses | small

    def conclusion(self, instance: PublicGoods, solution: None) -> Conclusion:
        found, best = (solve(instance, name).solution for name in (self.solver, "enumerate"))
        return "the table's answer is optimal", instance.objective(found) == instance.objective(best)


def _is_small(solver: str, instance: PublicGoods) -> bool:
    return (work := table_work(solver, instance)) is not None and work < 2**22


def _table_tests(solver: str, hypotheses: Hypotheses | None = None) -> list[Test]:
    claims = (TableIsOptimal(solver, problem, hypotheses or {}) for problem in (PublicMNW, PublicLeximin))
    return [Test(claim, SEARCHED, left_out=frozenset()) for claim in claims]


_BINARY: Hypotheses = {"values are 0 or 1": lambda instance: all(v <= 1 for row in instance.values for v in row)}
_ADDITIVE = "is RRS, Prop1 and ½-Prop, and within O(n) of the best Nash welfare."

STATEMENTS = [
    PaperStatement(
        "theorem-27",
        f"For additive values, AlgGreedy's allocation {_ADDITIVE}",
        [Test(AdditiveGreedy(fills=False), SEARCHED)],
        recorded="refuted",
        remark="Agents may pick the same goods, so fewer than k are returned, and then Lemma 9 does not apply.",
    ),
    PaperStatement(
        "theorem-27",
        f"Filled up to k goods, it {_ADDITIVE}",
        [Test(AdditiveGreedy(fills=True), SEARCHED)],
        "repaired",
        remark=f"O(n) is checked as the proof's 2(2n−1). {RUNNING_TIME}",
    ),
    PaperStatement(
        "theorem-27-subadditive",
        "For monotone subadditive values, AlgGreedy's allocation is RRS and ½-Prop.",
        [Test(SubadditiveGreedy(as_printed=True), SEARCHED)],
        recorded="refuted",
        remark="Maximize promises half of the best bundle, and the last step of the proof drops that factor.",
    ),
    PaperStatement(
        "theorem-27-subadditive",
        "It is ½-RRS and n/(2(2n−1))-Prop, and within 2(2n−1) of the best Nash welfare.",
        [Test(SubadditiveGreedy(as_printed=False), SEARCHED)],
        "repaired",
        remark=f"The search is over XOS valuations, not all subadditive ones. {RUNNING_TIME}",
    ),
    PaperStatement(
        "theorem-28",
        "With few agent types and a budget, the table's cell with the largest product is an MNW allocation.",
        [Test(LargestPlainProductIsMnw(), SEARCHED, left_out=frozenset({"multiplicity"}))],
        recorded="refuted",
        remark="When every product is 0 the paper's own rule counts positive agents first, and the proof's last step "
        "does not. Its recurrence also takes a factor m longer than stated; prefixes of the goods remove that.",
    ),
    PaperStatement(
        "theorem-28",
        "The table over prefixes, read with the rule for zero welfare, gives MNW and leximin optima.",
        _table_tests("agent-types"),
        "repaired",
        remark=RUNNING_TIME,
    ),
    PaperStatement(
        "corollary-29",
        "With 0/1 values and few agent types, the same table solves both problems in polynomial time.",
        _table_tests("agent-types", _BINARY),
        remark=RUNNING_TIME,
    ),
    PaperStatement(
        "theorem-30",
        "With few good types, a table of their counts gives MNW and leximin optima.",
        _table_tests("good-types"),
        remark=f"Cells are compared with the rule for zero welfare. {RUNNING_TIME}",
    ),
]
