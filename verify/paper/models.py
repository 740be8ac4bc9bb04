"""Theorems 4 to 8, Claims 1 and 2, and the two boxed chains: how the three models relate."""

import math
from collections.abc import Iterator
from decimal import Decimal, localcontext
from typing import Any

from reductions import rule
from reductions.problems import PrivateMNW, Problem, PublicMNW
from reductions.properties import HAS_K, Hypotheses
from reductions.reduction import AnyRule
from verify.checking import Claim
from verify.paper.statement import (
    EVERYONE_VALUES_SOMETHING,
    SEARCHED,
    STANDING,
    Conclusion,
    Finding,
    PaperStatement,
    Test,
)

POLYNOMIAL = "The target's size is checked against a polynomial bound; the running time is not."


def under(id: str, hypotheses: Hypotheses) -> AnyRule:
    """A built-in rule with other hypotheses."""
    changed = type(rule(id))()
    changed.hypotheses = hypotheses
    return changed


class PenaltyDominates(Claim[PublicMNW]):
    hypotheses = STANDING | {"k < m": lambda instance: instance.k < instance.item_count}
    solutions = "none"

    def conclusion(self, instance: PublicMNW, solution: None) -> Iterator[Finding]:
        n, m, k = instance.population, instance.item_count, instance.allowance
        with localcontext(prec=60):
            strength = math.ceil(2 * m * n * Decimal(m * max(map(max, instance.values))).ln())
        second, first = sorted(a**k * (m - a) ** (m - k) for a in range(m + 1))[-2:]
        everything = math.prod(sum(row) ** weight for row, weight in zip(instance.values, instance.weights))
        yield "g is largest at k", first == k**k * (m - k) ** (m - k)
        yield "G₁^T > W_m · G₂^T", first**strength > everything * second**strength


class OneCopyEach(Claim[PrivateMNW]):
    hypotheses = EVERYONE_VALUES_SOMETHING

    def solved(self, instance: PrivateMNW) -> Problem:
        target: Problem = rule("private-mnw-to-public-mnw").construct(instance)
        return target

    def conclusion(self, instance: PrivateMNW, solution: frozenset[int]) -> Conclusion:
        n = instance.population
        copies = (sum(j * n + i in solution for i in range(n)) for j in range(instance.item_count))
        return "at most one copy of each good is chosen", all(chosen <= 1 for chosen in copies)


class AddsOnlyZeroAndOne(Claim[Any]):
    solutions = "none"

    def __init__(self, rule_id: str) -> None:
        self.rule = rule(rule_id)
        self.problem, self.hypotheses = self.rule.source, self.rule.hypotheses

    def conclusion(self, instance: Any, solution: None) -> Conclusion:
        target = self.rule.construct(instance)
        allowed = [0, 1, *instance.fields["values"].numbers(instance.values)]
        values = target.fields["values"].numbers(target.values)
        return "every value is 0, 1 or the source's", all(v in allowed for v in values)


def _chains(objective: str, theorems: str) -> list[PaperStatement]:
    first, second = f"private-{objective}-to-public-{objective}", f"public-{objective}-to-decision-{objective}"
    name = objective.replace("mnw", "MNW")
    says = f"Private {name} reduces to decision {name} through public goods"
    printed = under(first, EVERYONE_VALUES_SOMETHING) >> under(second, HAS_K)
    return [
        PaperStatement(
            f"chain-{objective}",
            f"{says}, by composing Theorems {theorems}.",
            [Test(printed)],
            recorded="refuted",
            remark="Each theorem is right, but the second assumes k ≥ n and the first never produces that. "
            "The chain of problems itself is true.",
        ),
        PaperStatement(
            f"chain-{objective}",
            f"{says}, with the counter reduction as the second step.",
            [Test(rule(first) >> rule(f"{second}-counter"))],
            "repaired",
            remark=POLYNOMIAL,
        ),
    ]


STATEMENTS = [
    PaperStatement(
        "theorem-4",
        "Public MNW reduces to decision MNW.",
        [Test(rule("public-mnw-to-decision-mnw"))],
        remark=f"It rests on the paper's standing assumption k ≥ n, and fails without it. {POLYNOMIAL}",
    ),
    PaperStatement(
        "claim-1",
        "With T = ⌈2mn·log(mV)⌉, leaving the peak of g costs more than the real agents can gain.",
        [Test(PenaltyDominates(), SEARCHED)],
        remark="The logarithm is read as natural, which gives the smallest T.",
    ),
    PaperStatement(
        "theorem-5", "Private MNW reduces to public MNW.", [Test(rule("private-mnw-to-public-mnw"))], remark=POLYNOMIAL
    ),
    PaperStatement("claim-2", "No optimum in Theorem 5's target holds two copies of one good.", [Test(OneCopyEach())]),
    PaperStatement(
        "observation-6",
        "Theorems 4 and 5 add no values but 0 and 1.",
        [Test(AddsOnlyZeroAndOne(id)) for id in ("public-mnw-to-decision-mnw", "private-mnw-to-public-mnw")],
    ),
    PaperStatement(
        "theorem-7",
        "Public leximin reduces to decision leximin.",
        [Test(rule("public-leximin-to-decision-leximin"))],
        remark="It rests on the standing assumption k ≥ n. The fraction α is scaled away, and k = m is set aside as "
        f"in the paper. {POLYNOMIAL}",
    ),
    PaperStatement(
        "theorem-8",
        "Private leximin reduces to public leximin.",
        [Test(rule("private-leximin-to-public-leximin"))],
        remark=POLYNOMIAL,
    ),
    *_chains("mnw", "5 and 4"),
    *_chains("leximin", "8 and 7"),
]
