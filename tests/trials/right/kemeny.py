"""Kemeny score from Feedback Arc Set.

Bartholdi, Tovey, Trick, SCW 1989, with McGarvey's pairs of votes (reconstructed)."""

from itertools import combinations

from reductions import Reduction
from reductions.problems import Count, FeedbackArcSet, ListOf, Number, Orders, Problem, Ranking


class Kemeny(Problem):
    candidates = Count()
    votes = ListOf(Ranking("candidates"), "voters")
    score = Number()

    def space(self):
        return Orders(range(self.candidates), "candidates")

    def constraints(self, order):
        pairs = [pair for vote in self.votes for pair in combinations(vote, 2)]
        yield "close", sum(order.index(a) > order.index(b) for a, b in pairs) <= self.score


class Rule(Reduction[FeedbackArcSet, Kemeny]):
    def construct(self, source):
        n, votes = len(source.vertices), []
        for u, v in (map(source.vertices.index, arc) for arc in source.edges):
            rest = [w for w in range(n) if w not in (u, v)]
            votes += [[u, v] + rest, rest[::-1] + [u, v]]
        return Kemeny(candidates=n, votes=votes, score=len(source.edges) * (n * (n - 1) // 2 - 1) + 2 * source.k)

    def backward(self, source, order):
        place = {source.vertices[candidate]: p for p, candidate in enumerate(order)}
        return [(u, v) for u, v in source.edges if place[u] > place[v]]
