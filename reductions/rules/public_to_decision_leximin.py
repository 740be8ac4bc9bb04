from gadgets.cardinality import BALANCING_PAIR, balancing_pair, settled_issues, take_or_leave
from reductions.problems import DecisionLeximin, PublicLeximin
from reductions.rules.take_or_leave import TakeOrLeave


class PublicLeximinToDecisionLeximin(TakeOrLeave[PublicLeximin, DecisionLeximin]):
    """Each good is a take-or-leave issue, and the two poorest agents are best off when exactly k are taken.

    The paper gives those two a tiny fraction; here the real values are multiplied by m² instead.

    Forward: fill the optimum up to exactly {k} goods, which harms nobody, and take those. The pair is balanced, and
    the real agents keep their order.

    Backward: since k ≥ n, some k goods give something to every agent who values anything, and that lifts her above
    the pair. So the pair comes first, an optimum takes exactly {k}, and then only the real agents differ.
    """

    citation = "Garg, Kulkarni and Murhekar, Theorem 7"
    size = {"agents": "agents + 2", "population": "population + 2", "issues": "goods", "alternatives": "2"}
    size |= {"bits": "bits + 2*goods"}
    example = PublicLeximin(values=[[3, 0, 1, 1], [0, 2, 2, 0]], k=2)
    enforcer = BALANCING_PAIR

    def construct(self, source: PublicLeximin) -> DecisionLeximin:
        m, k = source.item_count, source.allowance
        if not 0 < k < m:
            return DecisionLeximin(values=settled_issues(source.values, taken=k > 0), multiplicities=source.weights)
        values = take_or_leave(source.values, scale=m * m) + balancing_pair(m, k)
        return DecisionLeximin(values=values, multiplicities=[*source.weights, 1, 1])
