"""Fairness and efficiency notions, each with a witness, and the paper's greedy algorithm."""

from verify.fairness import evaluation as evaluation
from verify.fairness.envy import ef, ef1, efx
from verify.fairness.evaluation import Evaluation as Evaluation
from verify.fairness.groups import Stability, core, ejr, jr
from verify.fairness.outcomes import Outcome as Outcome, deciding_every_notion as deciding_every_notion
from verify.fairness.pareto import Efficiency, pareto_optimal
from verify.fairness.results import (
    AgentResult,
    Fairness,
    Inapplicable as Inapplicable,
    Undefined,
    describe_change as describe_change,
    factor_of as factor_of,
    row_of as row_of,
)
from verify.fairness.shares import (
    best_possible as best_possible,
    mms,
    mms_share,
    prop,
    prop1,
    prop_share,
    propx,
    rrs,
    rrs_share,
)
from verify.fairness.subclasses import relevant_changes as relevant_changes
from verify.greedy import XOS, Additive, BudgetAdditive, Coverage, Valuation, alg_greedy, maximize

__all__ = [
    "XOS",
    "Additive",
    "AgentResult",
    "BudgetAdditive",
    "Coverage",
    "Efficiency",
    "Fairness",
    "Stability",
    "Undefined",
    "Valuation",
    "alg_greedy",
    "core",
    "ef",
    "ef1",
    "efx",
    "ejr",
    "jr",
    "maximize",
    "mms",
    "mms_share",
    "pareto_optimal",
    "prop",
    "prop1",
    "prop_share",
    "propx",
    "rrs",
    "rrs_share",
]
