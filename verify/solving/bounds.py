"""What is proved about the optimum when a search ends early."""

from __future__ import annotations

import math
from typing import NamedTuple

from reductions.formats.json_types import JsonObject
from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions
from reductions.problems.problem import values_of
from reductions.problems.welfare import Leximin


class Bound(NamedTuple):
    text: str
    figures: JsonObject

    def __str__(self) -> str:
        return self.text

    def to_json(self) -> JsonObject:
        return {"text": self.text, **self.figures}


def _ceilings(instance: Allocation) -> list[tuple[int, int]]:
    """For each agent, a utility that she cannot pass, and her multiplicity."""
    if isinstance(instance, PublicDecisions):
        tops = [sum(map(max, row)) for row in instance.values]
    else:
        most = None if isinstance(instance, PrivateGoods) else values_of(instance).get("k")
        tops = [sum(sorted(row, reverse=True)[:most]) for row in instance.values]
    return list(zip(tops, instance.weights))


def nash_bound(instance: Allocation, positive: int, logarithm: float | None = None) -> Bound:
    """`logarithm` bounds the product when that many agents are positive. Without it, each gets her ceiling."""
    simple = sum(agents * math.log(top) for top, agents in _ceilings(instance) if top)
    digits = math.ceil(min(simple, math.inf if logarithm is None else logarithm) / math.log(10) * 1000 + 1e-3) / 1000
    text = f"at most {positive:,} agents can be positive, and their product is then at most 10^{digits}"
    return Bound(text, {"positive_agents": positive, "log10_product": digits})


def level_bound(level: int, agents: int) -> Bound:
    """The numbers of agents at each lower utility are already the best possible."""
    settled = " without a loss at a lower level" if level > 1 else ""
    return Bound(f"at most {agents:,} agents can reach utility {level}{settled}", {"level": level, "agents": agents})


def simple_bound(instance: Allocation) -> Bound:
    """From each agent's ceiling alone."""
    ceilings = _ceilings(instance)
    level = min((top for top, _ in ceilings), default=0) + 1 if instance.order is Leximin else 1
    agents = sum(weight for top, weight in ceilings if top >= level)
    return level_bound(level, agents) if instance.order is Leximin else nash_bound(instance, agents)
