import pytest

import reductions
from reductions import HypothesisError, InputError, find_path, rule
from reductions.explanation import proof_of
from reductions.formats.reading import load
from reductions.origins import retrace
from reductions.problems import PrivateLeximin, PrivateMNW, PublicMNW, RegularSetPacking, SetCover
from reductions.problems.allocation import Allocation
from reductions.promises import promise_of
from tests import oracle
from verify import check, solve

RULES = reductions.all_rules()


@pytest.mark.parametrize("built_in", RULES, ids=lambda r: r.id)
def test_every_rule_is_complete(built_in):
    assert built_in.has_forward and built_in.has_backward and built_in.citation
    assert set(built_in.target.dimensions()) <= set(built_in.size)
    assert all(proof_of(built_in))
    assert built_in.labels(built_in.example)
    assert check(built_in, instance=built_in.example).verdict == "holds"


@pytest.mark.parametrize("built_in", RULES, ids=lambda r: r.id)
def test_every_rule_agrees_with_the_oracle_on_the_source(built_in):
    compared = 0
    for source in oracle.instances(built_in.source, 12 if "adder" in built_in.id else 40, thresholds=False):
        if all(holds(source) for holds in built_in.hypotheses.values()):
            compared += 1
            expected, found = oracle.solutions(source), solve(built_in.construct(source)).solution
            if (gap := promise_of(built_in)) and not gap.is_crossed(source, built_in.construct(source), found):
                found = None
            assert (found is not None) == bool(expected)
            assert found is None or source.space().parse(built_in.backward(source, found)) in expected
    assert compared


def test_a_hypothesis_is_refused_by_name():
    with pytest.raises(HypothesisError, match="k ≥ n"):
        rule("public-mnw-to-decision-mnw").construct(PublicMNW(values=[[1, 0], [0, 1]], k=1))


@pytest.mark.parametrize(
    ("source", "end"),
    [(PrivateMNW(values=[[1], [1], [1]]), "decision-mnw"), (PrivateLeximin(values=[[1], [1]]), "decision-leximin")],
)
def test_private_goods_reach_decisions_where_the_papers_two_steps_fail(source, end):
    assert check(find_path(source, end), instance=source).verdict == "holds"
    public = end.replace("decision", "public")
    via_public = find_path(source, public)
    assert find_path(via_public.construct(source), end).id.endswith("counter")
    with pytest.raises(HypothesisError):
        (via_public >> rule(f"{public}-to-{end}")).construct(source)


def test_a_threshold_is_dropped_on_the_way_out_and_applied_on_the_way_back():
    chain = rule("set-cover-to-public-mnw") >> rule("public-mnw-to-decision-mnw-counter")
    for k, expected in ((1, None), (2, {0, 1})):
        source = SetCover(elements=2, sets=[[0], [1]], k=k)
        target = chain.construct(source)
        assert target.threshold is None
        assert chain.backward(source, solve(target).solution) == expected
    assert check(chain, effort=0.2, count=60).verdict == "holds"


def test_a_chain_must_fit_together():
    with pytest.raises(InputError, match="ends at public-mnw"):
        rule("set-cover-to-public-mnw") >> rule("partition-to-equal-partition")


def test_a_chains_size_bound_is_composed():
    chain = rule("partition-to-equal-partition") >> rule("equal-partition-to-public-mnw")
    assert chain.size["goods"] == "2*numbers"


@pytest.mark.parametrize(
    "fields",
    [
        {"elements": 2, "sets": [[0, 1], [0, 1]], "k": 1},
        {"elements": 3, "sets": [[0, 1], [1, 2]], "k": 2},
        {"elements": 3, "sets": [[0]], "k": 3},
        {"elements": 0, "sets": [[], []], "k": 2},
    ],
)
def test_the_edge_cases_of_theorem_20(fields):
    assert check("regular-set-packing-to-public-mnw", instance=RegularSetPacking(**fields)).verdict == "holds"


def test_a_target_past_the_limit_is_refused_before_it_is_built():
    with pytest.raises(InputError, match="limit"):
        rule("private-mnw-to-public-mnw").construct(PrivateMNW(values=[[1] * 2000] * 200))
    with pytest.raises(InputError, match="limit"):
        costs = [2**j for j in range(60)]
        rule("public-mnw-to-decision-mnw-counter").construct(PublicMNW(values=[[1] * 60], costs=costs, budget=2**59))


@pytest.mark.parametrize("built_in", RULES, ids=lambda r: r.id)
def test_files_of_format_1_still_open_and_lift(built_in, root):
    """Lifting rebuilds the target, so a released construction must never change."""
    source, found = retrace(load(root / "tests" / "files" / "format-1" / f"{built_in.id}.json"))
    assert (source.id, found.id) == (built_in.source.id, built_in.id)


@pytest.mark.parametrize("built_in", [r for r in RULES if issubclass(r.source, Allocation)], ids=lambda r: r.id)
def test_an_instance_without_agents_is_handled(built_in):
    fields = {"k": 0} if "k" in built_in.source.fields else {}
    assert check(built_in, instance=built_in.source(values=[], **fields)).verdict == "holds"
