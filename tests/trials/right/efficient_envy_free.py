"""Envy-free and Pareto-optimal allocation, from the complement of forall-exists 3CNF.
de Keijzer, Bouveret, Klos, Zhang, ADT 2009 (reconstructed; values doubled to clear a 1/2)."""

from reductions import Reduction
from reductions.problems import Choices, Clauses, Count, ListOf, Number, Parameter, Problem, Subsets, exists, for_all


class ExistsForallNot(Problem):
    """Can the first `outer` variables be set so that no setting of the others satisfies the clauses?"""

    variables = Count()
    clauses = Clauses(widest=3)
    outer = Parameter(up_to="variables")
    domain = {"outer fits": lambda s: s.outer <= s.variables}

    def space(self):
        return Subsets(range(1, self.outer + 1), "variables")

    def constraints(self, head):
        def fails(tail):
            return not all(any((abs(l) in head | tail) == (l > 0) for l in c) for c in self.clauses)

        yield "every other setting fails", for_all(Subsets(range(self.outer + 1, self.variables + 1)), fails)


class EfficientEnvyFree(Problem):
    values = ListOf(ListOf(Number(), "goods"), "agents")

    def space(self):
        return Choices([len(self.values)] * self.sizes["goods"], "goods", "owner")

    def worth(self, i, j, owner):
        return sum(value for value, o in zip(self.values[i], owner) if o == j)

    def constraints(self, owner):
        everyone = range(len(self.values))
        mine = [self.worth(i, i, owner) for i in everyone]

        def dominates(other):
            gains = [self.worth(i, i, other) - mine[i] for i in everyone]
            return all(gain >= 0 for gain in gains) and sum(gains) > 0

        yield "no envy", all(mine[i] >= self.worth(i, j, owner) for i in everyone for j in everyone)
        yield "Pareto optimal", not exists(self.space(), dominates)


class Rule(Reduction[ExistsForallNot, EfficientEnvyFree]):
    hypotheses = {
        "some clause, none empty": lambda s: s.clauses and all(s.clauses),
        "every literal occurs": lambda s: len({l for c in s.clauses for l in c}) == 2 * s.variables,
    }

    def construct(self, source):
        n, clauses = source.variables, [sorted(set(c)) for c in source.clauses]
        times = lambda l: sum(l in c for c in clauses)
        prize = 2 * (n + len(clauses) + 1)
        big, goods = 100 * prize, []
        for x in range(1, n + 1):
            if x <= source.outer:
                goods += [{("set", x): 2, ("set", -x): 2}, {("set", x): 2, ("set", -x): 2, "free": 2}]
                goods += [{("set", l): 2, ("help", l): 2 * times(l)} for l in (x, -x)]
            else:
                goods.append({("set", x): 2 * times(x), ("set", -x): 2 * times(-x), "free": 2})
        for j, c in enumerate(clauses):
            guards = [("guard", j, l) for l in c if abs(l) <= source.outer]
            goods += [{("cl", j): big, "sat": 2, **dict.fromkeys(guards, big)}, {("cl", j): big - 2, "free": 2}]
            goods += [{("set", l): 2, ("cl", j): 2} for l in c if abs(l) > source.outer]
            goods += [{("help", g[2]): 2, ("cl", j): 2, g: 2} for g in guards] + [{g: big} for g in guards]
        goods += [
            {"free": prize, "sat": 2 * len(clauses)},
            {"free": 2 * prize, "sat": 1},
            {"free": 3 * prize - 2, "rival": big},
        ]
        agents = list(dict.fromkeys(a for w in goods for a in w))
        return EfficientEnvyFree(values=[[w.get(a, 0) for w in goods] for a in agents])
