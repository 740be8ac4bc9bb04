from collections.abc import Sequence

from gadgets import all_of, has, if_else, pick, subset
from gadgets.adder import ADDER, adders, starting_total, width_in_bits, wires
from gadgets.agreement import AGREEMENT, agreement
from gadgets.logic import weighted_sum
from reductions.problems import DecisionLeximin, DecisionMNW, PublicLeximin, PublicMNW
from reductions.problems.problem import Part
from reductions.properties import ZERO_ONE
from reductions.reduction import Labels, Reduction
from reductions.rules.models import Decisions, Public


class PublicToDecisionByAdder(Reduction[Public, Decisions]):
    """The issues are a circuit that adds up the chosen costs in binary, wired together by agreement agents.

    Its size is polynomial in the length of the budget, where the counter's grows with the budget itself.

    Forward: add the costs of the chosen ones among the {goods} goods, and report what each adder sees. Every
    agreement agent gets 1, and every real agent gets the value of the chosen goods.

    Backward: a disagreement leaves more agents at 0 than there are real ones, so an optimum has none. The circuit
    then adds truly and does not overflow, so the taken goods are affordable, and only the real agents differ.
    """

    suffix = "adder"
    rank = 2
    citation = "Budgets, which the paper's discussion leaves open"
    size = {"agents": "agents + 6*goods*(cost_bits + 1)", "issues": "goods*(cost_bits + 1)", "alternatives": "8"}
    size |= {"population": "population + 6*goods*(cost_bits + 1)*(population + 1)", "bits": "bits + 1"}
    keeps = ZERO_ONE

    def construct(self, source: Public) -> Decisions:
        width = width_in_bits(source.prices, source.allowance)
        issues = [rows for good in adders(source.prices, source.allowance) for rows in good]
        real = [
            [[row[i // width] if a.taken and i % width == 0 else 0 for a in rows] for i, rows in enumerate(issues)]
            for row in source.values
        ]
        widths, agreeing = [len(rows) for rows in issues], list[Sequence[Sequence[int]]]()
        for wire in wires(source.item_count, width):
            sent = [getattr(addition, wire.output) for addition in issues[wire.first]]
            received = [getattr(addition, wire.input) for addition in issues[wire.second]]
            agreeing += agreement(widths, (wire.first, sent), (wire.second, received), (0, 1))
        crowds = [source.population + 1] * len(agreeing)
        return self.target(values=[*real, *agreeing], multiplicities=[*source.weights, *crowds])

    def forward(self, source: Public, solution: frozenset[int]) -> list[int]:
        start, width = starting_total(source.prices, source.allowance), width_in_bits(source.prices, source.allowance)
        decisions, sums = [], [start >> bit & 1 for bit in range(width)]
        for j, good in enumerate(adders(source.prices, source.allowance)):
            taken, carry = if_else(has(solution, j), 1, 0), 0
            for bit, rows in enumerate(good):
                seen = [all_of([a.taken == taken, a.sum_in == sums[bit], a.carry_in == carry]) for a in rows]
                decisions.append(weighted_sum(seen, range(len(rows))))
                sums[bit] = weighted_sum(seen, [a.sum_out for a in rows])
                carry = weighted_sum(seen, [a.carry_out for a in rows])
        return decisions

    def backward(self, source: Public, solution: Sequence[int]) -> frozenset[int]:
        goods = enumerate(adders(source.prices, source.allowance))
        return subset({j: pick([a.taken == 1 for a in good[0]], solution[j * len(good)]) for j, good in goods})

    def labels(self, source: Public) -> Labels:
        width = width_in_bits(source.prices, source.allowance)
        issues = [
            Part(f"{good.name}, bit {bit}", good.origin, ADDER, tuple(map(str, rows)))
            for good, bits in zip(source.parts("goods"), adders(source.prices, source.allowance))
            for bit, rows in enumerate(bits)
        ]
        agreeing = [
            Part(
                f"{issues[wire.first].name}: {wire.output.replace('_', ' ')} {bit}",
                issues[wire.first].origin,
                AGREEMENT,
            )
            for wire in wires(source.item_count, width)
            for bit in (0, 1)
        ]
        return {"agents": source.parts("agents") + agreeing, "issues": issues}


class PublicMNWToDecisionMNWAdder(PublicToDecisionByAdder[PublicMNW, DecisionMNW]):
    example = PublicMNW(values=[[2, 1], [1, 3]], costs=[1, 2], budget=2)


class PublicLeximinToDecisionLeximinAdder(PublicToDecisionByAdder[PublicLeximin, DecisionLeximin]):
    example = PublicLeximin(values=[[2, 1], [1, 3]], costs=[1, 2], budget=2)
