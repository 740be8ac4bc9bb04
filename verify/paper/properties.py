"""Lemma 9 to Theorem 17, and the footnote's example: what MNW and leximin allocations guarantee."""

from collections.abc import Iterator
from fractions import Fraction

from reductions.problems import Problem, PublicLeximin, PublicMNW
from reductions.problems.allocation import PublicGoods
from verify.checking import Claim
from verify.fairness import (
    Fairness,
    Outcome,
    best_possible,
    pareto_optimal,
    prop,
    prop1,
    prop_share,
    rrs,
    rrs_share,
)
from verify.paper.statement import ANY_K, SEARCHED, STANDING, Conclusion, Finding, PaperStatement, Test
from verify.solving import scaled_by_rrs


class RrsGivesProp1(Claim[PublicMNW]):
    hypotheses = STANDING
    solutions = "feasible"
    exactly_k = False

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Iterator[Finding]:
        if rrs(instance, solution).holds and (not self.exactly_k or len(solution) == instance.k):
            yield prop1(instance, solution)


class RrsOnKGoodsGivesProp1(RrsGivesProp1):
    exactly_k = True


def _carries_over(utility: int, share: int, other_share: int) -> bool:
    """For every α in (0, 1]: utility ≥ α·share implies utility ≥ α·other_share. The largest such α decides."""
    return utility >= other_share if utility >= share else utility == 0 or share >= other_share


class RrsGivesProp(Claim[PublicMNW]):
    hypotheses = STANDING
    solutions = "feasible"

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Iterator[Finding]:
        n = instance.population
        parts = n if instance.allowance % n == 0 else 2 * n - 1
        for agent, utility in enumerate(instance.utilities(solution)):
            holds = _carries_over(parts * utility, parts * rrs_share(instance, agent), best_possible(instance, agent))
            yield f"α-RRS gives agent {agent} α·{Fraction(n, parts)} of her proportional share", holds

    def ratio(self, instance: PublicMNW, solution: frozenset[int]) -> list[tuple[int, int]]:
        """Of her proportional share, in an allocation that is RRS."""
        return list(prop(instance, solution).ratios()) if rrs(instance, solution) else []


class PropGivesRrs(Claim[PublicMNW]):
    hypotheses = STANDING
    solutions = "feasible"

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Iterator[Finding]:
        n = instance.population
        for agent, utility in enumerate(instance.utilities(solution)):
            holds = _carries_over(n * utility, best_possible(instance, agent), rrs_share(instance, agent))
            yield f"α-Prop gives agent {agent} α/{n} of her round-robin share", holds

    def ratio(self, instance: PublicMNW, solution: frozenset[int]) -> list[tuple[int, int]]:
        """Of her round-robin share, in an allocation that is proportional."""
        return list(rrs(instance, solution).ratios()) if prop(instance, solution) else []


class PropWithHalfOfRrs(Claim[PublicMNW]):
    solutions = "none"

    def conclusion(self, instance: PublicMNW, solution: None) -> Iterator[Finding]:
        chosen = frozenset({0, 2, 3, 4})
        yield prop(instance, chosen)
        yield "agent 0 has shares 1 and 2", prop_share(instance, 0) == 1 and rrs_share(instance, 0) == 2
        yield (
            "she gets 1/n of the second",
            instance.population * instance.utilities(chosen)[0] == rrs_share(instance, 0),
        )


class Prop1WithNothing(Claim[PublicMNW]):
    solutions = "none"

    def conclusion(self, instance: PublicMNW, solution: None) -> Iterator[Finding]:
        yield prop1(instance, {0, 1})
        yield "agent 1 gets nothing", instance.utilities(frozenset({0, 1}))[1] == 0
        yield "both of her shares are positive", prop_share(instance, 1) > 0 and rrs_share(instance, 1) > 0


class EfficientProp1WithNothing(Prop1WithNothing):
    def conclusion(self, instance: PublicMNW, solution: None) -> Iterator[Finding]:
        yield from super().conclusion(instance, solution)
        yield pareto_optimal(instance, {0, 1})


class NothingIsProportional(Claim[PublicMNW]):
    solutions = "feasible"

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Iterator[Finding]:
        yield "both shares are 3/2", prop_share(instance, 0) == prop_share(instance, 1) == Fraction(3, 2)
        yield "the allocation fails Prop", not prop(instance, solution).holds


class MnwIsProp1(Claim[PublicMNW]):
    hypotheses = ANY_K

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Conclusion:
        return prop1(instance, solution)


def _guarantees(instance: PublicGoods, solution: frozenset[int], of_rrs: Fraction) -> list[Outcome]:
    n = instance.population
    results = [pareto_optimal(instance, solution), rrs(instance, solution, of_rrs), prop1(instance, solution)]
    return results + ([prop(instance, solution, of_rrs * Fraction(n, 2 * n - 1))] if instance.allowance >= n else [])


class MnwIsFair(Claim[PublicMNW]):
    hypotheses = ANY_K

    def conclusion(self, instance: PublicMNW, solution: frozenset[int]) -> Conclusion:
        return _guarantees(instance, solution, Fraction(1, instance.population))

    def ratio(self, instance: PublicMNW, solution: frozenset[int]) -> Fairness:
        return rrs(instance, solution)


class LeximinIsFair(Claim[PublicLeximin]):
    hypotheses = ANY_K

    def conclusion(self, instance: PublicLeximin, solution: frozenset[int]) -> Conclusion:
        return _guarantees(instance, solution, Fraction(1))


class ScaledLeximinIsFair(LeximinIsFair):
    def solved(self, instance: PublicLeximin) -> Problem:
        return scaled_by_rrs(instance)


class LeximinWithEqualSharesIsFair(LeximinIsFair):
    """Scaling multiplies unknowns. Starting from values that are already scaled keeps the proof linear."""

    hypotheses = ANY_K | {
        "values are scaled so that the round-robin shares are equal": lambda instance: all(
            rrs_share(instance, agent) == rrs_share(instance, 0) for agent in range(len(instance.values))
        )
    }


_EXAMPLE_13 = PublicMNW(values=[[1, 1, 0], [0, 0, 1]], k=2)
_LEXIMIN_SAYS = "is PO, RRS and Prop1, and for k ≥ n also n/(2n−1)-Prop."

STATEMENTS = [
    PaperStatement(
        "footnote-prop",
        "With two agents who like three different goods each, and k = 3, no allocation is proportional.",
        [Test(NothingIsProportional(), instance=PublicMNW(values=[[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]], k=3))],
    ),
    PaperStatement(
        "lemma-9",
        "Every RRS allocation is Prop1.",
        [Test(RrsGivesProp1())],
        recorded="refuted",
        remark="The proof takes an allocation of exactly k goods; the definition allows fewer, and Prop1 only swaps.",
    ),
    PaperStatement(
        "lemma-9", "Every RRS allocation of exactly k goods is Prop1.", [Test(RrsOnKGoodsGivesProp1())], "repaired"
    ),
    PaperStatement(
        "lemma-10",
        "α-RRS gives α·n/(2n−1)-Prop, and α-Prop when n divides k.",
        [Test(RrsGivesProp())],
        remark="Every α is covered. Values are additive; the proof's wider, subadditive case is not checked here.",
    ),
    PaperStatement(
        "lemma-11",
        "α-Prop gives α/n-RRS.",
        [Test(PropGivesRrs())],
        remark="Every α is covered. Example 12 shows tightness for n = 2.",
    ),
    PaperStatement(
        "example-12",
        "A proportional allocation can give an agent only 1/n of her round-robin share.",
        [Test(PropWithHalfOfRrs(), instance=PublicMNW(values=[[1, 1, 0, 0, 0], [1, 1, 1, 1, 1]], k=4))],
    ),
    PaperStatement(
        "example-13",
        "A Prop1 allocation can give nothing to an agent whose shares are positive.",
        [Test(Prop1WithNothing(), instance=_EXAMPLE_13)],
    ),
    PaperStatement(
        "remark-14",
        "Example 13's allocation is Pareto optimal too.",
        [Test(EfficientProp1WithNothing(), instance=_EXAMPLE_13)],
    ),
    PaperStatement("lemma-15", "Every MNW allocation is Prop1.", [Test(MnwIsProp1())]),
    PaperStatement(
        "theorem-16",
        "Every MNW allocation is PO, Prop1 and 1/n-RRS, and for k ≥ n also 1/(2n−1)-Prop.",
        [Test(MnwIsFair())],
    ),
    PaperStatement(
        "theorem-17",
        f"Every leximin allocation {_LEXIMIN_SAYS}",
        [Test(LeximinIsFair())],
        recorded="refuted",
        remark="The proof says in passing that values are scaled to RRS = 1; the statement leaves that out.",
    ),
    PaperStatement(
        "theorem-17",
        f"Every leximin allocation on values scaled by RRS {_LEXIMIN_SAYS}",
        [Test(ScaledLeximinIsFair(), SEARCHED), Test(LeximinWithEqualSharesIsFair(), ("symbolic",))],
        "repaired",
    ),
]
