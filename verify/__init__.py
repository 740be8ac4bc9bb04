"""Exact solvers, and checks that confirm or refute rules. Nothing here prints."""

from verify.checking import check
from verify.checks.report import CheckResult, Coverage
from verify.checks.subject import Counterexample
from verify.solving import SolveResult, solve

__all__ = ["CheckResult", "Counterexample", "Coverage", "SolveResult", "check", "solve"]
