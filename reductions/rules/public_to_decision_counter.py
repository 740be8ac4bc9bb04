from collections.abc import Sequence
from itertools import pairwise

from gadgets import both, has, if_else, pick, subset
from gadgets.agreement import AGREEMENT, agreement
from gadgets.counter import COUNTER, amounts_after, counter
from gadgets.logic import weighted_sum
from reductions.limits import MAX_ENTRIES
from reductions.problems import DecisionLeximin, DecisionMNW, PublicLeximin, PublicMNW
from reductions.problems.problem import Part
from reductions.properties import ZERO_ONE
from reductions.reduction import Labels, Reduction
from reductions.rules.models import Decisions, Public


class PublicToDecisionByCounter(Reduction[Public, Decisions]):
    """Each issue decides one good and states the spending so far; neighbouring issues must agree on it.

    This needs no hypothesis on k. With costs its size grows with the budget, so it is only pseudo-polynomial.

    Forward: go through the {goods} goods, keeping the true running total. Every agreement agent gets 1, and every
    real agent gets the value of the chosen goods.

    Backward: a disagreement leaves more agents at 0 than there are real ones, so an optimum has none. Its totals are
    then true, the taken goods are affordable, and only the real agents tell such outcomes apart.
    """

    suffix = "counter"
    rank = 1
    citation = "Repairs the chain from private goods to decisions in Garg, Kulkarni and Murhekar"
    size = {"agents": "agents + goods*(allowance + 1)", "issues": "goods", "alternatives": "2*allowance + 2"}
    size |= {"population": "population + goods*(allowance + 1)*(population + 1)", "bits": "bits + 1"}
    keeps = ZERO_ONE

    def construct(self, source: Public) -> Decisions:
        issues = list(counter(source.prices, source.allowance))
        widths = [len(steps) for steps in issues]
        real = [[[v if step.taken else 0 for step in steps] for v, steps in zip(row, issues)] for row in source.values]
        agreeing: list[Sequence[Sequence[int]]] = []
        for j, (first, second) in enumerate(pairwise(issues)):
            ends, starts = [step.after for step in first], [step.before for step in second]
            agreeing += agreement(widths, (j, ends), (j + 1, starts), amounts_after(first))
        crowds = [source.population + 1] * len(agreeing)
        return self.target(values=[*real, *agreeing], multiplicities=[*source.weights, *crowds])

    def forward(self, source: Public, solution: frozenset[int]) -> list[int]:
        decisions, spent = [], 0
        for j, steps in enumerate(counter(source.prices, source.allowance)):
            matches = [both(step.before == spent, has(solution, j) == step.taken) for step in steps]
            decisions.append(weighted_sum(matches, range(len(steps))))
            spent += if_else(has(solution, j), source.prices[j], 0)
        return decisions

    def backward(self, source: Public, solution: Sequence[int]) -> frozenset[int]:
        issues = enumerate(counter(source.prices, source.allowance))
        return subset({j: pick([step.taken for step in steps], solution[j]) for j, steps in issues})

    def entries(self, source: Public) -> int:
        # Few amounts may be reachable under a large budget, so count them and stop once there are too many.
        rows, columns = len(source.values), 0
        for steps in counter(source.prices, source.allowance):
            rows, columns = rows + (columns > 0) * sum(not step.taken for step in steps), columns + len(steps)
            if rows * columns > MAX_ENTRIES:
                break
        return rows * columns

    def labels(self, source: Public) -> Labels:
        issues = list(counter(source.prices, source.allowance))
        agreeing = [
            Part(f"{amount} spent after {good.name}", good.origin, AGREEMENT)
            for good, steps in zip(source.parts("goods"), issues[:-1])
            for amount in amounts_after(steps)
        ]
        names = (tuple(f"{'take' if step.taken else 'leave'} at {step.before}" for step in steps) for steps in issues)
        goods = [good._replace(options=own) for good, own in zip(source.parts("goods", gadget=COUNTER), names)]
        return {"agents": source.parts("agents") + agreeing, "issues": goods}


class PublicMNWToDecisionMNWCounter(PublicToDecisionByCounter[PublicMNW, DecisionMNW]):
    example = PublicMNW(values=[[2, 0, 1], [0, 2, 1]], k=1)


class PublicLeximinToDecisionLeximinCounter(PublicToDecisionByCounter[PublicLeximin, DecisionLeximin]):
    example = PublicLeximin(values=[[2, 0, 1], [0, 2, 1]], k=1)
