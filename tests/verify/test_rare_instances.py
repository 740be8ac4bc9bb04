"""Claims about fairness that fail only on instances which chance hardly ever draws."""

import pytest

from tests.trials.claims.claim_needs_a_rare_instance import MnwIsEjr, MnwIsTwoThirdsMms
from verify.checking import ClaimSubject, Options, conclude, run_in_order


@pytest.mark.parametrize("claim", [MnwIsTwoThirdsMms, MnwIsEjr])
def test_the_wide_method_refutes_it(claim):
    subject, options = ClaimSubject(claim()), Options(("wide",), safety_limit=300)
    assert conclude(subject, options, run_in_order(subject, options), 1).verdict == "refuted"
