"""WRONG on purpose: small vertices are worth 2, so two of three suffice.
Proportional connected division of a path, from X3C. Bouveret, Cechlarova, Elkind, Igarashi, Peters, IJCAI 2017
(reconstructed, values times 3n)."""

from reductions import Reduction
from reductions.problems import Count, ExactCover, Groups, ListOf, Number, Problem


class PathProportional(Problem):
    agents = Count()
    goods = Count()
    values = ListOf(ListOf(Number(), "goods"), "agents")

    def space(self):
        return Groups(range(self.goods), self.agents, "goods")

    def constraints(self, bundles):
        for i, (row, mine) in enumerate(zip(self.values, bundles)):
            yield f"{i} is connected", sum(g - 1 not in mine for g in mine) <= 1
            yield f"{i} has her share", self.agents * sum(row[g] for g in mine) >= sum(row)


class Rule(Reduction[ExactCover, PathProportional]):
    hypotheses = {"X3C": lambda s: s.elements > 0 and s.elements % 3 == 0 and all(len(t) == 3 for t in s.sets)}

    def construct(self, source):
        s, r = source.elements // 3, len(source.sets)
        n, small = 3 * s + r + 1, [(j, x) for j, t in enumerate(source.sets) for x in sorted(t)]
        rows = [[2 * int(j == i) for j, _ in small] + [3] * s for i in range(r)]
        rows += [[3 * (x == e) for _, x in small] + [0] * s for e in range(3 * s)] + [[0] * (3 * r + s)]
        return PathProportional(agents=n, goods=3 * r + s + 1, values=[row + [3 * n - sum(row)] for row in rows])
