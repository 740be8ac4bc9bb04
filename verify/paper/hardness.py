"""Theorem 18 to Corollary 26."""

import math
from collections.abc import Iterator

from gadgets.incidence import member_rows
from reductions import Gap, rule
from reductions.problems import ListOf, MonotoneSat, Number, Problem, PublicMNW, RegularSetPacking, SetCover, Subsets
from reductions.problems.allocation import Allocation
from reductions.properties import ZERO_ONE
from reductions.reduction import AnyRule
from reductions.rules.regular_set_packing_to_public_mnw import RegularSetPackingToPublicMNW
from reductions.rules.set_cover_to_public_mnw import SetCoverToPublicMNW
from verify.checking import Claim
from verify.paper.statement import SEARCHED, Conclusion, Finding, PaperStatement, Test

HARDNESS = "The reduction is checked. That its source is NP-hard is taken from the literature."


class PositiveOrZero(SetCoverToPublicMNW):
    """Theorem 18 as a gap: an algorithm that promised any factor would tell the two sides apart."""

    suffix = "gap"
    promise = Gap(yes=1, no=0)
    hypotheses = {"there is an element": lambda source: source.elements > 0}

    def construct(self, source: SetCover) -> PublicMNW:
        rows = member_rows(range(source.elements), source.sets)
        return PublicMNW(values=rows, k=min(source.k, len(source.sets)))


class Surplus(Problem):
    """Lemma 19's integers: a_i = ℓ + extras[i]."""

    level = Number()
    extras = ListOf(Number(), "integers", drawn_from=1)

    def space(self) -> Subsets:
        return Subsets([])


class BalancedProductIsLargest(Claim[Surplus]):
    hypotheses = {"ℓ ≥ 1": lambda given: given.level >= 1, "r < n": lambda given: sum(given.extras) < len(given.extras)}
    solutions = "none"

    def conclusion(self, instance: Surplus, solution: None) -> Iterator[Finding]:
        level, extras = instance.level, instance.extras
        product = math.prod(level + extra for extra in extras)
        balanced = (level + 1) ** sum(extras) * level ** (len(extras) - sum(extras))
        yield "the product is at most the balanced one", product <= balanced
        yield "it is equal exactly when no integer passes ℓ + 1", (product == balanced) == (max(extras) <= 1)


class AllPaddingIsChosen(Claim[RegularSetPacking]):
    hypotheses = {"d ≥ 1 and r ≥ 1": lambda instance: instance.sizes["width"] >= 1 and instance.k >= 1}

    def solved(self, instance: RegularSetPacking) -> Problem:
        target: Problem = rule("regular-set-packing-to-public-mnw").construct(instance)
        return target

    def conclusion(self, instance: RegularSetPacking, solution: frozenset[int]) -> Conclusion:
        padding = range(len(instance.sets), len(instance.sets) + instance.elements)
        return "every dummy good is chosen", all(good in solution for good in padding)


class AllPaddingIsChosenUnlessSetsAreFull(AllPaddingIsChosen):
    hypotheses = {"1 ≤ d < n": lambda instance: 1 <= instance.sizes["width"] < instance.elements}


class DummyAgentGets(Claim[MonotoneSat]):
    hypotheses = {"1 ≤ c ≤ n, m": lambda instance: 1 <= instance.k <= min(instance.variables, len(instance.clauses))}

    def __init__(self, sign: int) -> None:
        self.sign = sign

    def solved(self, instance: MonotoneSat) -> Allocation:
        target: Allocation = rule("monotone-sat-to-public-leximin").construct(instance).replace(threshold=None)
        return target

    def conclusion(self, instance: MonotoneSat, solution: frozenset[int]) -> Conclusion:
        *clauses, dummy = self.solved(instance).utilities(solution)
        m, c = len(instance.clauses), instance.k
        stated = m + self.sign * (c - 1)
        return f"the dummy agent gets {stated}", dummy == stated or any(u < m + 2 - c for u in clauses)


def _hardness(id: str, says: str, *rules: str, remark: str = "") -> PaperStatement:
    return PaperStatement(id, says, [Test(rule(name)) for name in rules], remark=f"{remark} {HARDNESS}".strip())


class _PackingWithAnElement(RegularSetPackingToPublicMNW):
    """Theorem 20 gives k ≥ n only if there is an element. An instance without one is trivial."""

    id = "regular-set-packing-to-public-mnw"
    hypotheses = {"there is an element": lambda source: source.elements > 0}


def _packing_to_decisions() -> AnyRule:
    chain = _PackingWithAnElement() >> rule("public-mnw-to-decision-mnw")
    chain.keeps = ZERO_ONE
    return chain


STATEMENTS = [
    PaperStatement(
        "theorem-18",
        "For k < n and 0/1 values, telling positive from zero Nash welfare is NP-hard, so no factor can be promised.",
        [Test(rule("set-cover-to-public-mnw")), Test(PositiveOrZero())],
        remark=HARDNESS,
    ),
    PaperStatement(
        "lemma-19",
        "Among integers of at least ℓ with sum ℓn + r, r < n, exactly the balanced ones have the largest product.",
        [Test(BalancedProductIsLargest())],
    ),
    _hardness(
        "theorem-20",
        "Public MNW is NP-hard with 0/1 values.",
        "regular-set-packing-to-public-mnw",
        remark="Products are compared in place of their n-th roots. Table 1 cites this theorem under the number 16.",
    ),
    PaperStatement(
        "theorem-20-step",
        "In the proof of Theorem 20, every allocation that reaches T holds all the dummy goods.",
        [Test(AllPaddingIsChosen())],
        recorded="refuted",
        remark="A set that holds every element ties with a dummy good. The theorem is not affected.",
    ),
    PaperStatement(
        "theorem-20-step",
        "The same, when no set holds every element.",
        [Test(AllPaddingIsChosenUnlessSetsAreFull())],
        "repaired",
    ),
    _hardness(
        "theorem-21",
        "Public MNW is NP-hard with two agents.",
        "partition-to-equal-partition",
        "equal-partition-to-public-mnw",
        remark="The first of the two printed constructions is used, multiplied by m.",
    ),
    _hardness("theorem-22", "Public leximin is NP-hard with 0/1 values.", "monotone-sat-to-public-leximin"),
    PaperStatement(
        "theorem-22-step",
        "In the proof of Theorem 22, the dummy agent gets m + c − 1 on a yes-instance.",
        [Test(DummyAgentGets(1), SEARCHED)],
        recorded="refuted",
        remark="A misprint: the same proof goes on with the right value. The theorem is not affected.",
    ),
    PaperStatement("theorem-22-step", "She gets m − c + 1.", [Test(DummyAgentGets(-1))], "repaired"),
    _hardness(
        "remark-23", "Public leximin is NP-hard with 0/1 values and k < n.", "monotone-sat-to-public-leximin-small-k"
    ),
    _hardness("theorem-24", "Public leximin is NP-hard with two agents.", "equal-partition-to-public-leximin"),
    PaperStatement(
        "corollary-25",
        "Decision MNW is NP-hard with 0/1 values.",
        [Test(_packing_to_decisions())],
        remark=f"Theorem 20 gives k ≥ n, so Theorem 4 applies. {HARDNESS}",
    ),
    PaperStatement(
        "corollary-26",
        "Decision MNW and decision leximin are NP-hard.",
        [
            Test(_packing_to_decisions()),
            Test(rule("monotone-sat-to-public-leximin") >> rule("public-leximin-to-decision-leximin")),
        ],
        remark=f"Theorems 20 and 22 give k ≥ n, so Theorems 4 and 7 apply. {HARDNESS}",
    ),
]
