"""What a rule must do, stated once. The searches test this list of obligations, and both provers prove it."""

from verify.guarantee.cases import Case as Case, cases_of as cases_of
from verify.guarantee.obligations import (
    AnswersDiffer as AnswersDiffer,
    Direction as Direction,
    End as End,
    GapIsOpen as GapIsOpen,
    Implies as Implies,
    LemmaHolds as LemmaHolds,
    Maps as Maps,
    Obligation as Obligation,
    Returns as Returns,
    Solutions as Solutions,
    after_running as after_running,
    exhaust as exhaust,
    in_words as in_words,
    solutions_in_words as solutions_in_words,
)
from verify.guarantee.refusals import is_own_refusal as is_own_refusal, is_refusal_by_a_rule as is_refusal_by_a_rule
from verify.guarantee.statement import (
    Ends as Ends,
    guarantee_of as guarantee_of,
    lemma_obligations as lemma_obligations,
    missing_map as missing_map,
    why_unfit as why_unfit,
)
from verify.guarantee.subclasses import (
    may_allow_more as may_allow_more,
    target_valid_as_declared as target_valid_as_declared,
    why_not_as_declared as why_not_as_declared,
)
