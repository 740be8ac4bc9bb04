"""Exact solvers, and checks that confirm or refute rules. Nothing here prints."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify.campaigns import AuditResult, audit
    from verify.checking import CheckResult, Claim, Counterexample, Coverage, Worst, assert_holds, check, worst
    from verify.proof_writing import ProveResult, prove
    from verify.solving import SolveResult, solve

__all__ = [
    "AuditResult",
    "CheckResult",
    "Claim",
    "Counterexample",
    "Coverage",
    "ProveResult",
    "SolveResult",
    "Worst",
    "assert_holds",
    "audit",
    "check",
    "prove",
    "solve",
    "worst",
]
_HOMES = {"AuditResult": "campaigns", "audit": "campaigns", "SolveResult": "solving", "solve": "solving"}
_HOMES |= {"ProveResult": "proof_writing", "prove": "proof_writing"}


def __getattr__(name: str) -> Any:
    """Each part is imported when it is first used, so that a command pays only for what it needs."""
    if name not in (*__all__, "fairness"):
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    if name == "fairness":
        return import_module("verify.fairness")
    return getattr(import_module(f"verify.{_HOMES.get(name, 'checking')}"), name)
