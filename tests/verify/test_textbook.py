"""Twenty textbook rules as a newcomer writes them. All are right, and those that are proved must stay so."""

from pathlib import Path

import pytest

from reductions.user_files import rule_named
from tests.cases import case
from verify.checking import Options, RuleSubject, checked

TEXTBOOK = Path(__file__).parent.parent / "trials" / "textbook"
QUICK_PROOFS = {
    *("dominating_set_to_set_cover", "independent_set_to_set_packing", "partition_to_bin_packing"),
    *("partition_to_bin_packing_first", "subset_sum_to_job_sequencing", "three_sat_to_set_splitting"),
}
PROVED = QUICK_PROOFS | {
    *("three_colouring_to_sat", "three_sat_to_clique", "three_sat_to_clique_first", "three_sat_to_colouring"),
    *("three_sat_to_subset_sum", "three_sat_to_subset_sum_first", "three_sat_to_vertex_cover"),
    "vertex_cover_to_dominating_set",
}
NOT_PROVED = {
    *("colouring_to_exact_cover", "hamiltonian_cycle_to_tsp", "independent_set_to_max_two_sat"),
    *("matching_to_partition", "sat_to_three_sat", "vertex_cover_to_feedback_vertex_set"),
}


def test_all_twenty_are_listed():
    assert {path.stem for path in TEXTBOOK.glob("*.py")} == PROVED | NOT_PROVED
    assert len(PROVED) + len(NOT_PROVED) == 20


@pytest.mark.parametrize(
    "name", [case(name, is_extra=name not in QUICK_PROOFS) for name in sorted(PROVED | NOT_PROVED)]
)
def test_a_textbook_rule_holds(name):
    """A proof gets the default budget. The clock is taken out, so that a busy machine changes nothing."""
    options = Options(count=60, effort=1 if name in PROVED else 0.3, safety_limit=600)
    result = checked(RuleSubject(rule_named(str(TEXTBOOK / f"{name}.py"))), options)
    assert result.verdict == "holds", result
    assert result.all_sizes or name in NOT_PROVED, result.why_not_all_sizes
