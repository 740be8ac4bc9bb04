"""Manlove, Irving, Iwama, Miyazaki and Morita 2002: Exact Maximal Matching to complete stable marriage with ties."""

from reductions import Reduction
from reductions.problems import Choices, Count, ListOf, Number, Parameter, Problem, SubsetOf, Subsets


class ExactMaximalMatching(Problem):
    """Has this bipartite graph, with equal sides, a maximal matching of exactly k edges?"""

    n = Count()
    adjacent = ListOf(SubsetOf("n"), "n")
    k = Parameter(up_to="n")

    def space(self):
        return Subsets([(u, w) for u in range(self.n) for w in self.adjacent[u]], "edges")

    def constraints(self, matching):
        left, right = {u for u, _ in matching}, {w for _, w in matching}
        yield "a matching of k edges", len(matching) == len(left) == len(right) == self.k
        yield "maximal", all(u in left or w in right for u in range(self.n) for w in self.adjacent[u])


class CompleteSMTI(Problem):
    """Is there a weakly stable perfect matching? Higher scores are better, and 0 is unacceptable."""

    n = Count()
    men = ListOf(ListOf(Number(), "n"), "n")
    women = ListOf(ListOf(Number(), "n"), "n")

    def space(self):
        return Choices([self.n] * self.n, "men")

    def constraints(self, wife):
        yield "a bijection", len(set(wife)) == self.n
        for m, w in enumerate(wife):
            yield f"man {m} and his wife accept each other", self.men[m][w] > 0 and self.women[w][m] > 0
            for m2, w2 in enumerate(wife):
                blocks = self.men[m][w2] > self.men[m][w] and self.women[w2][m] > self.women[w2][m2]
                yield f"man {m} and the wife of {m2} do not block", not blocks


class Dummies(Reduction[ExactMaximalMatching, CompleteSMTI]):
    hypotheses = {"k is at most n": lambda s: s.k <= s.n}

    def construct(self, source):
        n, spare = source.n, source.n - source.k
        men = [[2 if w in source.adjacent[u] else 0 for w in range(n)] + [1] * spare for u in range(n)]
        women = [[2 if w in source.adjacent[u] else 0 for u in range(n)] + [1] * spare for w in range(n)]
        dummies = [[1] * n + [0] * spare] * spare
        return CompleteSMTI(n=n + spare, men=men + dummies, women=women + dummies)

    def forward(self, source, matching):
        n, wife = source.n, dict(matching)
        single_men = [u for u in range(n) if u not in wife]
        single_women = [w for w in range(n) if w not in wife.values()]
        for j, u in enumerate(single_men):
            wife[u] = n + j
        return [wife[u] for u in range(n)] + single_women

    def backward(self, source, wife):
        return {(u, wife[u]) for u in range(source.n) if wife[u] < source.n}
