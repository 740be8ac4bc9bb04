"""The one list of obligations, against what the manual says that a rule must do."""

from itertools import product

import pytest

from reductions import Gap, KeepsRatio, Loses, Opposite, Reduction
from reductions.problems import MaxCut, VertexCover
from verify.guarantee import Ends, Implies, Maps, Solutions, cases_of, guarantee_of

KINDS = [
    (None, True, True),
    (None, True, False),
    (None, False, False),
    (Opposite(), True, True),
    (Gap(yes=2, no=1), True, False),
    (KeepsRatio(), False, False),
    (Loses(amount=1), False, False),
]


def obligations(promise, source_is_question, target_is_question, maps):
    class Problem(MaxCut):
        def constraints(self, solution):
            yield "the side is small", len(solution) < 2

    source, target = (
        VertexCover if is_question else Problem for is_question in (source_is_question, target_is_question)
    )
    members = {"promise": promise, "construct": lambda self, source: source}
    members |= dict.fromkeys(maps, lambda self, source, solution: solution)
    rule = type("Rule", (Reduction,), {"source": source, "target": target, **members})()
    return guarantee_of(rule, Ends(source, target, source_is_question, target_is_question))


@pytest.mark.parametrize(
    ("kind", "maps"), list(product(KINDS, [(), ("forward",), ("backward",), ("forward", "backward")]))
)
def test_grouping_into_cases_loses_no_obligation(kind, maps):
    if isinstance(kind[0], Opposite) and maps:
        maps = ()
    owed = obligations(*kind, maps)
    kept = [obligation for case in cases_of(owed) for obligation in case.obligations]
    assert kept and len(set(kept)) == len(kept)
    for dropped in set(owed) - set(kept):
        # Only "there is such a solution" may go, and only where a map that is kept gives one.
        assert isinstance(dropped, Implies)
        assert any(isinstance(one, Maps) and one.wanted == dropped.wanted and not one.provided for one in kept)
    assert {one.given.direction for one in kept if isinstance(one, Maps)} == set(maps)


def test_the_answers_must_agree_both_ways_whatever_maps_there_are():
    source, target = Solutions("source", "certificate"), Solutions("target", "certificate")
    for maps in ((), ("forward",), ("backward",)):
        assert {Implies(source, target), Implies(target, source)} <= set(obligations(None, True, True, maps))
