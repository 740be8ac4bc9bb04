"""Each gadget's lemma, by brute force."""

from itertools import product

import pytest

from gadgets.agreement import agreement
from gadgets.cardinality import balancing_pair, cardinality_penalty
from gadgets.complementary import complementary_values
from gadgets.counter import counter
from gadgets.padding import filled
from tests.oracle import subsets

SIZES = [(m, k) for m in range(2, 7) for k in range(1, m)]


@pytest.mark.parametrize(("m", "k"), SIZES)
def test_the_penalty_outweighs_every_gain_of_the_real_agents(m, k):
    for n, largest in product((1, 3), (1, 2, 50)):
        _, (taking, leaving) = cardinality_penalty(n, m, k, largest)
        peak = k**taking * (m - k) ** leaving
        assert all(peak > (m * largest) ** n * a**taking * (m - a) ** leaving for a in range(m + 1) if a != k)


@pytest.mark.parametrize(("m", "k"), SIZES)
def test_the_poorer_of_the_pair_peaks_at_k_and_both_stay_below_real_agents(m, k):
    pair = balancing_pair(m, k)
    utilities = [[taken * row[0][0] + (m - taken) * row[0][1] for row in pair] for taken in range(m + 1)]
    assert [taken for taken, u in enumerate(utilities) if min(u) == max(map(min, utilities))] == [k]
    assert max(map(max, utilities)) < m * m


def test_complementary_agents_both_reach_the_level_only_on_an_even_split():
    for numbers in product(range(4), repeat=4):
        rows, level = complementary_values(numbers)
        for side in (side for side in subsets(range(4)) if len(side) == 2):
            utilities = [sum(row[j] for j in side) for row in rows]
            assert sum(utilities) == 2 * level
            assert (min(utilities) == level) == (2 * sum(numbers[j] for j in side) == sum(numbers))


def test_agreement_gives_everyone_one_and_disagreement_leaves_someone_nothing():
    first, second = [0, 1, 1, 2], [2, 0, 1]
    rows = agreement([4, 3], (0, first), (1, second), [0, 1, 2])
    for a, b in product(range(4), range(3)):
        utilities = [row[0][a] + row[1][b] for row in rows]
        assert utilities == [1, 1, 1] if first[a] == second[b] else 0 in utilities


def test_consistent_steps_of_the_counter_are_exactly_the_affordable_sets():
    costs, budget = [3, 0, 2, 5], 5
    walks = [w for w in product(*counter(costs, budget)) if all(w[j].after == w[j + 1].before for j in range(3))]
    taken = sorted(sorted(j for j, step in enumerate(walk) if step.taken) for walk in walks)
    assert taken == sorted(sorted(s) for s in subsets(range(4)) if sum(costs[j] for j in s) <= budget)


def test_filling_keeps_what_was_chosen_and_reaches_the_count():
    for chosen, wanted in product(subsets(range(5)), range(8)):
        result = filled(chosen, range(5), wanted)
        assert chosen <= result
        assert len(result) == max(len(chosen), min(wanted, 5))
