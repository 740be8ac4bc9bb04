"""The construction is blamed only with evidence against it."""

import re
from itertools import chain, combinations
from pathlib import Path

from reductions import Reduction
from reductions.problems import Integer, ListOf, Problem, Qubo, Subsets
from reductions.user_files import rule_named
from verify import check

TRIALS = Path(__file__).parent.parent / "trials"


class Picking(Problem):
    """Which items have the greatest sum?"""

    gains = ListOf(Integer(), "items")

    def space(self):
        return Subsets(range(len(self.gains)), "items")

    def objective(self, chosen):
        return sum(self.gains[item] for item in chosen)


def optima(matrix):
    bits = range(len(matrix))
    subsets = chain.from_iterable(combinations(bits, size) for size in range(len(matrix) + 1))
    costs = {ones: sum(matrix[i][j] for i in ones for j in ones) for ones in subsets}
    return {ones for ones, cost in costs.items() if cost == min(costs.values())}


def test_a_construction_that_loses_an_entry_is_blamed_with_two_sources():
    rule = rule_named(str(TRIALS / "wrong" / "ising.py"))
    result = check(rule)
    assert result.counterexample.blame == "construction"
    assert "why     two sources have no optimum in common" in str(result)
    one, other = (eval(text, {"Qubo": Qubo}) for text in re.findall(r"Qubo\(.*?\)", result.counterexample.reason))
    assert not optima(one.matrix) & optima(other.matrix)
    assert rule.construct(one) == rule.construct(other)


def test_wrong_maps_that_undo_each_other_do_not_blame_a_right_construction():
    class Flipped(Reduction[Picking, Picking]):
        def construct(self, source):
            return source

        def forward(self, source, chosen):
            return set(range(len(source.gains))) - chosen

        backward = forward

    assert check(Flipped(), "exhaustive").counterexample.blame in ("forward", "backward")


def test_a_map_that_forgets_to_undo_a_sorting_is_blamed_itself():
    """Two orders of the same gains have one target, and yet the construction is right."""

    class Sorted(Reduction[Picking, Picking]):
        def construct(self, source):
            return Picking(gains=sorted(source.gains))

        def forward(self, source, chosen):
            order = sorted(range(len(source.gains)), key=lambda item: source.gains[item])
            return {place for place, item in enumerate(order) if item in chosen}

        def backward(self, source, chosen):
            return chosen

    assert check(Sorted(), "exhaustive").counterexample.blame == "backward"
