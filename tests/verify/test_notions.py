"""Envy, shares and the stability of groups, against their definitions written out and against abcvoting."""

import itertools
import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest

from reductions import read
from reductions.problems import DecisionMNW, PrivateMNW, PublicMNW
from reductions.user_files import load_file
from tests import oracle
from verify import fairness

ALPHAS = pytest.mark.parametrize("alpha", [1, Fraction(2, 3)])


def tables(count, agents, goods, values):
    rng = random.Random(0)
    for _ in range(count):
        width = rng.randint(*goods)
        yield rng, [[rng.choice(values) for _ in range(width)] for _ in range(rng.randint(*agents))]


def bundles(row, owners, agents):
    return [[value for value, owner in zip(row, owners) if owner == agent] for agent in range(agents)]


def maximin_share(row, agents):
    return max(
        min(map(sum, bundles(row, owners, agents))) for owners in itertools.product(range(agents), repeat=len(row))
    )


def needs(row, owners, agent, agents, alpha):
    """For each notion, whether the agent is content."""
    found = bundles(row, owners, agents)
    own, others = sum(found[agent]), found[:agent] + found[agent + 1 :]
    outside = [value for other in others for value in other if value]
    return {
        "ef": all(own >= alpha * sum(other) for other in others),
        "ef1": all(not other or any(own >= alpha * (sum(other) - v) for v in other) for other in others),
        "efx": all(own >= alpha * (sum(other) - v) for other in others for v in other if v),
        "efx0": all(own >= alpha * (sum(other) - v) for other in others for v in other),
        "propx": all(own + v >= alpha * Fraction(sum(row), agents) for v in outside),
        "mms": own >= alpha * maximin_share(row, agents),
        "rrs": own >= alpha * sum(v for turn, v in enumerate(sorted(row, reverse=True), 1) if turn % agents == 0),
    }


@ALPHAS
def test_the_notions_for_private_goods(alpha):
    seen = set()
    for rng, values in tables(150, (1, 3), (0, 5), (0, 0, 1, 2, 3, 7)):
        instance, owners = PrivateMNW(values=values), [rng.randrange(len(values)) for _ in values[0]]
        expected = [needs(row, owners, i, len(values), alpha) for i, row in enumerate(values)]
        for key in expected[0]:
            options = {"worthless_too": True} if key == "efx0" else {}
            result = getattr(fairness, key.rstrip("0"))(instance, owners, alpha, **options)
            assert [agent.holds for agent in result.agents] == [own[key] for own in expected], (key, instance, owners)
            assert result.holds == (result.witness is None) == all(own[key] for own in expected)
            seen.add((key, result.holds))
    assert len(seen) == 14


def test_the_round_robin_share_of_decisions_is_what_picking_last_guarantees():
    instance = DecisionMNW(values=[[[5, 1], [0, 4], [3, 3], [2, 0], [1, 0]], [[0, 0]] * 5])
    assert fairness.rrs_share(instance, 0) == 4 + 2


def blocks(instance, chosen, alpha, notion):
    """Whether some group of agents and some set of goods break the notion."""
    n, has = len(instance.values), instance.utilities(chosen)
    for group, goods in itertools.product(oracle.subsets(range(n)), oracle.subsets(range(instance.item_count))):
        money, cost = Fraction(len(group) * instance.allowance, n), sum(instance.prices[j] for j in goods)
        gets = {i: sum(instance.values[i][j] for j in goods) for i in group}
        if not group or (notion == "jr" and len(goods) != 1):
            continue
        if notion == "core" and cost <= money and all(alpha * gets[i] > has[i] for i in group):
            return True
        if notion != "core" and cost <= alpha * money and all(has[i] < gets[i] == len(goods) for i in group):
            return True
    return False


@ALPHAS
@pytest.mark.parametrize("notion", ["jr", "ejr", "core"])
def test_the_notions_for_groups(notion, alpha):
    seen = set()
    for rng, values in tables(80, (1, 4), (1, 5), (0, 1, 3) if notion == "core" else (0, 1)):
        goods = range(len(values[0]))
        budget = {"costs": [rng.randint(0, 3) for _ in goods], "budget": rng.randint(0, 7)}
        instance = PublicMNW(values=values, **rng.choice([budget, {"k": rng.randint(0, len(goods))}]))
        chosen = rng.choice([some for some in instance.space() if instance.is_feasible(some)])
        result = getattr(fairness, notion)(instance, chosen, alpha)
        assert result.holds == (result.witness is None) == (not blocks(instance, chosen, alpha, notion)), instance
        seen.add(result.holds)
    assert seen == {True, False}


ABCVOTING = """
import json, sys
from abcvoting import fileio, properties
def judged(profile, committee):
    # Its EJR goes through all groups of voters, which takes seconds for each committee with 24 of them.
    ejr = [properties.check_EJR] * (len(profile) < 20)
    costly = [check(profile, committee, algorithm="brute-force") for check in (properties.check_core, *ejr)]
    return list(map(bool, [properties.check_JR(profile, committee), *costly]))
answers = []
for path, committees in json.load(sys.stdin):
    profile = fileio.read_abcvoting_yaml_file(path)[0]
    answers.append([judged(profile, committee) for committee in committees])
print(json.dumps(answers))
"""


def test_jr_ejr_and_the_core_agree_with_abcvoting(data):
    rng, elections = random.Random(0), {str(p): read(p) for p in sorted((data / "abcvoting/test_instances").iterdir())}
    asked = [(path, [rng.sample(range(it.item_count), it.k) for _ in range(4)]) for path, it in elections.items()]
    printed = subprocess.run([sys.executable, "-c", ABCVOTING], input=json.dumps(asked), capture_output=True, text=True)

    def judged(election, chosen):
        notions = [fairness.jr, fairness.core, *[fairness.ejr] * (election.population < 20)]
        return [notion(election, chosen).holds for notion in notions]

    ours = [[judged(elections[path], chosen) for chosen in own] for path, own in asked]
    assert ours == json.loads(printed.stdout.splitlines()[-1])
    assert len({tuple(answers) for own in ours for answers in own}) >= 3


def test_a_costly_notion_says_unknown_when_its_time_runs_out():
    rng = random.Random(0)
    row = [rng.randrange(2**60) for _ in range(60)]
    owners, loads = [0] * 60, [0] * 5
    for good in sorted(range(60), key=row.__getitem__, reverse=True):
        owners[good] = loads.index(min(loads))
        loads[owners[good]] += row[good]
    # At this alpha, she has her share unless the goods can be split perfectly.
    alpha = Fraction(min(loads), sum(row) // 5 - 1)
    result = fairness.mms(PrivateMNW(values=[row] * 5), owners, alpha, time_limit=0.05)
    assert result.holds is None and "unknown" in str(result)
    election = PublicMNW(values=[[rng.randint(0, 9) for _ in range(60)] for _ in range(40)], k=20)
    assert fairness.core(election, range(20), time_limit=1e-9).holds is None


def test_evaluate_has_a_key_for_each_notion(cli, save):
    private = cli(
        "evaluate", save("a.json", PrivateMNW(values=[[3, 1, 1], [1, 1, 1]]).to_json()), "1,0,1", "--json"
    ).json
    found = {key: result["holds"] for key, result in private["fairness"].items()}
    assert found.items() >= {"ef": False, "ef1": True, "efx": False, "propx": False, "mms": False, "rrs": True}.items()
    assert private["fairness"]["efx"]["witness"]["bundle"] == [0, 2]
    town = save("b.json", PublicMNW(values=[[1, 1, 0], [0, 0, 1]], k=2).to_json())
    public = cli("evaluate", town, "0,1", "--json").json["fairness"]
    assert all(public[key]["witness"] == {"agents": [1], "goods": [2]} for key in ("jr", "ejr", "core"))


@pytest.mark.parametrize(
    ("values", "owners", "has", "lacks"),
    [
        ([[4, 4, 1, 1, 1]] * 2, (0, 1, 0, 1, 1), "GMMS", "MEFS"),
        ([[3, 3, 2, 2, 2]] * 2, (0, 1, 0, 1, 0), "EFX", "MMS"),
        ([[2, 2, 1], [1, 1, 1]], (1, 0, 1), "M1S", "EEF"),
    ],
)
def test_the_notions_of_the_example_file(root, values, owners, has, lacks):
    notions, instance = load_file(root / "examples" / "notions.py").module.NOTIONS, PrivateMNW(values=values)
    assert notions[has](instance, owners) and not notions[lacks](instance, owners)
