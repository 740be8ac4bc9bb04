import random
import statistics
from collections import Counter
from itertools import combinations

import pytest

from reductions import InputError
from reductions.formats.document import instance_from_json
from reductions.problems import BUILT_IN, SetCover
from verify import solve
from verify.generation.catalogue import families_of, route_to
from verify.generation.hardness import hardest, measure
from verify.generation.requests import Request, generate, size_of
from verify.generation.set_systems import steiner_triples
from verify.generation.sweeps import Sweep
from verify.workers.pools import Workers

FAMILIES = [(id, family.name, answer) for id in BUILT_IN for family in families_of(id) for answer in family.answers]


def _other_solver(known):
    return "cp-sat" if "solver" in known.how or known.instance.space().size > 10**5 else "enumerate"


def quietly(*_):
    pass


@pytest.mark.parametrize(("id", "family", "answer"), FAMILIES)
def test_recorded_answers_agree_with_another_solver(id, family, answer):
    is_reduced = route_to(id) is not None
    for seed in range(2 if is_reduced else 5):
        known = generate(Request(id, answer, 6 + seed % 5, seed, family))
        assert known.answer == solve(known.instance, "auto" if is_reduced else _other_solver(known)).status == answer
        assert known.instance.id == id and known.how.startswith(("construction", "solver"))


@pytest.mark.parametrize("answer", ["yes", "no"])
@pytest.mark.parametrize("id", BUILT_IN)
def test_every_problem_has_a_default_near_the_size_that_depends_on_the_seed_alone(id, answer):
    first, again, other = (generate(Request(id, answer, 30, seed)).to_json() for seed in (1, 1, 2))
    assert first == again != other
    # A rule may add many items for each one of its source.
    assert abs(size_of(instance_from_json(first)) - 30) <= (1 if route_to(id) is None else 12)


@pytest.mark.parametrize("answer", ["yes", "no"])
@pytest.mark.parametrize(
    ("id", "via"),
    [
        ("public-mnw", "set-cover"),
        ("public-leximin", "partition-to-equal-partition,equal-partition-to-public-leximin"),
        ("clique", "3-sat"),
        ("decision-mnw", "partition"),
    ],
)
def test_an_instance_can_come_through_a_chain(id, via, answer):
    known = generate(Request(id, answer, 10, 0, via=(via,)))
    assert known.instance.id == id and known.instance.is_question and solve(known.instance).status == answer


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (("3-sat", "no", 1, 0), "at least"),
        (("3-sat", "no", 20, 0, "planted"), "has no no-instances"),
        (("3-sat", "maybe", 20, 0), "yes or no"),
        (("3-sat", "yes", 10**9, 0), "at most"),
        (("clique", "yes", 20, 0, None, ("partition",)), "no chain"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(fields, message):
    with pytest.raises(InputError, match=message):
        generate(Request(*fields))


def test_steiner_systems_are_steiner_systems():
    pairs = Counter(
        pair for triple in steiner_triples(15, random.Random(0)) for pair in combinations(sorted(triple), 2)
    )
    assert len(pairs) == 105 and set(pairs.values()) == {1}
    assert generate(Request("set-cover", "yes", 9, 0, "steiner")).instance.k == 5  # Fulkerson, Nemhauser and Trotter


def weights_of_items(instance):
    if isinstance(instance, SetCover):
        return list(map(len, instance.sets))
    if "graph" in instance.fields:
        return [degree for _, degree in instance.graph.degree]
    if "clauses" in instance.fields:
        return [sum(c.count(x) - c.count(-x) for c in instance.clauses) for x in instance.variable_numbers]
    return list(instance.numbers) if "numbers" in instance.fields else list(instance.values[0])


@pytest.mark.parametrize("id", ["3-sat", "independent-set", "set-cover", "partition", "public-mnw"])
def test_a_planted_solution_shows_in_neither_degrees_nor_positions(id):
    by_weight, by_position = [], []
    for seed in range(40):
        known = generate(Request(id, "yes", 60, seed))
        chosen = list(map(int, known.instance.space().digits(known.solution)))
        weights = weights_of_items(known.instance)
        by_weight.append(statistics.correlation(chosen, weights) if len(set(weights)) > 1 else 0)
        by_position.append(statistics.correlation(chosen, range(len(chosen))))
    assert abs(statistics.fmean(by_weight)) < 0.07 and abs(statistics.fmean(by_position)) < 0.07


@pytest.mark.parametrize("solver", ["sat", "cp-sat", "branch-and-bound"])
def test_effort_is_repeatable_and_capped(solver):
    small, large = (generate(Request("public-leximin", "no", size, 0)).instance for size in (14, 60))
    assert measure(small, solver, 10) == measure(small, solver, 10) and measure(small, solver, 10).finished
    assert not measure(large, solver, 0.2).finished


def test_a_search_keeps_the_answer_and_finds_harder_instances():
    found = hardest(Request("3-sat", "yes", 60, 0), 40, "sat", 5, Workers(), quietly)
    effort, instance = found["known"]["effort"], instance_from_json(found)
    assert effort["hardest"] == measure(instance, "sat", 5).effort > effort["first"]
    assert instance.violations(found["known"]["solution"]) == []


def test_a_sweep_shows_the_phase_transition_of_3_sat():
    plan = Sweep("3-sat", {"variables": 60, "width": 3}, "clauses", [120, 260, 600], 15, "sat", 5, 0)
    easy, critical, overfull = plan.run(Workers(), quietly)
    assert (easy.share_yes, overfull.share_yes) == (1, 0) and 0 < critical.share_yes < 1
    assert critical.median_effort > max(easy.median_effort, overfull.median_effort)
