"""Reading a rule once for a page on which its source can be edited."""

from reductions import rule
from verify.teaching import Tracing, live_tracing


def test_labels_may_be_one_of_several_dicts():
    """This rule's labels are empty where it takes its special case."""
    chosen = rule("chromatic-number-to-envy-free")
    tracing = live_tracing(chosen, chosen.example)
    assert isinstance(tracing, Tracing)
    assert all(case["labels"] for case in tracing.program["cases"] if "target" in case)
