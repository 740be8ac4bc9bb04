"""Everything that can be said of one solution."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import describe, is_as_good
from reductions.problems.welfare import Leximin, Nash
from verify.fairness.envy import ef, ef1, efx
from verify.fairness.groups import Stability, core, ejr, jr
from verify.fairness.pareto import Efficiency, pareto_optimal
from verify.fairness.results import AgentResult, Factor, Fairness, Undefined
from verify.fairness.shares import mms, prop, prop1, propx, rrs

_SHARE_OF_TIME = 1 / 3
_LONGEST_PRODUCT = 4_000
"""In digits. Python's own JSON reader stops at 4,300."""


@dataclass
class Evaluation:
    instance: Problem
    solution: Any
    violations: list[str]
    notions: dict[str, Fairness] = field(default_factory=dict)
    group_notions: dict[str, Stability] = field(default_factory=dict)
    undefined: dict[str, str] = field(default_factory=dict)
    efficiency: Efficiency | None = None

    @property
    def reaches_threshold(self) -> bool | None:
        threshold = self.instance.threshold if self.instance.has_objective else None
        return None if threshold is None else bool(is_as_good(self.instance, self.solution, threshold))

    def to_json(self) -> dict[str, Any]:
        dump = self.instance.space().dump
        data: dict[str, Any] = {"solution": dump(self.solution), "feasible": not self.violations}
        data |= {"violations": self.violations, "reaches_threshold": self.reaches_threshold}
        if not isinstance(self.instance, Allocation):
            return data
        utilities, weights = self.instance.utilities(self.solution), self.instance.utility_weights
        nash = Nash(utilities, weights)
        is_short = nash.digits <= _LONGEST_PRODUCT
        data["utilities"] = utilities
        data["nash"] = {"positive_agents": nash.positive, "product": nash.product if is_short else None}
        data["leximin"] = [list(level) for level in Leximin(utilities, weights).levels]
        data["fairness"] = {key: {"holds": None, "undefined": why} for key, why in self.undefined.items()}
        for key, notion in self.notions.items():
            witness, agents = notion.witness and _agent_json(notion.witness), list(map(_agent_json, notion.agents))
            data["fairness"][key] = {"name": notion.name, "holds": notion.holds, "witness": witness, "agents": agents}
        for key, result in self.group_notions.items():
            blocking = result.witness and {name: list(part) for name, part in result.witness._asdict().items()}
            data["fairness"][key] = {"name": result.name, "holds": result.holds, "witness": blocking}
        if self.efficiency is not None:
            dominating = None if self.efficiency.dominating is None else dump(self.efficiency.dominating)
            data["fairness"]["po"] = {"name": "PO", "holds": self.efficiency.holds, "dominating": dominating}
        return data


def _exact(number: Fraction) -> int | str:
    return number.numerator if number.denominator == 1 else str(number)


def _agent_json(result: AgentResult) -> dict[str, Any]:
    amounts = {"required": _exact(result.required), "shortfall": _exact(result.shortfall)}
    envy = {} if result.bundle is None else {"envied": result.envied, "bundle": list(result.bundle)}
    return envy | {
        "agent": result.agent,
        "holds": result.holds,
        "utility": result.utility,
        **amounts,
        "change": result.change,
    }


def evaluate(instance: Problem, solution: Any, alpha: Factor, time_limit: float) -> Evaluation:
    broken = [describe(constraint) for constraint in instance.constraints(solution) if not constraint[1]]
    evaluation = Evaluation(instance, solution, broken)
    if isinstance(instance, Allocation):
        notions: list[Any] = [prop, prop1, propx, rrs, mms, ef, ef1, efx, jr, ejr, core]
        for notion in notions:
            limit = {"time_limit": time_limit * _SHARE_OF_TIME} if notion in (mms, ejr, core) else {}
            try:
                result = notion(instance, solution, alpha, **limit)
            except Undefined as reason:
                evaluation.undefined[notion.__name__] = str(reason)
            else:
                (evaluation.notions if isinstance(result, Fairness) else evaluation.group_notions)[notion.__name__] = (
                    result
                )
        if broken:
            evaluation.undefined["po"] = "PO is asked only of feasible allocations"
        else:
            evaluation.efficiency = pareto_optimal(instance, solution, time_limit)
    return evaluation
