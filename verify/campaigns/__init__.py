"""Checking many subjects at once: rules, the audit of the paper, and a class's submissions."""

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
