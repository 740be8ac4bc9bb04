"""Checking a rule or a claim by search and by proof, and reporting what was covered.

`entry.check` wraps a rule as a subject (`subjects`). `running` asks each of the five `methods` for its `tasks`, and
runs them within the `budgets`. If one finds a failure, `counterexamples` replays it, shrinks it and says which part is
wrong. `verdicts` then turns the results into a report.
"""

from verify.checking.budgets import (
    CATALOGUE_COUNT as CATALOGUE_COUNT,
    CATALOGUE_EFFORT as CATALOGUE_EFFORT,
    DEFAULT_COUNT as DEFAULT_COUNT,
    GRACE_SECONDS as GRACE_SECONDS,
    SWEEP_EFFORT as SWEEP_EFFORT,
)
from verify.checking.counterexamples.shrinking import integers_in as integers_in
from verify.checking.counterexamples.text import (
    BLAME as BLAME,
    failure_lines as failure_lines,
    field_lines as field_lines,
    labelled as labelled,
    paragraph as paragraph,
)
from verify.checking.entry import (
    RuleLike as RuleLike,
    as_rule as as_rule,
    assert_holds as assert_holds,
    check as check,
    checked as checked,
    methods_of as methods_of,
)
from verify.checking.reproving import FoundProof as FoundProof, found_again as found_again
from verify.checking.running import (
    FIRST_TASK as FIRST_TASK,
    Done as Done,
    blind_plan as blind_plan,
    end_of as end_of,
    is_needless as is_needless,
    plan as plan,
    planning_seconds as planning_seconds,
    run_in_order as run_in_order,
    run_task as run_task,
)
from verify.checking.subjects.claims.claim import Claim as Claim
from verify.checking.subjects.claims.claim_subject import ClaimSubject as ClaimSubject
from verify.checking.subjects.rules.rule_subject import RuleSubject as RuleSubject
from verify.checking.subjects.subject import Counterexample as Counterexample, Subject as Subject
from verify.checking.tasks.examining import NoResult as NoResult
from verify.checking.tasks.kinds import RareAnswerTask as RareAnswerTask, Task as Task
from verify.checking.tasks.options import ALL_SIZES as ALL_SIZES, METHODS as METHODS, Options as Options
from verify.checking.tasks.tally import Tally as Tally
from verify.checking.verdicts.concluding import (
    check_instance as check_instance,
    conclude as conclude,
    first_counterexample as first_counterexample,
    unrefuted as unrefuted,
)
from verify.checking.verdicts.report import CheckResult as CheckResult, Coverage as Coverage, Verdict as Verdict
from verify.checking.worst_case import Worst as Worst, worst as worst
