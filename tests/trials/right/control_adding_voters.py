"""Hemaspaandra, Hemaspaandra and Rothe 2007: X3C to constructive control of approval voting by adding voters."""

from reductions import Reduction
from reductions.problems import Count, ExactCover, Index, ListOf, Parameter, Problem, SubsetOf, Subsets


class AddVoters(Problem):
    """Can at most k unregistered voters be added so that the favourite is the unique approval winner?"""

    candidates = Count()
    favourite = Index("candidates")
    registered = ListOf(SubsetOf("candidates"), "voters")
    pool = ListOf(SubsetOf("candidates"), "unregistered")
    k = Parameter(up_to="unregistered")

    def space(self):
        return Subsets(range(len(self.pool)), "unregistered")

    def constraints(self, added):
        ballots = list(self.registered) + [self.pool[i] for i in added]
        score = [sum(c in ballot for ballot in ballots) for c in range(self.candidates)]
        yield "at most k are added", len(added) <= self.k
        for c in range(self.candidates):
            if c != self.favourite:
                yield f"the favourite beats {c}", score[self.favourite] > score[c]


class TriplesVote(Reduction[ExactCover, AddVoters]):
    hypotheses = {
        "all sets are triples": lambda s: all(len(t) == 3 for t in s.sets),
        "3q elements, q at least 2": lambda s: s.elements % 3 == 0 and s.elements >= 6,
    }

    def construct(self, source):
        q, w = source.elements // 3, source.elements
        return AddVoters(
            candidates=w + 1,
            favourite=w,
            registered=[set(range(w))] * (q - 2),
            pool=[t | {w} for t in source.sets],
            k=q,
        )

    def forward(self, source, cover):
        return cover

    def backward(self, source, added):
        return added
