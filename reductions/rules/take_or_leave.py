"""What Theorems 4 and 7 share: an issue for each good, and the maps between their solutions."""

from collections.abc import Sequence

from gadgets import Gadget, has, if_else, subset
from gadgets.cardinality import LEAVE, TAKE, TAKE_OR_LEAVE
from gadgets.padding import filled
from reductions.problems.problem import Part
from reductions.properties import K_AT_LEAST_N
from reductions.reduction import Labels, Reduction
from reductions.rules.models import Decisions, Public


class TakeOrLeave(Reduction[Public, Decisions]):
    hypotheses = K_AT_LEAST_N
    enforcer: Gadget

    def forward(self, source: Public, solution: frozenset[int]) -> list[int]:
        goods = range(source.item_count)
        if source.allowance == 0:
            return [0 for _ in goods]
        exactly_k = filled(solution, goods, source.allowance)
        return [if_else(has(exactly_k, j), TAKE, LEAVE) for j in goods]

    def backward(self, source: Public, solution: Sequence[int]) -> frozenset[int]:
        return subset({j: source.allowance > 0 and decision == TAKE for j, decision in enumerate(solution)})

    def labels(self, source: Public) -> Labels:
        counters = [Part(f"counts “{word}”", gadget=self.enforcer) for word in ("take", "leave")]
        is_open = 0 < source.allowance < source.item_count
        options = ("take", "leave") if is_open else ("take",) if source.allowance else ("leave",)
        issues = [part._replace(options=options) for part in source.parts("goods", gadget=TAKE_OR_LEAVE)]
        return {"agents": source.parts("agents") + counters * is_open, "issues": issues}
