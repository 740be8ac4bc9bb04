"""The statement: what a rule says for all sizes, as one object that can be evaluated, printed and proved.

statement = read_statement(RuleScripts(rule), [settings], oracle, deadline)
print(statement)             # the two problems, the construction, the maps, the theorem
statement.evaluate(source)   # the target, as the formulas give it
statement.obligations        # the formulas from which the theorem follows
"""

from verify.symbolic.statement.instances import ReadInstance as ReadInstance, ask as ask
from verify.symbolic.statement.proved import ProvedStatement as ProvedStatement
from verify.symbolic.statement.readings import (
    Chosen as Chosen,
    Computed as Computed,
    FailedObligation as FailedObligation,
    PlainValues as PlainValues,
    Reading as Reading,
    Transcript as Transcript,
    Walk as Walk,
)
from verify.symbolic.statement.rules import RuleScripts as RuleScripts
from verify.symbolic.statement.scripts import (
    NUMBERED as NUMBERED,
    Script as Script,
    Scripts as Scripts,
    assume_hypotheses as assume_hypotheses,
)
from verify.symbolic.statement.statement import Statement as Statement, read_statement as read_statement
