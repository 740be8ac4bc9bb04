"""Checking many subjects at once: rules, the audit of the paper, and a class's submissions.

Each name is imported when it is first used, so that checking a rule does not load the paper's statements.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "AuditResult": "audit_result",
    "audit": "auditing",
    "audit_all": "auditing",
    "audit_instance": "auditing",
    "own_statement": "auditing",
    "problems_of": "auditing",
    "statements_named": "auditing",
    "check_all": "checking",
    "Assignment": "grading",
    "Feedback": "grading",
    "Grade": "grading",
    "grade_all": "grading",
    "Recipe": "recipes",
    "rule_recipes": "recipes",
}

if TYPE_CHECKING:
    from verify.campaigns.audit_result import AuditResult as AuditResult
    from verify.campaigns.auditing import (
        audit as audit,
        audit_all as audit_all,
        audit_instance as audit_instance,
        own_statement as own_statement,
        problems_of as problems_of,
        statements_named as statements_named,
    )
    from verify.campaigns.checking import check_all as check_all
    from verify.campaigns.grading import (
        Assignment as Assignment,
        Feedback as Feedback,
        Grade as Grade,
        grade_all as grade_all,
    )
    from verify.campaigns.recipes import Recipe as Recipe, rule_recipes as rule_recipes
else:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
