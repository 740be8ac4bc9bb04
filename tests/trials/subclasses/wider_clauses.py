"""The subclass allows clauses of four literals, which 3-SAT does not."""

from reductions import Reduction
from reductions.problems import Clauses, Sat, ThreeSat


class Wide(ThreeSat):
    clauses = Clauses()


class Rule(Reduction[Sat, ThreeSat]):
    def construct(self, source):
        return Wide(variables=source.variables, clauses=source.clauses)
