"""Fairness and efficiency notions, each with a witness, and the paper's greedy algorithm.

The notions are branch-free, so a `Claim` that uses them can be proved symbolically.
"""

from verify.fairness.greedy import alg_greedy, maximize
from verify.fairness.notions import AgentResult, Fairness, Undefined, prop, prop1, prop_share, rrs, rrs_share
from verify.fairness.pareto import Efficiency, pareto_optimal
from verify.fairness.valuations import XOS, Additive, BudgetAdditive, Coverage, Valuation

__all__ = [
    "XOS",
    "Additive",
    "AgentResult",
    "BudgetAdditive",
    "Coverage",
    "Efficiency",
    "Fairness",
    "Undefined",
    "Valuation",
    "alg_greedy",
    "maximize",
    "pareto_optimal",
    "prop",
    "prop1",
    "prop_share",
    "rrs",
    "rrs_share",
]
