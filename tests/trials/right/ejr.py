"""Testing EJR, from Balanced Biclique. Aziz, Brill, Conitzer, Elkind, Freeman, Walsh, SCW 2017 (reconstructed)."""

from reductions import Opposite, Reduction
from reductions.problems import Count, ListOf, Parameter, Problem, SubsetOf, Subsets, for_all


class Biclique(Problem):
    left = Count()
    neighbours = ListOf(SubsetOf("left"), "right")
    ell = Parameter(up_to="left")

    def space(self):
        return Subsets(range(self.left), "left")

    def constraints(self, side):
        yield "ell on the left", len(side) == self.ell
        yield "ell on the right", sum(side <= n for n in self.neighbours) >= self.ell


class SatisfiesEJR(Problem):
    candidates = Count()
    ballots = ListOf(SubsetOf("candidates"), "voters")
    committee = SubsetOf("candidates")

    def space(self):
        return Subsets([])

    def constraints(self, _):
        def is_served(common):
            group = sum(common <= b and len(b & self.committee) < len(common) for b in self.ballots)
            return not common or group * len(self.committee) < len(common) * len(self.ballots)

        yield "every cohesive group is served", for_all(Subsets(range(self.candidates)), is_served)


class Rule(Reduction[Biclique, SatisfiesEJR]):
    promise = Opposite()
    hypotheses = {"at least 3": lambda s: s.ell >= 3 and len(s.neighbours) >= 3}

    def construct(self, source):
        m, s, l = source.left, len(source.neighbours), source.ell
        first, second = set(range(m, m + l - 1)), set(range(m + l - 1, m + 2 * l - 2))
        loners = s * l + l - 3 * s
        ballots = [set(n) | first for n in source.neighbours] + [set(range(m)) | second] * (l * (s - 1))
        ballots += [{m + 2 * l - 2 + i} for i in range(loners)]
        return SatisfiesEJR(candidates=m + 2 * l - 2 + loners, ballots=ballots, committee=first | second)
