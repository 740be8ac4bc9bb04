"""Conitzer, Sandholm and Lang 2007: Partition to weighted coalitional Borda manipulation with three candidates."""

from itertools import permutations

from reductions import Reduction
from reductions.problems import Choices, Count, ListOf, Number, Partition, Problem, Ranking

P, A, B = 0, 1, 2
ORDERS = list(permutations(range(3)))


class BordaManipulation(Problem):
    """Can the weighted manipulators make candidate 0 the unique Borda winner among three?"""

    candidates = Count()
    votes = ListOf(Ranking("candidates"), "voters")
    weights = ListOf(Number(), "voters")
    coalition = ListOf(Number(), "manipulators")
    domain = {"three candidates": lambda e: e.candidates == 3}

    def space(self):
        return Choices([6] * len(self.coalition), "manipulators")

    def constraints(self, picks):
        def score(c):
            sincere = sum(w * (2 - vote.index(c)) for vote, w in zip(self.votes, self.weights))
            return sincere + sum(w * (2 - ORDERS[x].index(c)) for x, w in zip(picks, self.coalition))

        for c in (A, B):
            yield f"p beats {c}", score(P) > score(c)


class SplitTheCoalition(Reduction[Partition, BordaManipulation]):
    hypotheses = {"the sum is positive": lambda s: sum(s.numbers) > 0}

    def construct(self, source):
        w = 3 * sum(source.numbers) - 1
        return BordaManipulation(
            candidates=3, votes=[(A, B, P), (B, A, P)], weights=[w, w], coalition=[6 * a for a in source.numbers]
        )

    def forward(self, source, side):
        return [ORDERS.index((P, A, B) if i in side else (P, B, A)) for i in range(len(source.numbers))]

    def backward(self, source, picks):
        return {i for i, x in enumerate(picks) if ORDERS[x].index(A) < ORDERS[x].index(B)}
