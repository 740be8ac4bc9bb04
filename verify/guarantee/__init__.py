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
)
from verify.guarantee.refusals import is_own_refusal as is_own_refusal
from verify.guarantee.statement import (
    Ends as Ends,
    guarantee_of as guarantee_of,
    lemma_obligations as lemma_obligations,
    missing_map as missing_map,
    why_unfit as why_unfit,
)
