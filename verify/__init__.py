"""Exact solvers, and checks that confirm or refute rules. Nothing here prints."""

from verify.auditing import AuditResult, audit
from verify.checking import assert_holds, check
from verify.checks.report import CheckResult, Coverage
from verify.checks.subject import Counterexample
from verify.claim import Claim
from verify.solving import SolveResult, solve

__all__ = [
    "AuditResult",
    "CheckResult",
    "Claim",
    "Counterexample",
    "Coverage",
    "SolveResult",
    "assert_holds",
    "audit",
    "check",
    "solve",
]
