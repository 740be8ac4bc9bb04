"""Envy-free division of binary chores, from Set Splitting. Bhaskar, Sricharan, Vaish, APPROX 2021 (reconstructed)."""

from reductions import Reduction
from reductions.problems import Count, Groups, ListOf, Number, Problem, SubsetOf, Subsets


class SetSplitting(Problem):
    elements = Count()
    sets = ListOf(SubsetOf("elements"), "sets")

    def space(self):
        return Subsets(range(self.elements), "elements")

    def constraints(self, red):
        for i, s in enumerate(self.sets):
            yield f"set {i} is split", 0 < len(s & red) < len(s)


class EnvyFreeChores(Problem):
    costs = ListOf(ListOf(Number(), "chores"), "agents")

    def space(self):
        return Groups(range(self.sizes["chores"]), len(self.costs), "chores")

    def constraints(self, bundles):
        for i, row in enumerate(self.costs):
            worth = [sum(row[chore] for chore in bundle) for bundle in bundles]
            yield f"{i} envies nobody", worth[i] <= min(worth)


class Rule(Reduction[SetSplitting, EnvyFreeChores]):
    hypotheses = {"two elements": lambda s: s.elements >= 2}

    def construct(self, source):
        q = source.elements
        sets = list(source.sets) + [set(range(q))] * (q - len(source.sets))
        rows = [[1] * len(sets) + [1 if v in s else 0 for v in range(q)] for s in sets + [set(), set()]]
        return EnvyFreeChores(costs=rows)
