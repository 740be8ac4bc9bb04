"""SAT to 3-SAT by splitting long clauses into chains (Karp 1972; Sipser, Corollary 7.42)."""

from reductions import Reduction
from reductions.problems import Sat, ThreeSat


def is_true(literal, true_vars):
    if literal > 0:
        return literal in true_vars
    return -literal not in true_vars


class SatToThreeSat(Reduction[Sat, ThreeSat]):
    """(a b c d e) becomes (a b y) (-y c z) (-z d e)."""

    def construct(self, source):
        fresh = source.variables
        out = []
        for clause in source.clauses:
            rest = list(clause)
            while len(rest) > 3:
                fresh += 1
                out.append((rest[0], rest[1], fresh))
                rest = [-fresh] + rest[2:]
            out.append(tuple(rest))
        return ThreeSat(variables=fresh, clauses=out)

    def forward(self, source, solution):
        true_vars = set(solution)
        fresh = source.variables
        for clause in source.clauses:
            for cut in range(2, len(clause) - 1):
                fresh += 1
                # the link is true while nothing before it has satisfied the clause
                if not any(is_true(lit, solution) for lit in clause[:cut]):
                    true_vars.add(fresh)
        return true_vars

    def backward(self, source, solution):
        return [v for v in solution if v <= source.variables]
