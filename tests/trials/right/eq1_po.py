"""Freeman, Sikdar, Vaish and Xia 2019: 3-Partition to the existence of an EQ1 and Pareto optimal allocation."""

from reductions import Reduction
from reductions.problems import Choices, Count, ListOf, Number, Problem, ThreePartition, for_all


class EQ1PO(Problem):
    """Is some allocation both equitable up to one good and Pareto optimal?"""

    agents = Count()
    goods = Count()
    values = ListOf(ListOf(Number(), "goods"), "agents")

    def space(self):
        return Choices([self.agents] * self.goods, "goods")

    def utilities(self, owner):
        return [sum(row[g] for g in range(self.goods) if owner[g] == i) for i, row in enumerate(self.values)]

    def constraints(self, owner):
        u = self.utilities(owner)
        for i in range(self.agents):
            for j in range(self.agents):
                best = max((self.values[j][g] for g in range(self.goods) if owner[g] == j), default=0)
                yield f"{i} is equitable with {j} up to one good", u[i] >= u[j] - best

        def no_improvement(other):
            v = self.utilities(other)
            return not (all(b >= a for a, b in zip(u, v)) and sum(v) > sum(u))

        yield "Pareto optimal", for_all(self.space(), no_improvement)


class RichDummy(Reduction[ThreePartition, EQ1PO]):
    def construct(self, source):
        r, big = len(source.numbers) // 3, source.target
        rows = [list(source.numbers) + [0, 0] for _ in range(r)]
        rows.append([0] * len(source.numbers) + [big, big])
        return EQ1PO(agents=r + 1, goods=len(source.numbers) + 2, values=rows)

    def forward(self, source, triples):
        owner = {g: i for i, triple in enumerate(triples) for g in triple}
        return [owner[g] for g in range(len(source.numbers))] + [len(triples)] * 2

    def backward(self, source, owner):
        n = len(source.numbers)
        return [{g for g in range(n) if owner[g] == i} for i in range(n // 3)]
